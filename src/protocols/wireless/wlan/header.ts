/** The MAC header of IEEE 802.11 frames: IEEE 802.11-2016 clauses 9.2 and 9.3. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  type MacAddress,
  valueNames,
} from "../../../dissect/mod.ts";

export const FrameType = { MANAGEMENT: 0, CONTROL: 1, DATA: 2 } as const;
export const Flag = { TO_DS: 0x01, FROM_DS: 0x02, RETRY: 0x08, PROTECTED: 0x40, ORDER: 0x80 } as const;
/** The bits of a data frame's subtype. */
export const DataSubtype = { POLLING: 0x3, NO_DATA: 0x4, QOS: 0x8 } as const;

const BASIC_HEADER_LENGTH = 24;
const DISTRIBUTION_MASK = Flag.TO_DS | Flag.FROM_DS;
const ADDRESS_OFFSETS = [4, 10, 16, 24];
const MAC_LENGTH = 6, QOS_LENGTH = 2, MESH_FIXED_LENGTH = 6, MESH_ADDRESS_MASK = 0x03;
const BLOCK_ACK_REQUEST = 8, PS_POLL = 10;

const FLAG_NAMES = bitNames([
  [0x20, "More Data "],
  [0x04, "More Fragments "],
  [0x10, "Pwr Mgmt "],
  [Flag.RETRY, "Retry "],
  [Flag.ORDER, "Strictly Ordered "],
  [Flag.PROTECTED, "Protected "],
], { none: "", separator: "" });
const POLLING_NAMES = valueNames({ 1: "Ack", 2: "Poll", 3: "Ack/Poll" }, "");

export const HEADER_FIELDS = fields({
  type: ["uint", "fc.type"],
  subtype: ["uint", "fc.subtype"],
  typeSubtype: ["uint", "fc.type_subtype"],
  flags: "uint",
  retry: ["bool", "fc.retry"],
  protected: ["bool", "fc.protected"],
  duration: "uint",
  aid: "uint",
  ra: "mac",
  ta: "mac",
  da: "mac",
  sa: "mac",
  bssid: "mac",
  seq: "uint",
  frag: "uint",
  qos: "uint",
  blockAckControl: ["uint", "ba.control"],
  blockAckSequence: ["uint", "fixed.ssc"],
  meshExtension: ["uint", "fixed.mesh_flags"],
  meshTtl: ["uint", "fixed.mesh_ttl"],
  meshSequence: ["uint", "fixed.mesh_sequence"],
  meshAddress: ["mac", "fixed.mesh_addr"],
});

type Field = Fields<typeof HEADER_FIELDS>;
type Role = "ra" | "ta" | "da" | "sa" | "bssid";

export interface FrameControl {
  readonly type: number;
  readonly subtype: number;
  readonly flags: number;
}

interface ControlFormat {
  readonly name: string;
  readonly length: number;
  readonly roles: readonly Role[];
  /** The address that is shown even without `-e`. */
  readonly shown?: Role;
}

const CONTROL_FORMATS: Readonly<Record<number, ControlFormat | undefined>> = {
  7: { name: "Control Wrapper", length: 16, roles: [] },
  [BLOCK_ACK_REQUEST]: { name: "BAR", length: 20, roles: ["ra", "ta"] },
  9: { name: "BA", length: 10, roles: ["ra"], shown: "ra" },
  [PS_POLL]: { name: "Power Save-Poll", length: 16, roles: ["bssid", "ta"] },
  11: { name: "Request-To-Send", length: 16, roles: ["ra", "ta"], shown: "ta" },
  12: { name: "Clear-To-Send", length: 10, roles: ["ra"], shown: "ra" },
  13: { name: "Acknowledgment", length: 10, roles: ["ra"], shown: "ra" },
  14: { name: "CF-End", length: 16, roles: ["ra", "bssid"], shown: "ra" },
  15: { name: "CF-End+CF-Ack", length: 16, roles: ["ra", "bssid"], shown: "ra" },
};

/** What a data frame's addresses are, by its To DS and From DS bits: table 9-26. */
const DATA_ROLES: readonly (readonly Role[])[] = [
  ["da", "sa", "bssid"],
  ["bssid", "sa", "da"],
  ["da", "bssid", "sa"],
  ["ra", "ta", "da", "sa"],
];
const MANAGEMENT_ROLES = DATA_ROLES[0], MANAGEMENT_PRINT_ORDER: readonly Role[] = ["bssid", "da", "sa"];

export function isQosData({ type, subtype }: FrameControl): boolean {
  return type === FrameType.DATA && (subtype & DataSubtype.QOS) !== 0;
}

/** Undefined for a kind of frame that is not known. */
export function headerLength(control: FrameControl): number | undefined {
  if (control.type === FrameType.MANAGEMENT) return BASIC_HEADER_LENGTH;
  if (control.type === FrameType.CONTROL) return CONTROL_FORMATS[control.subtype]?.length;
  if (control.type !== FrameType.DATA) return undefined;
  const hasFourthAddress = (control.flags & DISTRIBUTION_MASK) === DISTRIBUTION_MASK;
  return BASIC_HEADER_LENGTH + (hasFourthAddress ? MAC_LENGTH : 0) + (isQosData(control) ? QOS_LENGTH : 0);
}

/** The mesh control field at `offset`: clause 9.2.4.7.3. With a reserved flag set, it is taken to be something else. */
export function meshControlAt(data: Bytes, offset: number): Bytes | undefined {
  if (data.u8(offset) & ~MESH_ADDRESS_MASK) return undefined;
  return data.slice(offset, MESH_FIXED_LENGTH + MAC_LENGTH * (data.u8(offset) & MESH_ADDRESS_MASK));
}

function rolesOf({ type, subtype, flags }: FrameControl): readonly Role[] {
  if (type === FrameType.CONTROL) return CONTROL_FORMATS[subtype]?.roles ?? [];
  return type === FrameType.DATA ? DATA_ROLES[flags & DISTRIBUTION_MASK] : MANAGEMENT_ROLES;
}

export function addressOf(data: Bytes, control: FrameControl, role: Role): MacAddress {
  return data.mac(ADDRESS_OFFSETS[rolesOf(control).indexOf(role)]);
}

function isPsPoll({ type, subtype }: FrameControl): boolean {
  return type === FrameType.CONTROL && subtype === PS_POLL;
}

export function recordHeader(data: Bytes, field: Field, control: FrameControl): void {
  const roles = rolesOf(control);
  if (!isPsPoll(control)) field.duration(data.u16le(2));
  for (const role of roles) field[role](addressOf(data, control, role));
  if (!roles.includes("ra")) field.ra(data.mac(ADDRESS_OFFSETS[0]));
  if (control.type === FrameType.CONTROL) return;
  if (!roles.includes("ta")) field.ta(data.mac(ADDRESS_OFFSETS[1]));
  field.seq(data.u16le(22) >> 4);
  field.frag(data.u8(22) & 0x0f);
  if (isQosData(control)) field.qos(data.u16le(BASIC_HEADER_LENGTH + (roles.length - 3) * MAC_LENGTH));
}

/** What `-e` shows. */
export function printHeader(data: Bytes, out: Emitter, field: Field, control: FrameControl, mesh?: Bytes): void {
  const { type, subtype, flags } = control;
  if (out.verbosity > 0) {
    out.text(FLAG_NAMES.list(flags));
    if (!isPsPoll(control)) out.print`${data.u16le(2)}us `;
  }
  if (mesh !== undefined) printMeshControl(mesh, out, field);
  if (type === FrameType.CONTROL && subtype === BLOCK_ACK_REQUEST) return printBlockAckRequest(data, out, field);
  if (type === FrameType.DATA && subtype & (DataSubtype.POLLING | DataSubtype.QOS)) {
    out.print`CF ${POLLING_NAMES.name(subtype & DataSubtype.POLLING)}${isQosData(control) ? "+QoS" : ""} `;
  }
  for (const role of type === FrameType.MANAGEMENT ? MANAGEMENT_PRINT_ORDER : rolesOf(control)) {
    out.print`${role.toUpperCase()}:${addressOf(data, control, role)} `;
  }
}

function printMeshControl(mesh: Bytes, out: Emitter, field: Field): void {
  const count = field.meshExtension(mesh.u8(0)) & MESH_ADDRESS_MASK;
  out.print`MeshData (AE ${count} TTL ${field.meshTtl(mesh.u8(1))} seq ${field.meshSequence(mesh.u32le(2))}`;
  for (let index = 0; index < count; index++) {
    out.print` A${4 + index}:${field.meshAddress(mesh.mac(MESH_FIXED_LENGTH + index * MAC_LENGTH))}`;
  }
  out.text(") ");
}

function printBlockAckRequest(data: Bytes, out: Emitter, field: Field): void {
  out.print` RA:${data.mac(4)} TA:${data.mac(10)} CTL(${hex(field.blockAckControl(data.u16le(16)))})`;
  out.print` SEQ(${field.blockAckSequence(data.u16le(18))}) `;
}

/** A control frame is all header. */
export function printControlFrame(data: Bytes, out: Emitter, field: Field, control: FrameControl): void {
  const { name = "", shown } = CONTROL_FORMATS[control.subtype] ?? {};
  out.text(name);
  if (isPsPoll(control)) out.print` AID(${hex(field.aid(data.u16le(2)))})`;
  else if (out.options.linkHeaders || out.recording) return;
  else if (control.subtype === BLOCK_ACK_REQUEST) printBlockAckRequest(data, out, field);
  else if (shown !== undefined) out.print` ${shown.toUpperCase()}:${addressOf(data, control, shown)} `;
}
