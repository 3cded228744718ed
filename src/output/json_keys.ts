const WORD = Float64Array.BYTES_PER_ELEMENT;
/** Longer than any field's name, and within the room that a buffer guarantees. */
const KEY_SIZE = 128;

/** Numbered keys as `,"name":`, each encoded on first use and then copied eight bytes at a time. */
export class JsonKeys {
  readonly #words: Float64Array;
  readonly #lengths: Uint8Array;

  constructor(count: number) {
    this.#words = new Float64Array(count * KEY_SIZE / WORD);
    this.#lengths = new Uint8Array(count);
  }

  /** Returns where the key ends. It may overwrite a few bytes beyond that. */
  write(index: number, name: string, view: DataView, at: number): number {
    if (this.#lengths[index] === 0) this.#encode(index, name);
    const words = this.#words, end = at + this.#lengths[index] | 0;
    let word = index * (KEY_SIZE / WORD | 0);
    // Most keys fit three words, and copying one too many costs less than a loop.
    view.setFloat64(at, words[word++], true);
    view.setFloat64(at + WORD, words[word++], true);
    view.setFloat64(at + 2 * WORD, words[word++], true);
    for (at += 3 * WORD; at < end; at += WORD) view.setFloat64(at, words[word++], true);
    return end;
  }

  #encode(index: number, name: string): void {
    const place = new Uint8Array(this.#words.buffer, index * KEY_SIZE, KEY_SIZE);
    this.#lengths[index] = new TextEncoder().encodeInto(`,"${name}":`, place).written;
  }
}
