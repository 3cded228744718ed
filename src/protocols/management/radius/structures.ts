/** The RADIUS attributes that have a structure of their own. */

import { bitNames, type Bytes, type Emitter, upperHexBytes, valueNames } from "../../../dissect/mod.ts";
import { eap } from "../../bridging/eap.ts";
import { ENTERPRISE_NAMES } from "../../common/enterprise.ts";
import { ntpTimeText } from "../../common/ntp_time.ts";
import { printCountedText } from "../../common/partial_text.ts";
import type { Format, RadiusFields } from "./fields.ts";
import { atLeast, dotted, sized } from "./formats.ts";

const VENDOR_ID_LENGTH = 4, VENDOR_HEADER_LENGTH = 2;

// deno-fmt-ignore
const ERROR_CAUSES = valueNames({
  201: "Residual Session Context Removed", 202: "Invalid EAP Packet (Ignored)", 401: "Unsupported Attribute",
  402: "Missing Attribute", 403: "NAS Identification Mismatch", 404: "Invalid Request", 405: "Unsupported Service",
  406: "Unsupported Extension", 407: "Invalid Attribute Value", 501: "Administratively Prohibited",
  502: "Request Not Routable (Proxy)", 503: "Session Context Not Found", 504: "Session Context Not Removable",
  505: "Other Proxy Processing Error", 506: "Resources Unavailable", 507: "Request Initiated",
  508: "Multiple Session Selection Unsupported", 509: "Location Info Required",
}, (value) => `Error-Cause ${value} not known`);
/** By bit number, from the least significant: RFC 5447 and its successors. */
// deno-fmt-ignore
const MOBILITY_FEATURES = {
  0: "MIP6_INTEGRATED", 1: "LOCAL_HOME_AGENT_ASSIGNMENT", 40: "PMIP6_SUPPORTED", 41: "IP4_HOA_SUPPORTED",
  42: "LOCAL_MAG_ROUTING_SUPPORTED", 43: "ASSIGN_LOCAL_IP", 44: "MIP4_SUPPORTED", 45: "OPTIMIZED_IDLE_MODE_MOBILITY",
  46: "GTPv2_SUPPORTED", 47: "IP4_TRANSPORT_SUPPORTED", 48: "IP4_HOA_ONLY_SUPPORTED", 49: "INTER_MAG_ROUTING_SUPPORTED",
};
const NAMESPACES = valueNames(
  { 0x30: "TADIG", 0x31: "REALM", 0x32: "E212", 0x33: "ICC" },
  (value) => `unknown namespace ${value}`,
);
const unknown = (value: number): string => `Unknown (${value})`;
const LOCATION_CODES = valueNames(["Civic", "Geospatial"], unknown);
const LOCATED_ENTITIES = valueNames(["User", "RADIUS"], unknown);
// deno-fmt-ignore
const POLICY_FLAGS = bitNames([
  [0x0001, "MBZ-15"], [0x0002, "MBZ-14"], [0x0004, "MBZ-13"], [0x0008, "MBZ-12"], [0x0010, "MBZ-11"],
  [0x0020, "MBZ-10"], [0x0040, "MBZ-9"], [0x0080, "MBZ-8"], [0x0100, "MBZ-7"], [0x0200, "MBZ-6"], [0x0400, "MBZ-5"],
  [0x0800, "MBZ-4"], [0x1000, "MBZ-3"], [0x2000, "MBZ-2"], [0x4000, "MBZ-1"], [0x8000, "Retransmission Allowed"],
]);

export const vendorSpecific: Format = (value, out, field) => {
  if (value.length < VENDOR_ID_LENGTH) return out.truncated();
  const vendor = field.vendor(value.u32(0));
  out.print`Vendor: ${ENTERPRISE_NAMES.name(vendor)} (${vendor})`;
  for (let rest = value.from(VENDOR_ID_LENGTH); rest.length >= VENDOR_HEADER_LENGTH; rest = rest.from(rest.u8(1))) {
    const type = field.vendorType(rest.u8(0)), length = field.vendorLength(rest.u8(1));
    const heading = `\n\t    Vendor Attribute: ${type}, Length: `;
    if (length < VENDOR_HEADER_LENGTH) return out.invalid(`${heading}${length} (bogus, must be >= 2)`);
    if (length > rest.length) {
      return out.invalid(`${heading}${length} (bogus, goes past end of vendor-specific attribute)`);
    }
    if (!rest.has(0, length)) return out.truncated();
    const size = length - VENDOR_HEADER_LENGTH;
    out.text(`${heading}${size}, Value: ${dotted(field.text(rest.string(VENDOR_HEADER_LENGTH, size)))}`);
  }
};

export const eapMessage: Format = (value, out) => {
  if (!value.isComplete) return out.truncated();
  const { label } = out;
  out.dissect(eap, value);
  out.label = label;
};

export const errorCause: Format = sized(4, (value, out, field) => {
  out.print`Error cause ${field.number(value.u32(0))}: ${ERROR_CAUSES.name(value.u32(0))}`;
}, "Error");

export const arapPassword: Format = sized(16, (value, out) => {
  out.print`User_challenge (${upperHexAt(value, 0, 8)}) User_resp(${upperHexAt(value, 8, 8)})`;
});

export const arapFeatures: Format = sized(14, (value, out) => {
  out.print`User ${value.u8(0) ? "can" : "cannot"} change password, Min password length: ${value.u8(1)}`;
  out.print`, created at: ${upperHexAt(value, 2, 4)}, expires in: ${upperHexAt(value, 6, 4)}`;
  out.print`, Current Time: ${upperHexAt(value, 10, 4)}`;
});

export const arapResponse: Format = sized(8, (value, out) => out.text(upperHexAt(value, 0, 8)));

export const mobilityFeatures: Format = sized(8, (value, out) => {
  const present = Object.entries(MOBILITY_FEATURES).filter(([bit]) => value.u64(0) >> BigInt(bit) & 1n);
  out.print`[${present.map(([, name]) => name).join(", ")}]`;
});

export const operatorName: Format = atLeast(2, (value, out, field) => {
  out.print`[${NAMESPACES.name(field.tag(value.u8(0)))}] `;
  printCountedText(value.from(1), out, field.text);
});

export const locationInformation: Format = atLeast(21, (value, out, field) => {
  out.print`index ${field.number(value.u16(0))}, code ${LOCATION_CODES.name(value.u8(2))}, `;
  out.print`entity ${LOCATED_ENTITIES.name(value.u8(3))}, sighting time `;
  out.print`${ntpTimeText(value, 4)}, time to live `;
  out.print`${ntpTimeText(value, 12)}, method `;
  printQuoted(value.from(20), out, field);
});

export const locationData: Format = atLeast(3, (value, out, field) => {
  out.print`index ${field.number(value.u16(0))}, location`;
  out.hexAsciiDump(value.from(2), "\n\t    ");
});

export const locationPolicy: Format = atLeast(10, (value, out, field) => {
  out.print`flags [${POLICY_FLAGS.list(field.number(value.u16(0)))}], retention expires `;
  out.print`${ntpTimeText(value, 2)}`;
  if (value.length > 10) printQuoted(value.from(10), out.text(", note well "), field);
});

function printQuoted(text: Bytes, out: Emitter, field: RadiusFields): void {
  printCountedText(text, out.text('"'), field.text);
  out.text('"');
}

function upperHexAt(value: Bytes, offset: number, count: number): string {
  return upperHexBytes(value.array(offset, count));
}
