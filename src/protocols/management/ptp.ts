/** The precision time protocol: IEEE 1588-2008. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";

const HEADER_LENGTH = 34, TIMESTAMP_LENGTH = 10, PORT_IDENTITY_LENGTH = 10;
const NIBBLE = 0x0f, VERSION_1_COMPATIBLE = 0x10;
// deno-fmt-ignore
const Type = {
  SYNC: 0, DELAY_REQUEST: 1, PEER_DELAY_REQUEST: 2, PEER_DELAY_RESPONSE: 3, FOLLOW_UP: 8, DELAY_RESPONSE: 9,
  PEER_DELAY_FOLLOW_UP: 10, ANNOUNCE: 11, SIGNALLING: 12, MANAGEMENT: 13,
} as const;

const TYPES = valueNames({
  [Type.SYNC]: "sync msg",
  [Type.DELAY_REQUEST]: "delay req msg",
  [Type.PEER_DELAY_REQUEST]: "peer delay req msg",
  [Type.PEER_DELAY_RESPONSE]: "peer delay resp msg",
  [Type.FOLLOW_UP]: "follow up msg",
  [Type.DELAY_RESPONSE]: "delay resp msg",
  [Type.PEER_DELAY_FOLLOW_UP]: "pdelay resp fup msg",
  [Type.ANNOUNCE]: "announce msg",
  [Type.SIGNALLING]: "signalling msg",
  [Type.MANAGEMENT]: "management msg",
}, "Reserved");
const CONTROLS = valueNames(["Sync", "Delay_Req", "Follow_Up", "Delay_Resp", "Management", "Other"], "Reserved");
// deno-fmt-ignore
const FLAGS = bitNames([
  [0x0001, "l1 61"], [0x0002, "l1 59"], [0x0004, "utc reasonable"], [0x0008, "timescale"], [0x0010, "time tracable"],
  [0x0020, "frequency tracable"], [0x0100, "alternate master"], [0x0200, "two step"], [0x0400, "unicast"],
  [0x1000, "profile specific 1"], [0x2000, "profile specific 2"], [0x4000, "security mask"], [0x18c0, "unknown"],
]);

const FIELDS = fields({
  transport: ["uint", "v2.majorsdoid"],
  type: ["uint", "v2.messagetype"],
  version: ["uint", "v2.versionptp"],
  minorVersion: ["uint", "v2.minorversionptp"],
  length: ["uint", "v2.messagelength"],
  domain: ["uint", "v2.domainnumber"],
  minorDomain: ["uint", "v2.minorsdoid"],
  flags: ["uint", "v2.flags"],
  correction: ["uint", "v2.correction.ns"],
  correctionFraction: ["uint", "v2.correction.fraction"],
  typeSpecific: ["uint", "v2.messagetypespecific"],
  clock: ["bigint", "v2.clockidentity"],
  port: ["uint", "v2.sourceportid"],
  sequence: ["uint", "v2.sequenceid"],
  control: ["uint", "v2.controlfield"],
  period: ["int", "v2.logmessageperiod"],
  seconds: ["uint", "v2.timestamp.seconds"],
  nanoseconds: ["uint", "v2.timestamp.nanoseconds"],
  peerClock: ["bigint", "v2.peer.clockidentity"],
  peerPort: ["uint", "v2.peer.portid"],
  utcOffset: ["uint", "v2.an.origincurrentutcoffset"],
  priority1: ["uint", "v2.an.priority1"],
  priority2: ["uint", "v2.an.priority2"],
  clockClass: ["uint", "v2.an.grandmasterclockclass"],
  accuracy: ["uint", "v2.an.grandmasterclockaccuracy"],
  variance: ["uint", "v2.an.grandmasterclockvariance"],
  grandmaster: ["bigint", "v2.an.grandmasterclockidentity"],
  steps: ["uint", "v2.an.localstepsremoved"],
  timeSource: ["uint", "v2.timesource"],
  startingHops: ["uint", "v2.mm.startingboundaryhops"],
  hops: ["uint", "v2.mm.boundaryhops"],
  action: ["uint", "v2.mm.action"],
});
type PtpFields = Fields<typeof FIELDS>;

export const ptp = protocol({
  name: "ptp",
  title: "Precision time protocol",
  carries: "nothing",
  fields: FIELDS,
}, (data, out, field) => {
  if (data.length < HEADER_LENGTH) return out.invalid(` [length ${data.length} < ${HEADER_LENGTH}] (invalid)`);
  const versions = data.u8(1), version = field.version(versions & NIBBLE);
  out.print`PTPv${versions}`;
  if (versions === 1) out.text(" (not implemented)");
  // tcpdump takes the minor version of IEEE 1588-2019 for part of the major one, and stops.
  if ((out.recording ? version : versions) !== 2) return;
  field.minorVersion(versions >> 4);
  dissectBody(data.from(HEADER_LENGTH), out, field, dissectHeader(data, out, field));
});

/** Gives the message's type. */
function dissectHeader(data: Bytes, out: Emitter, field: PtpFields): number {
  const first = data.u8(0), type = field.type(first & NIBBLE);
  field.transport(first >> 4);
  out.print`, v1 compat : ${first & VERSION_1_COMPATIBLE ? "yes" : "no"}, msg type : ${TYPES.name(type)}`;
  out.print`, length : ${field.length(data.u16(2))}`;
  out.print`, domain : ${field.domain(data.u8(4))}, reserved1 : ${field.minorDomain(data.u8(5))}`;
  out.print`, Flags [${FLAGS.list(field.flags(data.u16(6)))}]`;
  out.print`, NS correction : ${field.correction(u48(data, 8))}`;
  out.print`, sub NS correction : ${field.correctionFraction(data.u16(14))}`;
  out.print`, reserved2 : ${field.typeSpecific(data.u32(16))}`;
  out.print`, clock identity : 0x${hex(field.clock(data.u64(20)))}`;
  out.print`, port id : ${field.port(data.u16(28))}`;
  out.print`, seq id : ${field.sequence(data.u16(30))}`;
  out.print`, control : ${field.control(data.u8(32))} (${CONTROLS.name(data.u8(32))})`;
  out.print`, log message interval : ${field.period(data.i8(33)) & 0xff}`;
  return type;
}

function dissectBody(body: Bytes, out: Emitter, field: PtpFields, type: number): void {
  switch (type) {
    case Type.SYNC:
    case Type.DELAY_REQUEST:
      return printTimestamp(body, out, field, "originTimeStamp");
    case Type.FOLLOW_UP:
      return printTimestamp(body, out, field, "preciseOriginTimeStamp");
    case Type.PEER_DELAY_REQUEST:
    case Type.PEER_DELAY_FOLLOW_UP:
      printTimestamp(body, out, field, "preciseOriginTimeStamp");
      return printPortIdentity(body.from(TIMESTAMP_LENGTH), out, field);
    case Type.DELAY_RESPONSE:
    case Type.PEER_DELAY_RESPONSE:
      printTimestamp(body, out, field, "receiveTimeStamp");
      return printPortIdentity(body.from(TIMESTAMP_LENGTH), out, field);
    case Type.ANNOUNCE:
      printTimestamp(body, out, field, "originTimeStamp", "");
      return dissectAnnouncement(body.from(TIMESTAMP_LENGTH), out, field);
    case Type.SIGNALLING:
      return printPortIdentity(body, out, field);
    case Type.MANAGEMENT:
      return dissectManagement(body, out, field);
  }
}

function printTimestamp(data: Bytes, out: Emitter, field: PtpFields, name: string, separator: string = ","): void {
  out.print`, ${name} :`;
  out.print` ${field.seconds(u48(data, 0))} seconds${separator}`;
  out.print` ${field.nanoseconds(data.u32(6))} nanoseconds`;
}

function printPortIdentity(data: Bytes, out: Emitter, field: PtpFields): void {
  out.print`, port identity : 0x${hex(field.peerClock(data.u64(0)))}`;
  out.print`, port id : ${field.peerPort(data.u16(8))}`;
}

function dissectAnnouncement(data: Bytes, out: Emitter, field: PtpFields): void {
  out.print`, origin cur utc :${field.utcOffset(data.u16(0))}`;
  out.print`, rsvd : ${data.u8(2)}`;
  out.print`, gm priority_1 : ${field.priority1(data.u8(3))}`;
  out.print`, gm clock class : ${field.clockClass(data.u8(4))}`;
  out.print`, gm clock accuracy : ${field.accuracy(data.u8(5))}`;
  out.print`, gm clock variance : ${field.variance(data.u16(6))}`;
  out.print`, gm priority_2 : ${field.priority2(data.u8(8))}`;
  out.print`, gm clock id : 0x${hex(field.grandmaster(data.u64(9)))}`;
  out.print`, steps removed : ${field.steps(data.u16(17))}`;
  out.print`, time source : 0x${hex(field.timeSource(data.u8(19)))}`;
}

function dissectManagement(body: Bytes, out: Emitter, field: PtpFields): void {
  printPortIdentity(body, out, field);
  // tcpdump shows the target's first byte for all four of these.
  const shown = body.u8(0);
  out.print`, , start boundary hops  ${shown}, , boundary hops  ${shown}`;
  out.print`, , flags  0x${hex(shown)}, , reserved  0x${hex(shown)}`;
  if (!out.recording) return;
  field.startingHops(body.u8(PORT_IDENTITY_LENGTH));
  field.hops(body.u8(PORT_IDENTITY_LENGTH + 1));
  field.action(body.u8(PORT_IDENTITY_LENGTH + 2) & NIBBLE);
}

function u48(data: Bytes, offset: number): number {
  return data.u16(offset) * 2 ** 32 + data.u32(offset + 2);
}
