/** The `source.port > destination.port: ` that transports begin with. */

import { type Emitter, type Segment, writeUint } from "../../dissect/mod.ts";
import type { Transport } from "../../dissect/names.ts";

/** ".", " > " and ": " as big-endian words. */
const DOT = 0x2e, ARROW = 0x203e2000, COLON = 0x3a20;

/** Behind an extension header the addresses are printed already, and the ports stand alone. */
export function printEndpoints(out: Emitter, transport: Transport, segment: Segment): void {
  const { datagram } = segment;
  if (!out.bare || datagram.addressesPrinted) return out.printing ? printDecorated(out, transport, segment) : undefined;
  const view = out.room();
  let at = datagram.source.writeTo(view, out.end);
  view.setUint8(at, DOT);
  at = writeUint(view, at + 1, segment.sourcePort);
  view.setInt32(at, ARROW);
  at = datagram.destination.writeTo(view, at + 3);
  view.setUint8(at, DOT);
  at = writeUint(view, at + 1, segment.destinationPort);
  view.setInt16(at, COLON);
  out.end = at + 2;
}

function printDecorated(out: Emitter, transport: Transport, { datagram, sourcePort, destinationPort }: Segment): void {
  const withHosts = !datagram.addressesPrinted;
  if (withHosts) out.host(datagram.source).text(".");
  out.port(transport, sourcePort).text(" > ");
  if (withHosts) out.host(datagram.destination).text(".");
  out.port(transport, destinationPort).text(": ");
}
