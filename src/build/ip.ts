/** IPv4 and IPv6 headers. */

import { Bytes } from "../dissect/bytes.ts";
import { routedIpv4Destination } from "../dissect/source_routes.ts";
import { LinkType } from "../packet/link_types.ts";
import { EtherType } from "../protocols/link/ether_type.ts";
import { fillChecksum } from "./checksums.ts";
import { CLIENT, SERVER } from "./defaults.ts";
import { announced, checkNotNested, type Header, header } from "./header.ts";
import { Settings } from "./settings.ts";
import { fitting, join, paddedOptions, u16, u32 } from "./wire.ts";

export const IPV4_LENGTH = 20, IPV6_LENGTH = 40, IPV4_CHECKSUM = 10;
const CARRIED = ["tcp", "udp", "ipv4", "ipv6", "checksummed"], FRAGMENT_UNIT = 8;

/** The fields that IPv4 and IPv6 share. */
export interface IpFields {
  /** The default is `192.0.2.1` or `2001:db8::1`. */
  readonly src?: string;
  /** The default is `192.0.2.2` or `2001:db8::2`. */
  readonly dst?: string;
  /** The time to live or hop limit. The default is 64. */
  readonly ttl?: number;
  /** The type of service or traffic class, with the ECN bits. */
  readonly tos?: number;
  /** The protocol or next header. The default is that of the header that follows. */
  readonly proto?: number;
  /** Replaces the computed total length or payload length. */
  readonly length?: number;
}

/** The fields of an IPv4 header. */
export interface Ipv4Fields extends IpFields {
  /** The identification. The default is 1. */
  readonly id?: number;
  /** Don't fragment. */
  readonly df?: boolean;
  /** More fragments. */
  readonly mf?: boolean;
  /** The fragment's offset in bytes, a multiple of 8. */
  readonly offset?: number;
  /** The bytes of the options, which are padded to whole words. */
  readonly options?: Uint8Array;
  /** Replaces the computed value. */
  readonly checksum?: number;
}

/** The fields of an IPv6 header. */
export interface Ipv6Fields extends IpFields {
  /** The flow label. */
  readonly flow?: number;
}

const SHARED = ["src", "dst", "ttl", "tos", "proto", "length"] as const;

function sharedFields(given: Settings<IpFields>, version: 4 | 6) {
  return {
    source: given.get("src", CLIENT[version]).ip(version),
    destination: given.get("dst", SERVER[version]).ip(version),
    ttl: given.get("ttl", 64).uint(8),
    tos: given.get("tos", 0).uint(8),
    protocol: given.optional("proto")?.uint(8),
    length: given.optional("length")?.uint(16),
  };
}

/** An IPv4 header: RFC 791. */
export function ipv4(fields: Ipv4Fields = {}): Header {
  checkNotNested("ipv4", arguments);
  const given = new Settings("ipv4", fields, [...SHARED, "id", "df", "mf", "offset", "options", "checksum"]);
  const { source, destination, ttl, tos, protocol, length } = sharedFields(given, 4);
  const offset = given.get("offset", 0).uint(16);
  if (offset % FRAGMENT_UNIT !== 0) given.get("offset").refuse(`a multiple of ${FRAGMENT_UNIT} bytes`);
  const fragment = given.get("df", false).bit() << 14 | given.get("mf", false).bit() << 13 | offset / FRAGMENT_UNIT;
  const id = given.get("id", 1).uint(16), checksum = given.optional("checksum")?.uint(16);
  const options = paddedOptions("ipv4", [given.optional("options")?.bytes() ?? []]);
  const size = IPV4_LENGTH + options.length, routed = routedIpv4Destination(Bytes.of(options), 0, options.length);
  return header({
    name: "ipv4",
    carries: [...CARRIED, "icmp", ...protocol === undefined ? [] : ["icmpv6"]],
    linkType: LinkType.RAW,
    etherType: EtherType.IPV4,
    protocol: 4,
    pseudoHeader: {
      source,
      destination: routed === undefined ? destination : options.subarray(routed, routed + source.length),
      protocol,
    },
    encode(payload, { inner }) {
      const datagram = join([
        [0x40 | size / 4, tos, ...u16(length ?? fitting("ipv4", size + payload.length), id, fragment)],
        [ttl, announced("ipv4", "proto", protocol ?? inner?.protocol), ...u16(checksum ?? 0)],
        source,
        destination,
        options,
        payload,
      ]);
      if (checksum === undefined) fillChecksum(datagram.subarray(0, size), IPV4_CHECKSUM);
      return datagram;
    },
  });
}

/** An IPv6 header: RFC 8200. */
export function ipv6(fields: Ipv6Fields = {}): Header {
  checkNotNested("ipv6", arguments);
  const given = new Settings("ipv6", fields, [...SHARED, "flow"]);
  const { source, destination, ttl, tos, protocol, length } = sharedFields(given, 6);
  const first = u32(6 << 28 | tos << 20 | given.get("flow", 0).uint(20));
  return header({
    name: "ipv6",
    carries: [...CARRIED, "icmpv6", ...protocol === undefined ? [] : ["icmp"]],
    linkType: LinkType.RAW,
    etherType: EtherType.IPV6,
    protocol: 41,
    pseudoHeader: { source, destination, protocol },
    encode: (payload, { inner }) =>
      join([
        first,
        u16(length ?? fitting("ipv6", payload.length)),
        [announced("ipv6", "proto", protocol ?? inner?.protocol), ttl],
        source,
        destination,
        payload,
      ]),
  });
}
