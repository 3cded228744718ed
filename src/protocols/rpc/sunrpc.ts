/** Sun RPC on UDP and TCP, as the carrier of NFS and the portmapper: RFC 5531. */

import { type Bytes, type Emitter, hex, type Protocol, protocol, type Segment } from "../../dissect/mod.ts";
import {
  argumentsOf,
  CALL,
  printReply,
  readCall,
  REPLY,
  resultsOf,
  RPC_FIELDS,
  type RpcFields,
  TYPE_OFFSET,
} from "./message.ts";
import { nfs, NFS_PORT, NFS_PROGRAM, nfsProcedure } from "./nfs/nfs.ts";
import { portmap, PORTMAP_PORT, PORTMAP_PROGRAM, printPortmapCall } from "./portmap.ts";
import { WORD } from "./xdr.ts";

/** Up to the body of the credentials. */
const CALL_HEADER_LENGTH = 32;
/** On TCP a mark comes before each fragment of a message: section 11. */
const MARK_LENGTH = 4, LAST_FRAGMENT = 2 ** 31;

type MessageDissector = (data: Bytes, out: Emitter, field: RpcFields, segment: Segment) => void;

function rpc(label: string, dissector: MessageDissector, accepts?: Protocol<Segment>["accepts"]): Protocol<Segment> {
  return protocol({ name: "rpc", title: "Sun remote procedure call", label, fields: RPC_FIELDS, accepts }, dissector);
}

export const nfsOverUdp = rpc("nfs", dissectNfs, (data, _, segment) => isMessage(data, 0, segment, NFS_PORT));
export const nfsOverTcp = rpc(
  "nfs",
  (data, out, field, segment) => dissectNfs(unmarked(data, field), out.text(": "), field, segment),
  (data, _, segment) => data.length > MARK_LENGTH && isMessage(data, MARK_LENGTH, segment, NFS_PORT),
);

/** tcpdump prints the portmapper only under `-T rpc`, so its own port gives fields alone. */
export const portmapOverUdp = rpc(
  "sunrpc",
  dissectPortmap,
  (data, out, segment) => out.recording && isMessage(data, 0, segment, PORTMAP_PORT),
);
export const portmapOverTcp = rpc(
  "sunrpc",
  (data, out, field, segment) => dissectPortmap(unmarked(data, field), out, field, segment),
  (data, out, segment) => out.recording && isMessage(data, MARK_LENGTH, segment, PORTMAP_PORT),
);
export const forcedRpc = rpc("sunrpc", dissectPortmap);

/** Whether a call to `port`, or a reply from it, begins at `offset`. */
function isMessage(data: Bytes, offset: number, segment: Segment, port: number): boolean {
  if (!data.has(offset + TYPE_OFFSET, WORD)) return false;
  const type = data.u32(offset + TYPE_OFFSET);
  return type === CALL ? segment.destinationPort === port : type === REPLY && segment.sourcePort === port;
}

function unmarked(data: Bytes, field: RpcFields): Bytes {
  const mark = data.u32(0);
  field.lastfrag(mark >= LAST_FRAGMENT);
  return data.window(MARK_LENGTH, Math.min(field.fraglen(mark % LAST_FRAGMENT), data.length - MARK_LENGTH));
}

function dissectNfs(data: Bytes, out: Emitter, field: RpcFields, segment: Segment): void {
  const xid = field.xid(data.u32(0));
  if (field.msgtyp(data.u32(TYPE_OFFSET)) !== CALL) {
    return dissectReply(data, out.text("NFS reply xid ").uint(xid).text(" "), field, segment);
  }
  out.text("NFS request xid ").uint(xid).text(" ").uint(data.length);
  const call = readCall(data, out, field, segment.datagram);
  out.print` ${nfsProcedure(call).name}`;
  // Text reads whatever comes to this port as NFS.
  if (out.printing || call.program === NFS_PROGRAM) out.dissect(nfs, argumentsOf(data), { call, isReply: false });
}

function dissectReply(data: Bytes, out: Emitter, field: RpcFields, { datagram }: Segment): void {
  const call = printReply(data, out, field, datagram);
  if (call === undefined) return;
  const { name, reply } = nfsProcedure(call);
  out.print` ${name}`;
  if (out.printing && reply === undefined) return;
  const results = resultsOf(data, out, field);
  if (results === undefined) return;
  if (out.printing || call.program === NFS_PROGRAM) out.dissect(nfs, results, { call, isReply: true });
  else if (call.program === PORTMAP_PROGRAM) out.dissect(portmap, results, { call, isReply: true });
}

/** In place of the client's port stands the transaction ID. Every reply is taken to come from NFS. */
function dissectPortmap(data: Bytes, out: Emitter, field: RpcFields, segment: Segment): void {
  if (!data.has(TYPE_OFFSET, WORD)) return out.truncated("udp");
  const { datagram } = segment, { source, destination } = datagram, xid = field.xid(data.u32(0));
  if (field.msgtyp(data.u32(TYPE_OFFSET)) !== CALL) {
    out.print`${source}.${out.names ? "nfs" : NFS_PORT} > ${destination}.${xid}: `;
    out.label = "nfs";
    return dissectReply(data, out, field, segment);
  }
  data.need(0, CALL_HEADER_LENGTH);
  out.print`${source}.0x${hex(xid)} > ${destination}.${out.names ? "sunrpc" : `0x${hex(PORTMAP_PORT)}`}: `;
  out.uint(data.length);
  if (out.printing) return printPortmapCall(data, out);
  const call = readCall(data, out, field, datagram);
  if (call.program === PORTMAP_PROGRAM) out.dissect(portmap, argumentsOf(data), { call, isReply: false });
}
