/** The objects that name RSVP's sessions, senders and failures: RFC 2205 appendix A, RFC 3209 and RFC 4875. */

import { type Bytes, hex, type ValueNames, valueNames } from "../../../dissect/mod.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import type { Form, Forms, Place } from "./fields.ts";

const ROUTING_PROBLEM = 24, DIFFSERV = 28, OLD_DIFFSERV = 125;

const STYLE_NAMES = valueNames({ 10: "Fixed Filter", 17: "Wildcard Filter", 18: "Shared Explicit" });
const ERROR_CODES = valueNames({
  [ROUTING_PROBLEM]: "Routing Problem",
  25: "Notify Error",
  [DIFFSERV]: "Diffserv TE Error",
  [OLD_DIFFSERV]: "Diffserv TE Error (Old)",
}, "unknown");
// deno-fmt-ignore
const ROUTING_PROBLEMS = valueNames({
  1: "Bad EXPLICIT_ROUTE object", 2: "Bad strict node", 3: "Bad loose node", 4: "Bad initial subobject",
  5: "No route available toward destination", 6: "Unacceptable label value", 7: "RRO indicated routing loops",
  8: "non-RSVP-capable router in the path", 9: "MPLS label allocation failure", 10: "Unsupported L3PID",
}, "unknown");
const DIFFSERV_PROBLEMS = valueNames({
  1: "Unexpected CT object",
  2: "Unsupported CT",
  3: "Invalid CT value",
  4: "CT/setup priority do not form a configured TE-Class",
  5: "CT/holding priority do not form a configured TE-Class",
  6: "CT/setup priority and CT/holding priority do not form a configured TE-Class",
  7: "Inconsistency between signaled PSC and signaled CT",
  8: "Inconsistency between signaled PHBs and signaled CT",
}, "unknown");
const ERROR_VALUES: Readonly<Record<number, ValueNames | undefined>> = {
  [ROUTING_PROBLEM]: ROUTING_PROBLEMS,
  [DIFFSERV]: DIFFSERV_PROBLEMS,
  [OLD_DIFFSERV]: DIFFSERV_PROBLEMS,
};

export const SESSIONS: Forms = {
  1: plainSession("IPv4", IPV4_LENGTH),
  2: plainSession("IPv6", IPV6_LENGTH),
  7: tunnelSession("Tunnel IPv4", "IPv4 Tunnel EndPoint", IPV4_LENGTH),
  8: tunnelSession("Unknown", "IPv6 Tunnel EndPoint", IPV6_LENGTH),
  11: tunnelSession("UNI IPv4", "IPv4 Tunnel EndPoint", IPV4_LENGTH),
  13: tunnelSession("IPv4 P2MP LSP Tunnel", "IPv4 P2MP LSP ID", IPV4_LENGTH),
  14: ["IPv6 P2MP LSP Tunnel", 24, (value, place) => {
    place.out.print`${place.line}IPv6 P2MP LSP ID: 0x${hex(place.field.p2mpId(value.u32(0)), 8)}`;
    printTunnelIds(value.from(4), place, IPV6_LENGTH);
  }],
};

export const SENDERS: Forms = {
  1: sourcePort("IPv4", IPV4_LENGTH),
  2: sourcePort("IPv6", IPV6_LENGTH),
  7: sourceLsp("Tunnel IPv4", "IPv4 Tunnel Sender Address", IPV4_LENGTH),
  12: multipointSender("IPv4", IPV4_LENGTH),
  13: multipointSender("IPv6", IPV6_LENGTH),
};

export const FILTERS: Forms = {
  ...SENDERS,
  3: ["IPv6 Flow-label", 20, (value, { out, field, line }) => {
    out.print`${line}Source Address: ${field.sender(value.ipv6(0))}, Flow Label: ${field.flowLabel(value.u24(17))}`;
  }],
  7: sourceLsp("Tunnel IPv4", "Source Address", IPV4_LENGTH),
  8: sourceLsp("Unknown", "Source Address", IPV6_LENGTH),
};

export const STYLES: Forms = {
  1: ["1", 4, (value, { out, field, line }) => {
    out.print`${line}Reservation Style: ${STYLE_NAMES.name(field.style(value.u24(1)))}`;
    out.print`, Flags: [0x${hex(field.objectFlags(value.u8(0)), 2)}]`;
  }],
};

export const ERRORS: Forms = {
  1: error("IPv4", IPV4_LENGTH),
  2: error("IPv6", IPV6_LENGTH),
  3: error("IPv4 plus opt. TLVs", IPV4_LENGTH),
  4: error("IPv6 plus opt. TLVs", IPV6_LENGTH),
};

export const CONFIRMATIONS = loneAddress("receiver", (family) => [family, `${family} Receiver Address`]);
export const NOTIFY_REQUESTS = loneAddress("notifyNode", (family) => [family, `${family} Notify Node Address`]);
export const LEAVES = loneAddress("leaf", (family) => [`${family} sub-LSP`, "Sub-LSP destination address"]);

function loneAddress(
  key: "receiver" | "notifyNode" | "leaf",
  words: (family: string) => [name: string, label: string],
): Forms {
  const form = (family: string, size: number): Form => {
    const [name, label] = words(family);
    return [
      name,
      size,
      (value, { out, field, line }) => out.print`${line}${label}: ${field[key](addressOfSize(value, 0, size))}`,
    ];
  };
  return { 1: form("IPv4", IPV4_LENGTH), 2: form("IPv6", IPV6_LENGTH) };
}

function plainSession(family: string, size: number): Form {
  return [family, size + 4, (value, { out, field, line }) => {
    out.print`${line}${family} DestAddress: ${field.destination(addressOfSize(value, 0, size))}`;
    out.print`, Protocol ID: 0x${hex(field.protocol(value.u8(size)), 2)}`;
    out.print`${line}Flags: [0x${hex(field.objectFlags(value.u8(size + 1)), 2)}], DestPort ${
      field.port(value.u16(size + 2))
    }`;
  }];
}

function tunnelSession(name: string, label: string, size: number): Form {
  return [name, 2 * size + 4, (value, place) => {
    place.out.print`${place.line}${label}: ${place.field.destination(addressOfSize(value, 0, size))}`;
    printTunnelIds(value.from(size), place, size);
  }];
}

function printTunnelIds(data: Bytes, { out, field }: Place, size: number): void {
  out.print`, Tunnel ID: 0x${hex(field.tunnelId(data.u16(2)), 4)}`;
  out.print`, Extended Tunnel ID: ${field.extendedTunnelId(addressOfSize(data, 4, size))}`;
}

function sourcePort(family: string, size: number): Form {
  return [family, size + 4, (value, { out, field, line }) => {
    out.print`${line}Source Address: ${field.sender(addressOfSize(value, 0, size))}`;
    out.print`, Source Port: ${field.senderPort(value.u16(size + 2))}`;
  }];
}

function sourceLsp(name: string, label: string, size: number): Form {
  return [name, size + 4, (value, { out, field, line }) => {
    field.sender(addressOfSize(value, 0, size));
    // tcpdump reads an IPv4 address whatever the family.
    out.print`${line}${label}: ${value.ipv4(0)}, LSP-ID: 0x${hex(field.lspId(value.u16(size + 2)), 4)}`;
  }];
}

function multipointSender(family: string, size: number): Form {
  return [`${family} P2MP LSP Tunnel`, 2 * size + 8, (value, { out, field, line }) => {
    const group = value.from(size + 4);
    out.print`${line}${family} Tunnel Sender Address: ${field.sender(addressOfSize(value, 0, size))}`;
    out.print`, LSP ID: 0x${hex(field.lspId(value.u16(size + 2)), 4)}`;
    out.print`${line}Sub-Group Originator ID: ${field.originator(addressOfSize(group, 0, size))}`;
    // With IPv4, tcpdump prints the two reserved bytes that come before the number.
    const id = field.subGroup(group.u16(size + 2));
    out.print`, Sub-Group ID: 0x${hex(size === IPV4_LENGTH ? group.u16(size) : id, 4)}`;
  }];
}

function error(name: string, size: number): Form {
  return [name, size + 4, (value, { out, field, line }) => {
    const code = field.errorCode(value.u8(size + 1)), detail = field.errorValue(value.u16(size + 2));
    out.print`${line}Error Node Address: ${field.errorNode(addressOfSize(value, 0, size))}`;
    out.print`, Flags: [0x${hex(field.objectFlags(value.u8(size)), 2)}]${line}Error Code: ${
      ERROR_CODES.name(code)
    } (${code})`;
    if (size === IPV6_LENGTH && code !== ROUTING_PROBLEM) return;
    const names = ERROR_VALUES[code];
    out.print`, ${names === undefined ? "Unknown Error Value" : `Error Value: ${names.name(detail)}`} (${detail})`;
  }];
}
