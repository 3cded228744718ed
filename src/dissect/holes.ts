/** Places in a helper thread's text that only the main thread can fill, because it alone has the session's state. */

import { POSTPONED } from "./signals.ts";

/** Each hole is its position in the text, the packet that it stands for if it stands for a whole one, and other data. */
export const HOLE_POSITION = 0, HOLE_PACKET = 1, HOLE_DATA = 2, HOLE_WORDS = 16;
export const HOLE_DATA_WORDS = HOLE_WORDS - HOLE_DATA;
export const NO_PACKET = -1;

export class Holes {
  /** How many words are in use. */
  end = 0;

  constructor(readonly words: Int32Array) {}

  get isFull(): boolean {
    return this.end === this.words.length;
  }

  /** A hole for TCP's relative numbers. Returns where its data goes. */
  addNumbers(position: number): number {
    if (this.isFull) throw POSTPONED;
    this.addPacket(position, NO_PACKET);
    return this.end - HOLE_DATA_WORDS;
  }

  addPacket(position: number, index: number): void {
    this.words[this.end + HOLE_POSITION] = position;
    this.words[this.end + HOLE_PACKET] = index;
    this.end += HOLE_WORDS;
  }
}
