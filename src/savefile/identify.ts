/** Tells files apart by their first bytes. */

import type { Compression } from "./format.ts";

/** Beginnings, as Latin-1 text, of what people mistake for a capture, and what to say of each. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = ([
  ["BZh", "bzip2 data; pipe it through bzcat"],
  ["\xfd7zXZ", "xz data; pipe it through xzcat"],
  ["\x04\x22\x4d\x18", "LZ4 data; pipe it through lz4cat"],
  ["PK\x03\x04", "a zip archive; unpack it first"],
  ["7z\xbc\xaf", "a 7-Zip archive; unpack it first"],
  ["[^]{257}ustar", "a tar archive; unpack it first"],
  ["snoop\0", "a Sun snoop capture; convert it with editcap"],
  ["GMBU|RTSS", "a Microsoft Network Monitor capture; convert it with editcap"],
  ["XCP\0|TRSNIFF", "a Sniffer capture; convert it with editcap"],
  ["\n\r\r\r\n|\r\n\r\r\r?\n|\n\r\n", "pcapng that was damaged by a transfer in text mode"],
  ["(\xef\xbf\xbd){2}|\xef\xbf\xbd\xc3\xb2|\xc3\x94\xc3\x83", "pcap that was damaged by being re-encoded as text"],
  ["\xff\xfe|\xfe\xff", "UTF-16 text, as PowerShell's > makes of anything; save captures with -w"],
  ["\x7fELF", "a program"],
  ["%PDF", "a PDF document"],
  ["version https://git-lfs", "a Git LFS pointer; run git lfs pull"],
  ["\\s*<(!DOCTYPE|!doctype|html|HTML)", "a web page"],
  ["(\\d{4}-\\d\\d-\\d\\d )?\\d\\d:\\d\\d:\\d\\d\\.\\d+ ", "printed packets; save captures with -w, not with >"],
  ["[\t\n\r -~]+$", "text"],
  ["\0+$", "nothing but zeros"],
] as const).map(([pattern, description]) => [new RegExp(`^(?:${pattern})`), description]);

const SAMPLE_LENGTH = 512;
const GZIP_MAGIC = 0x1f8b;
export const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_SKIPPABLE_MAGIC = 0x184d2a50;

/** Skippable frames have sixteen magic numbers, which differ in the low four bits. */
export function isSkippableFrame(magic: number): boolean {
  return magic >>> 4 === ZSTD_SKIPPABLE_MAGIC >>> 4;
}

/** How the data at `at`, of at least four bytes, is compressed. */
export function compressionOf(view: DataView, at: number): Compression | undefined {
  if (view.getUint16(at) === GZIP_MAGIC) return "gzip";
  const magic = view.getUint32(at, true);
  return magic === ZSTD_MAGIC || isSkippableFrame(magic) ? "zstd" : undefined;
}

/** Explains a file that is no capture. */
export function describeUnknown(bytes: Uint8Array): string {
  if (bytes.length === 0) return "truncated dump file: it is empty";
  const sample = String.fromCharCode(...bytes.subarray(0, SAMPLE_LENGTH));
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(sample));
  if (lookalike) return `unknown file format: it looks like ${lookalike[1]}`;
  return `unknown file format: neither pcap nor pcapng begins with 0x${bytes.subarray(0, 4).toHex()}`;
}
