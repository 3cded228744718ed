/** Values as text in rows, where nothing from a packet can end a row, steer a terminal or start a formula. */

const NOT_PLAIN = /[^ -[\]-~]/;
/** Controls, and the invisible characters that reorder or break text. */
export const UNSAFE_CHARACTERS = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
/** They are made once, since a megabyte of controls would otherwise take a hundred in strings. */
const BYTE_ESCAPES = Array.from(
  { length: 0x100 },
  (_, code) => NAMED_ESCAPES[String.fromCharCode(code)] ?? `\\x${code.toString(16).padStart(2, "0")}`,
);
/** What a spreadsheet would evaluate, or take for the start of a quoted cell. */
const ACTIVE_START = /^\s*[=+\-@"\uff1d\uff0b\uff0d\uff20]/;

/** Text with backslash escapes for whatever is not visible. */
export function visible(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text.replaceAll("\\", "\\\\").replace(UNSAFE_CHARACTERS, (character) => {
    const code = character.codePointAt(0)!;
    return BYTE_ESCAPES[code] ?? `\\u{${code.toString(16)}}`;
  });
}

/** Visible text that a spreadsheet leaves alone. */
export function inert(text: string): string {
  return ACTIVE_START.test(text) ? `'${text}` : text;
}
