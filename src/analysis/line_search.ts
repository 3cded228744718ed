/** Finds the lines of one stream that match a pattern, wherever its pieces were cut. */

import { detached } from "../text/detach.ts";

/** A longer line is searched in parts, which overlap so that only a match longer than the overlap can be missed. */
const MAX_LINE_LENGTH = 8 << 10, OVERLAP = 1 << 10;

/** Text is one character a byte. */
export interface Pattern {
  endOfMatch(text: string): number | undefined;
}

export class LineSearch {
  /** The part of the present line that has not been searched. */
  #open = "";
  /** The end of the part that has been, without a match. */
  #before = "";

  constructor(private readonly pattern: Pattern, private readonly onMatch: (line: string, end: number) => void) {}

  get heldLength(): number {
    return this.#open.length + this.#before.length;
  }

  add(text: string): void {
    let start = 0;
    for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      this.#open += text.slice(start, end);
      this.endLine();
    }
    this.#open += start === 0 ? text : detached(text.slice(start));
    if (this.#open.length > MAX_LINE_LENGTH) this.pause();
  }

  /** Searches a line that may go on. A body without a final line end is thus kept apart from the next message. */
  pause(): void {
    if (this.#open === "") return;
    this.#before = this.#search(this.#open) ? "" : detached((this.#before + this.#open).slice(-OVERLAP));
    this.#open = "";
  }

  endLine(): void {
    const line = this.#open.endsWith("\r") ? this.#open.slice(0, -1) : this.#open;
    if (line !== "") this.#search(line);
    this.#open = this.#before = "";
  }

  #search(part: string): boolean {
    return this.#matches(part) || (this.#before !== "" && this.#matches(this.#before + part));
  }

  #matches(line: string): boolean {
    const end = this.pattern.endOfMatch(line);
    if (end !== undefined) this.onMatch(line, end);
    return end !== undefined;
  }
}
