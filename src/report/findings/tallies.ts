/** Small counts that findings quote, each in bounded memory. */

import { clockOf } from "../../fields/time.ts";
import type { IsoTime } from "../../text/calendar.ts";
import { detached } from "../../text/detach.ts";
import { countText } from "../units.ts";

const MAX_NAMES = 4, STEPS_PER_SECOND = 100;

/** How often each of a few names came, such as the statuses of a route. */
export class Frequencies {
  readonly #counts = new Map<string, number>();
  #others = 0;

  add(name: string): void {
    const count = this.#counts.get(name);
    if (count !== undefined) this.#counts.set(name, count + 1);
    else if (this.#counts.size < MAX_NAMES) this.#counts.set(detached(name), 1);
    else this.#others++;
  }

  /** Such as `503 ×4, 404`. A single name has no count. */
  toString(): string {
    const names = [...this.#counts].sort(([, left], [, right]) => right - left);
    if (this.#others > 0) names.push(["others", this.#others]);
    return names.map(([name, count]) => count > 1 && names.length > 1 ? `${name} ×${countText(count)}` : name).join(
      ", ",
    );
  }
}

/** Counts what began in the capture's last second, and so may lack an answer only because the capture ended. */
export class LastSecond {
  readonly #counts = new Map<number, number>();
  #latest = -Infinity;

  add(time: IsoTime): void {
    const step = Math.floor(clockOf(time) * STEPS_PER_SECOND);
    if (!Number.isFinite(step)) return;
    this.#latest = Math.max(this.#latest, step);
    this.#counts.set(step, (this.#counts.get(step) ?? 0) + 1);
    if (this.#counts.size <= 2 * STEPS_PER_SECOND) return;
    for (const kept of this.#counts.keys()) if (kept < this.#latest - STEPS_PER_SECOND) this.#counts.delete(kept);
  }

  /** A sentence with a space before it, or nothing. `end` is the time of the last packet, in seconds. */
  caveat(end: number): string {
    const first = (end - 1) * STEPS_PER_SECOND;
    const count = this.#counts.entries().reduce((sum, [step, count]) => step >= first ? sum + count : sum, 0);
    return count === 0
      ? ""
      : ` ${countText(count)} began in the capture's last second, so an answer may have come after it.`;
  }
}
