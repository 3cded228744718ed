/** Turns the library's options for payloads into what an inspector takes. */

import { KeyLogFile } from "../../analysis/keys/key_log_file.ts";
import { KeyLogLines } from "../../analysis/keys/key_log_lines.ts";
import { KeyLog } from "../../dissect/key_log.ts";
import { DEFAULT_OPTIONS, type DissectOptions } from "../../dissect/options.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import { namesByContent } from "../../plugins/add.ts";
import { PACKET_TYPES } from "../../protocols/registry.ts";
import { catalogueWith } from "../catalogue.ts";
import { checkChoice } from "../choices.ts";
import type { DecodingOptions } from "./options.ts";

/**
 * Tells a key log's text from a path, which has no line end or client random. Text that was opened as a path would put
 * its secrets in an error message.
 */
const KEY_LOG_TEXT = /\n|\s[\da-f]{64}\s/i;

export class Decoding {
  readonly catalogue: Catalogue;
  readonly keyLog: KeyLog = new KeyLog();
  /** The key logs that were given as paths, which the caller has yet to load. */
  readonly keyLogFiles: KeyLogFile[] = [];
  readonly dissect: DissectOptions;
  readonly warn: (message: string) => void;

  /** `ownsTables` says that the caller will change the catalogue's tables. */
  constructor(options: DecodingOptions, ownsTables: boolean = false) {
    const { protocols = [], packetType, onWarning } = options, { keyLog } = this;
    if (packetType !== undefined) checkChoice("packetType", packetType, PACKET_TYPES);
    this.warn = onWarning ?? ((message) => console.warn(`wiredump: ${message}`));
    this.catalogue = catalogueWith(protocols, ownsTables);
    this.dissect = { ...DEFAULT_OPTIONS, packetType, keyLog, decode: namesByContent([protocols].flat()) };
    for (const input of [options.keyLog ?? []].flat()) {
      keyLog.isInUse = true;
      if (input instanceof Uint8Array) this.#addKeyLog(input);
      else if (typeof input === "string" && KEY_LOG_TEXT.test(input)) this.#addKeyLog(new TextEncoder().encode(input));
      else this.keyLogFiles.push(new KeyLogFile(input, keyLog, this.warn));
    }
  }

  #addKeyLog(bytes: Uint8Array): void {
    const lines = new KeyLogLines(this.keyLog);
    lines.add(bytes);
    lines.tryUnfinished();
    lines.check("keyLog", false, this.warn);
  }
}
