/** The header that Junos puts before captured packets, on all of the LINKTYPE_JUNIPER_ link types. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  type Protocol,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";
import { ipv4 } from "../../network/ipv4.ts";
import { ipv6 } from "../../network/ipv6.ts";
import { ENCAPSULATIONS, MEDIA_TYPES } from "./interface_names.ts";

const MAGIC = 0x4d4743, BASE_LENGTH = 4, PAYLOAD_TYPE_LENGTH = 4;
const INBOUND = 0x01, NO_LINK_HEADER = 0x02, EXTENDED = 0x80;
const FLAGS = bitNames([[EXTENDED, "Ext"], [0x40, "Filter"], [0x04, "IIF"], [NO_LINK_HEADER, "no-L2"], [
  INBOUND,
  "In",
]]);

const Extension = { NAME: 2, MEDIA: 3, ENCAPSULATION: 6, DERIVED_MEDIA: 7, DERIVED_ENCAPSULATION: 8 } as const;
const EXTENSIONS = valueNames({
  1: "Device Interface Index",
  [Extension.NAME]: "Device Interface Name",
  [Extension.MEDIA]: "Device Media Type",
  4: "Logical Interface Index",
  5: "Logical Unit Number",
  [Extension.ENCAPSULATION]: "Logical Interface Encapsulation",
  [Extension.DERIVED_MEDIA]: "TTP derived Device Media Type",
  [Extension.DERIVED_ENCAPSULATION]: "TTP derived Logical Interface Encapsulation",
});
/** Values of extensions from this type on are big-endian. */
const FIRST_BIG_ENDIAN = 128;

const FIELDS = fields({
  flags: "uint",
  direction: "uint",
  ext: "group",
  extensionType: ["uint", "ext.type"],
  extensionValue: ["uint", "ext.value"],
  cookie: "bytes",
  bundleId: "uint",
  proto: "uint",
  vlan: "uint",
  serviceId: "uint",
  serviceSetId: "uint",
  inputInterface: "uint",
  saIndex: "uint",
  saType: "uint",
  spi: "uint",
  tunnelSource: "ipv4",
  tunnelDestination: "ipv4",
});

export type JuniperField = Fields<typeof FIELDS>;

export interface JuniperPacket {
  readonly inbound: boolean;
  /** What the interface card put before the payload. */
  readonly cookie: Bytes;
  /** The two bytes after the cookie, which often name the protocol. */
  readonly next: number;
  readonly payload: Bytes;
}

export interface Card {
  readonly name: string;
  /** The cookie's length, and how much more lies between it and the payload. */
  readonly layout: (data: Bytes) => readonly [cookie: number, skipped: number];
  /** Where the two bytes after the cookie do not name the protocol, this does. */
  readonly next?: (cookie: Bytes, data: Bytes, out: Emitter) => number | undefined;
}

export function fixedCookie(name: string, length: number): Card {
  return { name, layout: () => [length, 0] };
}

/** Makes one of the link types, from the card that it comes from and what to do with its payload. */
export function juniperLink(
  kind: string,
  card: Card | undefined,
  dissectPayload: (packet: JuniperPacket, out: Emitter, field: JuniperField) => unknown,
): Protocol<void, number> {
  return protocol(
    { name: "juniper", title: "Juniper", label: `juniper_${kind}`, fields: FIELDS },
    (data, out, field) => {
      const { linkHeaders } = out.options, flags = field.flags(data.u8(3));
      if (data.u24(0) !== MAGIC) {
        out.invalid("no magic-number found!");
        return 0;
      }
      const inbound = field.direction(flags & INBOUND) !== 0;
      if (linkHeaders) out.text(inbound ? " In " : "Out ");
      if (out.verbosity > 1) out.print`\n\tJuniper PCAP Flags [${FLAGS.list(flags)}]`;
      let length = BASE_LENGTH;
      if (flags & EXTENDED) {
        const extensions = data.slice(length + 2, data.u16(length));
        length += 2 + extensions.length;
        if (!printExtensions(extensions, out, field)) return length;
      }
      if (flags & NO_LINK_HEADER) {
        if (linkHeaders) out.text("no-L2-hdr, ");
        if (!dissectIfIp(data.from(length += PAYLOAD_TYPE_LENGTH), out)) out.text("no IP-hdr found!");
        return length;
      }

      data.need(length, card === undefined ? 0 : 1);
      const rest = data.from(length), [cookieLength, skipped] = card?.layout(rest) ?? [0, 0];
      if (card !== undefined && linkHeaders) out.print`${card.name}-PIC, cookie-len ${cookieLength}`;
      if (cookieLength > 0) field.cookie(rest.array(0, cookieLength));
      if (cookieLength > 0 && linkHeaders) out.print`, cookie 0x${hexBytes(rest.array(0, cookieLength))}`;
      if (card !== undefined && linkHeaders) out.text(": ");
      if (card !== undefined) rest.need(cookieLength, 2);
      const cookie = rest.slice(0, cookieLength),
        next = card === undefined ? 0 : card.next?.(cookie, rest, out) ?? rest.u16(cookieLength);
      length += cookieLength + skipped;
      if (linkHeaders) out.print`hlen ${length}, proto 0x${hex(next, 4)}, `;
      const inner = dissectPayload({ inbound, cookie, next, payload: data.from(length) }, out, field);
      return kind === "ether" && typeof inner === "number" ? length + inner : length;
    },
  );
}

/** False if they are invalid. */
function printExtensions(extensions: Bytes, out: Emitter, field: JuniperField): boolean {
  const verbose = out.verbosity > 1;
  if (verbose) out.print`, PCAP Extension(s) total length ${extensions.length}`;
  extensions.need(0, extensions.length);
  for (
    let rest = extensions;
    rest.length > 2 && rest.u8(0) !== 0 && rest.u8(1) !== 0;
    rest = rest.from(2 + rest.u8(1))
  ) {
    const type = rest.u8(0), value = rest.slice(2, rest.u8(1));
    if (!value.isComplete) {
      out.invalid(` [extension_length ${rest.length} < ${2 + value.length}] (invalid)`);
      return false;
    }
    if (verbose) field.ext(() => printExtension(value, out, field, type));
  }
  if (verbose) out.text("\n\t-----original packet-----\n\t");
  return true;
}

function printExtension(value: Bytes, out: Emitter, field: JuniperField, type: number): void {
  out.print`\n\t  ${EXTENSIONS.name(field.extensionType(type))} Extension TLV #${type}, length ${value.length}, value `;
  if (type === Extension.NAME || value.length > 4) return;
  const bytes = type < FIRST_BIG_ENDIAN ? value.capturedBytes().toReversed() : value.capturedBytes();
  const number = field.extensionValue(bytes.reduce((sum, byte) => sum * 0x100 + byte, 0));
  if (type === Extension.MEDIA || type === Extension.DERIVED_MEDIA) out.print`${MEDIA_TYPES.name(number)} (${number})`;
  else if (type === Extension.ENCAPSULATION || type === Extension.DERIVED_ENCAPSULATION) {
    out.print`${ENCAPSULATIONS.name(number)} (${number})`;
  } else out.uint(number);
}

const FIRST_IPV4_BYTE = 0x45;

/** Runs IPv4 or IPv6 if the first byte looks like one of them. */
export function dissectIfIp(data: Bytes, out: Emitter): boolean {
  const first = data.u8(0);
  if (first >> 4 === 4 && first >= FIRST_IPV4_BYTE) out.dissect(ipv4, data);
  else if (first >> 4 === 6) out.dissect(ipv6, data);
  else return false;
  return true;
}
