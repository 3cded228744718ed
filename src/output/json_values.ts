/** The single values of JSON, for packets and records alike. */

import { decodedString } from "../fields/values.ts";
import { literals } from "../text/literal.ts";
import type { SelfWriting } from "../text/text_buffer.ts";
import { UNSAFE_CHARACTERS } from "./cells.ts";
import type { RowBuffer } from "./row_buffer.ts";

export const QUOTE = 0x22, OPEN_OBJECT = 0x7b;
export const { TRUE, FALSE, NULL } = literals({ TRUE: "true", FALSE: "false", NULL: "null" });
const SPACE = 0x20, BACKSLASH = 0x5c, TILDE = 0x7e;

/** JSON in which the invisible characters that `JSON.stringify` lets through are escaped too. */
export function terminalSafeJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (!/[^ -~]/.test(json)) return json;
  const escaped = (character: string): string =>
    character.split("").map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).join("");
  return json.replace(UNSAFE_CHARACTERS, escaped);
}

/** Text of one character a byte. */
export function writeString(out: RowBuffer, text: string): void {
  if (!writePlainString(out, text)) out.unicode(terminalSafeJson(decodedString(text)));
}

/** False, with nothing written, if a character needs escaping. */
export function writePlainString(out: RowBuffer, text: string): boolean {
  const { length } = text;
  out.reserve(length + 2);
  const { bytes, end } = out;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < SPACE || code > TILDE || code === QUOTE || code === BACKSLASH) return false;
    bytes[end + 1 + index] = code;
  }
  bytes[end] = bytes[end + 1 + length] = QUOTE;
  out.end = end + length + 2;
  return true;
}

export function writeQuoted(out: RowBuffer, value: SelfWriting): void {
  const view = out.room(), end = value.writeTo(view, out.end + 1);
  view.setInt8(out.end, QUOTE);
  view.setInt8(end, QUOTE);
  out.end = end + 1;
}
