/** The security header and the check sequence of IEEE 802.15.4 frames: clauses 9.4 and 7.2.10. */

import { type Bytes, type Emitter, hex } from "../../../dissect/mod.ts";
import { addressBytes, addressText, fail, type Field } from "./common.ts";

const LEVEL_MASK = 0x07, ENCRYPTED = 0x04, NO_FRAME_COUNTER = 0x20;
const MIC_LENGTHS = [0, 4, 8, 16];
/** By key identifier mode. All but the first have a key index too. */
const KEY_SOURCE_LENGTHS = [0, 0, 4, 8];

export function micLength(securityControl: number): number {
  return MIC_LENGTHS[securityControl & 0x3];
}

export function isEncrypted(securityControl: number): boolean {
  return (securityControl & ENCRYPTED) !== 0;
}

/** Returns what follows the header. */
export function printSecurityHeader(data: Bytes, out: Emitter, field: Field): Bytes | undefined {
  if (data.length < 1) return fail(out, "Truncated before Aux Security Header");
  const control = data.u8(0), mode = field.keyMode(control >> 3 & 0x3), verbose = out.verbosity > 1;
  if (out.verbosity > 0) {
    out.print`\n\tSecurity Level ${field.securityLevel(control & LEVEL_MASK)}, Key Id Mode ${mode}, `;
  }
  let rest = data.from(1);
  if (!(control & NO_FRAME_COUNTER)) {
    if (rest.length < 4) return fail(out, "Truncated before Frame Counter");
    if (verbose) out.print`Frame Counter 0x${hex(field.frameCounter(rest.u32le(0)), 8)} `;
    rest = rest.from(4);
  }
  if (mode === 0) {
    if (verbose) out.text("Implicit");
    return rest;
  }
  const length = KEY_SOURCE_LENGTHS[mode];
  if (rest.length < length) return fail(out, "Truncated before Key Source");
  if (length > 0 && verbose) {
    const source = field.keySource(addressBytes(rest, 0, length));
    out.print`KeySource ${length === 4 ? `0x${hex(rest.u16le(0), 4)}:${hex(rest.u16le(2))}4x` : addressText(source)}, `;
  }
  // tcpdump steps over only four bytes of either key source.
  rest = rest.from(out.recording ? length : Math.min(length, 4));
  if (rest.length < 1) return fail(out, "Truncated before Key Index");
  if (verbose) out.print`KeyIndex 0x${hex(field.keyIndex(rest.u8(0)), 2)}, `;
  return rest.from(1);
}

interface CheckSequence {
  /** Zero unless one of the two kinds fits. */
  readonly length: number;
  readonly isRight: boolean;
  readonly stored: number;
  readonly computed: number;
}

const CRC_16 = 0x8408, CRC_32 = 0xedb88320;
const MIN_CHECKED_LENGTH = 4, MIN_LONG_CHECKED_LENGTH = 6;

/** The link types do not say reliably whether a frame keeps its check sequence, nor of which length. */
export function findCheckSequence(frame: Bytes): CheckSequence {
  const { length } = frame;
  if (length < MIN_CHECKED_LENGTH) return { length: 0, isRight: true, stored: 0, computed: 0 };
  const stored = frame.u16le(length - 2), computed = crc(frame.array(0, length - 2), CRC_16);
  if (stored === computed) return { length: 2, isRight: true, stored, computed };
  const long = frame.u32le(length - 4);
  if (length >= MIN_LONG_CHECKED_LENGTH && long === crc(frame.array(0, length - 4), CRC_32)) {
    return { length: 4, isRight: true, stored: long, computed: long };
  }
  return { length: 0, isRight: false, stored, computed };
}

function crc(bytes: Uint8Array, reversedPolynomial: number): number {
  let remainder = 0;
  for (const byte of bytes) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) remainder = remainder >>> 1 ^ (remainder & 1 ? reversedPolynomial : 0);
  }
  return remainder >>> 0;
}
