/** The key logs of a run, and what there is to say of the connections that they did not open. */

import { KeyLog } from "../../dissect/key_log.ts";
import type { Batch } from "../../packet/batch.ts";
import { inFile, withFile } from "../errors.ts";
import type { Run } from "../sink.ts";
import { isStandardInput } from "../standard_paths.ts";
import { warn } from "../terminal.ts";
import type { EmbeddedKeys } from "./embedding.ts";

export class KeyLogs {
  readonly secrets: KeyLog = new KeyLog();
  /** With `--embed-keys`. */
  embedded: EmbeddedKeys | undefined;
  /** Present if the files may still grow. It holds batches back for a moment while their secrets are missing. */
  waitFor: ((batches: AsyncIterable<Batch>) => AsyncIterable<Batch>) | undefined;

  private constructor(private readonly warn: (message: string) => void) {}

  /** Gives the run's dissectors their secrets. Most runs have only those that a pcapng file may bring. */
  static async load(run: Run): Promise<KeyLogs> {
    const { settings, terminal } = run, keys = new KeyLogs((message) => warn(terminal, message));
    if (settings.embedKeys) {
      if (!settings.writesPcapng) throw new Error("--embed-keys needs -w NAME.pcapng, or -w with --pcapng");
      if (settings.live && settings.keyLogPaths.length === 0) {
        throw new Error("--embed-keys needs --keylog in a live capture");
      }
      keys.embedded = await (await import("./embedding.ts")).EmbeddedKeys.load(keys.secrets);
    }
    if (settings.keyLogPaths.length > 0) await keys.#readFiles(run);
    if (settings.inspect.active) {
      settings.dissect.keyLog = keys.secrets;
      if (keys.secrets.isInUse) {
        await (await import("../../protocols/security/tls/native_crypto.ts")).preferNativeCrypto();
      }
    } else if (!settings.embedKeys) {
      keys.warn("--keylog does nothing without an option such as --requests, --fields, --follow or --embed-keys");
    }
    return keys;
  }

  /** Takes in the secrets that a pcapng file brings with its packets. */
  takeFrom({ keyLogs }: Batch): void {
    for (const text of keyLogs) this.secrets.addText(text);
  }

  /** After the run, says in one line how many connections were not decrypted, and why. */
  report(): void {
    this.embedded?.report(this.warn);
    for (const warning of this.secrets.warnings()) this.warn(warning);
  }

  async #readFiles({ settings, inputPaths, inputMayPause: grows, stop }: Run): Promise<void> {
    if (settings.keyLogPaths.some(isStandardInput) && inputPaths.some(isStandardInput)) {
      throw new Error("the packets and the key log cannot both come from standard input");
    }
    const { secrets } = this, { KeyLogFile } = await import("../../analysis/keys/key_log_file.ts");
    const files = [...new Set(settings.keyLogPaths)].map((path) => new KeyLogFile(path, secrets, this.warn));
    secrets.isInUse = true;
    for (const file of files) {
      const path = String(file.path);
      await withFile(path, () => file.load(grows, isStandardInput(path) ? Deno.stdin.readable : undefined));
    }
    if (!grows || !(settings.inspect.active || settings.embedKeys)) return;
    const { waitingForKeys } = await import("../../analysis/keys/waiting.ts");
    const hellos = await (await import("../../analysis/keys/hello_finder.ts")).HelloFinder.load();
    const readMore = () => {
      for (const file of files) {
        try {
          file.readMore();
        } catch (error) {
          throw inFile(String(file.path), error);
        }
      }
    };
    this.waitFor = (batches) => waitingForKeys(batches, { secrets, readMore, hellos, stopped: stop.requested });
  }
}
