/** `--embed-keys`: the secrets of the connections that are saved, and of no others. */

import type { KeyLog } from "../../dissect/key_log.ts";
import { BoundedMap } from "../../dissect/state.ts";
import type { Batch } from "../../packet/batch.ts";
import type { Settings } from "../settings.ts";
import { HelloFinder } from "../../analysis/keys/hello_finder.ts";

const MAX_REMEMBERED = 1 << 16;

export class EmbeddedKeys {
  /** How many connections began in the saved packets, and for how many of them a secret was saved too. */
  #connections = 0;
  #embedded = 0;
  /** How long a log has been saved for each recent connection of the current file, by its random in hexadecimal. */
  readonly #recent = new BoundedMap<string, number>(MAX_REMEMBERED);

  private constructor(private readonly secrets: KeyLog, private readonly hellos: HelloFinder) {}

  static async load({ writesPcapng, live, keyLogPaths }: Settings, secrets: KeyLog): Promise<EmbeddedKeys> {
    if (!writesPcapng) {
      throw new Error("--embed-keys needs -w NAME.pcapng, or -w with --pcapng");
    }
    if (live && keyLogPaths.length === 0) throw new Error("--embed-keys needs --keylog in a live capture");
    return new EmbeddedKeys(secrets, await HelloFinder.load());
  }

  /** A key log for each connection, to save ahead of these packets, since a reader wants a secret before it meets the handshake. */
  logsBefore(batch: Batch, from: number, to: number): string[] {
    return this.hellos.find(batch, from, to).flatMap(({ random }) => {
      if (this.#recent.has(random.toHex())) return [];
      this.#connections++;
      return this.#take(random);
    });
  }

  /** Those to end a file with, which were written too late to go before their packets. */
  lastLogs(): string[] {
    const logs = [...this.#recent.keys()].flatMap((random) => this.#take(Uint8Array.fromHex(random)));
    this.#recent.clear();
    return logs;
  }

  report(warn: (message: string) => void): void {
    const all = this.#connections, lacking = all - this.#embedded;
    if (all === 0) warn("no secret was embedded, since the saved packets hold no client's hello");
    if (lacking > 0) warn(`encrypted connections saved without a secret: ${lacking} of ${all}`);
  }

  #take(random: Uint8Array): string[] {
    const text = this.secrets.textOf(random), saved = this.#recent.get(random.toHex()) ?? 0;
    this.#recent.set(random.toHex(), text.length);
    if (text.length <= saved) return [];
    if (saved === 0) this.#embedded++;
    return [text];
  }
}
