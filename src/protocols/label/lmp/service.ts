/** LMP's service discovery objects: the Optical Internetworking Forum's UNI 1.0, section 9.6. */

import { bitNames, type Bytes, type Emitter, type ValueNames, valueNames } from "../../../dissect/mod.ts";
import type { Forms, LmpFields } from "./fields.ts";
import { IPV4, printIdentifier } from "./identifier.ts";

const SDH = 5, SONET = 6;

const PROTOCOLS = bitNames([[0x01, "RSVP Supported"], [0x02, "LDP Supported"]]);
const LINK_TYPES = valueNames({ [SDH]: "SDH ITU-T G.707", [SONET]: "SONET ANSI T1.105" });
// deno-fmt-ignore
const SIGNAL_TYPES: Readonly<Record<number, ValueNames | undefined>> = {
  [SDH]: valueNames({
    5: "VC-3", 6: "VC-4", 7: "STM-0", 8: "STM-1", 9: "STM-4", 10: "STM-16", 11: "STM-64", 12: "STM-256",
  }),
  [SONET]: valueNames({
    5: "STS-1 SPE", 6: "STS-3c SPE", 7: "STS-1", 8: "STM-3", 9: "STM-12", 10: "STM-48", 11: "STM-192", 12: "STM-768",
  }),
};
const PORT_TRANSPARENCY = bitNames([[0x01, "Path/VC Overhead Transparency Supported"], [
  0x02,
  "Line/MS Overhead Transparency Supported",
], [0x04, "Section/RS Overhead Transparency Supported"]]);
const CONCATENATION = bitNames([[0x01, "Contiguous Concatenation Types Supported"]]);
const NETWORK_TRANSPARENCY = bitNames([[0x01, "Standard SOH/RSOH Transparency Supported"], [
  0x02,
  "Standard LOH/MSOH Transparency Supported",
]]);
const MONITORING = bitNames([[0x01, "Transparent Tandem Connection Monitoring Supported"]]);
const DIVERSITY = bitNames([[0x01, "Node Diversity Supported"], [0x02, "Link Diversity Supported"], [
  0x04,
  "SRLG Diversity Supported",
]]);

export const SERVICE_CONFIGURATION: Forms = {
  1: {
    length: 4,
    print(value, out, field) {
      out.print`\n\t Flags: ${PROTOCOLS.list(field.flags(value.u8(0)))}\n\t  UNI Version: ${
        field.uniVersion(value.u8(1))
      }`;
    },
  },
  2: { length: 16, print: printClientPort },
  3: {
    length: 8,
    print(value, out, field) {
      out.print`\n\t Transparency Flags: ${NETWORK_TRANSPARENCY.list(field.transparency(value.u32(0)))}`;
      out.print`\n\t TCM Monitoring Flags: ${MONITORING.list(field.monitoring(value.u8(7)))}`;
    },
  },
  4: {
    length: 4,
    print: (value, out, field) => out.print`\n\t Diversity: Flags: ${DIVERSITY.list(field.flags(value.u8(3)))}`,
  },
};

function printClientPort(value: Bytes, out: Emitter, field: LmpFields): void {
  const link = field.linkType(value.u8(0)), signal = field.signalType(value.u8(1)), signals = SIGNAL_TYPES[link];
  out.print`\n\t Link Type: ${LINK_TYPES.name(link)} (${link})`;
  if (signals !== undefined) out.print`\n\t Signal Type: ${signals.name(signal)} (${signal})`;
  out.print`\n\t Transparency: ${PORT_TRANSPARENCY.list(field.transparency(value.u8(2)))}`;
  out.print`\n\t Contiguous Concatenation Types: ${CONCATENATION.list(field.concatenation(value.u8(3)))}`;
  out.print`\n\t Minimum NCC: ${field.minNcc(value.u16(4))}\n\t Maximum NCC: ${field.maxNcc(value.u16(6))}`;
  out.print`\n\t Minimum NVC:${field.minNvc(value.u16(8))}\n\t Maximum NVC:${field.maxNvc(value.u16(10))}`;
  printIdentifier("Local Interface ID", IPV4, value.from(12), out, field);
}
