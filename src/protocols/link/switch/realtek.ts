/** Realtek's switch protocols, of which remote control (RRCP) is decoded: EtherType 0x8899. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  type Frame,
  hex,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";

const REMOTE_CONTROL = 0x01, REPLY = 0x80;
const HELLO = 0, GET = 1, SET = 2;

const OPCODES = valueNames(
  { [HELLO]: "hello", [GET]: "get", [SET]: "set" },
  (op) => `unknown opcode (0x${hex(op, 2)})`,
);
/** Two tags are told by their first four bits alone. */
const SHORT_TAGS = valueNames({ 0x9: "Realtek RTL8306 4-byte DSA tag", 0xa: "Realtek RTL8366RB 4-byte DSA tag" });
const PROTOCOLS = valueNames(
  { 0x02: "REP", 0x03: "RLDP", 0x04: "Realtek 8-byte DSA tag", 0x23: "RLDP" },
  (type) => SHORT_TAGS.get(type >> 4) ?? `Realtek unknown type 0x${hex(type, 2)}`,
);

const FIELDS = fields({
  protocol: "uint",
  reply: "bool",
  opcode: "uint",
  authkey: "uint",
  regaddr: "uint",
  regdata: "uint",
  cookie: "bytes",
  downlinkPort: "uint",
  uplinkPort: "uint",
  uplinkMac: "mac",
  chipId: "uint",
  vendorId: "uint",
});

export const realtek = protocol({
  name: "rrcp",
  title: "Realtek switch protocols",
  label: "rtl",
  fields: FIELDS,
}, (data, out, field, { source, destination }: Frame) => {
  if (source && destination) out.print`${source} > ${destination}, `;
  const type = field.protocol(data.u8(0));
  if (type === REMOTE_CONTROL) printRemoteControl(data, out, field);
  else out.text(PROTOCOLS.name(type));
});

function printRemoteControl(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): void {
  out.label = "rrcp";
  const isReply = field.reply((data.u8(1) & REPLY) !== 0), opcode = field.opcode(data.u8(1) & ~REPLY);
  const isRegister = opcode === GET || opcode === SET;
  out.print`RRCP ${isReply ? "reply" : "query"}: ${OPCODES.name(opcode)}`;
  if (isRegister) {
    out.print` addr=0x${hex(field.regaddr(data.u16le(4)), 4)}, data=0x${hex(field.regdata(data.u32le(6)), 8)}`;
  }
  out.print`, auth=0x${hex(field.authkey(data.u16(2)), 4)}`;
  if (isRegister) {
    field.cookie(data.array(10, 8));
    out.print`, cookie=0x${hex(data.u32(14), 8)}${hex(data.u32(10), 8)} `;
  } else if (opcode === HELLO && isReply) {
    const vendor = field.vendorId(data.u32(14)), chip = field.chipId(data.u16(12));
    out.print` downlink_port=${field.downlinkPort(data.u8(4))}, uplink_port=${field.uplinkPort(data.u8(5))}`;
    out.print`, uplink_mac=${field.uplinkMac(data.mac(6))}, vendor_id=${hex(vendor, 8)} ,chip_id=${hex(chip, 4)} `;
  }
}
