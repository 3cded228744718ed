/** Builders of IKE messages. */

import { bytes, type Part, size, u16, u32, u8 } from "./_bytes.ts";

export type Payload = readonly [type: number, body: Part, flags?: number];

export const INITIATOR_COOKIE = "0102030405060708", RESPONDER_COOKIE = "1112131415161718";

/** Payloads, each naming the type of the next. */
export const chain = (...payloads: Payload[]): Uint8Array =>
  bytes(
    payloads.map(([, body, flags = 0], index) => [u8(payloads[index + 1]?.[0] ?? 0, flags), u16(4 + size(body)), body]),
  );

export function message(version: number, first: number, body: Part, { exchange = 2, flags = 0, id = 0 } = {}): Part {
  return [INITIATOR_COOKIE, RESPONDER_COOKIE, u8(first, version << 4, exchange, flags), u32(id, 28 + size(body)), body];
}

export const v1 = (...payloads: Payload[]): Part => message(1, payloads[0][0], chain(...payloads));
export const v2 = (...payloads: Payload[]): Part =>
  message(2, payloads[0][0], chain(...payloads), { exchange: 34, flags: 8 });

export const attribute = (type: number, value: number): Part => u16(0x8000 | type, value);
export const proposal = (protocol: number, spi: Part, ...transforms: Payload[]): Payload => [
  2,
  [u8(1, protocol, size(spi), transforms.length), spi, chain(...transforms)],
];
export const transform = (id: number, ...attributes: Part[]): Payload => [3, [u8(1, id, 0, 0), attributes]];
export const transform2 = (type: number, id: number, ...attributes: Part[]): Payload => [
  3,
  [u8(type, 0), u16(id), attributes],
];
export const association = (...proposals: Payload[]): Payload => [1, [u32(1, 1), chain(...proposals)]];
export const association2 = (...proposals: Payload[]): Payload => [33, chain(...proposals)];

/** Associations, each with a proposal that names the next association as the payload after it. */
export function runOnAssociations(count: number): Part {
  const payload = (next: number, body: Part): Part => [u8(next, 0), u16(4 + size(body)), body];
  const each = (next: number): Part => payload(next, [u32(1, 1), payload(next, proposal(1, "", transform(1))[1])]);
  return message(1, 1, [Array(count - 1).fill(each(1)), each(0)]);
}
