/** NetBIOS names: fifteen characters and a byte for the kind of service. */

import { type Bytes, type Emitter, upperHex, valueNames } from "../../../dissect/mod.ts";

export const NAME_LENGTH = 16;
const TEXT_LENGTH = NAME_LENGTH - 1;
const POINTER = 0xc0, POINTER_MASK = 0x3fff, LETTER_A = 0x41;
/** The name of the master browsers, whose control characters tcpdump prints as they are. We do too, except to a terminal. */
const MASTER_BROWSERS = "\x01\x02__MSBROWSE__\x02";

const TYPES = valueNames({
  0x00: "Workstation",
  0x03: "Client?",
  0x1b: "Domain Controller",
  0x1d: "Master Browser",
  0x1e: "Browser Server",
  0x20: "Server",
});

export class NetbiosName {
  readonly text: string;
  readonly type: number;

  /** From all sixteen characters. */
  constructor(whole: string) {
    this.text = whole.slice(0, TEXT_LENGTH).split("\0")[0];
    this.type = whole.charCodeAt(TEXT_LENGTH) || 0;
  }

  print(out: Emitter): void {
    if (this.text === MASTER_BROWSERS && !out.options.forTerminal) out.text(MASTER_BROWSERS);
    else out.escaped(this.text.padEnd(TEXT_LENGTH));
    out.print` NameType=0x${upperHex(this.type, 2)} (${TYPES.name(this.type)})`;
  }

  /** As Wireshark writes it: `WORKGROUP<1d>`. */
  toString(): string {
    return `${this.text.trimEnd()}<${this.type.toString(16).padStart(2, "0")}>`;
  }
}

/** Reads a name in the form of a domain name, two letters a byte, and finds its end: RFC 1002 section 4.1. */
export function readEncodedName(message: Bytes, offset: number): { name: NetbiosName; end: number } {
  const isPointer = (at: number) => (message.u8(at) & POINTER) === POINTER;
  const start = isPointer(offset) ? message.u16(offset) & POINTER_MASK : offset;
  const letters = message.array(start + 1, Math.min(message.u8(start), 2 * NAME_LENGTH));
  let whole = "", end = offset;
  for (let at = 0; at + 1 < letters.length; at += 2) {
    whole += String.fromCharCode((letters[at] - LETTER_A << 4 | letters[at + 1] - LETTER_A & 0xf) & 0xff);
  }
  while (!isPointer(end) && message.u8(end) !== 0) end += 1 + message.u8(end);
  return { name: new NetbiosName(whole), end: end + (isPointer(end) ? 2 : 1) };
}
