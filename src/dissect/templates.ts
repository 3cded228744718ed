const WORD = Float64Array.BYTES_PER_ELEMENT;
/** A copy may read this many words past a part. */
const SPARE_WORDS = 3;

/** A template's literal parts, encoded so that they can be copied eight bytes at a time. */
export class EncodedTemplates {
  /** Every part so far, each beginning on a word. They are ASCII, which doubles carry unchanged. */
  words: Float64Array = new Float64Array(1 << 10);
  /** Two numbers for each part: its first word, and its length. */
  parts: Int32Array = new Int32Array(1 << 10);
  #wordCount = 0;
  #partsEnd = 0;
  /** There are only as many as the source has. */
  readonly #known = new Map<TemplateStringsArray, number>();

  /** Where in `parts` a template's begin. It may replace both arrays. */
  find(literals: TemplateStringsArray): number {
    return this.#known.get(literals) ?? this.#encode(literals);
  }

  #encode(literals: TemplateStringsArray): number {
    const first = this.#partsEnd,
      wordsNeeded = this.#wordCount + literals.join("").length / WORD + literals.length + SPARE_WORDS;
    const { words, parts } = this;
    if (wordsNeeded > words.length) (this.words = new Float64Array(2 * Math.ceil(wordsNeeded))).set(words);
    if (first + 2 * literals.length > parts.length) {
      (this.parts = new Int32Array(2 * (first + 2 * literals.length))).set(parts);
    }
    const bytes = new Uint8Array(this.words.buffer);
    for (const text of literals) {
      for (let index = 0; index < text.length; index++) bytes[this.#wordCount * WORD + index] = text.charCodeAt(index);
      this.parts[this.#partsEnd++] = this.#wordCount;
      this.parts[this.#partsEnd++] = text.length;
      this.#wordCount += Math.ceil(text.length / WORD);
    }
    this.#known.set(literals, first);
    return first;
  }
}
