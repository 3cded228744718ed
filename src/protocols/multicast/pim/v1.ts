/** Protocol independent multicast, version 1: draft-ietf-idmr-pim-spec-02, carried in IGMP. */

import { type Bytes, duration, type Emitter, type Fields, fields, protocol, valueNames } from "../../../dissect/mod.ts";

const QUERY = 0,
  REGISTER = 1,
  REGISTER_STOP = 2,
  JOIN_PRUNE = 3,
  RP_REACHABLE = 4,
  ASSERT = 5,
  GRAFT = 6,
  GRAFT_ACK = 7;
const HEADER_LENGTH = 8, JOIN_HEADER_LENGTH = 12, GROUP_LENGTH = 12, SOURCE_LENGTH = 6;
const SPARSE = 0x0100, WILDCARD = 0x80, TOWARDS_RP = 0x40, MASK_LENGTH = 0x3f;
const HOST_MASK = -1, RP_TREE = 0x80000000;

// deno-fmt-ignore
const TYPES = valueNames({
  [QUERY]: "Query", [REGISTER]: "Register", [REGISTER_STOP]: "Register-Stop", [JOIN_PRUNE]: "Join/Prune",
  [RP_REACHABLE]: "RP-reachable", [ASSERT]: "Assert", [GRAFT]: "Graft", [GRAFT_ACK]: "Graft-ACK",
}, (type) => `[type ${type}]`);
const MODES = valueNames({ 0: "Dense-mode", 1: "Sparse-mode", 2: "Sparse-Dense-mode" }, (mode) => `mode-${mode}`);

const FIELDS = fields({
  code: "uint",
  version: "uint",
  mode: "uint",
  holdtime: "uint",
  source: "ipv4",
  groupSet: "group",
  group: "ipv4",
  mask: "ipv4",
  rp: "ipv4",
  upstreamNeighbor: "ipv4",
  numjoins: "uint",
  numprunes: "uint",
  joinIp: "ipv4",
  pruneIp: "ipv4",
  maskLen: "uint",
  metricPref: "uint",
  metric: "uint",
});
type Pim1Fields = Fields<typeof FIELDS>;

export const pimV1 = protocol(
  { name: "pimv1", title: "Protocol independent multicast, version 1", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    const type = field.code(data.u8(1));
    out.print` ${TYPES.name(type)}`;
    printBody(data.from(HEADER_LENGTH), out, field, type);
    const version = field.version(data.u8(4) >> 4);
    if (version !== 1) out.print` [v${version}]`;
  },
);

function printBody(data: Bytes, out: Emitter, field: Pim1Fields, type: number): void {
  switch (type) {
    case QUERY:
      if (data.has(0, 1)) out.print` ${MODES.name(field.mode(data.u8(0) >> 4))}`;
      if (out.verbosity > 0) out.text(" (Hold-time ").print`${duration(field.holdtime(data.u16(2)))})`;
      return;
    case REGISTER:
      return out.print` for ${field.source(data.ipv4(12))} > ${field.group(data.ipv4(16))}`;
    case REGISTER_STOP:
      return out.print` for ${field.group(data.ipv4(0))} > ${field.source(data.ipv4(4))}`;
    case RP_REACHABLE:
      if (out.verbosity === 0) return;
      out.print` group ${field.group(data.ipv4(0))}`;
      printMask(data, out, field);
      out.print` RP ${field.rp(data.ipv4(8))} hold `;
      return out.print`${duration(field.holdtime(data.u16(14)))}`;
    case ASSERT:
      out.print` for ${field.source(data.ipv4(8))} > ${field.group(data.ipv4(0))}`;
      printMask(data, out, field);
      return out.print` ${data.u32(12) & RP_TREE ? "RP-tree" : "SPT"} pref ${
        field.metricPref(data.u32(12) & ~RP_TREE)
      } metric ${field.metric(data.u32(16))}`;
    case JOIN_PRUNE:
    case GRAFT:
    case GRAFT_ACK:
      if (out.verbosity > 0) printJoinPrune(data, out, field);
  }
}

function printMask(group: Bytes, out: Emitter, field: Pim1Fields): void {
  const mask = field.mask(group.ipv4(4));
  if (mask.bits !== HOST_MASK) out.print`/${mask}`;
}

function printJoinPrune(data: Bytes, out: Emitter, field: Pim1Fields): void {
  if (out.printing && hasOneSource(data)) return printOnlySource(data, out);
  const separator = out.verbosity > 1 ? "\n" : "";
  out.text(separator).print` Upstream Nbr: ${field.upstreamNeighbor(data.ipv4(0))}`;
  out.text(separator).text(" Hold time: ").text(duration(field.holdtime(data.u16(6))));
  if (out.verbosity < 2) return;
  let rest = data.from(JOIN_HEADER_LENGTH);
  for (let count = data.u8(11); count > 0; count--) rest = field.groupSet(() => printGroup(rest, out, field));
}

function hasOneSource(data: Bytes): boolean {
  const group = data.from(JOIN_HEADER_LENGTH);
  return group.has(0, GROUP_LENGTH + SOURCE_LENGTH) && data.u8(11) === 1 && group.u16(8) + group.u16(10) === 1;
}

/** tcpdump puts a message about a single source on one line. */
function printOnlySource(data: Bytes, out: Emitter): void {
  const group = data.from(JOIN_HEADER_LENGTH), source = group.from(GROUP_LENGTH), flags = source.u16(0);
  out.print` RPF ${data.ipv4(0)} Hold ${duration(data.u16(6))}${group.u16(8) ? "Join" : "Prune"}`;
  out.print` (${source.ipv4(2)}/${flags & MASK_LENGTH}, ${group.ipv4(0)}`;
  if (group.i32(4) !== HOST_MASK) out.print`/${group.ipv4(4)}`;
  out.print`) ${modeText(flags)}`;
}

function modeText(flags: number): string {
  return `${flags & SPARSE ? "Sparse" : "Dense"} ${flags & WILDCARD ? "WC " : ""}${flags & TOWARDS_RP ? "RP" : "SPT"}`;
}

function printGroup(data: Bytes, out: Emitter, field: Pim1Fields): Bytes {
  out.print`\n\tGroup: ${field.group(data.ipv4(0))}`;
  printMask(data, out, field);
  const joined = field.numjoins(data.u16(8)), pruned = field.numprunes(data.u16(10));
  out.print` joined: ${joined} pruned: ${pruned}`;
  let rest = data.from(GROUP_LENGTH);
  for (let index = 0; index < joined + pruned; index++, rest = rest.from(SOURCE_LENGTH)) {
    const flags = rest.u16(0), source = (index < joined ? field.joinIp : field.pruneIp)(rest.ipv4(2));
    out.print`\n\t${index < joined ? "Join " : "Prune"} ${modeText(flags)}`;
    out.print` ${source}/${field.maskLen(flags & MASK_LENGTH)}`;
  }
  return rest;
}
