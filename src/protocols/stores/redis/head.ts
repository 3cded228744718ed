/** The head of a value, which is as much as says what it is: a command's name and key, or the kind of a push. */

import type { Bytes } from "../../../dissect/mod.ts";
import { beginsWith, type Framing, lineEnd, type Probing, type Verdict } from "../../../streams/mod.ts";
import { isKnown, wordsNeeded } from "./commands.ts";
import { MAX_STRING_LENGTH, readCount, typeAt, TYPES } from "./value.ts";

const MAX_NAME_LENGTH = 64, PROBED_LENGTH = 128, LINE_END_LENGTH = 2;
/** The most bytes in the line that gives a string's length. */
const MAX_LINE_LENGTH = 16;
const INLINE_WORD = /"((?:\\.|[^\\"])*)"|'((?:\\.|[^\\'])*)'|\S+/g;

interface Head {
  readonly length: Framing;
  /** How many values the array has, and its first few if they are strings. */
  readonly count: number;
  readonly words: readonly Bytes[];
}

export function nameOf(word: Bytes | undefined): string | undefined {
  if (word === undefined || !word.isComplete || word.length > MAX_NAME_LENGTH) return undefined;
  return capitals(word.string(0, word.length));
}

/** Each character stands for a byte, so a word that is not ASCII stays as it is. */
export function capitals(word: string): string {
  const name = word.slice(0, MAX_NAME_LENGTH);
  return /[\x80-\xff]/.test(name) ? name : name.toUpperCase();
}

/** The head of an array or a push. Its length is undefined if the bytes end before its last word has begun. */
export function readHead(data: Bytes, isCommand: boolean): Head {
  const words: Bytes[] = [],
    hasLine = (at: number) => at < data.captured && lineEnd(data.slice(at, MAX_LINE_LENGTH)) !== undefined;
  let [count, at] = readCount(data, 0), needed = 1;
  while (at > 0 && words.length < Math.min(count, needed)) {
    if (at < data.captured && typeAt(data, at) !== "$") return { length: !isCommand && at, count, words };
    if (!hasLine(at)) return { length: data.has(at, MAX_LINE_LENGTH) ? false : undefined, count, words };
    const [length, start] = readCount(data, at);
    if (start === 0) return { length: false, count, words };
    if (length < 0 || length > (isCommand ? MAX_STRING_LENGTH : MAX_NAME_LENGTH)) break;
    words.push(data.slice(start, length));
    at = start + length + LINE_END_LENGTH;
    if (isCommand && words.length === 1) needed = wordsNeeded(nameOf(words[0]) ?? "");
  }
  return { length: at || false, count, words };
}

/** The words of a command as a person types it. */
export function inlineWords(line: string): string[] {
  return Array.from(line.matchAll(INLINE_WORD), ([bare, double, single]) => double ?? single ?? bare);
}

export function probe(data: Bytes, at: Probing): Verdict {
  const type = typeAt(data, 0);
  if (!at.isClient) return TYPES.includes(type) && beginsAnswer(type, data, at);
  if (type !== "*") return (at.isExpected || at.isStart) && beginsInline(data, at);
  const name = firstWord(data);
  return name !== undefined && (at.isExpected || at.isStart ? /^[A-Z_][\w.-]*$/.test(name) : isKnown(name));
}

function firstWord(data: Bytes): string | undefined {
  const [count, at] = readCount(data, 0);
  if (at === 0 || count < 1 || typeAt(data, at) !== "$") return undefined;
  const [length, start] = readCount(data, at);
  if (start === 0 || length < 1 || length > MAX_NAME_LENGTH || typeAt(data, start + length) !== "\r") return undefined;
  return nameOf(data.slice(start, length));
}

function beginsInline(data: Bytes, { isExpected, isStart }: Probing): Verdict {
  if (!isExpected) return beginsWith(data, "PING\r\n");
  const end = lineEnd(data), line = data.string(0, Math.min(end ?? data.captured, PROBED_LENGTH));
  const name = /^([a-z]*)(?![a-z])[ -~\x80-\xff]*\r?\n?$/i.exec(line)?.[1];
  if (!name || line.includes(" HTTP/1.")) return false;
  if (end === undefined && line.length < PROBED_LENGTH) return undefined;
  // In the middle of a connection, a line of text is more likely a part of some string.
  return isStart ? end !== undefined || !line.includes(" /") : isKnown(capitals(name));
}

function beginsAnswer(type: string, data: Bytes, { isExpected }: Probing): Verdict {
  // Other answers than these could be a command, or be POP3.
  if (!isExpected) {
    if (type === "+") return beginsWith(data, typeAt(data, 1) === "P" ? "+PONG\r\n" : "+QUEUED\r\n");
    return (type === "*" || type === ">") && /^[PS]?MESSAGE$/.test(firstWord(data) ?? "");
  }
  const end = lineEnd(data), line = data.string(1, Math.min(end ?? data.captured, PROBED_LENGTH) - 1);
  const shape = "+-".includes(type) ? /^[A-Za-z\d][ -~\x80-\xff]*\r?\n?$/ : /^(?:-?[\d.e+-]*|-?inf|nan|t|f)\r?\n?$/;
  if (end === undefined && line.length < PROBED_LENGTH - 1) {
    return line.length < 4 || shape.test(line) ? undefined : false;
  }
  return shape.test(line);
}
