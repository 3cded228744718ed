import { localUtcOffset, type UtcOffset } from "../text/time_zone.ts";
import { strftime } from "../text/strftime.ts";

interface RotationRules {
  readonly rotateBytes?: number;
  readonly rotateSeconds?: number;
  readonly fileLimit?: number;
  /** A live capture reuses a name that comes round again, since `%H` is the usual way to keep a day's files. */
  readonly live?: boolean;
}

interface NextFile {
  readonly path: string;
  /** A file that must be deleted to make room for it. */
  readonly expired?: string;
}

/** Names the files of a rotation as tcpdump does, and knows which are too old to keep. */
export class RotationNames {
  /** The current period's name, before any number. */
  stem: string;
  readonly #pattern: string;
  readonly #rules: RotationRules;
  readonly #utcOffset: UtcOffset | undefined;
  /** How many files to keep. Without a size limit `-W` ends the run instead. */
  readonly #ringSize: number;
  /** The files that are not to be overwritten out of turn, oldest first. */
  readonly #kept = new Set<string>();
  /** The next number for each stem. A live capture remembers only the last stem. */
  readonly #numbers = new Map<string, number>();

  constructor(pattern: string, rules: RotationRules) {
    this.#pattern = this.stem = pattern;
    this.#rules = rules;
    this.#utcOffset = rules.rotateSeconds === undefined ? undefined : localUtcOffset();
    this.#ringSize = rules.rotateBytes === undefined ? Infinity : rules.fileLimit ?? Infinity;
  }

  /** Moves on to the period that begins at `seconds`, and says whether its name is known to be a repeat. */
  beginPeriod(seconds: number): boolean {
    this.stem = strftime(this.#pattern, seconds, this.#utcOffset?.(seconds) ?? 0);
    const isRepeat = this.#numbers.has(this.stem), { live, rotateBytes } = this.#rules;
    if (live && (!isRepeat || rotateBytes === undefined)) this.#numbers.clear();
    return isRepeat;
  }

  /** What {@link RotationNames.next} would give. */
  peek(): NextFile {
    const path = this.#pathOf(this.#number()), [oldest] = this.#kept;
    return this.#kept.size < this.#ringSize || this.#kept.has(path) ? { path } : { path, expired: oldest };
  }

  next(): NextFile {
    const file = this.peek();
    this.#numbers.set(this.stem, this.#number() + 1);
    this.#kept.delete(file.expired ?? file.path);
    if (this.#isRing || !this.#rules.live) this.#kept.add(file.path);
    return file;
  }

  get #isRing(): boolean {
    return Number.isFinite(this.#ringSize);
  }

  #number(): number {
    let number = this.#numbers.get(this.stem) ?? 0;
    // The stem `f1` with the number 1 is also the stem `f11`.
    while (!this.#isRing && this.#kept.has(this.#pathOf(number))) number++;
    return number % this.#ringSize;
  }

  #pathOf(number: number): string {
    const width = this.#isRing && this.#ringSize > 1 ? String(this.#ringSize - 1).length : 0;
    return this.stem + (number === 0 ? "" : String(number)).padStart(width, "0");
  }
}
