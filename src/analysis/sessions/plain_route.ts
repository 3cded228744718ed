/** A straight path to the route of an ordinary TCP segment, for runs that want conversations and no fields. */

import { Bytes } from "../../dissect/bytes.ts";
import { Datagram } from "../../dissect/context.ts";
import type { Session } from "../../dissect/session.ts";
import { LayerLog } from "../../fields/log.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { PlainTcp } from "../../protocols/plain_tcp.ts";
import { TcpHeader } from "../../protocols/transport/tcp/header.ts";
import { Route, TCP } from "./route.ts";

export class PlainRoutes {
  readonly #plain = new PlainTcp();

  constructor(private readonly session: Session) {}

  /** Nothing, if the packet is not that ordinary, or some protocol claims its payload. */
  find(record: PacketRecord, bytes: Uint8Array): Route | undefined {
    const plain = this.#plain, { out } = this.session, memory = this.session.memoryOf(bytes);
    if (!plain.locate(record, memory)) return undefined;
    const { tcp, payload, end, capturedEnd } = plain, data = new Bytes(memory, tcp, capturedEnd - tcp, end - tcp);
    const source = plain.source(memory), destination = plain.destination(memory);
    if (payload < end) {
      const header = new TcpHeader(data, new Datagram(source.version, source, destination, 0));
      if (out.tables.tcpPort.find(data.from(payload - tcp), out, header) !== undefined) return undefined;
    }
    const route = new Route(source, destination, TCP);
    route.sourcePort = memory.getUint16(tcp);
    route.destinationPort = memory.getUint16(tcp + 2);
    route.transport = new LayerLog("tcp", data, undefined, undefined);
    return route;
  }
}
