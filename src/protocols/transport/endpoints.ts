/** The `source.port > destination.port: ` that transports begin with. */

import { type Emitter, literals, type Segment } from "../../dissect/mod.ts";
import type { Transport } from "../../dissect/names.ts";

const { DOT, ARROW, COLON } = literals({ DOT: ".", ARROW: " > ", COLON: ": " });

/** Behind an extension header the addresses are printed already, and the ports stand alone. */
export function printEndpoints(
  out: Emitter,
  transport: Transport,
  { datagram, sourcePort, destinationPort }: Segment,
): void {
  if (!out.printing) return;
  const withHosts = !datagram.addressesPrinted;
  if (withHosts) out.host(datagram.source).put(DOT);
  out.port(transport, sourcePort).put(ARROW);
  if (withHosts) out.host(datagram.destination).put(DOT);
  out.port(transport, destinationPort).put(COLON);
}
