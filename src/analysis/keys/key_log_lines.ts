/** The text of a key log. Any of its lines may hold a secret, so no message here quotes one. */

import type { KeyLog } from "../../dissect/key_log.ts";
import { encodingOf } from "../../text/decode.ts";

/** Far longer than any entry. It keeps /dev/zero from being read for ever. */
const MAX_LINE_LENGTH = 1 << 20;
const FORMAT = "lines such as 'CLIENT_RANDOM HEX HEX', which programs write to the file that SSLKEYLOGFILE names";

/** Turns the bytes of a key log into its lines, however they are cut. */
export class KeyLogLines {
  #secrets = 0;
  #malformed = 0;
  #firstMalformed = 0;
  #isPem = false;
  #number = 0;
  #decoder: TextDecoder | undefined;
  /** The start of a line whose end has not been written yet. */
  #unfinished = "";

  constructor(private readonly keyLog: KeyLog) {}

  add(bytes: Uint8Array): void {
    this.#decoder ??= new TextDecoder(encodingOf(bytes));
    const lines = (this.#unfinished + this.#decoder.decode(bytes, { stream: true })).split(/\r*\n|\r(?=[^\r\n])/);
    this.#unfinished = lines.pop()!;
    if (this.#unfinished.length > MAX_LINE_LENGTH) throw new Error(`not a key log, which has ${FORMAT}`);
    for (const line of lines) {
      const kind = this.keyLog.addLine(line);
      this.#number++;
      if (kind === "secret") this.#secrets++;
      else if (kind === "malformed" && this.#malformed++ === 0) this.#firstMalformed = this.#number;
      this.#isPem ||= line.startsWith("-----BEGIN ");
    }
  }

  /** The last line may lack only its line end. If it lacks more, it is read again when the rest has come. */
  tryUnfinished(): void {
    if (this.keyLog.addLine(this.#unfinished) === "secret") this.#secrets++;
  }

  /** Throws if these are no key log. One that `grows` may have no secret so far. */
  check(name: string, grows: boolean, warn: (text: string) => void): void {
    const secrets = this.#secrets, malformed = this.#malformed;
    if (secrets === 0 && malformed > 0) {
      throw new Error(
        `${this.#isPem ? "a private key or certificate is" : "this is"} not a key log, which has ${FORMAT}`,
      );
    }
    if (secrets === 0 && !grows) warn(`${name} holds no secret to decrypt with`);
    if (malformed === 0) return;
    const others = malformed > 1 ? `, nor are ${malformed - 1} later lines` : "";
    warn(`${name}, line ${this.#firstMalformed}: not a label, a client random and a whole secret${others}`);
  }
}
