import type { Batch } from "../../packet/batch.ts";
import { strftime } from "../../text/strftime.ts";

/** Packets are often stored a little out of order. One that is this late still goes into the current file. */
const DISORDER_SECONDS = 5;
/** How many of the packets that follow are asked whether a jump in time is real. */
const NEIGHBOURS = 16;

/** The periods of `-G`. They are counted from the first time seen, and a wrong timestamp does not derail them. */
export class Periods {
  start = -Infinity;
  /** How many have begun. */
  count = 0;
  readonly #length: number;
  readonly #warnOnce: (topic: string, message: string) => void;
  #phase: number | undefined;

  constructor(seconds: number, warnOnce: (topic: string, message: string) => void) {
    this.#length = seconds;
    this.#warnOnce = warnOnce;
  }

  get end(): number {
    return this.start + this.#length;
  }

  /** Whether a packet of this time belongs in the current period's file. */
  holds(seconds: number): boolean {
    return seconds >= this.start - DISORDER_SECONDS && seconds < this.end;
  }

  /** Begins the period that holds a time. */
  begin(seconds: number): void {
    if (seconds < this.start) {
      this.#warnOnce("back", `the packets' times go back from ${utc(this.start)} to ${utc(seconds)}; -G follows them`);
    }
    this.#phase ??= Math.floor(seconds) % this.#length;
    this.start = this.#phase + Math.floor((seconds - this.#phase) / this.#length) * this.#length;
    this.count++;
  }

  /** The index of the first packet, at or after `from`, that belongs in another period's file, or else the count. */
  nextChange(batch: Batch, from: number): number {
    for (; from < batch.count; from++) {
      const { seconds } = batch.records[from];
      if (this.holds(seconds)) continue;
      if (this.count === 0 || !this.#isStray(batch, from)) break;
      this.#warnOnce(
        "stray",
        `a packet's time, ${
          utc(seconds)
        }, is far from its neighbours'; -G keeps such packets in their neighbours' file`,
      );
    }
    return from;
  }

  /** A packet's time is taken for wrong if a quarter or more of the next packets stay with the current period's times. */
  #isStray({ records, count }: Batch, index: number): boolean {
    const earliest = this.start - DISORDER_SECONDS, own = records[index].seconds;
    const latest = own < earliest ? Infinity : own - DISORDER_SECONDS;
    const next = records.slice(index + 1, Math.min(count, index + 1 + NEIGHBOURS));
    const dissenting = next.filter(({ seconds }) => seconds >= earliest && seconds < latest).length;
    return dissenting > 0 && dissenting >= next.length / 4;
  }
}

function utc(seconds: number): string {
  return strftime("%F %T UTC", seconds, 0);
}
