/** Values as text in rows, where nothing from a packet can end a row, steer a terminal or start a formula. */

import { hexBytes } from "../dissect/format.ts";
import { type Entry, Scope } from "../fields/log.ts";
import { secondsText } from "../fields/time.ts";
import { decodedString } from "../fields/values.ts";

const NOT_PLAIN = /[^ -[\]-~]/;
/** Controls, and the invisible characters that reorder or break text. */
export const UNSAFE_CHARACTERS = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
/** What a spreadsheet would evaluate, or take for the start of a quoted cell. */
const ACTIVE_START = /^\s*[=+\-@"\uff1d\uff0b\uff0d\uff20]/;
const NEEDS_QUOTES = /[",;]/;

/** Text with backslash escapes for whatever is not visible. */
export function visible(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text.replaceAll("\\", "\\\\").replace(UNSAFE_CHARACTERS, (character) => {
    const code = character.codePointAt(0)!, digits = code.toString(16);
    return NAMED_ESCAPES[character] ?? (code > 0xff ? `\\u{${digits}}` : `\\x${digits.padStart(2, "0")}`);
  });
}

/** Visible text that a spreadsheet leaves alone. */
export function inert(text: string): string {
  return ACTIVE_START.test(text) ? `'${text}` : text;
}

/** RFC 4180. Semicolons are quoted too, since many locales separate with them. */
export function csvCell(text: string): string {
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function cellText({ field, value }: Entry): string {
  if (typeof value === "string") return inert(visible(decodedString(value)));
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "bigint" && field.type === "time") return secondsText(value);
  if (value instanceof Uint8Array) return hexBytes(value);
  return value instanceof Scope ? field.name : value.toString();
}
