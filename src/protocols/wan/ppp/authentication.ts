/** PPP's authentication protocols: PAP (RFC 1334) and CHAP (RFC 1994). */

import { type Bytes, type Emitter, hex, hexBytes, protocol, valueNames } from "../../../dissect/mod.ts";
import { markCut } from "./control.ts";

const HEADER_LENGTH = 4;

const CHAP_RESPONSE = 2;
const CHAP_CODES = valueNames({ 1: "Challenge", [CHAP_RESPONSE]: "Response", 3: "Success", 4: "Fail" }, "unknown");

const PAP_REQUEST = 1;
const PAP_CODES = valueNames({ [PAP_REQUEST]: "Auth-Req", 2: "Auth-ACK", 3: "Auth-NACK" }, "unknown");

export const chap = protocol({
  name: "chap",
  title: "PPP challenge handshake authentication protocol",
  label: "ppp",
  fields: { code: "uint", identifier: "uint", length: "uint", value: "bytes", name: "string", message: "string" },
}, (data, out, field) => {
  if (data.length < HEADER_LENGTH) return markTooShort(data, out, "chap");
  const code = field.code(data.u8(0));
  out.print`CHAP, ${CHAP_CODES.name(code)} (0x${hex(code, 2)})`;
  out.print`, id ${field.identifier(data.u8(1))}`;
  const length = field.length(data.u16(2));
  if (!CHAP_CODES.has(code)) return;
  if (code > CHAP_RESPONSE) return void field.message(printText(data, out, ", Msg ", HEADER_LENGTH, length));

  if (data.length === HEADER_LENGTH) return;
  const value = data.slice(HEADER_LENGTH + 1, data.u8(HEADER_LENGTH)), nameAt = HEADER_LENGTH + 1 + value.length;
  if (nameAt > data.length) return;
  out.print`, Value ${hexBytes(field.value(value.capturedBytes()))}`;
  value.need(0, value.length);
  field.name(printText(data, out, ", Name ", nameAt, length));
});

export const pap = protocol({
  name: "pap",
  title: "PPP password authentication protocol",
  label: "ppp",
  fields: { code: "uint", identifier: "uint", length: "uint", peerId: "string", password: "string", message: "string" },
}, (data, out, field) => {
  if (data.length < HEADER_LENGTH) return markTooShort(data, out, "pap");
  const code = field.code(data.u8(0));
  out.print`PAP, ${PAP_CODES.name(code)} (0x${hex(code, 2)})`;
  out.print`, id ${field.identifier(data.u8(1))}`;
  const length = field.length(data.u16(2));
  if (length > data.length) return out.invalid(`, length ${length} > packet size`);
  if (length < HEADER_LENGTH) return out.invalid(`, length ${length} < PAP header length`);
  if (!PAP_CODES.has(code)) return;
  if (length < HEADER_LENGTH + (code === PAP_REQUEST ? 2 : 1)) return markCut(out, "pap");

  const strings = code === PAP_REQUEST
    ? [[", Peer ", field.peerId], [", Name ", field.password]] as const
    : [[", Msg ", field.message]] as const;
  let at = HEADER_LENGTH;
  for (const [lead, record] of strings) {
    const end = at < length ? at + 1 + data.u8(at) : Infinity;
    if (end > length) return;
    record(printText(data, out, lead, at + 1, end));
    at = end;
  }
});

function markTooShort(data: Bytes, out: Emitter, name: string): void {
  markCut(out, data.length < 1 ? name : `${name} 0x${hex(data.u8(0), 2)}`);
}

/** Prints as much of the text as was captured before giving up on a cut packet. */
function printText(data: Bytes, out: Emitter, lead: string, start: number, end: number): string {
  const text = data.slice(start, Math.max(0, end - start)), captured = text.string(0, text.captured);
  out.print`${lead}${captured}`;
  text.need(0, text.length);
  return captured;
}
