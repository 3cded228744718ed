/** Places in a helper thread's text that only the main thread can fill, because it alone has the session's state. */

import { Memory } from "./bytes.ts";
import { POSTPONED } from "./signals.ts";

/** Each hole is its position in the text, the packet that it stands for if it stands for a whole one, and other data. */
export const HOLE_POSITION = 0, HOLE_PACKET = 1, HOLE_DATA = 2, HOLE_WORDS = 16;
export const NO_PACKET = -1;

export function bytesOf(words: Int32Array): Memory {
  return new Memory(new Uint8Array(words.buffer, words.byteOffset, words.byteLength));
}

/** Where the data of the hole at a word begins, in bytes. */
export function dataOf(hole: number): number {
  return (hole + HOLE_DATA) * Int32Array.BYTES_PER_ELEMENT;
}

export class Holes {
  /** How many words are in use. */
  end = 0;

  /** The same memory as bytes, for the other data. */
  readonly view: Memory;

  constructor(readonly words: Int32Array) {
    this.view = bytesOf(words);
  }

  get isFull(): boolean {
    return this.end === this.words.length;
  }

  /** A hole for TCP's relative numbers. Returns where in `view` its data goes. */
  addNumbers(position: number): number {
    if (this.isFull) throw POSTPONED;
    this.addPacket(position, NO_PACKET);
    return dataOf(this.end - HOLE_WORDS);
  }

  addPacket(position: number, index: number): void {
    this.words[this.end + HOLE_POSITION] = position;
    this.words[this.end + HOLE_PACKET] = index;
    this.end += HOLE_WORDS;
  }
}
