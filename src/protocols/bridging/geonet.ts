/** GeoNetworking, version 0, with the basic transport protocol: ETSI TS 102 636-4-1 and 102 636-5-1. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  type Frame,
  hexBytes,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";
import { dumpAll } from "../common/partial_text.ts";

const COMMON_LENGTH = 36, ADDRESS_LENGTH = 8, TRANSPORT_LENGTH = 4;
const INTERACTIVE = 1, NON_INTERACTIVE = 2;

const NEXT_HEADERS = valueNames({ 0: "Any", [INTERACTIVE]: "BTP-A", [NON_INTERACTIVE]: "BTP-B", 3: "IPv6" });
const TYPES = valueNames(["Any", "Beacon", "GeoUnicast"]);
/** The other types are named together with their subtype. */
const SUBTYPES = valueNames({
  0x30: "GeoAnycastCircle",
  0x31: "GeoAnycastRect",
  0x32: "GeoAnycastElipse",
  0x40: "GeoBroadcastCircle",
  0x41: "GeoBroadcastRect",
  0x42: "GeoBroadcastElipse",
  0x50: "TopoScopeBcast-SH",
  0x51: "TopoScopeBcast-MH",
  0x60: "LocService-Request",
  0x61: "LocService-Reply",
});
const SINGLE_HOP = 0x50, MULTI_HOP = 0x51, MULTI_HOP_LENGTH = 32, BEACON = 1;
const MESSAGES = valueNames(
  {
    0: "CAM",
    1: "DENM",
    101: "TPEGM",
    102: "TSPDM",
    103: "VPM",
    104: "SRM",
    105: "SLAM",
    106: "ecoCAM",
    107: "ITM",
    150: "SA",
  },
  (type) => `unknown (${type})`,
);

const FIELDS = fields({
  version: "uint",
  nextHeader: "uint",
  type: "uint",
  subtype: "uint",
  hopLimit: "uint",
  payloadLength: "uint",
  address: "bytes",
  latitude: "int",
  longitude: "int",
  destinationPort: ["uint", "btp.dstport"],
  sourcePort: ["uint", "btp.srcport"],
  itsVersion: ["uint", "its.version"],
  itsMessage: ["uint", "its.message_id"],
});

export const geonet = protocol(
  { name: "geonet", title: "GeoNetworking", fields: FIELDS },
  (data, out, field, { source }: Frame) => {
    out.text("GeoNet ");
    if (source !== undefined) out.print`src:${source}`;
    out.text("; ");
    if (data.length < COMMON_LENGTH) {
      return out.invalid(
        ` (common header length ${data.length} < ${COMMON_LENGTH}) (invalid)`,
      );
    }
    data.need(0, 8);
    const next = field.nextHeader(data.u8(0) & 0xf), both = data.u8(1), type = field.type(both >> 4);
    out.print`v:${field.version(data.u8(0) >> 4)} NH:${next}-${NEXT_HEADERS.name(next)}`;
    out.print` HT:${type}-${field.subtype(both & 0xf)}-${TYPES.get(type) ?? SUBTYPES.name(both)}`;
    out.print` HopLim:${field.hopLimit(data.u8(7))} Payload:${field.payloadLength(data.u16(4))} `;
    out.print`GN_ADDR:${hexBytes(field.address(data.array(8, ADDRESS_LENGTH)), ":")} `;
    out.print`lat:${field.latitude(data.i32(20)) >>> 0} `;
    out.print`lon:${field.longitude(data.i32(24)) >>> 0}`;
    data.need(0, COMMON_LENGTH);

    let rest = data.from(COMMON_LENGTH);
    if (both === MULTI_HOP) {
      if (rest.length < MULTI_HOP_LENGTH) {
        return out.invalid(
          ` (header size ${MULTI_HOP_LENGTH} > ${rest.length}) (invalid)`,
        );
      }
      rest.need(0, MULTI_HOP_LENGTH);
      rest = rest.from(MULTI_HOP_LENGTH);
    }
    const isLocated = type <= BEACON || both === SINGLE_HOP || both === MULTI_HOP;
    if (isLocated && (next === INTERACTIVE || next === NON_INTERACTIVE)) {
      if (rest.length < TRANSPORT_LENGTH) return out.invalid(` (BTP length ${rest.length} < 4) (invalid)`);
      rest = dissectTransport(rest, out, field);
    }
    if (out.verbosity > 0) dumpAll(out.payload(rest), out);
  },
);

/** Returns the message that it carries. */
function dissectTransport(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): Bytes {
  out.print`; BTP Dst:${field.destinationPort(data.u16(0))}`;
  out.print` Src:${field.sourcePort(data.u16(2))}`;
  const message = data.from(TRANSPORT_LENGTH);
  if (message.length >= 2) {
    out.print`; ItsPduHeader v:${field.itsVersion(message.u8(0))}`;
    out.print` t:${field.itsMessage(message.u8(1))}-${MESSAGES.name(message.u8(1))}`;
  }
  return message;
}
