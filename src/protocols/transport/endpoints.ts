/** The `source.port > destination.port: ` that transports begin with. */

import type { Emitter, Segment } from "../../dissect/mod.ts";
import type { Transport } from "../../dissect/names.ts";

/** Behind an extension header the addresses are printed already, and the ports stand alone. */
export function printEndpoints(
  out: Emitter,
  transport: Transport,
  { datagram, sourcePort, destinationPort }: Segment,
): void {
  if (!out.printing) return;
  const withHosts = !datagram.addressesPrinted;
  if (withHosts) out.host(datagram.source).text(".");
  out.port(transport, sourcePort).text(" > ");
  if (withHosts) out.host(datagram.destination).text(".");
  out.port(transport, destinationPort).text(": ");
}
