/** Builders of ASN.1 values, and of the SNMP messages made from them. */

import { bytes, type Part, size, text, u16, u8 } from "./_bytes.ts";
import { overUdp } from "./_frames.ts";

export function tagged(tag: number, ...content: Part[]): Uint8Array {
  return bytes(size(content) < 0x80 ? u8(tag, size(content)) : [u8(tag, 0x82), u16(size(content))], content);
}

export const NULL = "0500";
export const integer = (value: number): Uint8Array => tagged(2, u8(value));
export const string = (value: string): Uint8Array => tagged(4, text(value));
export const sequence = (...content: Part[]): Uint8Array => tagged(0x30, content);

/** An object identifier whose numbers are below 16384. */
export function object(dotted: string): Uint8Array {
  const [root, second, ...arcs] = dotted.split(".").map(Number);
  return tagged(6, [root * 40 + second, ...arcs].map((arc) => arc < 0x80 ? u8(arc) : u8(0x80 | arc >> 7, arc & 0x7f)));
}

export const binding = (value: Part, name = "1.3.6.1.2.1.1.1.0"): Uint8Array => sequence(object(name), value);

export function pdu(type: number, bindings: Part = binding(NULL), status = 0, index = 0): Uint8Array {
  return tagged(0xa0 + type, integer(9), integer(status), integer(index), sequence(bindings));
}

export function snmp(version: number, content: Part, community = "public"): Uint8Array {
  return overUdp(161, sequence(integer(version), string(community), content));
}
