/** MAC control: pause frames, and the multipoint control protocol of IEEE 802.3 clause 64. */

import { bitNames, type Bytes, type Emitter, type Fields, fields, protocol, valueNames } from "../../dissect/mod.ts";

const Opcode = { PAUSE: 1, GATE: 2, REPORT: 3, REQUEST: 4, REGISTER: 5, ACKNOWLEDGE: 6 } as const;
const HEADER_LENGTH = 6, GRANT_LENGTH = 6, GRANT_COUNT_MASK = 0x07, QUEUE_COUNT = 8;

const OPCODES = valueNames({
  [Opcode.PAUSE]: "Pause",
  [Opcode.GATE]: "Gate",
  [Opcode.REPORT]: "Report",
  [Opcode.REQUEST]: "Register Request",
  [Opcode.REGISTER]: "Register",
  [Opcode.ACKNOWLEDGE]: "Register ACK",
}, (opcode) => `Unknown (${opcode})`);
const GATE_FLAGS = bitNames([
  [0x08, "Discovery"],
  [0x10, "Force Grant #1"],
  [0x20, "Force Grant #2"],
  [0x40, "Force Grant #3"],
  [0x80, "Force Grant #4"],
], { none: "?" });
const QUEUES = bitNames(
  [[0x01, "Q0"], [0x02, "Q1"], [0x04, "Q2"], [0x08, "Q3"], [0x10, "Q4"], [0x20, "Q5"], [0x40, "Q6"], [0x80, "Q7"]],
  { none: "Unknown" },
);
// These three are codes, which tcpdump reads as masks.
const REQUEST_FLAGS = bitNames([[1, "Register"], [3, "De-Register"]], { none: "Reserved" });
const REGISTER_FLAGS = bitNames([[1, "Re-Register"], [2, "De-Register"], [3, "ACK"], [4, "NACK"]], {
  none: "Reserved",
});
const ACKNOWLEDGE_FLAGS = bitNames([[1, "ACK"]], { none: "Reserved" });

const FIELDS = fields({
  opcode: "uint",
  pauseTime: "uint",
  timestamp: "uint",
  flags: "uint",
  grantStart: "uint",
  grantLength: "uint",
  syncTime: "uint",
  queueBitmap: "uint",
  queueReport: "uint",
  pendingGrants: "uint",
  assignedPort: "uint",
});
type MpcpFields = Fields<typeof FIELDS>;

export const mpcp = protocol({
  name: "macc",
  title: "MAC control and multipoint control",
  label: "mpcp",
  fields: FIELDS,
}, (data, out, field) => {
  data.need(0, HEADER_LENGTH);
  const opcode = field.opcode(data.u16(0));
  out.print`MPCP, Opcode ${OPCODES.name(opcode)}`;
  if (opcode !== Opcode.PAUSE) out.print`, Timestamp ${field.timestamp(data.u32(2))} ticks`;
  else field.pauseTime(data.u16(2));
  out.print`, length ${data.length}`;
  if (out.verbosity === 0) return;
  if (OPCODES.has(opcode)) printBody(data.from(HEADER_LENGTH), out, field, opcode);
  else out.hexDump(data, "\n\t");
});

function printBody(body: Bytes, out: Emitter, field: MpcpFields, opcode: number): void {
  switch (opcode) {
    case Opcode.GATE:
      return printGate(body, out, field);
    case Opcode.REPORT:
      return printReport(body, out, field);
    case Opcode.REQUEST:
      body.need(0, 2);
      out.print`\n\tFlags [ ${REQUEST_FLAGS.list(field.flags(body.u8(0)))} ]`;
      return out.print`, Pending-Grants ${field.pendingGrants(body.u8(1))}`;
    case Opcode.REGISTER:
      body.need(0, 6);
      out.print`\n\tAssigned-Port ${field.assignedPort(body.u16(0))}`;
      out.print`, Flags [ ${REGISTER_FLAGS.list(field.flags(body.u8(2)))} ]`;
      out.print`\n\tSync-Time ${field.syncTime(body.u16(3))} ticks`;
      return out.print`, Echoed-Pending-Grants ${field.pendingGrants(body.u8(5))}`;
    case Opcode.ACKNOWLEDGE:
      body.need(0, 5);
      out.print`\n\tEchoed-Assigned-Port ${field.assignedPort(body.u16(1))}`;
      out.print`, Flags [ ${ACKNOWLEDGE_FLAGS.list(field.flags(body.u8(0)))} ]`;
      return out.print`\n\tEchoed-Sync-Time ${field.syncTime(body.u16(3))} ticks`;
  }
}

function printGate(body: Bytes, out: Emitter, field: MpcpFields): void {
  const flags = field.flags(body.u8(0)), count = flags & GRANT_COUNT_MASK;
  out.print`\n\tGrant Numbers ${count}, Flags [ ${GATE_FLAGS.list(flags)} ]`;
  let at = 1;
  for (let grant = 1; grant <= count; grant++, at += GRANT_LENGTH) {
    const start = field.grantStart(body.u32(at)), length = field.grantLength(body.u16(at + 4));
    out.print`\n\tGrant #${grant}, Start-Time ${start} ticks, duration ${length} ticks`;
  }
  out.print`\n\tSync-Time ${field.syncTime(body.u16(at))} ticks`;
}

function printReport(body: Bytes, out: Emitter, field: MpcpFields): void {
  const count = body.u8(0);
  out.print`\n\tTotal Queue-Sets ${count}`;
  // tcpdump numbers every set with the total, and leaves the last one out.
  for (let set = out.printing ? 1 : 0, at = 1; set < count; set++) {
    const bitmap = field.queueBitmap(body.u8(at++));
    out.print`\n\t  Queue-Set #${count}, Report-Bitmap [ ${QUEUES.list(bitmap)} ]`;
    for (let queue = 0; queue < QUEUE_COUNT; queue++) {
      if (!(bitmap >> queue & 1)) continue;
      out.print`\n\t    Q${queue + 1} Report, Duration ${field.queueReport(body.u16(at))} ticks`;
      at += 2;
    }
  }
}
