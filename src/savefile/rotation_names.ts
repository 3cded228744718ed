import { localUtcOffset, type UtcOffset } from "../packet/time_zone.ts";
import { strftime } from "./strftime.ts";

export interface RotationRules {
  readonly rotateBytes?: number;
  readonly rotateSeconds?: number;
  readonly fileLimit?: number;
}

/** Names the files of a rotation as tcpdump does, and knows which are too old to keep. */
export class RotationNames {
  readonly #pattern: string;
  readonly #utcOffset: UtcOffset | undefined;
  /** How many files to keep. Without a size limit `-W` ends the run instead. */
  readonly #ringSize: number;
  /** Oldest first. */
  readonly #kept = new Set<string>();
  #stem: string;
  readonly #numbered: boolean;
  #index = 0;

  constructor(pattern: string, { rotateBytes, rotateSeconds, fileLimit = Infinity }: RotationRules) {
    this.#pattern = this.#stem = pattern;
    this.#utcOffset = rotateSeconds === undefined ? undefined : localUtcOffset();
    this.#ringSize = rotateBytes === undefined ? Infinity : fileLimit;
    this.#numbered = rotateBytes !== undefined;
  }

  /** Moves on to the period that begins at `seconds`. Numbering restarts, unless that would reuse a name. */
  beginPeriod(seconds: number): void {
    const stem = strftime(this.#pattern, seconds, this.#utcOffset?.(seconds) ?? 0);
    if (stem !== this.#stem || !this.#numbered) this.#index = 0;
    this.#stem = stem;
  }

  /** The next file's path, and that of a file which must go to make room for it. */
  next(): { path: string; expired?: string } {
    const index = this.#index++ % this.#ringSize;
    const ring = Number.isFinite(this.#ringSize);
    const width = ring && this.#ringSize > 1 ? String(this.#ringSize - 1).length : 0;
    const path = this.#stem + (index === 0 ? "0".repeat(width) : String(index).padStart(width, "0"));
    if (!ring) return { path };
    this.#kept.delete(path);
    this.#kept.add(path);
    if (this.#kept.size <= this.#ringSize) return { path };
    const [expired] = this.#kept;
    this.#kept.delete(expired);
    return { path, expired };
  }
}
