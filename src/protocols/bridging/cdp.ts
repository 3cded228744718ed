/** The Cisco discovery protocol. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  fixed,
  hex,
  hexBytes,
  plural,
  protocol,
} from "../../dissect/mod.ts";
import { printCountedText } from "../common/partial_text.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../common/prefix.ts";

const HEADER_LENGTH = 4, TLV_HEADER_LENGTH = 4, PREFIX_LENGTH = 5;
const DEVICE_ID = 0x01, LAST_KNOWN_TYPE = 0x17;
/** An address's protocol is named by an ISO network layer identifier, or by an LLC and SNAP header. */
const BY_NLPID = 1, IPV4_NLPID = "\xcc", BY_SNAP = 2, IPV6_SNAP = "\xaa\xaa\x03\0\0\0\x86\xdd";

const CAPABILITIES = bitNames([
  [0x01, "Router"],
  [0x02, "Transparent Bridge"],
  [0x04, "Source Route Bridge"],
  [0x08, "L2 Switch"],
  [0x10, "L3 capable"],
  [0x20, "IGMP snooping"],
  [0x40, "L1 capable"],
]);

const FIELDS = fields({
  version: "uint",
  ttl: "uint",
  checksum: "uint",
  tlv: "group",
  type: ["uint", "tlv.type"],
  length: ["uint", "tlv.len"],
  deviceid: "string",
  address: "ip",
  otherAddress: "bytes",
  portid: "string",
  capabilities: "uint",
  softwareVersion: "string",
  platform: "string",
  ipPrefix: "ipv4",
  ipPrefixLength: "uint",
  vtpManagementDomain: "string",
  nativeVlan: "uint",
  duplex: "bool",
  appliance: "uint",
  voiceVlan: "uint",
  powerConsumption: "uint",
  mtu: "uint",
  trustBitmap: "uint",
  untrustedPortCos: "uint",
  systemName: "string",
  location: "string",
});
type CdpFields = Fields<typeof FIELDS>;
type Printer = (value: Bytes, out: Emitter, field: CdpFields) => void;

function quoted(key: "deviceid" | "portid" | "platform" | "vtpManagementDomain" | "systemName"): Printer {
  return (value, out, field) => {
    printCountedText(value, out.text("'"), field[key]);
    out.text("'");
  };
}

const TLVS: Readonly<Record<number, readonly [name: string, print?: Printer, shortest?: number, longest?: number]>> = {
  [DEVICE_ID]: ["Device-ID", quoted("deviceid")],
  0x02: ["Address", printAddresses],
  0x03: ["Port-ID", quoted("portid")],
  0x04: ["Capability", printCapabilities, 4, 4],
  0x05: ["Version String", printSoftwareVersion],
  0x06: ["Platform", quoted("platform")],
  0x07: ["Prefixes", printPrefixes],
  0x08: ["Protocol-Hello option"],
  0x09: ["VTP Management Domain", quoted("vtpManagementDomain")],
  0x0a: ["Native VLAN ID", (value, out, field) => out.print`${field.nativeVlan(value.u16(0))}`, 2, 2],
  0x0b: ["Duplex", (value, out, field) => out.print`${field.duplex(value.u8(0) !== 0) ? "full" : "half"}`, 1, 1],
  0x0e: ["ATA-186 VoIP VLAN assignment", printVoiceVlan, 3, 3],
  0x0f: ["ATA-186 VoIP VLAN request", printVoiceVlan, 2, 3],
  0x10: ["power consumption", printPower, 1, 3],
  0x11: ["MTU", (value, out, field) => out.print`${field.mtu(value.u32(0))} bytes`, 4, 4],
  0x12: ["AVVID trust bitmap", (value, out, field) => out.print`0x${hex(field.trustBitmap(value.u8(0)), 2)}`, 1, 1],
  0x13: [
    "AVVID untrusted ports CoS",
    (value, out, field) => out.print`0x${hex(field.untrustedPortCos(value.u8(0)), 2)}`,
    1,
    1,
  ],
  0x14: ["System Name", quoted("systemName")],
  0x15: ["System Object ID (not decoded)"],
  0x16: ["Management Addresses", printAddresses, 4],
  0x17: ["Physical Location", printLocation, 1],
};

export const cdp = protocol({ name: "cdp", title: "Cisco discovery protocol", fields: FIELDS }, (data, out, field) => {
  if (data.length < HEADER_LENGTH) return out.invalid(` (packet length ${data.length} < ${HEADER_LENGTH}) (invalid)`);
  out.print`CDPv${field.version(data.u8(0))}, ttl: ${field.ttl(data.u8(1))}s`;
  const checksum = field.checksum(data.u16(2));
  if (out.verbosity > 0) out.print`, checksum: 0x${hex(checksum, 4)} (unverified), length ${data.length}`;
  for (let rest = data.from(HEADER_LENGTH); rest.length > 0;) {
    if (rest.length < TLV_HEADER_LENGTH) {
      return out.invalid(` (remaining packet length ${rest.length} < ${TLV_HEADER_LENGTH}) (invalid)`);
    }
    const type = rest.u16(0), length = rest.u16(2), name = TLVS[type]?.[0] ?? "unknown field type";
    if (length < TLV_HEADER_LENGTH) {
      if (out.verbosity > 0) out.print`\n\t${name} (0x${hex(type, 2)}), TLV length: ${length} byte${plural(length)}`;
      else out.print`, ${name} TLV length ${length}`;
      return out.invalid(out.verbosity > 0 ? " (too short) (invalid)" : " too short (invalid)");
    }
    if (length > rest.length) return out.invalid(` (TLV length ${length} > ${rest.length}) (invalid)`);
    const value = rest.window(TLV_HEADER_LENGTH, length - TLV_HEADER_LENGTH);
    field.tlv(() => printTlv(value, out, field, type));
    value.need(0, value.length);
    rest = rest.from(length);
  }
  if (out.verbosity === 0) out.print`, length ${data.length}`;
});

function printTlv(value: Bytes, out: Emitter, field: CdpFields, type: number): void {
  const [name = "unknown field type", print, shortest = 0, longest = Infinity] = TLVS[field.type(type)] ?? [];
  const { length } = value;
  field.length(TLV_HEADER_LENGTH + length);
  if (out.verbosity > 0) out.print`\n\t${name} (0x${hex(type, 2)}), value length: ${length} byte${plural(length)}: `;
  else if (type === DEVICE_ID) out.print`, ${name} `;
  const fits = length >= shortest && length <= longest;
  if (!fits) out.invalid(" (malformed TLV)");
  else if (out.verbosity > 0 ? type <= LAST_KNOWN_TYPE : type === DEVICE_ID) return print?.(value, out, field);
  value.need(0, value.length);
  out.hexDump(value, "\n\t  ");
}

function printCapabilities(value: Bytes, out: Emitter, field: CdpFields): void {
  const bits = field.capabilities(value.u32(0));
  out.print`(0x${hex(bits, 8)}): ${CAPABILITIES.list(bits)}`;
}

function printSoftwareVersion(value: Bytes, out: Emitter, field: CdpFields): void {
  const text = field.softwareVersion(value.string(0, Math.min(value.captured, value.length)));
  for (const line of text.split("\n")) out.print`\n\t  ${line}`;
}

function printPrefixes(value: Bytes, out: Emitter, field: CdpFields): void {
  if (value.length % PREFIX_LENGTH !== 0) return out.invalid(` [length ${value.length} is not a multiple of 5]`);
  out.print` IPv4 Prefixes (${value.length / PREFIX_LENGTH}):`;
  for (let at = 0; at < value.length; at += PREFIX_LENGTH) {
    out.print` ${String(field.ipPrefix(value.ipv4(at)))}/${field.ipPrefixLength(value.u8(at + IPV4_LENGTH))}`;
  }
}

function printVoiceVlan(value: Bytes, out: Emitter, field: CdpFields): void {
  if (value.length === 2) out.print`unknown 0x${hex(value.u16(0), 4)}`;
  else out.print`app ${field.appliance(value.u8(0))}, vlan ${field.voiceVlan(value.u16(1))}`;
}

function printPower(value: Bytes, out: Emitter, field: CdpFields): void {
  const milliwatts = value.array(0, value.length).reduce((sum, byte) => sum << 8 | byte, 0);
  out.print`${fixed(field.powerConsumption(milliwatts) / 1000, 2)}W`;
}

function printLocation(value: Bytes, out: Emitter, field: CdpFields): void {
  out.print`0x${hex(value.u8(0), 2)}`;
  if (value.length > 1) printCountedText(value.from(1), out.text("/"), field.location);
}

function printAddresses(value: Bytes, out: Emitter, field: CdpFields): void {
  if (value.length < 4) return out.invalid(" (not enough space for num)");
  let rest = value.from(4);
  for (let count = value.u32(0); count > 0; count--) {
    if (rest.length < 2) return out.invalid(" (not enough space for PT+PL)");
    const kind = rest.u8(0), name = rest.window(2, rest.u8(1));
    if (rest.length < name.length + 4) return out.invalid(" (not enough space for P+AL)");
    const address = rest.window(name.length + 4, rest.u16(name.length + 2));
    rest = rest.from(name.length + 4 + address.length);
    const spelled = name.string(0, name.length);
    const isIpv4 = kind === BY_NLPID && spelled === IPV4_NLPID && address.length === IPV4_LENGTH;
    const isIpv6 = kind === BY_SNAP && spelled === IPV6_SNAP && address.length === IPV6_LENGTH;
    if (!isIpv4 && !isIpv6) {
      out.print`pt=0x${hex(kind, 2)}, pl=${name.length}, pb=${
        spacedBytes(name.capturedBytes())
      }, al=${address.length}, a=`;
    }
    if (rest.length < 0) return out.invalid(" (not enough space for A)");
    if (isIpv4) out.print`IPv4 (${count}) ${field.address(address.ipv4(0))}`;
    else if (isIpv6) out.print`IPv6 (${count}) ${field.address(address.ipv6(0))}`;
    else out.print`${spacedBytes(field.otherAddress(address.array(0, address.length)))}`;
    if (count > 1) out.text(" ");
  }
  if (rest.length > 0) out.print` (${rest.length} bytes of stray data)`;
}

function spacedBytes(bytes: Uint8Array): string {
  return bytes.length > 0 ? ` ${hexBytes(bytes, " ")}` : "";
}
