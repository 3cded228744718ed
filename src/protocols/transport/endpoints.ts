/** The `source.port > destination.port: ` that transports begin with. */

import type { Address, Emitter, Segment } from "../../dissect/mod.ts";
import type { Transport } from "../../dissect/names.ts";
import { writeDottedQuad, writeUint16 } from "../../text/digits.ts";

/** ".", " > " and ": " as big-endian words. */
const DOT = 0x2e, ARROW = 0x203e2000, COLON = 0x3a20;

/** Behind an extension header the addresses are printed already, and the ports stand alone. */
export function printEndpoints(out: Emitter, transport: Transport, segment: Segment): void {
  if (!out.printing) return;
  const { datagram: { source, destination, addressesPrinted }, sourcePort, destinationPort } = segment;
  if (out.bare && !addressesPrinted) return printNumericEndpoints(out, source, destination, segment);
  if (!addressesPrinted) out.host(source).text(".");
  out.port(transport, sourcePort).text(" > ");
  if (!addressesPrinted) out.host(destination).text(".");
  out.port(transport, destinationPort).text(": ");
}

/** Without names and colours, the text goes out in one piece. */
export function printNumericEndpoints(out: Emitter, source: Address, destination: Address, segment: Segment): void {
  const view = out.room(), at = writeSourcePort(view, source.writeTo(view, out.end), segment);
  out.end = writeDestinationPort(view, destination.writeTo(view, at), segment);
}

/** Prints the same from the addresses' bits, which spares the commonest packets two objects. */
export function printIpv4Endpoints(out: Emitter, source: number, destination: number, segment: Segment): void {
  const view = out.room(), at = writeSourcePort(view, writeDottedQuad(view, out.end, source), segment);
  out.end = writeDestinationPort(view, writeDottedQuad(view, at, destination), segment);
}

function writeSourcePort(view: DataView, at: number, { sourcePort }: Segment): number {
  view.setInt8(at, DOT);
  view.setInt32(at = writeUint16(view, at + 1, sourcePort), ARROW);
  return at + 3;
}

function writeDestinationPort(view: DataView, at: number, { destinationPort }: Segment): number {
  view.setInt8(at, DOT);
  view.setInt16(at = writeUint16(view, at + 1, destinationPort), COLON);
  return at + 2;
}
