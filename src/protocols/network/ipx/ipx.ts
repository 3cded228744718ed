/** Novell's internetwork packet exchange, with its routing and service advertising protocols. */

import {
  type Bytes,
  type Emitter,
  hex,
  type MacAddress,
  type Protocol,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";
import { dissectEigrp } from "../without_ip.ts";
import { printPaddedText } from "../../common/partial_text.ts";
import { dissectSmbOverIpx } from "../../rpc/netbios/over_ipx.ts";
import { SERVICE_TYPES } from "./service_types.ts";

const HEADER_LENGTH = 30;
const Socket = { SAP: 0x0452, RIP: 0x0453, EIGRP: 0x85be } as const;
/** NetBIOS, and the sessions and datagrams of SMB without it. */
const SMB_SOCKETS = [0x0455, 0x0550, 0x0553];
const SOCKET_NAMES = valueNames(
  { 0x0451: "ncp", 0x0455: "netbios", 0x0456: "diags", 0x0553: "nwlink-dgm" },
  (socket) => `#${hex(socket)}`,
);

/** The same protocol in each of its framings, which tcpdump announces differently. */
function ipxAfter(announce: (out: Emitter) => unknown): Protocol<unknown> {
  return protocol({
    name: "ipx",
    title: "Internetwork packet exchange",
    fields: {
      len: "uint",
      hops: "uint",
      packetType: "uint",
      sourceNet: ["uint", "src.net"],
      sourceNode: ["mac", "src.node"],
      sourceSocket: ["uint", "src.socket"],
      destinationNet: ["uint", "dst.net"],
      destinationNode: ["mac", "dst.node"],
      destinationSocket: ["uint", "dst.socket"],
    },
  }, (data, out, field) => {
    announce(out);
    if (!out.options.linkHeaders) out.text("IPX ");
    const source = addressText(field.sourceNet(data.u32(18)), field.sourceNode(data.mac(22)));
    out.print`${source}.${hex(field.sourceSocket(data.u16(28)), 4)} > `;
    const destination = addressText(field.destinationNet(data.u32(6)), field.destinationNode(data.mac(10)));
    const socket = field.destinationSocket(data.u16(16)), length = field.len(data.u16(2));
    out.print`${destination}.${hex(socket, 4)}: `;
    field.hops(data.u8(4));
    field.packetType(data.u8(5));
    if (length < HEADER_LENGTH) return out.invalid(`[length ${length} < ${HEADER_LENGTH}] (invalid)`);

    const payload = out.payload(data.window(HEADER_LENGTH, length - HEADER_LENGTH));
    if (socket === Socket.RIP) out.dissect(ipxRip, payload);
    else if (socket === Socket.SAP) out.dissect(ipxSap, payload);
    else if (socket === Socket.EIGRP) dissectEigrp(payload, out);
    else {
      out.print`ipx-${SOCKET_NAMES.name(socket)} ${payload.length}`;
      if (SMB_SOCKETS.includes(socket) && out.decodes("smb")) dissectSmbOverIpx(payload, out);
    }
  });
}

export const ipx = ipxAfter(() => {});
export const ipxOverEthernet = ipxAfter((out) => out.text("(NOV-ETHII) "));
export const ipxOverLlc = ipxAfter((out) => out.options.linkHeaders && out.text("IPX 802.2: "));

function addressText(network: number, node: MacAddress): string {
  return `${hex(network, 8)}.${node}`;
}

const REQUEST = 1, RESPONSE = 2, ROUTE_LENGTH = 8, MAX_ROUTES = 50;

export const ipxRip = protocol({
  name: "ipxrip",
  title: "IPX routing information",
  label: "ipx",
  fields: { packetType: "uint", route: "group", routeVector: "uint", hops: "uint", ticks: "uint" },
}, (data, out, field) => {
  const command = field.packetType(data.u16(0));
  if (command !== REQUEST && command !== RESPONSE) return out.print`ipx-rip-?${hex(command)}`;
  out.text(command === REQUEST ? "ipx-rip-req" : "ipx-rip-resp");
  forEntries(data.from(2), command === REQUEST ? 1 : MAX_ROUTES, ROUTE_LENGTH, (route) => {
    if (route.length < ROUTE_LENGTH) return out.invalid();
    field.route(() => {
      out.print` ${hex(field.routeVector(route.u32(0)), 8)}/${field.hops(route.u16(4))}.${field.ticks(route.u16(6))}`;
    });
  });
});

const SAP_COMMANDS = valueNames(
  { 1: "req", 2: "resp", 3: "nearest-req", 4: "nearest-resp" },
  (code) => `?${hex(code)}`,
);
const SERVER_LENGTH = 64, NAME_LENGTH = 48, MAX_SERVERS = 8;

export const ipxSap = protocol({
  name: "ipxsap",
  title: "IPX service advertising",
  label: "ipx",
  fields: {
    packetType: "uint",
    server: "group",
    type: ["uint", "server.type"],
    name: ["string", "server.name"],
    network: ["uint", "server.network"],
    node: ["mac", "server.node"],
  },
}, (data, out, field) => {
  const command = field.packetType(data.u16(0));
  out.print`ipx-sap-${SAP_COMMANDS.name(command)}`;
  if (!SAP_COMMANDS.has(command)) return;
  const typeText = (type: number): string => (out.names && SERVICE_TYPES.get(type)) ?? `${hex(type, 4)}`;
  if (command % 2 === 1) return out.print` ${typeText(field.type(data.u16(2)))}`;
  forEntries(data.from(2), MAX_SERVERS, SERVER_LENGTH, (server) =>
    field.server(() => {
      if (server.length < 2) return out.invalid();
      out.print` ${typeText(field.type(server.u16(0)))} '`;
      if (server.length < 2 + NAME_LENGTH) return out.text("'").invalid();
      printPaddedText(server.slice(2, NAME_LENGTH), out, field.name);
      out.text("'");
      if (server.length < SERVER_LENGTH - 4) return out.invalid();
      out.print` addr ${addressText(field.network(server.u32(50)), field.node(server.mac(54)))}`;
      if (server.length < SERVER_LENGTH) return out.invalid();
      server.need(0, SERVER_LENGTH);
    }));
});

/** Visits each entry with a view that runs to the end of the list. */
function forEntries(list: Bytes, limit: number, size: number, visit: (entry: Bytes) => void): void {
  for (let at = 0; at < list.length && at < limit * size; at += size) visit(list.from(at));
}
