/** The home networking control protocol: RFC 7788, on the distributed node consensus protocol of RFC 7787. */

import { type Bytes, type Emitter, Indent, protocol } from "../../../dissect/mod.ts";
import { alignedTo } from "../../common/tlv.ts";
import { printDhcpData } from "./dhcp_data.ts";
import { FIELDS, type HncpFields } from "./fields.ts";
import {
  endpointText,
  hashText,
  nodeIdText,
  printAssignedPrefix,
  printDelegatedPrefix,
  printDomain,
  type Printer,
  printKey,
  printNodeAddress,
  printNodeName,
  printNodeState,
  printPeer,
  printPolicy,
  printVerdict,
  printVersion,
  printZone,
  secondsText,
} from "./values.ts";

const HEADER_LENGTH = 4, DHCPV4_DATA = 37, DHCPV6_DATA = 38, OPENS_ALL = 3;
const FIRST_UNASSIGNED = 44, FIRST_FUTURE = 512, FIRST_PRIVATE = 768, LAST_PRIVATE = 1023;

type Kind = readonly [name: string, print: Printer, minimumLength: number, maximumLength?: number];

const KINDS: Readonly<Record<number, Kind | undefined>> = {
  1: ["Request network state", () => {}, 0, 0],
  2: ["Request node state", (value, out, field) => out.print` NID: ${nodeIdText(value, field)}`, 4, 4],
  3: [
    "Node endpoint",
    (value, out, field) => out.print` NID: ${nodeIdText(value, field)} ${endpointText(value, 4, field)}`,
    8,
    8,
  ],
  4: ["Network state", (value, out, field) => out.print` ${hashText(value, 0, field)}`, 8, 8],
  5: ["Node state", printNodeState, 20],
  8: ["Peer", printPeer, 12, 12],
  9: [
    "Keep-alive interval",
    (value, out, field) =>
      out.print` ${endpointText(value, 0, field)} Interval: ${secondsText(field.keepAliveInterval(value.u32(4)))}`,
    8,
  ],
  10: ["Trust-Verdict", printVerdict, 37],
  32: ["HNCP-Version", printVersion, 5],
  33: ["External-Connection", () => 0, 0],
  34: ["Delegated-Prefix", printDelegatedPrefix, 9],
  35: ["Assigned-Prefix", printAssignedPrefix, 6],
  36: ["Node-Address", printNodeAddress, 20],
  [DHCPV4_DATA]: ["DHCPv4-Data", () => {}, 1],
  [DHCPV6_DATA]: ["DHCPv6-Data", () => {}, 1],
  39: ["DNS-Delegated-Zone", printZone, 17],
  40: ["Domain-Name", (value, out, field) => void printDomain(value, out.text(" Domain: "), field), 1],
  41: ["Node-Name", printNodeName, 17],
  42: ["Managed-PSK", printKey, 32],
  43: ["Prefix-Policy", printPolicy, 1],
};

export const hncp = protocol({
  name: "hncp",
  title: "Home networking control protocol",
  fields: FIELDS,
  carries: "nothing",
}, (data, out, field) => {
  out.print`hncp (${data.length})`;
  printTlvs(data, out, field, 1);
});

function nameOf(type: number): string {
  if (type === 0) return "Reserved";
  if (type >= FIRST_UNASSIGNED && type < FIRST_FUTURE) return "Unassigned";
  return KINDS[type]?.[0] ?? (type >= FIRST_PRIVATE && type <= LAST_PRIVATE ? "Private use" : "Future use");
}

/** Each `-v` opens one more level, and the third opens all. The level below those is only listed. */
function printTlvs(data: Bytes, out: Emitter, field: HncpFields, depth: number): void {
  const indent = new Indent("\n" + "\t".repeat(depth)), isListed = depth > out.verbosity && out.verbosity < OPENS_ALL;
  let previous: string | undefined, repeats = 0, separator: Indent | string = depth > 1 ? indent : " ";
  const endRun = (): void => {
    if (previous === undefined) return;
    out.print`${separator}${previous}${repeats > 1 ? ` (x${repeats})` : ""}`;
    separator = ", ";
  };
  for (let rest = data; rest.length > 0; rest = rest.from(HEADER_LENGTH + alignedTo(4, rest.u16(2)))) {
    if (!isListed) out.print`${indent}`;
    rest.need(0, HEADER_LENGTH);
    const type = rest.u16(0), value = rest.window(HEADER_LENGTH, rest.u16(2)), name = nameOf(type);
    value.need(0, value.length);
    if (HEADER_LENGTH + value.length > rest.length) return out.invalid();
    if (!isListed) field.tlv(() => printTlv(value, out, field, { type, depth, indent }));
    else if (name === previous) repeats++;
    else {
      endRun();
      previous = name;
      repeats = 1;
    }
  }
  endRun();
}

function printTlv(
  value: Bytes,
  out: Emitter,
  field: HncpFields,
  { type, depth, indent }: { type: number; depth: number; indent: Indent },
): void {
  const kind = KINDS[field.type(type)];
  out.print`${nameOf(type)}${kind === undefined ? `: type=${type}` : ""} (${
    HEADER_LENGTH + field.length(value.length)
  })`;
  if (kind === undefined) return;
  const [, print, minimumLength, maximumLength = Infinity] = kind;
  const nestedAt = value.length >= minimumLength && value.length <= maximumLength && print(value, out, field);
  if (nestedAt === false) out.invalid();
  else if (nestedAt !== undefined) out.nest(() => printTlvs(value.from(nestedAt), out, field, depth + 1));
  else if (type === DHCPV4_DATA || type === DHCPV6_DATA) {
    if (!printDhcpData(value, out, field, { version: type === DHCPV4_DATA ? 4 : 6, indent: indent.plus("\t") })) {
      out.invalid();
    }
  }
}
