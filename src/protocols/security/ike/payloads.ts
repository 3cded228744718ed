/** The chain of payloads that both versions of IKE are made of: RFC 2408 section 3.2. */

import { type Bytes, type Emitter, hexBytes, type Indent } from "../../../dissect/mod.ts";
import type { Secret } from "../../../dissect/secrets.ts";
import type { IkeFields } from "./fields.ts";
import { type AttributeNames, numbered, Payload, PAYLOAD_NAMES } from "./names.ts";

export const PAYLOAD_HEADER_LENGTH = 4;
const CRITICAL = 0x80;
const ATTRIBUTE_HEADER_LENGTH = 4, SHORT_ATTRIBUTE = 0x8000;
/** How many bytes of long data are shown from its start and from its end. */
const HEAD_SHOWN = 10, TAIL_SHOWN = 20;
/** Each of many notifications repeats all the later ones, so past this much text they are abridged. */
const MAX_TEXT_IN_FULL = 256 << 10;

export interface IkePayload {
  readonly type: number;
  readonly next: number;
  readonly isCritical: boolean;
  /** Its position in the chain, from 1. */
  readonly ordinal: number;
  /** What follows the header. Reads may run on to the end of the message, as tcpdump's do. */
  readonly body: Bytes;
}

/**
 * Prints a payload, and tells whether the chain can be followed further. Where tcpdump looks for the next payload in
 * the wrong place, the result is that place, and the text follows it there.
 */
export type PayloadPrinter = (payload: IkePayload, scope: Scope) => boolean | Bytes;
export type PayloadPrinters = Readonly<Record<number, PayloadPrinter | undefined>>;

export interface Scope {
  readonly out: Emitter;
  readonly field: IkeFields;
  readonly printers: PayloadPrinters;
  readonly indent: Indent;
  /** What opens this message's encrypted payload. */
  readonly secret?: Secret;
  /** The protocol of the enclosing proposal. */
  readonly protocol?: number;
}

export function indented(scope: Scope): Scope {
  return { ...scope, indent: scope.indent.plus("    ") };
}

/** Prints payloads, the first of type `first`, a level deeper than `outer`. Gives what follows the last, if it got there. */
export function printChain(data: Bytes, first: number, outer: Scope): Bytes | false {
  const scope = indented(outer), { out, field } = scope;
  let rest = data;
  for (let type = first, ordinal = 1; type !== Payload.NONE; ordinal++) {
    if (!rest.has(0, PAYLOAD_HEADER_LENGTH) || !rest.has(0, rest.u16(2))) return cutIn(type, out);
    const length = rest.u16(2), body = rest.window(PAYLOAD_HEADER_LENGTH, length - PAYLOAD_HEADER_LENGTH);
    const payload = { type, next: rest.u8(0), isCritical: (rest.u8(1) & CRITICAL) !== 0, ordinal, body };
    out.print`${scope.indent}(`;
    const goesOn = field.payload(() => {
      field.typepayload(type);
      field.payloadlength(length);
      return body.length > 0 && out.nest(() => (scope.printers[payload.type] ?? printName)(payload, scope));
    });
    out.text(")");
    if (!goesOn) return false;
    type = payload.next;
    rest = goesOn === true || out.recording ? rest.from(length) : goesOn;
  }
  return rest;
}

function printName({ type, body }: IkePayload, { out, field }: Scope): boolean {
  field.datapayload(body.capturedBytes());
  out.text(PAYLOAD_NAMES.name(type));
  return true;
}

export function cutIn(type: number, out: Emitter): false {
  out.truncated(PAYLOAD_NAMES.name(type));
  return false;
}

/** With `-vvv`, the bytes in hexadecimal. */
export function printRaw(bytes: Uint8Array, out: Emitter): true {
  if (out.verbosity > 2 && out.printing && bytes.length > 0) out.print` ${hexBytes(bytes)}`;
  return true;
}

/** Everything up to the end of the message, which is what tcpdump shows as a payload's data. */
function toEnd(data: Bytes): Uint8Array {
  return data.array(0, data.captured);
}

export function printInFull(data: Bytes, out: Emitter): void {
  if (out.end - out.packetStart > MAX_TEXT_IN_FULL) printAbridged(data, out);
  else if (out.printing) out.print` data=(${hexBytes(toEnd(data))})`;
}

export function printAbridged(data: Bytes, out: Emitter): void {
  const bytes = toEnd(data), tail = bytes.subarray(Math.max(HEAD_SHOWN, bytes.length - TAIL_SHOWN));
  out.print` data=(${hexBytes(bytes.subarray(0, HEAD_SHOWN))}...${hexBytes(tail)})`;
}

/** Prints ` spi=` and the SPI, if there is one. Tells whether it was there to print. */
export function printSpi(spi: Bytes, { out, field }: Scope): boolean {
  if (spi.length === 0) return true;
  out.text(" spi=");
  if (spi.isComplete) out.text(hexBytes(field.spi(spi.capturedBytes())));
  return spi.isComplete;
}

/** RFC 2408 section 3.3. */
export function printAttributes(data: Bytes, { out, field }: Scope, names: AttributeNames = {}): boolean {
  for (let rest = data.slice(0, data.length); rest.length > 0;) {
    const isShort = rest.has(0, 2) && (rest.u16(0) & SHORT_ATTRIBUTE) !== 0;
    const size = ATTRIBUTE_HEADER_LENGTH + (isShort || !rest.has(2, 2) ? 0 : rest.u16(2));
    if (size > rest.captured) {
      out.flag("truncated").problem`[|attr]`;
      return true;
    }
    const type = rest.u16(0) & ~SHORT_ATTRIBUTE, [name = numbered(type), values] = names[type] ?? [];
    const value = rest.array(0, size).subarray(isShort ? 2 : ATTRIBUTE_HEADER_LENGTH);
    field.attribute(() => [field.attributeType(type), field.attributeValue(value)]);
    if (isShort) out.print`(type=${name} value=${values?.[rest.u16(2)] ?? hexBytes(value)})`;
    else out.print`(type=${name} len=${value.length} value=${hexBytes(value)})`;
    rest = rest.from(size);
  }
  return true;
}
