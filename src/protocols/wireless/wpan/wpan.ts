/** Low-rate wireless networks: IEEE 802.15.4-2015 clause 7. */

import { bitNames, type Bytes, type Emitter, hex, hexBytes, protocol } from "../../../dissect/mod.ts";
import { printBeacon } from "./beacon.ts";
import { printCommand } from "./commands.ts";
import { addressBytes, addressText, EXTENDED_LENGTH, fail, type Field, FIELDS, SHORT_LENGTH } from "./common.ts";
import { printHeaderElements, printPayloadElements } from "./elements.ts";
import { findCheckSequence, isEncrypted, micLength, printSecurityHeader } from "./security.ts";

const Type = { BEACON: 0, COMMAND: 3, MULTIPURPOSE: 5 } as const;
const TYPE_NAMES = ["Beacon", "Data", "ACK", "Command", "Reserved", "Multipurpose", "Fragment", "Extended"];
/** By addressing mode. */
const ADDRESS_LENGTHS = [0, undefined, SHORT_LENGTH, EXTENDED_LENGTH];
const VERSION_2015 = 2;

const Bit = { SECURED: 0x0008, PAN_COMPRESSED: 0x0040, NO_SEQUENCE: 0x0100, ELEMENTS: 0x0200 } as const;
const MultipurposeBit = { LONG: 0x0008, PAN: 0x0100, SECURED: 0x0200, NO_SEQUENCE: 0x0400, ELEMENTS: 0x8000 } as const;
const LIST_STYLE = { none: "", separator: "" };
const FLAGS = bitNames([
  [Bit.SECURED, "Security Enabled, "],
  [0x0010, "Frame Pending, "],
  [0x0020, "AR, "],
  [Bit.PAN_COMPRESSED, "PAN ID Compression, "],
  [Bit.NO_SEQUENCE, "Sequence Number Suppression, "],
  [Bit.ELEMENTS, "IE present, "],
], LIST_STYLE);
const MULTIPURPOSE_FLAGS = bitNames([
  [MultipurposeBit.SECURED, "Security Enabled, "],
  [0x0800, "Frame Pending, "],
  [0x4000, "AR, "],
  [MultipurposeBit.PAN, "PAN ID Present, "],
  [MultipurposeBit.NO_SEQUENCE, "Sequence Number Suppression, "],
  [MultipurposeBit.ELEMENTS, "IE present, "],
], LIST_STYLE);

/** What either form of the frame control field says about the rest. */
interface Layout {
  readonly version: number;
  readonly destinationLength: number | undefined;
  readonly sourceLength: number | undefined;
  readonly secured: boolean;
  readonly hasElements: boolean;
  /** From the first address on. */
  readonly rest: Bytes;
}

export const wpan = protocol({ name: "wpan", title: "IEEE 802.15.4", label: "802.15.4", fields: FIELDS }, dissectWpan);

function dissectWpan(
  whole: Bytes,
  out: Emitter,
  field: Field,
  carrier: { readonly mustBeWhole: boolean } | void,
): number {
  // Only the captured bytes count, and whether they end in a check sequence is learnt by trying it.
  const data = whole.slice(0, Math.min(whole.captured, whole.length)), control = field.fcf(data.u16le(0));
  const type = field.frameType(control & 0x7), isMultipurpose = type === Type.MULTIPURPOSE;
  out.print`IEEE 802.15.4 ${TYPE_NAMES[type]} packet `;
  if (type > Type.COMMAND && !isMultipurpose) return 0;
  if (carrier?.mustBeWhole) whole.need(0, whole.length);
  const check = findCheckSequence(data), frame = data.slice(0, data.length - check.length);

  const layout = (isMultipurpose ? printMultipurposeControl : printControl)(frame, out, field, control);
  const { destinationLength, sourceLength } = layout;
  if (sourceLength === undefined) return fail(out, "Invalid src address mode") ?? 0;
  if (destinationLength === undefined) return fail(out, "Invalid dst address mode") ?? 0;
  const [destinationPan, sourcePan] = isMultipurpose
    ? [control & MultipurposeBit.LONG && control & MultipurposeBit.PAN, false]
    : panPresence(out, layout, (control & Bit.PAN_COMPRESSED) !== 0);

  let rest = printEndpoint(layout.rest, out, field, "dst", Boolean(destinationPan), destinationLength);
  rest &&= printEndpoint(rest, out.text(isMultipurpose ? " <  " : " < "), field, "src", sourcePan, sourceLength);
  if (rest === undefined) return 0;
  out.text(" ");
  const payload = printBody(rest, out, field, layout, () => {
    field.fcsOk(check.isRight);
    if (out.verbosity < 3) return;
    if (check.isRight) out.print`FCS ${hex(field.fcs(check.stored))} `;
    else out.print`wrong FCS ${hex(check.stored)} vs ${hex(check.computed)} (assume no FCS stored) `;
  });
  const undecoded = payload && printPayload(payload, out, field, type, layout.version);
  if (undecoded !== undefined) out.undecoded(out.payload(undecoded));
  // What tcpdump lets `-x` skip of a frame that it has decoded.
  return payload === undefined ? 0 : 1;
}

function printControl(frame: Bytes, out: Emitter, field: Field, control: number): Layout {
  const version = field.version(control >> 12 & 0x3), hasSequence = !(control & Bit.NO_SEQUENCE);
  out.print`v${version} ${out.verbosity > 2 ? FLAGS.list(control) : ""}`;
  if (!hasSequence && version < VERSION_2015) fail(out, "Sequence number suppressed on frames where version < 2");
  const sequence = hasSequence ? hex(field.seqNo(frame.window(0, 3).u8(2)), 2) : "suppressed";
  if (out.verbosity > 0) out.print`seq ${sequence} `;
  return {
    version,
    destinationLength: ADDRESS_LENGTHS[control >> 10 & 0x3],
    sourceLength: ADDRESS_LENGTHS[control >> 14],
    secured: (control & Bit.SECURED) !== 0,
    hasElements: (control & Bit.ELEMENTS) !== 0,
    rest: frame.from(hasSequence ? 3 : 2),
  };
}

/** Clause 7.3.5. The field has one byte or two. */
function printMultipurposeControl(frame: Bytes, out: Emitter, field: Field, firstBytes: number): Layout {
  const isLong = (firstBytes & MultipurposeBit.LONG) !== 0, control = isLong ? firstBytes : firstBytes & 0xff;
  const version = control >> 12 & 0x3, hasSequence = !(control & MultipurposeBit.NO_SEQUENCE), length = isLong ? 2 : 1;
  if (isLong) out.print`v${field.version(version)} ${out.verbosity > 2 ? MULTIPURPOSE_FLAGS.list(control) : ""}`;
  if (hasSequence && out.verbosity > 0) out.print`seq ${hex(field.seqNo(frame.u8(length)), 2)} `;
  return {
    version,
    destinationLength: ADDRESS_LENGTHS[control >> 4 & 0x3],
    sourceLength: ADDRESS_LENGTHS[control >> 6 & 0x3],
    secured: (control & MultipurposeBit.SECURED) !== 0,
    hasElements: (control & MultipurposeBit.ELEMENTS) !== 0,
    rest: frame.from(length + (hasSequence ? 1 : 0)),
  };
}

/** Which PAN identifiers are there, for the destination and the source: clause 7.2.1.5. */
function panPresence(out: Emitter, layout: Layout, compressed: boolean): [boolean, boolean] {
  const hasDestination = layout.destinationLength !== 0, hasSource = layout.sourceLength !== 0;
  const hasBoth = hasDestination && hasSource;
  if (layout.version < VERSION_2015) {
    if (compressed && !hasBoth) fail(out, "PAN ID Compression != 0, and only one address with frame version < 2");
    return [hasDestination, hasSource && !compressed];
  }
  if (!hasBoth) return [hasDestination ? !compressed : !hasSource && compressed, hasSource && !compressed];
  if (layout.sourceLength !== EXTENDED_LENGTH) return [true, !compressed];
  return [layout.destinationLength !== EXTENDED_LENGTH || !compressed, false];
}

function printEndpoint(
  data: Bytes,
  out: Emitter,
  field: Field,
  side: "dst" | "src",
  hasPan: boolean,
  length: number,
): Bytes | undefined {
  if (hasPan && data.length < 2) return fail(out, "Truncated before dst_pan");
  out.print`${hasPan ? hex(field[`${side}Pan`](data.u16le(0)), 4) : "-"}:`;
  const rest = data.from(hasPan ? 2 : 0);
  if (rest.length < length) return fail(out, "Truncated before dst_addr");
  const address = addressBytes(rest, 0, length);
  if (length === SHORT_LENGTH) field[`${side}16`](rest.u16le(0));
  if (length === EXTENDED_LENGTH) field[`${side}64`](address);
  out.text(addressText(address));
  return rest.from(length);
}

/** Prints what lies around the payload, and returns that. */
function printBody(data: Bytes, out: Emitter, field: Field, layout: Layout, printCheck: () => void): Bytes | undefined {
  const afterSecurity = layout.secured ? printSecurityHeader(data, out, field) : data;
  if (afterSecurity === undefined) return undefined;
  const level = layout.secured ? data.u8(0) : 0, length = afterSecurity.length - micLength(level);
  if (length < 0) return fail(out, "Truncated before MIC");
  let rest: Bytes | undefined = afterSecurity.slice(0, length);
  if (layout.hasElements) {
    const list = printHeaderElements(rest, out, field);
    rest = list?.rest;
    if (list?.payloadElementsFollow && isEncrypted(level)) {
      out.text("Payload IEs present, but encrypted, cannot print ");
    } else if (list?.payloadElementsFollow) rest = printPayloadElements(list.rest, out, field);
    if (rest === undefined) return undefined;
  }
  const mic = afterSecurity.from(length).capturedBytes();
  if (mic.length > 0 && out.verbosity > 2) out.print`\n\tMIC ${hexBytes(field.mic(mic))} `;
  printCheck();
  return rest;
}

/** Returns what is left to dump. */
function printPayload(data: Bytes, out: Emitter, field: Field, type: number, version: number): Bytes | undefined {
  if (version >= VERSION_2015 && type !== Type.COMMAND) return data;
  if (type === Type.BEACON) return printBeacon(data, out, field);
  return type === Type.COMMAND ? printCommand(data, out, field) : data;
}

const TAP_HEADER_LENGTH = 4;

/** LINKTYPE_IEEE802_15_4_TAP: radio details before the frame. */
export const wpanTap = protocol({
  name: "wpan_tap",
  title: "IEEE 802.15.4 TAP",
  label: "802.15.4_tap",
  fields: { version: "uint", length: "uint" },
}, (data, out, field): number => {
  const length = field.length(data.u16le(2));
  if (field.version(data.u8(0)) !== 0 || length < TAP_HEADER_LENGTH) {
    out.invalid();
    return 0;
  }
  data.need(0, length);
  return length + out.dissect(wpan, data.from(length));
});
