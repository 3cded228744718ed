/** Up to this many values are kept as they are. */
const MAX_EXACT = 256;
/** Beyond that they are counted in buckets, each 4% wider than the last, from a microsecond to a day. */
const SMALLEST = 1e-6, LOG_GROWTH = Math.log(1.04), BUCKETS = 644;

/** The percentiles of any number of durations, in bounded memory and to within 2%. */
export class Distribution {
  #count = 0;
  #maximum = 0;
  #values: number[] = [];
  #buckets: Uint32Array | undefined;

  get maximum(): number | null {
    return this.#count === 0 ? null : this.#maximum;
  }

  add(seconds: number): void {
    this.#maximum = Math.max(this.#maximum, seconds);
    if (++this.#count <= MAX_EXACT) return void this.#values.push(seconds);
    const buckets = this.#buckets ??= new Uint32Array(BUCKETS);
    if (this.#values.length > 0) {
      for (const value of this.#values) buckets[bucketOf(value)]++;
      this.#values = [];
    }
    buckets[bucketOf(seconds)]++;
  }

  /** The smallest value that this percentage of all do not exceed. */
  percentile(percent: number): number | null {
    let rank = Math.ceil(this.#count * percent / 100);
    if (rank === 0) return null;
    if (this.#buckets === undefined) return this.#values.sort((left, right) => left - right)[rank - 1];
    const bucket = this.#buckets.findIndex((count) => (rank -= count) <= 0);
    if (bucket === 0 || bucket === BUCKETS - 1) return bucket === 0 ? 0 : this.#maximum;
    return Math.min(this.#maximum, Number((SMALLEST * Math.exp((bucket - 0.5) * LOG_GROWTH)).toPrecision(4)));
  }
}

function bucketOf(seconds: number): number {
  return seconds < SMALLEST ? 0 : Math.min(BUCKETS - 1, 1 + Math.floor(Math.log(seconds / SMALLEST) / LOG_GROWTH));
}
