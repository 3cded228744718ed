/** Encapsulated remote switch port analysis, types I to III: draft-foschiano-erspan-03. */

import { type Bytes, type Emitter, type Fields, fields, protocol, valueNames } from "../../dissect/mod.ts";
import { ethernet } from "../link/ethernet.ts";

const TYPE_II_LENGTH = 8, TYPE_III_LENGTH = 12, SUBHEADER_LENGTH = 8;
const VLAN_MASK = 0x0fff, TRUNCATED_FRAME = 0x0400, SESSION_MASK = 0x03ff, INDEX_MASK = 0xfffff;
const EGRESS = 0x0008, HAS_SUBHEADER = 0x0001;
const Encapsulation = { ISL: 1, VLAN: 2, PRESERVED: 3 } as const;
const ETHERNET_FRAME = 0;

const INTEGRITY = valueNames({ 0: "Good/unknown", 1: "Short", 2: "Oversized", 3: "Bad" });
const FRAME_TYPES = valueNames({ [ETHERNET_FRAME]: "Ethernet", 2: "IP" }, (type) => `unknown ${type}`);

const FIELDS = fields({
  version: "uint",
  vlan: "uint",
  cos: "uint",
  encap: "uint",
  truncated: "bool",
  spanid: "uint",
  index: "uint",
  bso: "uint",
  timestamp: "uint",
  sgt: "uint",
  ft: "uint",
  hw: "uint",
  direction: "uint",
});
type ErspanFields = Fields<typeof FIELDS>;

/** The GRE header decides the type. */
export const erspan = protocol({
  name: "erspan",
  title: "Encapsulated remote switch port analysis",
  fields: FIELDS,
}, (data, out, field, type: 1 | 2 | 3) => {
  out.text("erspan");
  if (type === 1) return void out.text(" type1: ").dissect(ethernet, data);
  const version = field.version(data.u32(0) >>> 28);
  if (version !== type - 1) return out.invalid(` erspan-unknown-version-${version} (invalid)`);
  out.print` session ${field.spanid(data.u16(2) & SESSION_MASK)}`;
  (type === 2 ? dissectTypeTwo : dissectTypeThree)(data, out, field);
});

function dissectTypeTwo(data: Bytes, out: Emitter, field: ErspanFields): void {
  const vlan = field.vlan(data.u16(0) & VLAN_MASK), encapsulation = field.encap(data.u8(2) >> 3 & 0x3);
  if (encapsulation === Encapsulation.ISL) out.print` isl ${vlan}`;
  else if (encapsulation === Encapsulation.VLAN) out.print` vlan ${vlan}`;
  else if (encapsulation === Encapsulation.PRESERVED) out.text(" vlan preserved");
  printService(data, out, field);
  const index = field.index(data.u32(4) & INDEX_MASK);
  if (out.verbosity > 0) out.print` index ${index}`;
  out.text(": ").dissect(ethernet, data.from(TYPE_II_LENGTH));
}

function dissectTypeThree(data: Bytes, out: Emitter, field: ErspanFields): void {
  field.vlan(data.u16(0) & VLAN_MASK);
  out.print` bso ${INTEGRITY.name(field.bso(data.u8(2) >> 3 & 0x3))}`;
  printService(data, out, field);
  field.timestamp(data.u32(4));
  field.sgt(data.u16(8));
  const last = data.u16(10), frameType = field.ft(last >> 10 & 0x1f);
  field.hw(last >> 4 & 0x3f);
  field.direction(last & EGRESS ? 1 : 0);
  out.print` ft ${FRAME_TYPES.name(frameType)}: `;
  const frame = out.payload(data.from(TYPE_III_LENGTH + (last & HAS_SUBHEADER ? SUBHEADER_LENGTH : 0)));
  if (frameType === ETHERNET_FRAME) out.dissect(ethernet, frame);
  else out.text("Frame type unknown");
}

function printService(data: Bytes, out: Emitter, field: ErspanFields): void {
  if (out.verbosity === 0) return;
  out.print` cos ${field.cos(data.u8(2) >> 5)}`;
  if (field.truncated((data.u16(2) & TRUNCATED_FRAME) !== 0)) out.text(" truncated");
}
