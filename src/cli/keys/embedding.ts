/** The secrets of the connections that are saved, and of no others: for `--embed-keys`, and for a copy of some packets. */

import { HelloFinder } from "../../analysis/keys/hello_finder.ts";
import type { KeyLog } from "../../dissect/key_log.ts";
import { BoundedMap } from "../../dissect/state.ts";
import type { Batch } from "../../packet/batch.ts";

const MAX_REMEMBERED = 1 << 16;

/** Whatever tells one output file from the others. */
export type FileId = string | symbol;

/** The file that has a connection's hello, and how many characters of its key log. */
interface Saved {
  readonly file: FileId;
  readonly length: number;
}

export class EmbeddedKeys {
  /** How many connections began in the saved packets, and for how many of them a secret was saved too. */
  #connections = 0;
  #embedded = 0;
  /**
   * These two maps are keyed by the client's random, in hexadecimal. A hello may be repeated, and a secret may come
   * late.
   */
  readonly #recent = new BoundedMap<string, FileId>(MAX_REMEMBERED);
  readonly #incomplete = new BoundedMap<string, Saved>(MAX_REMEMBERED);

  private constructor(readonly secrets: KeyLog, private readonly hellos: HelloFinder) {}

  static async load(secrets: KeyLog): Promise<EmbeddedKeys> {
    return new EmbeddedKeys(secrets, await HelloFinder.load());
  }

  /** Whether so many connections lack their secrets that the oldest are forgotten. */
  get isForgetting(): boolean {
    return this.#incomplete.size === MAX_REMEMBERED;
  }

  /** A key log for each connection, to save ahead of these packets, since a reader wants a secret before it meets the handshake. */
  logsBefore(file: FileId, batch: Batch, from: number, to: number): string[] {
    return this.hellos.find(batch, from, to).flatMap(({ random }) => {
      if (this.#recent.get(random.toHex()) === file) return [];
      this.#recent.set(random.toHex(), file);
      this.#connections++;
      return this.#take(random, { file, length: 0 }) ?? [];
    });
  }

  /** The logs that came too late to go before their packets, for one file or for all. Each is given once. */
  lateLogs(only?: FileId): { file: FileId; text: string }[] {
    return [...this.#incomplete].flatMap(([random, saved]) => {
      const text = only === undefined || saved.file === only
        ? this.#take(Uint8Array.fromHex(random), saved)
        : undefined;
      return text === undefined ? [] : { file: saved.file, text };
    });
  }

  report(warn: (message: string) => void): void {
    const all = this.#connections, lacking = all - this.#embedded;
    if (all === 0) warn("no secret was embedded, since the saved packets hold no client's hello");
    if (lacking > 0) warn(`encrypted connections saved without a secret: ${lacking} of ${all}`);
  }

  /** The connection's log, if there is more of it than was saved. */
  #take(random: Uint8Array, { file, length }: Saved): string | undefined {
    const text = this.secrets.textOf(random);
    if (this.secrets.covers(random)) this.#incomplete.delete(random.toHex());
    else this.#incomplete.set(random.toHex(), { file, length: text.length });
    if (text.length <= length) return undefined;
    if (length === 0) this.#embedded++;
    return text;
  }
}
