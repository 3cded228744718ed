/** A file handle is opaque, but older servers put a device and an inode number where they can be recognised. */

import { type Bytes, type Emitter, hex, upperHexBytes } from "../../../dissect/mod.ts";
import { WORD } from "../xdr.ts";

const SHORTEST_RECOGNISED = 16, LONGEST_SHOWN = 32;
const ULTRIX_LENGTH = 24, VMS_LENGTH = 28, VMS_NAME_LENGTH = 13;
const PADDED_TEXT = /^[ -~]*\0*$/;

export function printFileHandle(handle: Bytes, out: Emitter): void {
  const words = handle.length / WORD;
  if (out.options.rawNfsHandles) {
    out.text(" fh[");
    for (let word = 0; word < words; word++) out.print`${word > 0 ? ":" : ""}${hex(handle.u32(word * WORD))}`;
    return void out.text("]");
  }
  if (handle.length >= SHORTEST_RECOGNISED && printRecognised(handle, out)) return;
  const shown = handle.array(0, Math.min(handle.length, LONGEST_SHOWN));
  out.print` fh ${"Unknown".slice(0, words)}/${upperHexBytes(shown)}`;
}

function printRecognised(handle: Bytes, out: Emitter): boolean {
  if (handle.u16(0) === 0) {
    // Big-endian Unix: the device is the first word that is not zero.
    const device = handle.u16(2) === 0 ? 6 : 2;
    out.print` fh ${handle.u8(device)},${handle.u8(device + 1)}/${handle.u32(12)}`;
  } else if (handle.u16(2) === 0) {
    // Little-endian Unix: 4.4BSD, or else Ultrix.
    const isBsd = handle.u16(6) === 0;
    if (!isBsd && (handle.length < ULTRIX_LENGTH || handle.u8(21) !== 0 || handle.u8(23) !== 0)) return false;
    out.print` fh ${handle.u8(1)},${handle.u8(0)}/${handle.u32le(isBsd ? 12 : 4)}`;
  } else {
    if (handle.length < VMS_LENGTH || !PADDED_TEXT.test(handle.string(1, VMS_NAME_LENGTH))) return false;
    const device = handle.cString(1, handle.length / WORD).split(" ")[0];
    out.print` fh ${device}/${(handle.u16(26) << 16 | handle.u16le(22)) >>> 0}`;
  }
  return true;
}
