import { budgetName, type ExpiryReason, type Limits, shareUnder } from "./limits.ts";
import type { Share } from "./memory_budget.ts";
import { RecencyMap } from "./recency_map.ts";
import { type Fragment, MAX_DATAGRAM_LENGTH, mendHeader } from "./fragment.ts";
import { Pieces } from "./pieces.ts";

/** About what an incomplete datagram takes besides its pieces. */
const DATAGRAM_OVERHEAD = 512;
/** The budget is also told of its key, its header and its origin. */
const FURTHER_OVERHEAD = 384;
const LEAST_BYTES = 2 << 20;

interface Assembled<Origin> {
  /** A whole IP packet. */
  readonly data: Uint8Array;
  /** Where its parts came from, from first byte to last. */
  readonly origins: Origin[];
}

interface Pending<Origin> {
  readonly key: string;
  readonly since: number;
  readonly pieces: Pieces<Origin>;
  first?: { readonly header: Uint8Array; readonly protocol: number; readonly origin: Origin };
  length?: number;
  /** How far any fragment has reached. */
  reach: number;
}

/** Holds IP fragments until their datagram is whole. */
export class FragmentTable<Origin> {
  readonly #pending = new RecencyMap<string, Pending<Origin>>();
  readonly #share: Share;
  #cost = 0;

  /** `onDrop` hears of each datagram that is given up. */
  constructor(
    private readonly limits: Limits,
    private readonly onDrop: (origins: Origin[], reason: ExpiryReason) => void = () => {},
  ) {
    this.#share = shareUnder(limits, "fragmentBytes", LEAST_BYTES);
  }

  /** The origin of the first fragment of the same datagram, if that has come. */
  firstOf({ key }: Fragment): Origin | undefined {
    return this.#pending.get(key)?.first?.origin;
  }

  add(fragment: Fragment, origin: Origin, now: number): Assembled<Origin> | undefined {
    const { key, header, protocol, offset, isLast, payload } = fragment, end = offset + payload.length;
    const pending = this.#pending.get(key) ?? this.#open(key, now), { pieces } = pending, before = pieces.cost;
    if (offset === 0 && header.isComplete) {
      pending.first ??= { header: header.capturedBytes().slice(), protocol, origin };
    }
    if (isLast) pending.length ??= end;
    pending.reach = Math.max(pending.reach, end);
    const bytes = payload.capturedBytes();
    pieces.add({ start: offset, end: offset + bytes.length, bytes, origin });
    this.#cost += pieces.cost - before;
    const whole = this.#assemble(pending);
    while (this.#cost > this.limits.fragmentBytes) this.#makeRoom("fragmentBytes");
    while (!this.#share.allows(this.#cost + FURTHER_OVERHEAD * this.#pending.size)) {
      this.#makeRoom(budgetName(this.limits, "fragmentBytes"));
    }
    return whole;
  }

  /** Gives up the datagrams that have waited too long. */
  advance(now: number): void {
    for (let oldest; (oldest = this.#pending.oldest) && now - oldest.since > this.limits.idleSeconds;) {
      this.#drop(oldest, "idle");
    }
  }

  finish(): void {
    for (const pending of this.#pending.values()) this.#drop(pending, "end");
  }

  #open(key: string, since: number): Pending<Origin> {
    this.#cost += DATAGRAM_OVERHEAD;
    return this.#pending.add(key, { key, since, pieces: new Pieces(), reach: 0 });
  }

  /** A datagram whose fragments reach past its end, or past the largest length, never becomes whole. */
  #assemble(pending: Pending<Origin>): Assembled<Origin> | undefined {
    const { first, length, reach, pieces } = pending;
    if (first === undefined || length !== reach || pieces.covered !== length) return undefined;
    const headerLength = first.header.length;
    if (length + (first.header[0] >> 4 === 4 ? headerLength : 0) > MAX_DATAGRAM_LENGTH) return undefined;
    const data = new Uint8Array(headerLength + length);
    data.set(first.header);
    const origins = this.#close(pending, (start, bytes) => data.set(bytes, headerLength + start));
    mendHeader(data, headerLength, first.protocol);
    return { data, origins };
  }

  #makeRoom(limit: string): void {
    this.limits.losses.add(`incomplete datagrams given up to stay within ${limit}`);
    this.#drop(this.#pending.oldest!, "limit");
  }

  #drop(pending: Pending<Origin>, reason: ExpiryReason): void {
    this.onDrop(this.#close(pending), reason);
  }

  #close({ key, pieces }: Pending<Origin>, take?: (start: number, bytes: Uint8Array) => void): Origin[] {
    this.#pending.delete(key);
    this.#cost -= pieces.cost + DATAGRAM_OVERHEAD;
    const origins = new Set<Origin>();
    while (pieces.count > 0) {
      const { start, bytes, origin } = pieces.shift();
      take?.(start, bytes!);
      origins.add(origin);
    }
    return [...origins];
  }
}
