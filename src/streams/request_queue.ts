/**
 * The requests of one side that wait for answers.
 *
 * Answers without ids are paired by their order, which a gap or a late start puts in doubt. The queue then gets back in
 * step by TCP's acknowledgements: it trusts an answer that begins exactly where a request's sender had read up to. That
 * can still be wrong if requests were pipelined, so the records of that round are held until the next round begins. If
 * one answer too many comes first, they lose their answers.
 */

import type { StreamContext } from "./context.ts";
import type { RequestId } from "./protocol.ts";
import type { TrackedRequest } from "./request.ts";

/** Beyond this many, the oldest is given up. */
export const MAX_WAITING = 1 << 15;
/** About what a request takes besides its text, and what each field that it keeps does. */
const REQUEST_COST = 512, ENTRY_COST = 256;

export class RequestQueue {
  #oldest: TrackedRequest | undefined;
  #newest: TrackedRequest | undefined;
  #size = 0;
  #byId: Map<RequestId, TrackedRequest> | undefined;
  #hasLostRequests = false;
  /** What the sender had read when it sent the lost bytes, if their packet was seen and only cut short. */
  #readAtLoss: number | undefined;
  /** The finished requests of a round whose pairing is not confirmed yet. */
  #held: TrackedRequest[] | undefined;
  #heldCost = 0;
  /** The newest request with an id that knows of lost answers. So do all before it. */
  #newestInDoubt: TrackedRequest | undefined;

  constructor(
    private readonly context: StreamContext,
    private isInStep: boolean,
    private readonly isDatagram: boolean,
  ) {}

  get usesIds(): boolean {
    return this.#byId !== undefined;
  }

  get isEmpty(): boolean {
    return this.#size === 0 && this.#held === undefined;
  }

  /** `answered` is the sequence number that the answering side has been read up to, if that is known. */
  add(request: TrackedRequest, id: RequestId | undefined, answered: number | undefined): void {
    // If the sender has read more than we have, the answer too many may be among that.
    if (this.#size === 0 && answered !== undefined && readBeyond(request, answered) <= 0) this.confirm();
    if (this.#size === MAX_WAITING) {
      this.context.warn("requests given up because 32,768 waited on one connection");
      this.isInStep = false;
      this.#giveUp(this.#oldest!);
    }
    if (id !== undefined) {
      const earlier = this.withId(id);
      if (earlier !== undefined) this.#close(earlier);
      (this.#byId ??= new Map()).set(request.id = id, request);
    }
    request.followsLoss = this.#hasLostRequests;
    request.opensRound = this.#readAtLoss !== undefined && readBeyond(request, this.#readAtLoss) > 0;
    request.isWaiting = true;
    request.older = this.#newest;
    if (this.#newest === undefined) this.#oldest = request;
    else this.#newest.newer = request;
    this.#newest = request;
    this.#size++;
    this.#hasLostRequests = false;
    this.#readAtLoss = undefined;
    this.context.timeouts(this.isDatagram).add(request, this.context.now);
  }

  /** Takes over a request that waits in another protocol's queue. */
  adopt(request: TrackedRequest, id: RequestId): void {
    request.queue.#remove(request);
    request.queue = this;
    request.cost = 0;
    this.add(request, id, undefined);
    this.weigh(request);
  }

  /** Counts a waiting request's memory anew, after one of its messages. */
  weigh(request: TrackedRequest): void {
    if (!request.isWaiting) return;
    const cost = costOf(request);
    this.context.heldBytes += cost - request.cost;
    request.cost = cost;
  }

  withId(id: RequestId): TrackedRequest | undefined {
    return this.#byId?.get(id);
  }

  /** The request that a message answers if it begins at this sequence number, unless that is in doubt. */
  next(sequence: number): TrackedRequest | undefined {
    if (this.#oldest?.followsLoss) this.isInStep = this.#oldest.followsLoss = false;
    if (this.isInStep || this.#oldest?.answer !== undefined) return this.#oldest;
    while (this.#oldest !== undefined && readBeyond(this.#oldest, sequence) < 0) this.#giveUp(this.#oldest);
    if (this.#oldest === undefined || readBeyond(this.#oldest, sequence) > 0) return undefined;
    this.isInStep = true;
    this.#oldest.followsLoss = false;
    if (this.#oldest.opensRound) return this.#oldest;
    if (this.#held === undefined) this.context.confirmations.add(this, this.context.now);
    this.#held ??= [];
    return this.#oldest;
  }

  /** Hears that a request's answer has begun, after which its time cannot run out. */
  beginAnswer(request: TrackedRequest): void {
    this.context.timeouts(this.isDatagram).delete(request);
  }

  /** Takes a finished request out of the queue, and reports it unless its last message is still passing. */
  settle(request: TrackedRequest): void {
    this.#remove(request);
    if (request.isPassing) return;
    if (this.#held === undefined || request.id !== undefined || !request.expectsAnswer) this.context.report(request);
    else {
      this.#heldCost += costOf(request);
      this.context.heldBytes += costOf(request);
      if (this.#held.push(request) === MAX_WAITING) this.confirm();
    }
  }

  /** Reports a request whose time has run out. Without an id it keeps its place, so that a late answer goes to it. */
  timeOut(request: TrackedRequest): void {
    if (request.id !== undefined) this.#remove(request);
    this.context.report(request);
  }

  /** Trusts a round that has been held for a while, once it has all of its answers. */
  review(): void {
    if (this.#size === 0) this.confirm();
    else this.context.confirmations.add(this, this.context.now);
  }

  /** Trusts the round that is held, and reports it. */
  confirm(): void {
    const held = this.#held;
    if (held === undefined) return;
    this.#held = undefined;
    this.context.heldBytes -= this.#heldCost;
    this.#heldCost = 0;
    this.context.confirmations.delete(this);
    for (const request of held) this.context.report(request);
  }

  /** Hears that requests and answers may be out of step, as when no request waits for an answer. */
  doubt(): void {
    this.isInStep = false;
    for (const request of this.#held ?? []) request.forgetAnswer();
    this.confirm();
  }

  /** Hears that the asking side has lost messages. */
  loseRequests(readAtLoss: number | undefined): void {
    this.#readAtLoss = readAtLoss;
    this.#hasLostRequests = true;
  }

  /** Hears that the answering side has. `sequence` is where its stream goes on, if that is known. */
  loseAnswers(sequence: number | undefined): void {
    this.doubt();
    const first = this.#newestInDoubt === undefined ? this.#oldest : this.#newestInDoubt.newer;
    for (let request = first, newer; request !== undefined; request = newer) {
      newer = request.newer;
      // An answer cannot lie among bytes that the request's sender already had.
      if (sequence !== undefined && readBeyond(request, sequence) >= 0) break;
      if (request.id === undefined) this.#giveUp(request);
      else (this.#newestInDoubt = request).mayHaveLostAnswer = true;
    }
  }

  /** Keeps the waiting requests from ever being reported. */
  silence(): void {
    for (let request = this.#oldest; request !== undefined; request = request.newer) request.isReported = true;
  }

  /** No more answers will come. `mayBeMissed` says that they may have been sent all the same. */
  end(mayBeMissed: boolean): void {
    this.confirm();
    while (this.#oldest !== undefined) this.#close(mayBeMissed ? this.#oldest.markPartial() : this.#oldest);
  }

  #giveUp(request: TrackedRequest): void {
    this.#close(request.markPartial());
  }

  #close(request: TrackedRequest): void {
    this.#remove(request);
    this.context.report(request);
  }

  #remove(request: TrackedRequest): void {
    if (!request.isWaiting) return;
    const { older, newer, id } = request;
    if (request === this.#newestInDoubt) this.#newestInDoubt = older;
    if (older === undefined) this.#oldest = newer;
    else older.newer = newer;
    if (newer === undefined) this.#newest = older;
    else newer.older = older;
    if (id !== undefined) this.#byId!.delete(id);
    request.older = request.newer = undefined;
    request.isWaiting = false;
    this.#size--;
    this.context.heldBytes -= request.cost;
    this.context.timeouts(this.isDatagram).delete(request);
  }
}

function costOf({ pinned, target, host, error, entries, keptBytes }: TrackedRequest): number {
  // Compressed headers and prepared statements give text that is longer than its message.
  const text = Math.max(pinned, (target?.length ?? 0) + (host?.length ?? 0)) + (error?.length ?? 0);
  return REQUEST_COST + text + ENTRY_COST * (entries?.length ?? 0) + keptBytes;
}

/** How many of the answering side's bytes past `sequence` a request's sender had when it began to send. */
function readBeyond({ question }: TrackedRequest, sequence: number): number {
  return question.first.acknowledgement - sequence | 0;
}
