/** AppleTalk's datagram delivery protocol, and LocalTalk beneath it: Inside AppleTalk, chapters 1 and 4. */

import { type Bytes, type Emitter, type Fields, fields, protocol, valueNames } from "../../../dissect/mod.ts";
import { dissectEigrp } from "../without_ip.ts";
import { nodeText, socketText } from "./addresses.ts";
import { atp } from "./atp.ts";
import { nbp } from "./nbp.ts";

const LONG_HEADER_LENGTH = 13, SHORT_HEADER_LENGTH = 5, LLAP_HEADER_LENGTH = 3;
const SHORT_DDP = 1, LONG_DDP = 2;

const NBP_TYPE = 2, ATP_TYPE = 3, EIGRP_TYPE = 88;
const TYPES = valueNames(
  { 1: "rtmp", 4: "echo", 5: "rtmpReq", 22: "IP", 23: "ARP", 0x4b: "KLAP" },
  (type) => `#${type}`,
);

const FIELDS = fields({
  sourceNet: ["uint", "src.net"],
  sourceNode: ["uint", "src.node"],
  srcSocket: "uint",
  destinationNet: ["uint", "dst.net"],
  destinationNode: ["uint", "dst.node"],
  dstSocket: "uint",
  type: "uint",
});

/** Where a datagram comes from and goes to. A short header leaves the nodes to the link, and has no networks. */
interface Route {
  readonly sourceNet: number;
  readonly sourceNode: number;
  readonly destinationNet: number;
  readonly destinationNode: number;
}

/** On links other than LocalTalk, where the header is always long. */
export const ddp = protocol({
  name: "ddp",
  title: "AppleTalk datagram delivery",

  fields: FIELDS,
}, (data, out, field) => {
  if (!out.options.linkHeaders) out.text("AT ");
  if (data.length < LONG_HEADER_LENGTH) return markShort(out, "ddp", data);
  data.need(0, LONG_HEADER_LENGTH);
  dissectDatagram(data.from(LONG_HEADER_LENGTH - 3), out, field, longRoute(data), ": ");
});

export const etherTalk = protocol({ name: "elap", title: "EtherTalk", fields: {} }, (data, out) => {
  if (out.verbosity > 0) out.text("et1 ");
  out.dissect(ddp, data);
});

export const localDdp = protocol({
  name: "ddp",
  title: "AppleTalk datagram delivery",

  fields: FIELDS,
}, (data, out, field, shortRoute: Route | undefined): number => {
  out.label = shortRoute ? "sddp" : "ddp";
  const length = shortRoute ? SHORT_HEADER_LENGTH : LONG_HEADER_LENGTH;
  if (data.length < length) {
    markShort(out, out.label, data);
    return data.length - 2;
  }
  data.need(0, length);
  dissectDatagram(data.from(length - 3), out, field, shortRoute ?? longRoute(data), ":");
  return length;
});

/** Returns the length of its header and DDP's. */
export const llap = protocol({
  name: "llap",
  title: "LocalTalk link access",
  fields: { dst: "uint", src: "uint", type: "uint" },
}, (data, out, field): number => {
  if (data.length < LLAP_HEADER_LENGTH) {
    markShort(out, "llap", data);
    return data.length;
  }
  const type = field.type(data.u8(2)), destinationNode = field.dst(data.u8(0)), sourceNode = field.src(data.u8(1));
  const payload = out.payload(data.from(LLAP_HEADER_LENGTH));
  const route = type === SHORT_DDP ? { sourceNet: 0, sourceNode, destinationNet: 0, destinationNode } : undefined;
  if (type === SHORT_DDP || type === LONG_DDP) return LLAP_HEADER_LENGTH + out.dissect(localDdp, payload, route);
  out.print`${sourceNode} > ${destinationNode} at-lap#${type} ${payload.length}`;
  return LLAP_HEADER_LENGTH;
});

/** Kinetics' encapsulation of LocalTalk frames in UDP, with a port for each DDP socket. */
export const kip = protocol({
  name: "kip",
  title: "AppleTalk in UDP",
  fields: {},
  accepts: (data) => data.length >= LLAP_HEADER_LENGTH && data.has(2, 1) && data.u8(2) === LONG_DDP,
}, (data, out) => {
  if (out.verbosity > 0) out.text("kip ");
  out.dissect(llap, data);
});

function markShort(out: Emitter, name: string, data: Bytes): void {
  out.truncated(`${name} ${data.length}`);
}

function longRoute(header: Bytes): Route {
  return {
    destinationNet: header.u16(4),
    sourceNet: header.u16(6),
    destinationNode: header.u8(8),
    sourceNode: header.u8(9),
  };
}

/** `data` begins at the sockets and the type, with which both headers end. */
function dissectDatagram(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>, route: Route, ending: string): void {
  const network = field.sourceNet(route.sourceNet), node = field.sourceNode(route.sourceNode);
  const socket = field.srcSocket(data.u8(1)), type = field.type(data.u8(2)), payload = out.payload(data.from(3));
  const destination = nodeText(
    out,
    field.destinationNet(route.destinationNet),
    field.destinationNode(route.destinationNode),
  );
  out.print`${nodeText(out, network, node)}.${socketText(out, socket)} > `;
  out.print`${destination}.${socketText(out, field.dstSocket(data.u8(0)))}${ending}`;
  if (type === NBP_TYPE) out.dissect(nbp, payload, { network, node, socket });
  else if (type === ATP_TYPE) out.dissect(atp, payload);
  else if (type === EIGRP_TYPE) dissectEigrp(payload, out);
  else out.print` at-${TYPES.name(type)} ${payload.length}`;
}
