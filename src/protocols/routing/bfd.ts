/** Bidirectional forwarding detection: RFC 5880, with RFC 5883 (multihop), RFC 7130 (LAG) and RFC 7880 (seamless). */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  protocol,
  type Segment,
  spacePadded,
  valueNames,
} from "../../dissect/mod.ts";
import { printCountedText } from "../common/partial_text.ts";

const BfdPort = { CONTROL: 3784, ECHO: 3785, MULTIHOP: 4784, LAG: 6784, SEAMLESS: 7784 } as const;
const HEADER_LENGTH = 24, AUTHENTICATION_HEADER_LENGTH = 3, DIGEST_OFFSET = 8;
const AUTHENTICATED = 0x04, SIMPLE_PASSWORD = 1;
const MAX_PASSWORD_LENGTH = 16, MD5_LENGTH = 16, SHA1_LENGTH = 20;

const KINDS = valueNames(
  { [BfdPort.CONTROL]: "Control", [BfdPort.MULTIHOP]: "Multihop", [BfdPort.LAG]: "Lag" },
  "S-BFD",
);
const STATES = valueNames({ 0: "AdminDown", 1: "Down", 2: "Init", 3: "Up" });
// deno-fmt-ignore
const DIAGNOSTICS = valueNames({
  0: "No Diagnostic", 1: "Control Detection Time Expired", 2: "Echo Function Failed",
  3: "Neighbor Signaled Session Down", 4: "Forwarding Plane Reset", 5: "Path Down", 6: "Concatenated Path Down",
  7: "Administratively Down", 8: "Reverse Concatenated Path Down",
}, "unknown");
const SHARED_FLAGS = [[0x20, "Poll"], [0x10, "Final"], [0x08, "Control Plane Independent"], [
  AUTHENTICATED,
  "Authentication Present",
]] as const;
const V0_FLAGS = bitNames([[0x80, "I Hear You"], [0x40, "Demand"], ...SHARED_FLAGS, [0x02, "Reserved"], [
  0x01,
  "Reserved",
]]);
const V1_FLAGS = bitNames([...SHARED_FLAGS, [0x02, "Demand"], [0x01, "Multipoint"]]);
// deno-fmt-ignore
const AUTHENTICATIONS = valueNames({
  [SIMPLE_PASSWORD]: "Simple Password", 2: "Keyed MD5", 3: "Meticulous Keyed MD5", 4: "Keyed SHA1",
  5: "Meticulous Keyed SHA1",
});
const DIGEST_LENGTHS: Readonly<Record<number, number>> = {
  2: MD5_LENGTH,
  3: MD5_LENGTH,
  4: SHA1_LENGTH,
  5: SHA1_LENGTH,
};

const FIELDS = fields({
  version: "uint",
  diag: ["uint", DIAGNOSTICS],
  sta: "uint",
  flags: "uint",
  detectTimeMultiplier: "uint",
  messageLength: "uint",
  myDiscriminator: "uint",
  yourDiscriminator: "uint",
  desiredMinTxInterval: "uint",
  requiredMinRxInterval: "uint",
  requiredMinEchoInterval: "uint",
  authType: ["uint", "auth.type"],
  authLength: ["uint", "auth.len"],
  key: ["uint", "auth.key"],
  password: ["string", "auth.password"],
  sequence: ["uint", "auth.seq_num"],
  checksum: "bytes",
});
type BfdFields = Fields<typeof FIELDS>;

export const bfd = protocol(
  { name: "bfd", title: "Bidirectional forwarding detection", carries: "nothing", fields: FIELDS },
  (data, out, field, { destinationPort }: Segment) => {
    data.need(0, HEADER_LENGTH);
    const version = field.version(data.u8(0) >> 5);
    if (version > 1) return printOpaque(data, out, `BFDv${version}, Control`);
    const flags = data.u8(1);
    const summary = version === 0
      ? `Control, Flags: [${V0_FLAGS.list(field.flags(flags))}]`
      : `${KINDS.name(destinationPort)}, State ${STATES.name(field.sta(flags >> 6))}, Flags: [${
        V1_FLAGS.list(field.flags(flags & 0x3f))
      }]`;
    if (out.verbosity === 0) return out.print`BFDv${version}, ${summary}, length: ${data.length}`;
    out.print`BFDv${version}, length: ${data.length}\n\t${summary}`;
    printSession(data, out, field);
    if (flags & AUTHENTICATED) printAuthentication(data.from(HEADER_LENGTH), out, field);
  },
);

/** Only the sender knows what is in an echo packet. */
export const bfdEcho = protocol(
  { name: "bfd_echo", title: "BFD echo", label: "bfd", carries: "nothing", fields: { packet: "bytes" } },
  (data, out, field) => {
    field.packet(data.capturedBytes());
    printOpaque(data, out, "BFD, Echo");
  },
);

function printOpaque(data: Bytes, out: Emitter, kind: string): void {
  out.print`${kind}, length: ${data.length}`;
  if (out.verbosity > 0) out.hexDump(data, "\n\t");
}

function printSession(data: Bytes, out: Emitter, field: BfdFields): void {
  const diagnostic = field.diag(data.u8(0) & 0x1f), multiplier = field.detectTimeMultiplier(data.u8(2));
  const interval = field.desiredMinTxInterval(data.u32(12));
  out.print`, Diagnostic: ${DIAGNOSTICS.name(diagnostic)} (0x${hex(diagnostic, 2)})`;
  out.print`\n\tDetection Timer Multiplier: ${multiplier} (${
    Math.floor((multiplier * interval >>> 0) / 1000)
  } ms Detection time)`;
  out.print`, BFD Length: ${field.messageLength(data.u8(3))}`;
  out.print`\n\tMy Discriminator: 0x${hex(field.myDiscriminator(data.u32(4)), 8)}`;
  out.print`, Your Discriminator: 0x${hex(field.yourDiscriminator(data.u32(8)), 8)}`;
  out.print`\n\t  Desired min Tx Interval:    ${milliseconds(interval)} ms`;
  out.print`\n\t  Required min Rx Interval:   ${milliseconds(field.requiredMinRxInterval(data.u32(16)))} ms`;
  out.print`\n\t  Required min Echo Interval: ${milliseconds(field.requiredMinEchoInterval(data.u32(20)))} ms`;
}

function milliseconds(microseconds: number): string {
  return spacePadded(Math.floor(microseconds / 1000), 4);
}

function printAuthentication(data: Bytes, out: Emitter, field: BfdFields): void {
  data.need(0, AUTHENTICATION_HEADER_LENGTH + 1);
  const type = field.authType(data.u8(0)), length = field.authLength(data.u8(1));
  out.print`\n\tAuthentication: ${AUTHENTICATIONS.name(type)} (${type}), length: ${length}`;
  out.print`\n\t  Auth Key ID: ${field.key(data.u8(2))}`;
  const digestLength: number | undefined = DIGEST_LENGTHS[type];
  if (type === SIMPLE_PASSWORD) {
    const password = data.slice(AUTHENTICATION_HEADER_LENGTH, length - AUTHENTICATION_HEADER_LENGTH);
    if (password.length < 1 || password.length > MAX_PASSWORD_LENGTH) return out.invalid(`[invalid length ${length}]`);
    printCountedText(password, out.text(", Password: "), field.password);
  } else if (digestLength !== undefined) {
    if (length !== DIGEST_OFFSET + digestLength) return out.invalid(`[invalid length ${length}]`);
    out.print`, Sequence Number: 0x${hex(field.sequence(data.u32(4)), 8)}`;
    const digest = field.checksum(data.array(DIGEST_OFFSET, digestLength));
    out.print`\n\t  ${digestLength === MD5_LENGTH ? "Digest" : "Hash"}: ${hexBytes(digest)}`;
  }
}
