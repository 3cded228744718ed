import type { Address } from "../dissect/addresses.ts";
import type { Entry } from "../fields/log.ts";
import type { Arrival } from "./arrival.ts";
import type { Request, RequestDescription, RequestId } from "./protocol.ts";
import type { RequestQueue } from "./request_queue.ts";

/** Targets, hosts and errors are cut to this length. */
export const MAX_TEXT_LENGTH = 8 << 10;

/** The messages that one side sent for a request. */
export class Transfer {
  last: Arrival;
  bytes = 0;
  /** Whether it broke off, so that its length and its last byte's time are unknown. */
  isBroken = false;
  /** Whether its first message may be lost, so that its first byte's time is unknown. */
  lacksStart = false;

  /** `losses` is how often its side had lost messages when it began. */
  constructor(readonly first: Arrival, readonly losses: number) {
    this.last = first;
  }
}

/** Who asked whom. */
export interface Parties {
  /** The connection's row in the table. */
  readonly slot: number;
  /** The connection's `tcp.stream` or `udp.stream`. */
  readonly stream: number;
  readonly source: Address;
  readonly sourcePort: number;
  readonly destination: Address;
  readonly destinationPort: number;
  readonly isDecrypted: boolean;
}

export type Ending = "complete" | "unanswered" | "partial";

/** A request as the framework tracks it. Protocols see it as a {@link Request}. */
export class TrackedRequest implements Request {
  operation: string | undefined;
  target: string | undefined;
  host: string | undefined;
  version: string | undefined;
  protocol: string;
  detail: unknown;
  isAnsweredInParts: boolean | undefined;
  isAskedInParts: boolean | undefined;
  status: string | undefined;
  error: string | undefined;
  hasFailed = false;
  answer: Transfer | undefined;
  /** Present where the run reports requests. */
  parties: Parties | undefined;
  /** The fields of its messages and of its first packet, where requests keep fields. */
  entries: Entry[] | undefined;

  expectsAnswer = true;
  isFinished = false;
  isPartial = false;
  isReported = false;
  /** Whether its last message is still passing. */
  isPassing = false;
  /** Whether requests may have been lost just before it. */
  followsLoss = false;
  /** Whether its sender is known to have read an answer between that loss and it. */
  opensRound = false;
  /** Whether answers have been lost since it was sent. That matters if its own never comes, or comes in parts. */
  mayHaveLostAnswer = false;
  /** Its place among those that wait. */
  id: RequestId | undefined;
  isWaiting = false;
  older: TrackedRequest | undefined;
  newer: TrackedRequest | undefined;
  /** The memory that it is counted for while it waits. */
  cost = 0;
  /** The length of its first message, all of which a string that was cut from it may keep alive. */
  pinned = 0;
  /** The length of the values among its entries. */
  keptBytes = 0;

  /** `asked` is the packet that completed its first message. */
  constructor(
    description: RequestDescription<unknown>,
    protocol: string,
    readonly question: Transfer,
    readonly asked: Arrival,
    public queue: RequestQueue,
  ) {
    this.operation = description.operation;
    this.target = description.target;
    this.host = description.host;
    this.version = description.version;
    this.protocol = description.protocol ?? protocol;
    this.detail = description.detail;
    this.isAnsweredInParts = description.isAnsweredInParts;
    this.isAskedInParts = description.isAskedInParts;
  }

  get frame(): number {
    return this.asked.frame;
  }

  get mayLackPart(): boolean {
    return this.isPartial || this.mayHaveLostAnswer;
  }

  get ending(): Ending {
    if (this.isPartial || (this.mayHaveLostAnswer && !this.isFinished)) return "partial";
    if (this.expectsAnswer && this.answer === undefined && this.status === undefined) return "unanswered";
    return this.isFinished ? "complete" : "partial";
  }

  succeed(status: string = "OK"): this {
    return this.#conclude(status, false, undefined);
  }

  fail(status: string | undefined, error?: string): this {
    return this.#conclude(status, true, error);
  }

  markPartial(): this {
    this.isPartial = true;
    return this;
  }

  /** Says that one of its transfers has broken off, or lacks some messages. */
  breakOff(transfer: Transfer): void {
    this.isPartial = transfer.isBroken = true;
  }

  finish(): void {
    this.isFinished = true;
    this.queue.settle(this);
  }

  dismiss(): void {
    this.isReported = true;
    this.finish();
  }

  /** Takes back an answer that may have been another request's. */
  forgetAnswer(): void {
    this.#conclude(undefined, false, undefined).markPartial().answer = undefined;
  }

  #conclude(status: string | undefined, hasFailed: boolean, error: string | undefined): this {
    this.status = status;
    this.hasFailed = hasFailed;
    this.error = error;
    return this;
  }
}
