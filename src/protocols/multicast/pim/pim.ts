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
import { FIELDS, Reader } from "./reader.ts";

export const PIM_PROTOCOL = 103;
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
    printBody(new Reader(data.from(HEADER_LENGTH), out, field, addressSize), type, subtype);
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

function printBody(reader: Reader, type: number, subtype: number): void {
  const { out, field } = reader;
  switch (type) {
    case HELLO:
      return printHello(reader);
    case REGISTER:
      return printRegister(reader);
    case REGISTER_STOP:
      reader.printGroup(" group=");
      return reader.printUnicast(" source=", field.source);
    case JOIN_PRUNE:
    case GRAFT:
    case GRAFT_ACK:
      return printJoinPrune(reader, type);
    case BOOTSTRAP:
      return printBootstrap(reader);
    case ASSERT:
      return printAssert(reader);
    case CANDIDATE_RP:
      return printCandidate(reader);
    case PRUNE_REFRESH:
      reader.printUnicast(" src=", field.source);
      reader.printGroup(" grp=");
      reader.printUnicast(" forwarder=", field.originator);
      return out.text(" TUNR ").print`${reader.holdTime()}`;
    case ELECTION:
      return printElection(reader, field.electionType(subtype));
    default:
      out.print` [type ${type}]`;
  }
}

function printRegister(reader: Reader): void {
  const { out, field } = reader;
  out.print`, Flags [ ${REGISTER_FLAGS.name(field.registerFlag(reader.take(4).u32(0)))} ]\n\t`;
  const packet = reader.rest;
  if (packet.length === 0) return;
  const version = packet.u8(0) >> 4;
  if (version === 4 || version === 6) out.dissect(version === 4 ? ipv4 : ipv6, packet);
  else if (version === 0) out.print`IP-Null-header ${field.source(packet.ipv4(12))} > ${field.group(packet.ipv4(16))}`;
  else out.print`IP ver ${version}`;
}

function printJoinPrune(reader: Reader, type: number): void {
  const { out, field } = reader;
  if (type !== GRAFT_ACK) reader.printUnicast(", upstream-neighbor: ", field.upstreamNeighbor);
  const header = reader.take(4), holdTime = header.u16(2), count = field.numgroups(header.u8(1));
  out.print`\n\t  ${count} group(s)`;
  if (type !== GRAFT_ACK) {
    out.print`, holdtime: ${field.holdtime(holdTime) === FOREVER ? "infinite" : duration(holdTime)}`;
  }
  for (let number = 1; number <= count; number++) field.groupSet(() => printJoinedGroup(reader, number));
}

function printJoinedGroup(reader: Reader, number: number): void {
  const { out, field } = reader;
  reader.printGroup(`\n\t    group #${number}: `);
  const counts = reader.take(4), joined = field.numjoins(counts.u16(0)), pruned = field.numprunes(counts.u16(2));
  out.print`, joined sources: ${joined}, pruned sources: ${pruned}`;
  for (let index = 1; index <= joined; index++) reader.printSource(`\n\t      joined source #${index}: `, field.joinIp);
  for (let index = 1; index <= pruned; index++) {
    reader.printSource(`\n\t      pruned source #${index}: `, field.pruneIp);
  }
}

function printBootstrap(reader: Reader): void {
  const { out, field } = reader;
  out.print` tag=${hex(field.fragmentTag(reader.take(2).u16(0)))}`;
  out.print` hashmlen=${field.hashMaskLen(reader.take(1).u8(0))}`;
  reader.rest.need(0, 2);
  out.print` BSRprio=${field.bsrPriority(reader.take(1).u8(0))}`;
  reader.printUnicast(" BSR=", field.bsr);
  for (let index = 0; reader.remaining > 0; index++) field.groupSet(() => printRpSet(reader, index));
}

function printRpSet(reader: Reader, number: number): void {
  const { out, field } = reader;
  reader.printGroup(` (group${number}: `);
  out.print` RPcnt=${field.rpCount(reader.take(1).u8(0))}`;
  const count = field.frpCount(reader.take(3).u8(0));
  out.print` FRPcnt=${count}`;
  for (let index = 0; index < count && reader.remaining > 0; index++) {
    reader.printUnicast(` RP${index}=`, field.rp);
    out.text(",holdtime=").text(reader.holdTime());
    out.print`,prio=${field.priority(reader.take(2).u8(0))}`;
  }
  out.text(")");
}

function printAssert(reader: Reader): void {
  const { out, field } = reader;
  reader.printGroup(" group=");
  reader.printUnicast(" src=", field.source);
  const route = reader.take(8), metric = field.metric(route.u32(4));
  if (field.rpt((route.u32(0) & RP_TREE) !== 0)) out.text(" RPT");
  out.print` pref=${field.metricPref(route.u32(0) & ~RP_TREE)} metric=${metric}`;
}

function printCandidate(reader: Reader): void {
  const { out, field } = reader, count = field.prefixCount(reader.take(1).u8(0));
  out.print` prefix-cnt=${count}`;
  out.print` prio=${field.priority(reader.take(1).u8(0))}`;
  out.text(" holdtime=").text(reader.holdTime());
  reader.printUnicast(" RP=", field.rp);
  for (let index = 0; index < count && reader.remaining > 0; index++) reader.printGroup(` Group${index}=`);
}

function printElection(reader: Reader, subtype: number): void {
  const { out, field } = reader;
  reader.printUnicast(`\n\t  ${ELECTION_TYPES.name(subtype)}, rpa=`, field.rp);
  printMetrics(reader, "sender");
  if (subtype !== BACKOFF && subtype !== PASS) return;
  const role = subtype === BACKOFF ? "offer" : "new winner";
  reader.printUnicast(`\n\t  ${role} addr=`, field.candidate);
  printMetrics(reader, role);
  if (subtype === BACKOFF) out.print` interval ${field.backoffInterval(reader.take(2).u16(0))}ms`;
}

function printMetrics(reader: Reader, role: string): void {
  const { out, field } = reader;
  out.print` ${role} pref=${field.metricPref(reader.take(4).u32(0))}`;
  out.print` ${role} metric=${field.metric(reader.take(4).u32(0))}`;
}
