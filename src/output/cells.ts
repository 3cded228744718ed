/** Values as text in rows, where nothing from a packet can end a row, steer a terminal or start a formula. */

const NOT_PLAIN = /[^ -[\]-~]/;
/** Controls, and the invisible characters that reorder or break text. */
export const UNSAFE_CHARACTERS = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
/** What a spreadsheet would evaluate, or take for the start of a quoted cell. */
const ACTIVE_START = /^\s*[=+\-@"\uff1d\uff0b\uff0d\uff20]/;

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
