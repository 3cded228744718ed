import type { Headers } from "../connections/headers.ts";
import { budgetName, type Limits, shareUnder } from "../connections/limits.ts";
import type { Share } from "../connections/memory_budget.ts";
import { Pieces } from "../connections/pieces.ts";
import { RecencyMap } from "../connections/recency_map.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import { Bytes } from "../dissect/bytes.ts";

/** More than any real window holds. It keeps insertion cheap when someone sends single bytes out of order. */
const MAX_PIECES = 1 << 15, PIECES_NAME = "32,768 early segments of a side";
/** About what a stream takes besides its pieces while it holds any, and the room that streams have in a full budget. */
const HOLDER_COST = 512, LEAST_BYTES = 8 << 20;
/** How long to wait for data that seems lost. Captures from two taps can be a little out of order. */
export const GRACE_SECONDS = 2;

/** Takes a stream's stretches in order. `Origin` stands for the packet that brought one. */
export interface Receiver<Origin> {
  /** The bytes are lent. `sequence` is the number of the first. */
  receive(data: Bytes, sequence: number, origin: Origin): void;
  /** A gap has an origin only if its packet was seen, and cut short. */
  gap(length: number, origin: Origin | undefined): void;
}

/** The memory that all streams together may fill with bytes that came early. */
export class ReassemblyBudget {
  cost = 0;
  /** By how long each has held some. */
  readonly holders: RecencyMap<object, { skipGap(): void }> = new RecencyMap();
  readonly #share: Share;

  constructor(private readonly limits: Limits) {
    this.#share = shareUnder(limits, "reassemblyBytes", LEAST_BYTES);
  }

  /** Gives up on the oldest gaps until the rest fits. */
  enforce(): void {
    while (this.isExceeded) {
      const isOwn = this.cost > this.limits.reassemblyBytes;
      this.giveUp(this.holders.oldest!, isOwn ? "reassemblyBytes" : budgetName(this.limits, "reassemblyBytes"));
    }
  }

  /** Gives up on a stream's first gap because of the limit of this name. */
  giveUp(stream: { skipGap(): void }, limit: string): void {
    this.limits.losses.add(`gaps in streams given up on to stay within ${limit}`);
    stream.skipGap();
  }

  get isExceeded(): boolean {
    return this.cost > this.limits.reassemblyBytes || !this.#share.allows(this.cost + HOLDER_COST * this.holders.size);
  }
}

/** Puts one side of a TCP connection, or of a channel, in order. Positions count from its first byte, and do not wrap. */
export class ByteStream<Origin> {
  #waiting: Pieces<Origin> | undefined;
  /** The next position to deliver, and its sequence number. */
  #position = 0;
  #sequence: number | undefined;
  /** How far the sender is known to have come, and how far the other side has acknowledged. */
  #reach = 0;
  #acknowledged = 0;
  #hasFin = false;
  /** Gaps before this position have seemed lost since that time. */
  #lostUpTo = 0;
  #lostSince = 0;

  constructor(private readonly receiver: Receiver<Origin>, private readonly budget: ReassemblyBudget) {}

  /** Whether any bytes wait behind a gap. */
  get isWaiting(): boolean {
    return this.#waiting !== undefined;
  }

  /** Whether everything up to its FIN has been delivered. */
  get isFinished(): boolean {
    return this.#hasFin && this.#position >= this.#reach;
  }

  /** How many bytes the other side has acknowledged beyond all that were seen. One is allowed for a FIN. */
  get missingTail(): number {
    return this.#hasFin ? 0 : Math.max(0, this.#acknowledged - this.#reach - 1);
  }

  /** Says where the stream begins. Otherwise its SYN does, or the first data that is seen. */
  beginAt(sequence: number): void {
    this.#sequence ??= sequence;
  }

  add(segment: Headers, origin: Origin): void {
    const { payloadLength, dataSequence } = segment, hasFin = segment.has(TcpFlag.FIN);
    if (payloadLength > 0 || segment.has(TcpFlag.SYN)) this.beginAt(dataSequence);
    if (this.#sequence === undefined || (payloadLength === 0 && !hasFin)) return;
    const start = this.#positionOf(dataSequence), { payload } = segment, cut = start + payload.captured;
    this.#reach = Math.max(this.#reach, start + payloadLength);
    this.#hasFin ||= hasFin;
    this.#accept(start, cut, payload, origin);
    this.#accept(cut, start + payloadLength, undefined, origin);
    while (this.#waiting !== undefined && this.#waiting.count > MAX_PIECES) this.budget.giveUp(this, PIECES_NAME);
  }

  /** Takes bytes that come with their position, as in QUIC. */
  addAt(start: number, data: Bytes, origin: Origin, isLast: boolean): void {
    this.beginAt(0);
    this.#reach = Math.max(this.#reach, start + data.length);
    this.#hasFin ||= isLast;
    this.#accept(start, start + data.length, data, origin);
    while (this.#waiting !== undefined && this.#waiting.count > MAX_PIECES) this.budget.giveUp(this, PIECES_NAME);
  }

  /** Takes the other side's acknowledgement. */
  acknowledge(sequence: number): void {
    if (this.#sequence !== undefined) this.#acknowledged = Math.max(this.#acknowledged, this.#positionOf(sequence));
  }

  /**
   * What has been acknowledged will not be sent again, so after `grace` seconds it is given up for lost. Where the
   * capture has no acknowledgements, `evenUnacknowledged` gives up on any gap.
   */
  skipLost(now: number, grace: number, evenUnacknowledged: boolean = false): void {
    if (this.#waiting === undefined) return;
    if (this.#lostUpTo <= this.#position || grace === 0) {
      this.#lostUpTo = evenUnacknowledged ? this.#reach : this.#acknowledged;
      this.#lostSince = now;
    }
    if (now - this.#lostSince < grace) return;
    while ((this.#waiting?.first?.start ?? Infinity) <= this.#lostUpTo) this.skipGap();
    this.#lostUpTo = 0;
  }

  /** Gives up on the first missing stretch, and delivers what waited behind it. */
  skipGap(): void {
    const end = this.#waiting?.first?.start ?? this.#reach;
    if (end > this.#position) this.#deliver(end, undefined, undefined);
    this.#drain();
  }

  /** Delivers everything that waits, gaps and all. */
  flush(): void {
    while (this.#position < this.#reach) this.skipGap();
  }

  #positionOf(sequence: number): number {
    return this.#position + (sequence - this.#sequence! | 0);
  }

  #accept(start: number, end: number, data: Bytes | undefined, origin: Origin): void {
    const fresh = Math.max(start, this.#position);
    if (fresh >= end) return;
    data = data?.slice(fresh - start, end - fresh);
    if (fresh === this.#position && this.#waiting === undefined) return this.#deliver(end, data, origin);
    if (this.#waiting === undefined) this.budget.holders.add(this, this);
    const waiting = this.#waiting ??= new Pieces();
    this.budget.cost -= waiting.cost;
    waiting.add({ start: fresh, end, bytes: data?.capturedBytes(), origin });
    this.budget.cost += waiting.cost;
    this.#drain();
  }

  #drain(): void {
    while (this.#waiting?.first?.start === this.#position) {
      const waiting = this.#waiting, before = waiting.cost, { end, bytes, origin } = waiting.shift();
      this.budget.cost -= before - waiting.cost;
      if (waiting.count === 0) {
        this.#waiting = undefined;
        this.budget.holders.delete(this);
      }
      this.#deliver(end, bytes && Bytes.of(bytes), origin);
    }
  }

  #deliver(end: number, data: Bytes | undefined, origin: Origin | undefined): void {
    const length = end - this.#position, sequence = this.#sequence!;
    this.#sequence = sequence + length | 0;
    this.#position = end;
    if (data === undefined) this.receiver.gap(length, origin);
    else this.receiver.receive(data, sequence, origin!);
  }
}
