/** The most characters that a literal holds. */
const MAX_LITERAL_LENGTH = 32;
const SPACE = 0x20;

/**
 * A few of our own words, encoded once, so that the hottest dissectors can write them eight bytes at a time. ASCII
 * bytes never form a NaN, so doubles carry them unchanged.
 */
export class Literal {
  declare readonly length: number;
  declare readonly first: number;
  declare readonly second: number;
  declare readonly third: number;
  declare readonly fourth: number;

  constructor(text: string) {
    if (text.length > MAX_LITERAL_LENGTH) throw new RangeError(`too long for a literal: ${text}`);
    const view = new DataView(new ArrayBuffer(MAX_LITERAL_LENGTH));
    for (let at = 0; at < MAX_LITERAL_LENGTH; at++) view.setUint8(at, at < text.length ? text.charCodeAt(at) : SPACE);
    this.length = text.length;
    this.first = view.getFloat64(0, true);
    this.second = view.getFloat64(8, true);
    this.third = view.getFloat64(16, true);
    this.fourth = view.getFloat64(24, true);
  }

  /** Returns where the words end. It may scribble on the bytes after that, up to the longest literal's end. */
  writeTo(view: DataView, at: number): number {
    const { length } = this;
    view.setFloat64(at, this.first, true);
    view.setFloat64(at + 8, this.second, true);
    if (length > 16) {
      view.setFloat64(at + 16, this.third, true);
      view.setFloat64(at + 24, this.fourth, true);
    }
    return at + length | 0;
  }
}

/** Encodes each value of an object: `const { SEQ } = literals({ SEQ: ", seq " })`. */
export function literals<Key extends string>(texts: Readonly<Record<Key, string>>): Readonly<Record<Key, Literal>> {
  const entries = Object.entries<string>(texts).map(([key, text]) => [key, new Literal(text)]);
  return Object.fromEntries(entries);
}

/** Words that depend on the value of one byte. Each is encoded when it is first needed. */
export class ByteLiterals {
  readonly #literals: (Literal | undefined)[] = new Array(256).fill(undefined);

  constructor(private readonly textOf: (value: number) => string) {}

  of(value: number): Literal {
    return this.#literals[value] ??= new Literal(this.textOf(value));
  }
}
