/** The segments that await acknowledgement, and what is measured from them. */

import type { Connection } from "./connection.ts";
import type { Headers } from "./headers.ts";
import { budgetName, type Limits } from "./limits.ts";
import type { Share } from "./memory_budget.ts";
import { ObjectColumn } from "./object_column.ts";
import type { IntegerColumn } from "./records.ts";
import type { Slots } from "./slots.ts";
import { TcpFlag } from "./tcp_flags.ts";
import { sackEdges } from "./tcp_options.ts";
import { Finding } from "./tcp_state.ts";

/** The most segments that are remembered, of one side and of all. A capture of one direction acknowledges none. */
const MAX_OF_A_SIDE = 1 << 15, MAX_OF_ALL = 1 << 19;
/** About what a segment takes if it is alone in its list. */
const SEGMENT_COST = 256, LEAST_BYTES = 4 << 20;

const ANY_RETRANSMISSION = Finding.RETRANSMISSION | Finding.FAST_RETRANSMISSION | Finding.SPURIOUS_RETRANSMISSION;

interface Sent {
  readonly sequence: number;
  readonly next: number;
  /** In nanoseconds. */
  readonly time: number;
}

export class TcpFlight {
  /** Of the latest segment, or NaN where they do not apply. Times are in nanoseconds. */
  bytesInFlight = NaN;
  roundTrip = NaN;
  timeout = NaN;
  /** Each side's segments, in the order of their ends. */
  readonly #sent: readonly ObjectColumn<Sent[]>[];
  /** How many of each side's bytes the other's latest segment acknowledged selectively. */
  readonly #selected: IntegerColumn;
  readonly #limits: Limits;
  readonly #share: Share;
  #count = 0;

  constructor({ records, limits }: Slots) {
    this.#limits = limits;
    this.#share = limits.budget.share(LEAST_BYTES);
    this.#sent = [new ObjectColumn(records), new ObjectColumn(records)];
    this.#selected = records.integers(2);
  }

  /** There is no telling what is in flight if the capture `hasGap` in the sender's data. */
  update(connection: Connection, hasGap: boolean, time: number): void {
    const { slot, side, headers: segment, findings } = connection, { sequence, nextSequence: next } = segment;
    this.bytesInFlight = this.roundTrip = this.timeout = NaN;
    if (segment.has(TcpFlag.ACK)) {
      this.#acknowledge(slot, side ^ 1, segment.acknowledgement, time);
      this.#selected.set(slot, side ^ 1, selectedBytes(segment));
    }
    if (next === sequence || findings & (Finding.KEEP_ALIVE | Finding.ZERO_WINDOW_PROBE)) return;
    const known = this.#sent[side].get(slot), sent = known ?? [], place = countUpTo(sent, next);
    // The timer runs for the earliest segment that is unacknowledged: RFC 6298 section 5.
    if (known && (findings & ANY_RETRANSMISSION) === Finding.RETRANSMISSION) this.timeout = time - known[0].time;
    const isKnown = place > 0 && sent[place - 1].next === next;
    if (!isKnown) {
      const limit = this.#limitAt(sent.length);
      if (limit !== undefined) {
        return this.#limits.losses.add(`segments without bytes in flight or a round trip, to stay within ${limit}`);
      }
      if (place === sent.length) sent.push({ sequence, next, time });
      else sent.splice(place, 0, { sequence, next, time });
      this.#count++;
    }
    if (known === undefined) this.#sent[side].set(slot, sent);
    if (segment.payloadLength === 0 || hasGap) return;
    // A SYN and a FIN take a number each, but are no bytes.
    const controls = Number(segment.has(TcpFlag.SYN)) + Number(segment.has(TcpFlag.FIN));
    const bytes = (sent[sent.length - 1].next - sent[0].sequence | 0) - controls - this.#selected.get(slot, side);
    if (bytes > 0) this.bytesInFlight = bytes;
  }

  release(slot: number): void {
    for (const column of this.#sent) {
      const sent = column.get(slot);
      if (sent === undefined) continue;
      this.#count -= sent.length;
      column.delete(slot);
    }
  }

  /** The limit that leaves no room for one more segment of a side that has so many. */
  #limitAt(count: number): string | undefined {
    if (count >= MAX_OF_A_SIDE) return "32,768 unacknowledged ones of a side";
    if (this.#count >= MAX_OF_ALL) return "524,288 unacknowledged ones";
    return this.#share.allows(this.#count * SEGMENT_COST) ? undefined : budgetName(this.#limits);
  }

  #acknowledge(slot: number, side: number, acknowledgement: number, time: number): void {
    const sent = this.#sent[side].get(slot);
    if (sent === undefined) return;
    const count = countUpTo(sent, acknowledgement);
    const last = count > 0 ? sent[count - 1] : undefined;
    if (last?.next === acknowledgement && time !== last.time) this.roundTrip = time - last.time;
    this.#count -= count;
    if (count === sent.length) return this.#sent[side].delete(slot);
    if (count > 0) sent.splice(0, count);
    if ((acknowledgement - sent[0].sequence | 0) > 0) sent[0] = { ...sent[0], sequence: acknowledgement };
  }
}

/** A first block that reports a duplicate lies below the acknowledgement or in the second: RFC 2883 section 4. */
function selectedBytes(segment: Headers): number {
  const edges = sackEdges(segment);
  if (edges === undefined) return 0;
  const { lefts, rights } = edges;
  const isInSecond = lefts.length > 1 && (lefts[0] - lefts[1] | 0) >= 0 && (rights[0] - rights[1] | 0) <= 0;
  const first = Number(isInSecond || (lefts[0] - segment.acknowledgement | 0) < 0);
  return lefts.reduce((sum, left, index) => index < first ? sum : sum + Math.max(0, rights[index] - left | 0), 0);
}

/** How many of the segments end at or before that number. */
function countUpTo(sent: readonly Sent[], number: number): number {
  let low = 0, high = sent.length;
  while (low < high) {
    const middle = low + high >> 1;
    if ((sent[middle].next - number | 0) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
