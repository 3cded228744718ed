/** The subnetwork access protocol: IEEE 802 clause 9.4, RFC 1042. */

import { type Bytes, type Emitter, type Frame, hex, protocol, snapKey, valueNames } from "../../dissect/mod.ts";
import { Oui, OUI_NAMES } from "../../names/oui.ts";
import { dissectEtherType, ETHER_TYPE_NAMES, EtherType } from "./ether_type.ts";

export const SNAP_HEADER_LENGTH = 5;

const CISCO_PROTOCOLS = valueNames({
  0x010b: "PVST",
  0x010c: "VLAN Bridge",
  0x0111: "UDLD",
  0x2000: "CDP",
  0x2003: "VTP",
  0x2004: "DTP",
});

/** RFC 2684 section 5.2. */
const BRIDGED_PROTOCOLS = valueNames({
  0x01: "Ethernet + FCS",
  0x02: "802.4 + FCS",
  0x03: "Token Ring + FCS",
  0x04: "FDDI + FCS",
  0x05: "802.6 + FCS",
  0x07: "Ethernet w/o FCS",
  0x08: "802.4 w/o FCS",
  0x09: "Token Ring w/o FCS",
  0x0a: "FDDI w/o FCS",
  0x0b: "802.6 w/o FCS",
  0x0e: "BPDU",
});

/** Returns whether the payload was decoded. */
export const snap = protocol({
  name: "snap",
  title: "Subnetwork access protocol",
  fields: { oui: "uint", pid: "uint" },
}, (data, out, field, frame: Frame): boolean => {
  if (Math.min(data.captured, data.length) < SNAP_HEADER_LENGTH) {
    out.truncated();
    return true;
  }
  const oui = field.oui(data.u24(0)), id = field.pid(data.u16(3));
  const payload = out.payload(data.from(SNAP_HEADER_LENGTH));
  if (out.options.linkHeaders) printHeader(out, oui, id, payload.length);
  if (dissectPayload(payload, out, oui, id, frame)) return true;
  if (!out.options.linkHeaders) {
    if (frame.source && frame.destination) out.print`${frame.source} > ${frame.destination} `;
    if (oui === Oui.ETHERNET) {
      out.print`SNAP, ethertype ${ETHER_TYPE_NAMES.name(id)} (0x${hex(id, 4)}), length ${payload.length}: `;
    } else printHeader(out.text("SNAP, "), oui, id, payload.length);
  }
  return false;
});

function dissectPayload(data: Bytes, out: Emitter, oui: number, id: number, frame: Frame): boolean {
  if (oui === Oui.ETHERNET || oui === Oui.CISCO_BRIDGED || (oui === Oui.APPLETALK && id === EtherType.APPLETALK)) {
    return dissectEtherType(data, out, id, frame);
  }
  const carried = out.tables.snap.get(snapKey(oui, id));
  if (carried !== undefined) out.dissect(carried, data, frame);
  return carried !== undefined;
}

function printHeader(out: Emitter, oui: number, id: number, length: number): void {
  out.print`oui ${OUI_NAMES.name(oui)} (0x${hex(oui, 6)}), ${oui === Oui.ETHERNET ? "ethertype" : "pid"} `;
  out.print`${protocolName(oui, id)} (0x${hex(id, 4)}), length ${length}: `;
}

function protocolName(oui: number, id: number): string {
  if (oui === Oui.CISCO) return CISCO_PROTOCOLS.name(id);
  if (oui === Oui.IEEE_802_1) return BRIDGED_PROTOCOLS.name(id);
  const usesEtherTypes = oui === Oui.ETHERNET || oui === Oui.CISCO_BRIDGED || oui === Oui.APPLETALK;
  return usesEtherTypes ? ETHER_TYPE_NAMES.name(id) : "Unknown";
}
