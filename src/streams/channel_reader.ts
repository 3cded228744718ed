import { Bytes } from "../dissect/bytes.ts";
import type { Arrival } from "./arrival.ts";
import { ByteStream } from "./byte_stream.ts";
import type { ProtocolRun, StreamPair } from "./pair.ts";
import type { Channel } from "./protocol.ts";
import { StreamReader } from "./reader.ts";

/** With more than this behind it, a blocked message is read as it is. */
export const MAX_BLOCKED_BYTES = 8 << 20;
const STEP_COST = 256;

/** Something that came behind a blocked message, and the memory that it takes. */
interface Step {
  readonly take: () => void;
  readonly cost: number;
}

interface ChannelOwner {
  /** By side: whether the capture lacks some of its packets. */
  readonly isLossy: readonly boolean[];
  onEnd(reader: ChannelReader): void;
}

/** Reads one side of one channel. Its protocol is known from the start, and is not looked for again after a gap. */
export class ChannelReader extends StreamReader implements Channel {
  ending: Channel["ending"];
  code = 0;
  isStopped = false;
  /** The other side, unless only this one sends. */
  peer: ChannelReader | undefined;
  readonly bytes: ByteStream<Arrival>;
  #blocked: { readonly message: Bytes; readonly steps: Step[]; cost: number } | undefined;
  #mayBlock = true;

  constructor(
    pair: StreamPair,
    side: number,
    run: ProtocolRun,
    readonly id: number,
    private readonly owner: ChannelOwner,
  ) {
    super(pair, side);
    this.run = run;
    this.bytes = new ByteStream(this, pair.context.reassembly);
  }

  override get channel(): Channel {
    return this;
  }

  override get hasReadAhead(): boolean {
    return this.peer !== undefined && (this.peer.isStalled || this.owner.isLossy[this.peer.side]);
  }

  get isOver(): boolean {
    return this.ending !== undefined && (this.peer === undefined || this.peer.ending !== undefined);
  }

  /** Whether bytes wait behind a gap or a blocked message. */
  get isStalled(): boolean {
    return this.bytes.isWaiting || this.#blocked !== undefined;
  }

  add(offset: number, data: Bytes, arrival: Arrival, isLast: boolean): void {
    if (this.ending !== undefined) return;
    this.latest ??= this.first = arrival;
    this.bytes.addAt(offset, data, arrival, isLast);
    if (this.#blocked !== undefined && this.#blocked.cost > MAX_BLOCKED_BYTES) {
      this.pair.context.warn("HTTP/3 headers read without their table because 8 MiB waited behind them");
      this.unblock(true);
    }
    this.finishIfWhole();
  }

  finishIfWhole(): void {
    if (this.bytes.isFinished && !this.isStalled) this.close("finished");
  }

  /** Reads the blocked message and those behind it, as far as they can now be read. With `isForced`, that is all. */
  unblock(isForced: boolean): void {
    const blocked = this.#blocked;
    if (blocked === undefined || (!isForced && this.#isBlocked(blocked.message))) return;
    this.#blocked = undefined;
    this.hold(-blocked.cost);
    this.#mayBlock = !isForced;
    for (const step of blocked.steps) {
      if (this.#blocked === undefined) step.take();
      else this.#postpone(step);
    }
    this.#mayBlock = true;
  }

  /** Reads whatever waits, and ends this side. */
  close(ending: NonNullable<Channel["ending"]>): void {
    if (this.ending !== undefined) return;
    this.bytes.flush();
    this.unblock(true);
    this.ending = this.bytes.isFinished ? "finished" : ending;
    this.end(this.ending === "finished");
    this.stream.endMessage(true);
    this.owner.onEnd(this);
  }

  override receive(data: Bytes, _sequence: number, arrival: Arrival, earlier: Arrival = arrival): void {
    while (data.length > 0 && this.run !== undefined) {
      if (this.#blocked !== undefined) return void this.#keep(data, arrival, earlier);
      if (this.framer.isIdle) this.first = earlier;
      this.latest = arrival;
      data = this.framer.push(data);
    }
  }

  override gap(length: number): void {
    if (this.#blocked !== undefined) this.#postpone({ take: () => this.gap(length), cost: STEP_COST });
    else if (this.run !== undefined) super.gap(length);
  }

  override message(data: Bytes): void {
    if (!this.#mayBlock || !data.isComplete || !this.#isBlocked(data)) return super.message(data);
    this.#blocked = { message: copyOf(data), steps: [], cost: 0 };
    this.#keep(data, this.latest, this.first);
  }

  /** A reset may come in the middle of a message, and the capture then lacks nothing. */
  override endMessage(isFinished: boolean): void {
    super.endMessage(isFinished || this.ending === "reset");
  }

  /** A loss concerns only this channel's own request. */
  protected override loseMessages(): void {
    if (this.stream.lastTransfer !== undefined) this.stream.lastTransfer.isBroken = true;
  }

  #isBlocked(message: Bytes): boolean {
    return this.guard(() => this.run!.protocol.stream.isBlocked?.(message, this.stream)) === true;
  }

  #keep(data: Bytes, arrival: Arrival, earlier: Arrival): void {
    const copy = copyOf(data);
    this.#postpone({ take: () => this.receive(copy, 0, arrival, earlier), cost: STEP_COST + copy.length });
  }

  #postpone(step: Step): void {
    this.#blocked!.steps.push(step);
    this.#blocked!.cost += step.cost;
    this.hold(step.cost);
  }
}

function copyOf(data: Bytes): Bytes {
  return Bytes.of(new Uint8Array(data.capturedBytes()));
}
