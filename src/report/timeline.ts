/** Traffic over time, in intervals that widen as the capture grows. */

interface Interval {
  bytes: number;
  packets: number;
  /** How many of the packets show TCP trouble. */
  troubles: number;
}

const MAX_INTERVALS = 180;
/** Each is a multiple of the one before, so that intervals merge exactly. After a day they double. */
const WIDTHS = [1, 5, 10, 50, 100, 500, 1e3, 5e3, 1e4, 3e4, 6e4, 3e5, 6e5, 18e5, 36e5, 108e5, 216e5, 432e5, 864e5];

export class Timeline {
  /** In milliseconds, like all times here. */
  width: number = WIDTHS[0];
  first = Infinity;
  last = -Infinity;
  #intervals = new Map<number, Interval>();

  add(time: number, bytes: number, isTrouble: boolean): void {
    if (!Number.isFinite(time)) return;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    while (this.#count() > MAX_INTERVALS) this.#widen();
    this.#merge(Math.floor(time / this.width), { bytes, packets: 1, troubles: Number(isTrouble) });
  }

  /** When the first interval begins. */
  get start(): number {
    return Math.floor(this.first / this.width) * this.width;
  }

  /** Every interval from the first packet to the last, the silent ones too. */
  intervals(): Interval[] {
    const origin = Math.floor(this.first / this.width);
    return Array.from(
      { length: this.#count() },
      (_, index) => this.#intervals.get(origin + index) ?? { bytes: 0, packets: 0, troubles: 0 },
    );
  }

  #count(): number {
    return Math.max(0, Math.floor(this.last / this.width) - Math.floor(this.first / this.width) + 1);
  }

  #merge(index: number, part: Interval): void {
    const interval = this.#intervals.get(index);
    if (interval === undefined) return void this.#intervals.set(index, part);
    interval.bytes += part.bytes;
    interval.packets += part.packets;
    interval.troubles += part.troubles;
  }

  #widen(): void {
    const narrow = this.#intervals, wider = WIDTHS.find((width) => width > this.width) ?? 2 * this.width;
    this.#intervals = new Map();
    for (const [index, interval] of narrow) this.#merge(Math.floor(index / (wider / this.width)), interval);
    this.width = wider;
  }
}
