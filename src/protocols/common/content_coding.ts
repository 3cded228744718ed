/** The compression of HTTP bodies: RFC 9110 section 8.4.1, RFC 7932 and RFC 8878. */

import type { Emitter } from "../../dissect/mod.ts";
import { decompress } from "./decompress.ts";

export type Coding = "gzip" | "deflate" | "br" | "zstd";

const CODINGS: Readonly<Record<string, Coding>> = {
  "gzip": "gzip",
  "x-gzip": "gzip",
  deflate: "deflate",
  br: "br",
  zstd: "zstd",
};
/** Real bodies have one coding, and by mistake two. */
const MAX_CODINGS = 2;
/** How far beyond the wanted length a prefix may expand before less of it is tried. */
const EXPANSION_ALLOWED = 16;
const DEFLATE_METHOD = 8, ZLIB_CHECK = 31;

/** The codings of a Content-Encoding in the order in which to undo them. Nothing, unless all are known. */
export function codingsOf(encoding: string = ""): Coding[] | undefined {
  const names = encoding.toLowerCase().split(/[ ,]+/).filter((name) => name !== "" && name !== "identity").reverse();
  const isKnown = names.length <= MAX_CODINGS && names.every((name) => Object.hasOwn(CODINGS, name));
  return isKnown ? names.map((name) => CODINGS[name]) : undefined;
}

/** "deflate" means RFC 1950's wrapping, but some servers leave that out. */
export function hasZlibHeader(start: Uint8Array): boolean {
  return (start[0] & 0x0f) === DEFLATE_METHOD && (start[0] << 8 | start[1]) % ZLIB_CHECK === 0;
}

/** Up to `limit` bytes of what the beginning of a body decodes to. Nothing, if it does not decode. */
export function decodePrefix(
  out: Emitter,
  bytes: Uint8Array,
  encoding: string | undefined,
  limit: number,
): Uint8Array | undefined {
  const codings = codingsOf(encoding);
  let decoded: Uint8Array | undefined = codings && bytes;
  for (const coding of codings ?? []) decoded &&= decodeWithin(out, decoded, coding, EXPANSION_ALLOWED * limit);
  return decoded?.subarray(0, limit);
}

function decodeWithin(
  out: Emitter,
  bytes: Uint8Array,
  coding: Coding,
  maxOutputLength: number,
): Uint8Array | undefined {
  const zlib = process.getBuiltinModule("node:zlib"),
    { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH, ZSTD_e_flush } = zlib.constants;
  const [decode, finishFlush] = coding === "br"
    ? [zlib.brotliDecompressSync, BROTLI_OPERATION_FLUSH]
    : coding === "zstd"
    ? [zlib.zstdDecompressSync, ZSTD_e_flush]
    : [coding === "gzip" || hasZlibHeader(bytes) ? zlib.unzipSync : zlib.inflateRawSync, Z_SYNC_FLUSH];
  for (let length = bytes.length; length > 0; length >>= 3) {
    const decoded = decompress(out, decode, bytes.subarray(0, length), { finishFlush, maxOutputLength });
    if (decoded !== "too long") return decoded;
  }
}
