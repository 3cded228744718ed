/** Multi-part ICMP messages: RFC 4884, with MPLS stacks (RFC 4950) and interface information (RFC 5837). */

import { type Bytes, checksum, type Emitter, type Fields, fields, hex, valueNames } from "../../../dissect/mod.ts";

const VERSION = 2, HEADER_LENGTH = 4, OBJECT_HEADER_LENGTH = 4;
const MPLS_STACK = 1, INTERFACE_INFORMATION = 2, INCOMING_STACK = 1;
const BOTTOM_OF_STACK = 0x100;
const HAS_INDEX = 0x08, HAS_ADDRESS = 0x04, HAS_NAME = 0x02, HAS_MTU = 0x01, IPV4_FAMILY = 1;

const CLASS_NAMES = valueNames({
  [MPLS_STACK]: "MPLS Stack Entry",
  [INTERFACE_INFORMATION]: "Interface Identification",
}, "unknown");

export const EXTENSION_FIELDS = fields({
  extensionVersion: ["uint", "ext.version"],
  extensionChecksum: ["uint", "ext.checksum"],
  object: ["group", "ext"],
  objectLength: ["uint", "ext.length"],
  objectClass: ["uint", "ext.class"],
  objectType: ["uint", "ext.ctype"],
  objectData: ["bytes", "ext.data"],
  label: ["uint", "mpls.label"],
  trafficClass: ["uint", "mpls.exp"],
  bottom: ["bool", "mpls.s"],
  labelTtl: ["uint", "mpls.ttl"],
  interfaceRole: ["uint", "int_info.role"],
  interfaceIndex: ["uint", "int_info.index"],
  interfaceAddress: ["ip", "int_info.addr"],
  interfaceName: ["string", "int_info.name"],
  interfaceMtu: ["uint", "int_info.mtu"],
});
type ExtensionFields = Fields<typeof EXTENSION_FIELDS>;

export function dissectExtension(data: Bytes, out: Emitter, field: ExtensionFields): void {
  const version = field.extensionVersion(data.u8(0) >> 4);
  out.print`\n\tICMP Multi-Part extension v${version}`;
  if (version !== VERSION) return out.print` packet not supported`;
  if (data.isComplete) {
    out.print`, checksum 0x${hex(field.extensionChecksum(data.u16(2)), 4)} (${
      checksum(data) ? "in" : ""
    }correct), length ${data.length}`;
  }
  for (let at = HEADER_LENGTH; at + OBJECT_HEADER_LENGTH < data.length; at += data.u16(at)) {
    if (!field.object(() => dissectObject(data.from(at), out, field))) return void out.flag("invalid");
  }
}

function dissectObject(object: Bytes, out: Emitter, field: ExtensionFields): boolean {
  const length = field.objectLength(object.u16(0)), objectClass = field.objectClass(object.u8(2));
  const type = field.objectType(object.u8(3));
  out.print`\n\t  ${CLASS_NAMES.name(objectClass)} Object (${objectClass}), Class-Type: ${type}, length ${length}`;
  if (objectClass === 0 || length < OBJECT_HEADER_LENGTH) return false;
  const value = object.slice(OBJECT_HEADER_LENGTH, length - OBJECT_HEADER_LENGTH);
  if (objectClass === MPLS_STACK && type === INCOMING_STACK) {
    const entry = object.u32(OBJECT_HEADER_LENGTH);
    out.print`\n\t    label ${field.label(entry >>> 12)}, tc ${field.trafficClass(entry >> 9 & 0x7)}`;
    out.print`${field.bottom((entry & BOTTOM_OF_STACK) !== 0) ? ", [S]" : ""}, ttl ${field.labelTtl(entry & 0xff)}`;
  } else if (out.printing) out.hexDump(value, "\n\t    ");
  else if (objectClass === INTERFACE_INFORMATION) recordInterface(value, field, type);
  else field.objectData(value.capturedBytes());
  return true;
}

function recordInterface(value: Bytes, field: ExtensionFields, type: number): void {
  field.interfaceRole(type >> 6);
  if (type & HAS_INDEX) {
    field.interfaceIndex(value.u32(0));
    value = value.from(4);
  }
  if (type & HAS_ADDRESS) {
    const isIpv4 = value.u16(0) === IPV4_FAMILY;
    field.interfaceAddress(isIpv4 ? value.ipv4(4) : value.ipv6(4));
    value = value.from(isIpv4 ? 8 : 20);
  }
  if (type & HAS_NAME) {
    field.interfaceName(value.cString(1, value.u8(0) - 1));
    value = value.from(value.u8(0));
  }
  if (type & HAS_MTU) field.interfaceMtu(value.u32(0));
}
