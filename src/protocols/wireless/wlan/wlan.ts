/** Wireless LAN frames: IEEE 802.11-2016 clause 9. */

import { type Bytes, type Emitter, type Fields, fields, hex, protocol, spacePadded } from "../../../dissect/mod.ts";
import { llc } from "../../link/llc.ts";
import {
  addressOf,
  DataSubtype,
  Flag,
  type FrameControl,
  FrameType,
  HEADER_FIELDS,
  headerLength,
  isQosData,
  meshControlAt,
  printControlFrame,
  printHeader,
  recordHeader,
} from "./header.ts";
import { MANAGEMENT_FIELDS, printManagementBody, SUBTYPE_NAMES } from "./management.ts";

const CHECK_SEQUENCE_LENGTH = 4, HT_CONTROL_LENGTH = 4;

const FIELDS = fields({ ...HEADER_FIELDS, ...MANAGEMENT_FIELDS, iv: ["uint", "wep.iv"], key: ["uint", "wep.key"] });

type Field = Fields<typeof FIELDS>;

/** What a radio header says about the frame after it. */
interface Framing {
  /** Whether the MAC header is padded to a multiple of four bytes. */
  readonly padded: boolean;
  readonly hasCheckSequence: boolean;
}

/** Returns the length of the MAC and LLC headers. */
export const wlan = protocol({ name: "wlan", title: "IEEE 802.11", label: "802.11", fields: FIELDS }, dissectWlan);

function dissectWlan(frame: Bytes, out: Emitter, field: Field, framing: Framing | void): number {
  const data = framing?.hasCheckSequence ? frame.slice(0, frame.length - CHECK_SEQUENCE_LENGTH) : frame;
  const control = readFrameControl(data, field);
  let length = headerLength(control);
  if (length === undefined) {
    if (control.type === FrameType.CONTROL) out.print`unknown 802.11 ctrl frame subtype (${control.subtype})`;
    else out.print`unknown 802.11 frame type (${control.type})`;
    return 0;
  }
  // tcpdump's text takes the HT control field for the start of the body. Fields must not.
  if (out.recording && hasHtControl(control)) length += HT_CONTROL_LENGTH;
  if (framing?.padded) length = length + 3 & ~3;
  const mesh = out.options.meshHeaders && isQosData(control) ? meshControlAt(data, length) : undefined;
  length += mesh?.length ?? 0;
  if (!data.has(0, length)) {
    out.truncated();
    return length;
  }
  if (out.recording) recordHeader(data, field, control);
  if (out.options.linkHeaders || out.recording) printHeader(data, out, field, control, mesh);
  if (control.type === FrameType.CONTROL) {
    printControlFrame(data, out, field, control);
    return length;
  }
  return length + dissectBody(data, out, field, control, out.payload(data.from(length)));
}

function readFrameControl(data: Bytes, field: Field): FrameControl {
  const first = data.u8(0), flags = field.flags(data.u8(1));
  const type = field.type(first >> 2 & 0x3), subtype = field.subtype(first >> 4);
  field.typeSubtype(type << 4 | subtype);
  field.retry((flags & Flag.RETRY) !== 0);
  field.protected((flags & Flag.PROTECTED) !== 0);
  return { type, subtype, flags };
}

function hasHtControl(control: FrameControl): boolean {
  return (control.flags & Flag.ORDER) !== 0 && (control.type === FrameType.MANAGEMENT || isQosData(control));
}

/** Returns the length of the LLC header, if there is one. */
function dissectBody(data: Bytes, out: Emitter, field: Field, control: FrameControl, body: Bytes): number {
  const source = addressOf(data, control, "sa"), isProtected = (control.flags & Flag.PROTECTED) !== 0;
  if (control.type === FrameType.MANAGEMENT) {
    out.print`${SUBTYPE_NAMES.name(control.subtype)}`;
    if (isProtected) printInitialisationVector(body, out, field);
    else printManagementBody(body, out, field, control.subtype, source);
    return 0;
  }
  if (control.subtype & DataSubtype.NO_DATA) return 0;
  if (!isProtected) return out.dissect(llc, body, { source, destination: addressOf(data, control, "da") }).length;
  printInitialisationVector(body, out.text("Data"), field);
  return 0;
}

function printInitialisationVector(body: Bytes, out: Emitter, field: Field): void {
  const word = body.u32le(0), vector = spacePadded(String(hex(field.iv(word & 0xffffff))), 3);
  out.print` IV:${vector} Pad ${hex(word >> 24 & 0x3f)} KeyID ${field.key(word >>> 30)}`;
}
