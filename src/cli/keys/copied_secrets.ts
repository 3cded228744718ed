/** The TLS secrets that a pcapng file brings, for output files that get only some of its packets. */

import type { Batch } from "../../packet/batch.ts";
import type { EmbeddedKeys, FileId } from "./embedding.ts";

const NONE: readonly string[] = [];

/** Reads back the packets of the output files that can still be added to. */
export type ReadBack = () => AsyncIterable<{ file: FileId; batch: Batch }>;

/**
 * Finding hellos costs far more than copying, and most files have no secrets. So the search begins with the first secret,
 * and catches up by reading back what has been saved. The secrets are kept apart from the run's own key log, so that
 * nothing from `--keylog` is saved unasked.
 */
export class CopiedSecrets {
  #keys: EmbeddedKeys | undefined;
  /** How many packets were saved and never searched for hellos. */
  #unsearched = 0;
  #isInDoubt = false;

  async add(keyLog: Uint8Array, readBack: ReadBack | undefined): Promise<void> {
    this.#keys ??= await this.#begin(readBack);
    this.#isInDoubt ||= this.#unsearched > 0 || this.#keys.isForgetting;
    this.#keys.secrets.addText(keyLog);
  }

  /** See {@link EmbeddedKeys.logsBefore}. Every saved packet must be given. */
  logsBefore(file: FileId, batch: Batch, from: number, to: number): readonly string[] {
    if (this.#keys === undefined) this.#unsearched += to - from;
    return this.#keys?.logsBefore(file, batch, from, to) ?? NONE;
  }

  /** See {@link EmbeddedKeys.lateLogs}. */
  lateLogs(only?: FileId): { file: FileId; text: string }[] {
    return this.#keys?.lateLogs(only) ?? [];
  }

  /** Once the files are closed, whether one of them may lack a secret that came after its hello. */
  mayHaveMissed(): boolean {
    return this.#isInDoubt || this.lateLogs().length > 0;
  }

  async #begin(readBack: ReadBack | undefined): Promise<EmbeddedKeys> {
    const { KeyLog } = await import("../../dissect/key_log.ts");
    const keys = await (await import("./embedding.ts")).EmbeddedKeys.load(new KeyLog());
    for await (const { file, batch } of this.#unsearched > 0 && readBack ? readBack() : []) {
      keys.logsBefore(file, batch, 0, batch.count);
      this.#unsearched -= batch.count;
    }
    return keys;
  }
}
