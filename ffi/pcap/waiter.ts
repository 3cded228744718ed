import { POLLIN } from "../libc.ts";
import type { NativeLibraries } from "./library.ts";

/** Waits for descriptors on another thread, in a way that can be cut short. */
export class Waiter implements Disposable {
  readonly #libc: NativeLibraries["libc"];
  readonly #pipe = new Int32Array(2);
  readonly #byte = new Uint8Array(1);
  /** An array of struct pollfd: a descriptor, then the events wanted. */
  readonly #set: Int32Array<ArrayBuffer>;
  #woken = false;

  constructor({ libc }: NativeLibraries, descriptors: readonly number[]) {
    this.#libc = libc;
    if (libc.pipe(this.#pipe) !== 0) throw new Error("Too many open files");
    this.#set = Int32Array.from([this.#pipe[0], ...descriptors].flatMap((descriptor) => [descriptor, POLLIN]));
  }

  /** Resolves when there may be something to read. A signal, or a change of user, also ends the wait. */
  wait(milliseconds: number): Promise<void> {
    return this.#poll(this.#set.length / 2, milliseconds);
  }

  /** Waits out the time even if there is something to read. */
  rest(milliseconds: number): Promise<void> {
    return this.#poll(1, milliseconds);
  }

  /** Ends the current wait, or else the next. */
  wake(): void {
    if (!this.#woken) this.#libc.write(this.#pipe[1], this.#byte, 1n);
    this.#woken = true;
  }

  [Symbol.dispose](): void {
    for (const descriptor of this.#pipe) this.#libc.close(descriptor);
  }

  async #poll(descriptorCount: number, milliseconds: number): Promise<void> {
    await this.#libc.poll(this.#set, descriptorCount, milliseconds);
    if (this.#woken) this.#libc.read(this.#pipe[0], this.#byte, 1n);
    this.#woken = false;
  }
}
