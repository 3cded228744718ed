/** The data centre bridging capability exchange, as it was before IEEE took it over: revision 1.01. */

import { type Bytes, type Emitter, type Fields, fields, hex, upperHex } from "../../../dissect/mod.ts";
import type { Subtypes } from "./subtypes.ts";

const HEADER_LENGTH = 2, FEATURE_LENGTH = 4, APPLICATION_LENGTH = 6, PRIORITY_COUNT = 8;

export const DCBX_FIELDS = fields({
  featureType: ["uint", "dcbx.type"],
  operatingVersion: ["uint", "dcbx.version"],
  maximumVersion: ["uint", "dcbx.max_version"],
  sequence: ["uint", "dcbx.control.seq"],
  acknowledgement: ["uint", "dcbx.control.ack"],
  featureFlags: ["uint", "dcbx.feature.flags"],
  featureSubtype: ["uint", "dcbx.feature.subtype"],
  priorityGroup: ["uint", "dcbx.feature.pg.pgid"],
  percentage: ["uint", "dcbx.feature.pg.per"],
  classCount: ["uint", "dcbx.feature.numtcs"],
  pausedPriorities: ["uint", "dcbx.feature.pfc.enabled"],
  featureProtocol: ["uint", "dcbx.feature.app.proto"],
  featureSelector: ["uint", "dcbx.feature.app.sf"],
  featureOui: ["uint", "dcbx.feature.app.oui"],
  featurePriorities: ["uint", "dcbx.feature.app.prio"],
});
type DcbxFields = Fields<typeof DCBX_FIELDS>;

export const DCBX: Subtypes<DcbxFields> = {
  1: ["DCB Capability Exchange Protocol Rev 1"],
  2: ["DCB Capability Exchange Protocol Rev 1.01", 0, printFeatures],
};

const FEATURES: Subtypes<DcbxFields> = {
  1: ["Control - Protocol Control", 10, printControl],
  2: ["Feature - Priority Group", 17, printPriorityGroups],
  3: ["Feature - Priority Flow Control", 6, printFlowControl],
  4: ["Feature - Application", 4, printApplications],
};

function printFeatures(data: Bytes, out: Emitter, field: DcbxFields): void {
  for (let rest = data; rest.length >= HEADER_LENGTH;) {
    const type = field.featureType(rest.u16(0) >> 9), value = rest.slice(HEADER_LENGTH, rest.u16(0) & 0x1ff);
    const [name, shortest = 0, print] = FEATURES[type] ?? [];
    if (type === 0 || value.length === 0) return;
    rest = rest.from(HEADER_LENGTH + value.length);
    if (rest.length < 0 || value.length < shortest) return void out.flag("invalid");
    if (print !== undefined) {
      out.print`\n\t    ${name} (type 0x${hex(type)}, length ${value.length})`;
      out.print`\n\t      Oper_Version: ${field.operatingVersion(value.u8(0))}`;
      out.print`\n\t      Max_Version: ${field.maximumVersion(value.u8(1))}`;
      print(value, out, field);
    }
    if (print === undefined || out.verbosity > 1) out.hexDump(value, "\n\t    ");
  }
}

function printControl(value: Bytes, out: Emitter, field: DcbxFields): void {
  out.print`\n\t      Sequence Number: ${field.sequence(value.u32(2))}`;
  out.print`\n\t      Acknowledgement Number: ${field.acknowledgement(value.u32(6))}`;
}

/** Prints what every feature begins with, and returns the rest. */
function printFeatureHeader(value: Bytes, out: Emitter, field: DcbxFields): Bytes {
  const flags = field.featureFlags(value.u8(2));
  out.print`\n\t      Info block(0x${upperHex(flags, 2)}): Enable bit: ${flags >> 7}, Willing bit: ${flags >> 6 & 1}`;
  out.print`, Error Bit: ${flags >> 5 & 1}\n\t      SubType: ${field.featureSubtype(value.u8(3))}`;
  return value.from(FEATURE_LENGTH);
}

function printPriorityGroups(value: Bytes, out: Emitter, field: DcbxFields): void {
  const body = printFeatureHeader(value, out, field);
  out.text("\n\t      Priority Allocation");
  for (let priority = 0; priority < PRIORITY_COUNT; priority++) {
    out.print`\n\t          PgId_${priority}: ${field.priorityGroup(body.u32(0) >>> 28 - 4 * priority & 0xf)}`;
  }
  out.text("\n\t      Priority Group Allocation");
  for (let group = 0; group < PRIORITY_COUNT; group++) {
    out.print`\n\t          Pg percentage[${group}]: ${field.percentage(body.u8(4 + group))}`;
  }
  out.print`\n\t      NumTCsSupported: ${field.classCount(body.u8(12))}`;
}

function printFlowControl(value: Bytes, out: Emitter, field: DcbxFields): void {
  const body = printFeatureHeader(value, out, field), bits = field.pausedPriorities(body.u8(0));
  out.print`\n\t      PFC Config (0x${upperHex(bits, 2)})`;
  for (let priority = 0; priority < PRIORITY_COUNT; priority++) {
    out.print`\n\t          Priority Bit ${priority}: ${bits >> priority & 1 ? "Enabled" : "Disabled"}`;
  }
  out.print`\n\t      NumTCPFCSupported: ${field.classCount(body.u8(1))}`;
}

function printApplications(value: Bytes, out: Emitter, field: DcbxFields): void {
  const body = printFeatureHeader(value, out, field);
  for (let at = 0; at + APPLICATION_LENGTH <= body.length; at += APPLICATION_LENGTH) {
    const selector = field.featureSelector(body.u24(at + 2) >> 22);
    out.print`\n\t      Application Value`;
    out.print`\n\t          Application Protocol ID: 0x${hex(field.featureProtocol(body.u16(at)), 4)}`;
    out.print`\n\t          SF (0x${selector}) Application Protocol ID is ${
      selector ? "Socket Number" : "L2 EtherType"
    }`;
    out.print`\n\t          OUI: 0x${hex(field.featureOui(body.u24(at + 2) & 0x3fffff), 6)}`;
    out.print`\n\t          User Priority Map: 0x${hex(field.featurePriorities(body.u8(at + 5)), 2)}`;
  }
}
