/** HTTP/2's frames, laid out from RFC 9113. */

import { bytes, type Part, text } from "../../testdata/recipes/_bytes.ts";
import { client, server } from "./streams.ts";

export const END_STREAM = 1, END_HEADERS = 4, PADDED = 8;

const hex = (value: number, size: number) => value.toString(16).padStart(2 * size, "0");

export function frame(type: number, flags: number, id: number, ...parts: Part[]): Uint8Array {
  const payload = bytes(parts);
  return bytes(hex(payload.length, 3), hex(type, 1), hex(flags, 1), hex(id, 4), payload);
}

/** A short header, spelt out and added to the table. */
export const header = (name: string, value: string) =>
  bytes("40", hex(name.length, 1), text(name), hex(value.length, 1), text(value));

export const headers = (id: number, flags: number, ...block: Part[]) => frame(1, flags | END_HEADERS, id, block);
export const data = (id: number, flags: number, ...content: Part[]) => frame(0, flags, id, content);
export const resetStream = (id: number, code: number) => frame(3, 0, id, hex(code, 4));
export const get = (id: number, path: string) => headers(id, END_STREAM, "8286", header(":path", path));

export const PREFACES = [
  client("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", frame(4, 0, 0)),
  server(frame(4, 0, 0, "0003 00000064")),
];
