/** Protocol independent multicast, version 2: RFC 7761, RFC 3973 (dense), RFC 5015 (bidirectional) and RFC 5059. */

import {
  type Bytes,
  checksum,
  type Datagram,
  duration,
  hex,
  protocol,
  transportChecksum,
  valueNames,
} from "../../../dissect/mod.ts";
import { ipv4 } from "../../network/ipv4.ts";
import { ipv6 } from "../../network/ipv6.ts";
import { printHello } from "./hello.ts";
import { FIELDS, PimCursor } from "./cursor.ts";

const PIM_PROTOCOL = 103;
const HELLO = 0, REGISTER = 1, REGISTER_STOP = 2, JOIN_PRUNE = 3, BOOTSTRAP = 4, ASSERT = 5, GRAFT = 6, GRAFT_ACK = 7;
const CANDIDATE_RP = 8, PRUNE_REFRESH = 9, ELECTION = 10;
const BACKOFF = 3, PASS = 4;
const HEADER_LENGTH = 4, REGISTER_HEADER_LENGTH = 8;
const FOREVER = 0xffff, RP_TREE = 0x80000000;

// deno-fmt-ignore
const TYPES = valueNames({
  [HELLO]: "Hello", [REGISTER]: "Register", [REGISTER_STOP]: "Register Stop", [JOIN_PRUNE]: "Join / Prune",
  [BOOTSTRAP]: "Bootstrap", [ASSERT]: "Assert", [GRAFT]: "Graft", [GRAFT_ACK]: "Graft Acknowledgement",
  [CANDIDATE_RP]: "Candidate RP Advertisement", [PRUNE_REFRESH]: "Prune Refresh", [ELECTION]: "DF Election",
  11: "ECMP Redirect",
}, "Unknown Type");
const REGISTER_FLAGS = valueNames({ 0x80000000: "Border", 0x40000000: "Null" }, "none");
const ELECTION_TYPES = valueNames({ 1: "Offer", 2: "Winner", [BACKOFF]: "Backoff", [PASS]: "Pass" });

export const pim = protocol(
  { name: "pim", title: "Protocol independent multicast", fields: FIELDS },
  (data, out, field, datagram: Datagram) => {
    const version = field.version(data.u8(0) >> 4), type = field.type(data.u8(0) & 0x0f);
    if (version !== 2) return out.print`PIMv${version}, length ${data.length}`;
    if (out.verbosity === 0) return out.print`PIMv2, ${TYPES.name(type)}, length ${data.length}`;
    out.print`PIMv2, length ${data.length}\n\t${TYPES.name(type)}`;
    out.label = "pimv2";
    const subtype = data.u8(1) >> 4, addressSize = data.u8(1) & 0x0f;
    if (addressSize !== 0) out.text(", RFC2117-encoding");
    out.print`, cksum 0x${hex(field.cksum(data.u16(2)), 4)} `;
    const verdict = data.u16(2) === 0 ? "unverified" : verify(data, datagram, type);
    if (verdict === "incorrect") out.problem`(incorrect)`;
    else out.print`(${verdict})`;
    printBody(new PimCursor(data.from(HEADER_LENGTH), out, field, addressSize), type, subtype);
  },
);

/** A register's checksum should cover its header alone, but some routers sum it all: RFC 7761 section 4.9. */
function verify(data: Bytes, datagram: Datagram, type: number): "correct" | "incorrect" | "unverified" {
  for (const covered of type === REGISTER ? [data.slice(0, REGISTER_HEADER_LENGTH), data] : [data]) {
    if (!covered.isComplete) return "unverified";
    if ((datagram.version === 4 ? checksum(covered) : transportChecksum(covered, datagram, PIM_PROTOCOL)) === 0) {
      return "correct";
    }
  }
  return "incorrect";
}

function printBody(cursor: PimCursor, type: number, subtype: number): void {
  const { out, field } = cursor;
  switch (type) {
    case HELLO:
      return printHello(cursor);
    case REGISTER:
      return printRegister(cursor);
    case REGISTER_STOP:
      cursor.printGroup(" group=");
      return cursor.printUnicast(" source=", field.source);
    case JOIN_PRUNE:
    case GRAFT:
    case GRAFT_ACK:
      return printJoinPrune(cursor, type);
    case BOOTSTRAP:
      return printBootstrap(cursor);
    case ASSERT:
      return printAssert(cursor);
    case CANDIDATE_RP:
      return printCandidate(cursor);
    case PRUNE_REFRESH:
      cursor.printUnicast(" src=", field.source);
      cursor.printGroup(" grp=");
      cursor.printUnicast(" forwarder=", field.originator);
      return out.text(" TUNR ").print`${cursor.holdTime()}`;
    case ELECTION:
      return printElection(cursor, field.electionType(subtype));
    default:
      out.print` [type ${type}]`;
  }
}

function printRegister(cursor: PimCursor): void {
  const { out, field } = cursor;
  out.print`, Flags [ ${REGISTER_FLAGS.name(field.registerFlag(cursor.u32()))} ]\n\t`;
  const packet = cursor.rest;
  if (packet.length === 0) return;
  const version = packet.u8(0) >> 4;
  if (version === 4 || version === 6) out.dissect(version === 4 ? ipv4 : ipv6, packet);
  else if (version === 0) out.print`IP-Null-header ${field.source(packet.ipv4(12))} > ${field.group(packet.ipv4(16))}`;
  else out.print`IP ver ${version}`;
}

function printJoinPrune(cursor: PimCursor, type: number): void {
  const { out, field } = cursor;
  if (type !== GRAFT_ACK) cursor.printUnicast(", upstream-neighbor: ", field.upstreamNeighbor);
  const header = cursor.window(4), holdTime = header.u16(2), count = field.numgroups(header.u8(1));
  out.print`\n\t  ${count} group(s)`;
  if (type !== GRAFT_ACK) {
    out.print`, holdtime: ${field.holdtime(holdTime) === FOREVER ? "infinite" : duration(holdTime)}`;
  }
  for (let number = 1; number <= count; number++) field.groupSet(() => printJoinedGroup(cursor, number));
}

function printJoinedGroup(cursor: PimCursor, number: number): void {
  const { out, field } = cursor;
  cursor.printGroup(`\n\t    group #${number}: `);
  const counts = cursor.window(4), joined = field.numjoins(counts.u16(0)), pruned = field.numprunes(counts.u16(2));
  out.print`, joined sources: ${joined}, pruned sources: ${pruned}`;
  for (let index = 1; index <= joined; index++) cursor.printSource(`\n\t      joined source #${index}: `, field.joinIp);
  for (let index = 1; index <= pruned; index++) {
    cursor.printSource(`\n\t      pruned source #${index}: `, field.pruneIp);
  }
}

function printBootstrap(cursor: PimCursor): void {
  const { out, field } = cursor;
  out.print` tag=${hex(field.fragmentTag(cursor.u16()))}`;
  out.print` hashmlen=${field.hashMaskLen(cursor.u8())}`;
  cursor.rest.need(0, 2);
  out.print` BSRprio=${field.bsrPriority(cursor.u8())}`;
  cursor.printUnicast(" BSR=", field.bsr);
  for (let index = 0; cursor.remaining > 0; index++) field.groupSet(() => printRpSet(cursor, index));
}

function printRpSet(cursor: PimCursor, number: number): void {
  const { out, field } = cursor;
  cursor.printGroup(` (group${number}: `);
  out.print` RPcnt=${field.rpCount(cursor.u8())}`;
  const count = field.frpCount(cursor.window(3).u8(0));
  out.print` FRPcnt=${count}`;
  for (let index = 0; index < count && cursor.remaining > 0; index++) {
    cursor.printUnicast(` RP${index}=`, field.rp);
    out.text(",holdtime=").text(cursor.holdTime());
    out.print`,prio=${field.priority(cursor.window(2).u8(0))}`;
  }
  out.text(")");
}

function printAssert(cursor: PimCursor): void {
  const { out, field } = cursor;
  cursor.printGroup(" group=");
  cursor.printUnicast(" src=", field.source);
  const route = cursor.window(8), metric = field.metric(route.u32(4));
  if (field.rpt((route.u32(0) & RP_TREE) !== 0)) out.text(" RPT");
  out.print` pref=${field.metricPref(route.u32(0) & ~RP_TREE)} metric=${metric}`;
}

function printCandidate(cursor: PimCursor): void {
  const { out, field } = cursor, count = field.prefixCount(cursor.u8());
  out.print` prefix-cnt=${count}`;
  out.print` prio=${field.priority(cursor.u8())}`;
  out.text(" holdtime=").text(cursor.holdTime());
  cursor.printUnicast(" RP=", field.rp);
  for (let index = 0; index < count && cursor.remaining > 0; index++) cursor.printGroup(` Group${index}=`);
}

function printElection(cursor: PimCursor, subtype: number): void {
  const { out, field } = cursor;
  cursor.printUnicast(`\n\t  ${ELECTION_TYPES.name(subtype)}, rpa=`, field.rp);
  printMetrics(cursor, "sender");
  if (subtype !== BACKOFF && subtype !== PASS) return;
  const role = subtype === BACKOFF ? "offer" : "new winner";
  cursor.printUnicast(`\n\t  ${role} addr=`, field.candidate);
  printMetrics(cursor, role);
  if (subtype === BACKOFF) out.print` interval ${field.backoffInterval(cursor.u16())}ms`;
}

function printMetrics(cursor: PimCursor, role: string): void {
  const { out, field } = cursor;
  out.print` ${role} pref=${field.metricPref(cursor.u32())}`;
  out.print` ${role} metric=${field.metric(cursor.u32())}`;
}
