/** The beacons of IEEE 802.15.4: clause 7.3.1. */

import { bitNames, type Bytes, type Emitter, hex } from "../../../dissect/mod.ts";
import { addressBytes, addressText, EXTENDED_LENGTH, fail, type Field, SHORT_LENGTH } from "./common.ts";

const SUPERFRAME_FLAGS = bitNames(
  [[0x1000, ", BLE enabled"], [0x4000, ", PAN Coordinator"], [0x8000, ", Association Permit"]],
  { none: "", separator: "" },
);
const SLOT_DESCRIPTOR_LENGTH = 3;

/** Returns the beacon's payload. */
export function printBeacon(data: Bytes, out: Emitter, field: Field): Bytes | undefined {
  if (data.length < 2) return fail(out, "Truncated before beacon information");
  printSuperframe(data.u16le(0), out, field);
  if (data.length < 3) return fail(out, "Truncated before GTS info");
  const rest = printGuaranteedSlots(data.from(2), out, field);
  if (rest !== undefined && rest.length < 1) return fail(out, "Truncated before pending addresses");
  return rest && printPendingAddresses(rest, out, field);
}

export function printSuperframe(bits: number, out: Emitter, field: Field): void {
  if (out.verbosity === 0) return;
  out.print`\n\tBeacon order = ${field.beaconOrder(bits & 0xf)}, Superframe order = ${
    field.superframeOrder(bits >> 4 & 0xf)
  }`;
  out.print`, Final CAP Slot = ${field.cap(bits >> 8 & 0xf)}${SUPERFRAME_FLAGS.list(bits)}`;
}

function printGuaranteedSlots(data: Bytes, out: Emitter, field: Field): Bytes | undefined {
  const count = field.gtsCount(data.u8(0) & 0x7), length = count === 0 ? 1 : 2 + count * SLOT_DESCRIPTOR_LENGTH;
  if (count === 0 && out.verbosity > 0) out.text("\n\tGTS Descriptor Count = 0, ");
  if (data.length < length) return fail(out.text(" "), "Truncated GTS Info List");
  if (count > 0 && out.verbosity > 1) {
    out.print`GTS Descriptor Count = ${count}, GTS Directions Mask = ${hex(data.u8(1) & 0x7f, 2)}, [ `;
    for (let at = 2; at < length; at += SLOT_DESCRIPTOR_LENGTH) {
      const slots = data.u8(at + 1);
      out.print`[ ${hex(data.u16le(at), 4)}, Start slot = ${slots & 0xf}, Length = ${slots >> 4} ] `;
    }
    out.text("]");
  }
  return data.from(length);
}

export function printPendingAddresses(data: Bytes, out: Emitter, field: Field): Bytes | undefined {
  const shortCount = data.u8(0) & 0x7, extendedCount = data.u8(0) >> 4 & 0x7;
  const extendedAt = 1 + shortCount * SHORT_LENGTH, length = extendedAt + extendedCount * EXTENDED_LENGTH;
  if (out.verbosity > 0) {
    out.print`\n\tPending address list, # short addresses = ${shortCount}, # extended addresses = ${extendedCount}`;
  }
  if (data.length < length) return fail(out.text(" "), "Pending address list truncated");
  if (shortCount > 0 && out.verbosity > 1) {
    out.text(", Short address list = [ ");
    for (let at = 1; at < extendedAt; at += SHORT_LENGTH) out.print`${hex(field.pending16(data.u16le(at)), 4)} `;
    out.text("]");
  }
  if (extendedCount > 0 && out.verbosity > 1) {
    out.text(", Extended address list = [ ");
    for (let at = extendedAt; at < length; at += EXTENDED_LENGTH) {
      out.print`${addressText(field.pending64(addressBytes(data, at, EXTENDED_LENGTH)))} `;
    }
    out.text("]");
  }
  return data.from(length);
}
