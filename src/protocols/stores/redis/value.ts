/** The walk through one value of RESP 2 or 3, which may come in many pieces. */

import { type Bytes, isWanted } from "../../../dissect/mod.ts";
import { type BodySteps, type Framing, lineEnd, type Stream } from "../../../streams/mod.ts";
import type { RespFields } from "./fields.ts";

/** A longer string is never held, and has no field. */
export const MAX_STRING_LENGTH = 256 << 10;
const LINE_END = "\r\n", MINUS = 0x2d, DIGIT_0 = 0x30, MAX_DIGITS = 10, NULL_LENGTH = -1;

/** A value's first byte gives its type. These three kinds are a line, a length and a string, and a count of values. */
const SIMPLE = "+-:_,#(", STRINGS = "$!=", AGGREGATES = "*>~%|";
export const TYPES = SIMPLE + STRINGS + AGGREGATES;

export function typeAt(data: Bytes, at: number): string {
  return String.fromCharCode(data.u8(at));
}

/** The length or count in the line at `at`, and where that line ends. The end is 0 if the line is malformed. */
export function readCount(data: Bytes, at: number): [count: number, end: number] {
  const isNull = data.u8(++at) === MINUS, first = at += Number(isNull);
  let count = 0;
  for (let digit; at - first < MAX_DIGITS && (digit = data.u8(at) - DIGIT_0) >= 0 && digit <= 9; at++) {
    count = count * 10 + digit;
  }
  const isSound = at > first && (!isNull || count === 1) && data.u16(at) === 0x0d0a;
  return [isNull ? NULL_LENGTH : count, isSound ? at + LINE_END.length : 0];
}

/** Where the line at `at` ends, if it does. */
function measureLine(data: Bytes, at: number, seen: number): Framing {
  const type = typeAt(data, at), end = TYPES.includes(type) && lineEnd(data, Math.max(at, seen));
  return !end || SIMPLE.includes(type) ? end : readCount(data, at)[1] || false;
}

export class Value {
  /** The first error in it. */
  error: string | undefined;
  /** How many values are yet to begin. Nesting only adds to this, so no stack is needed. */
  #owed = 1;
  /** The type and the length of a string whose bytes come next. */
  #type = "";
  #length = NULL_LENGTH;

  /** Without fields, it only measures. */
  constructor(private readonly field?: RespFields) {}

  /** How many of the bytes make whole lines and strings of this value. Undefined if none do yet. */
  measure(data: Bytes, seen: number): Framing {
    if (this.#length === NULL_LENGTH) {
      const end = measureLine(data, 0, seen);
      if (!end) return end;
    }
    const trial = new Value();
    trial.#owed = this.#owed;
    trial.#length = this.#length;
    const length = trial.read(data);
    return length || (data.captured < this.#length + LINE_END.length && this.#length + LINE_END.length);
  }

  /** Reads as far as the bytes make whole lines and strings of this value, and says how far that is. */
  read(data: Bytes): number {
    let at = 0;
    while (this.#isUnfinished && at < data.length) {
      const end = this.#length === NULL_LENGTH ? this.#readLine(data, at) : this.#readString(data, at);
      if (!end) break;
      at = end;
    }
    return at;
  }

  /** Reads the head that a message holds, and has the rest pass as its body. `onEnd` is called if the value ends. */
  follow(head: Bytes, stream: Pick<Stream, "body" | "layer" | "warn">, onEnd?: () => void): void {
    this.read(head);
    if (this.#isUnfinished) stream.body(this.#rest(stream, onEnd));
    else onEnd?.();
  }

  get #isUnfinished(): boolean {
    return this.#owed > 0 || this.#length !== NULL_LENGTH;
  }

  get #keepsString(): boolean {
    return this.#length <= MAX_STRING_LENGTH && !!this.field && (this.#type === "!" || isWanted(this.field.bulk));
  }

  *#rest(stream: Pick<Stream, "layer" | "warn">, onEnd: (() => void) | undefined): BodySteps {
    while (this.#isUnfinished) {
      if (this.#length !== NULL_LENGTH && !this.#keepsString) {
        if (this.field && isWanted(this.field.bulk)) {
          stream.warn("Redis strings without a value for being over 256 KiB");
        }
        yield this.#length + LINE_END.length;
        this.#length = NULL_LENGTH;
        continue;
      }
      const part = yield (data, seen) => this.measure(data, seen);
      let length = 0;
      stream.layer(() => length = this.read(part));
      if (length < part.length) return false;
    }
    onEnd?.();
  }

  #readLine(data: Bytes, at: number): Framing {
    const end = data.has(at, 1) && measureLine(data, at, at), { field } = this;
    if (!end) return end;
    const type = typeAt(data, at);
    this.#owed--;
    if (SIMPLE.includes(type)) {
      if (field && type !== "_") this.#record(type, data.string(at + 1, Math.max(0, end - at - 3)), field);
      return end;
    }
    const [count] = readCount(data, at);
    if (STRINGS.includes(type)) {
      this.#type = type;
      this.#length = count;
      field?.bulkLength(count);
    } else {
      // Maps and attributes count pairs, and attributes stand ahead of the value that they are about.
      this.#owed += Math.max(0, count) * ("%|".includes(type) ? 2 : 1) + Number(type === "|");
      field?.arrayLength(count);
    }
    return end;
  }

  #readString(data: Bytes, at: number): Framing {
    const length = this.#length, end = at + length + LINE_END.length;
    if (end > data.length) return undefined;
    if (end <= data.captured && !data.startsWith(LINE_END, at + length)) return false;
    if (length > 0 && this.#keepsString && data.has(at, length)) {
      this.#record(this.#type, data.string(at, length), this.field!);
    }
    this.#length = NULL_LENGTH;
    return end;
  }

  #record(type: string, text: string, field: RespFields): void {
    if (type === "-" || type === "!") {
      field.error(text);
      this.error ??= text;
    } else if (STRINGS.includes(type)) field.bulk(text);
    else if (type !== ":") field.string(text);
    else if (isWanted(field.integer) && /^-?\d{1,19}$/.test(text)) field.integer(BigInt(text));
  }
}
