/** What protocols made of lines of text have in common. */

import type { Bytes, Emitter } from "../../dissect/mod.ts";

const TAB = 0x09, LINE_FEED = 0x0a, CARRIAGE_RETURN = 0x0d, SPACE = 0x20, TILDE = 0x7e;
const MAX_WORD_LENGTH = 128;
const LOWER_A = 0x61, LOWER_Z = 0x7a, CASE_BIT = 0x20;
const STATUS_CODE = /^\d+$/, STATUS_CODE_LENGTH = 3;

export interface TextProtocol {
  /** What is printed before the lines. */
  readonly title: string;
  /** The upper-case words that begin a request. With them, only requests and status lines are printed. */
  readonly methods?: readonly string[];
}

/**
 * Prints the first line or, with `-v`, every line up to the first that is not text. `record` is called for each whole
 * line, when fields are recorded, and returns whether it wants the next.
 */
export function dissectLines(
  data: Bytes,
  out: Emitter,
  { title, methods }: TextProtocol,
  record?: (line: string, index: number) => boolean,
): void {
  out.text(title);
  if (methods !== undefined && !beginsMessage(data, methods)) return;
  const verbose = out.verbosity > 0;
  if (verbose) out.text(", length: ").uint(data.length);
  for (let start = 0, index = 0; start < data.length; index++) {
    const end = endOfText(data, start);
    const next = end === data.length ? end : afterLineEnd(data, end);
    if (next === undefined) return;
    out.text(verbose ? "\n\t" : ": ").copy(data.memory, data.start + start, end - start);
    if (next === end) return out.recording ? undefined : out.truncated();
    if (!verbose || (out.recording && !record?.(data.string(start, end - start), index))) return;
    start = next;
  }
}

/** Where the printable characters and tabs from `start` stop. */
export function endOfText(data: Bytes, start: number): number {
  const { buffer } = data, end = Math.min(data.length, data.captured);
  let at = start;
  while (at + 4 <= end && isAllPrintable(data.memory.getInt32(data.start + at, true))) at += 4;
  for (; at < end; at++) {
    const byte = buffer[data.start + at];
    if ((byte < SPACE || byte > TILDE) && byte !== TAB) return at;
  }
  if (at < data.length) data.need(at, 1);
  return at;
}

/** Tests four bytes at once: the top bit is set by one below a space, by DEL, and by any above. */
function isAllPrintable(word: number): boolean {
  return ((word - 0x20202020 | word + 0x01010101 | word) & 0x80808080) === 0;
}

/** Where the next line begins, if a line end stands at `at`. */
export function afterLineEnd(data: Bytes, at: number): number | undefined {
  if (data.u8(at) === LINE_FEED) return at + 1;
  return data.u8(at) === CARRIAGE_RETURN && at + 1 < data.length && data.u8(at + 1) === LINE_FEED ? at + 2 : undefined;
}

function beginsMessage(data: Bytes, methods: readonly string[]): boolean {
  const firstEnd = endOfWord(data, 0);
  if (firstEnd === undefined) return false;
  for (const method of methods) if (method.length === firstEnd && beginsInAnyCase(data, method)) return true;
  let second = firstEnd;
  while (data.has(second, 1) && data.u8(second) === SPACE) second++;
  const secondEnd = endOfWord(data, second);
  return secondEnd === second + STATUS_CODE_LENGTH && STATUS_CODE.test(data.string(second, STATUS_CODE_LENGTH));
}

function beginsInAnyCase(data: Bytes, upperCase: string): boolean {
  for (let at = 0; at < upperCase.length; at++) {
    const byte = data.u8(at), isLower = byte >= LOWER_A && byte <= LOWER_Z;
    if ((isLower ? byte - CASE_BIT : byte) !== upperCase.charCodeAt(at)) return false;
  }
  return true;
}

/** Where the word at `start` stops, if it is printable and was captured whole. */
function endOfWord(data: Bytes, start: number): number | undefined {
  let at = start;
  for (; at < data.length; at++) {
    if (!data.has(at, 1)) return undefined;
    const byte = data.u8(at);
    if (byte === SPACE || byte === TAB || byte === CARRIAGE_RETURN || byte === LINE_FEED) break;
    if (byte < SPACE || byte > TILDE || at - start >= MAX_WORD_LENGTH) return undefined;
  }
  return at > start ? at : undefined;
}
