import { writeNanoseconds } from "../text/digits.ts";
import { TextBuffer } from "../text/text_buffer.ts";
import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";

const BILLION = BigInt(NANOSECONDS_PER_SECOND), UINT32_RANGE = 1n << 32n, ZERO = 0x30;
const ENCODER = new TextEncoder();
const MAX_BYTES_PER_CODE_UNIT = 3, FIRST_NON_ASCII = 0x80, CONTINUATION_MASK = 0xc0, CONTINUATION = 0x80;

/** Output in UTF-8, for the formats that tcpdump does not have. The size of a packet's log bounds a row's. */
export class RowBuffer extends TextBuffer {
  /** How many more bytes than characters have been written. */
  continuations = 0;
  readonly #scratch = new DataView(new ArrayBuffer(BigInt64Array.BYTES_PER_ELEMENT));

  constructor() {
    super(true, Infinity);
  }

  /** Any text that is already safe to show. */
  unicode(text: string): this {
    const { length } = text;
    this.reserve(length * MAX_BYTES_PER_CODE_UNIT);
    const { bytes, end } = this;
    let seen = 0;
    for (let index = 0; index < length; index++) seen |= bytes[end + index] = text.charCodeAt(index);
    this.end += seen < FIRST_NON_ASCII ? length : this.#encode(text);
    return this;
  }

  /** Nanoseconds as seconds with nine decimals. */
  seconds(nanoseconds: bigint): this {
    if (nanoseconds < 0n) return this.text("-").seconds(-nanoseconds);
    const quotient = nanoseconds / BILLION, fraction = this.#narrow(nanoseconds - quotient * BILLION);
    const whole = quotient < UINT32_RANGE ? this.#narrow(quotient) : Number(quotient);
    return this.#fixed(whole, fraction);
  }

  /** Writes what `String` gives. Most numbers that are not whole are times, whose digits take no string. */
  decimal(value: number): this {
    const nanoseconds = Math.round(value * NANOSECONDS_PER_SECOND), whole = Math.floor(value);
    const isTime = value >= 1e-6 && value < 1e6 && nanoseconds / NANOSECONDS_PER_SECOND === value;
    if (whole === value || !isTime) return this.number(value);
    this.#fixed(whole, nanoseconds - whole * NANOSECONDS_PER_SECOND | 0);
    while (this.bytes[this.end - 1] === ZERO) this.end--;
    return this;
  }

  /** Everything so far, lent until the next write. */
  take(): Uint8Array {
    const text = this.bytes.subarray(0, this.end);
    this.end = 0;
    return text;
  }

  #fixed(whole: number, nanoseconds: number): this {
    this.end = writeNanoseconds(this.number(whole).room(), this.end, nanoseconds);
    return this;
  }

  /** Returns how many bytes it has put after the end. */
  #encode(text: string): number {
    const bytes = this.bytes.subarray(this.end), { written } = ENCODER.encodeInto(text, bytes);
    for (let at = 0; at < written; at++) if ((bytes[at] & CONTINUATION_MASK) === CONTINUATION) this.continuations++;
    return written;
  }

  /** An unsigned 32-bit value as a number. `Number` would call into V8's runtime. */
  #narrow(value: bigint): number {
    this.#scratch.setBigInt64(0, value, true);
    return this.#scratch.getUint32(0, true);
  }
}
