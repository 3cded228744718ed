/** A straight path to the route of an ordinary TCP segment, for runs that want conversations and no fields. */

import type { Session } from "../../dissect/session.ts";
import { LayerLog } from "../../fields/log.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { PlainTcp } from "../../protocols/shortcut/plain_tcp.ts";
import { TcpFlag } from "../../protocols/transport/tcp/flags.ts";
import { Route, TCP } from "./route.ts";

export class PlainRoutes {
  readonly #plain = new PlainTcp();

  /** `isKnown` says whether a conversation is under way, and has nothing more to learn from payloads. */
  constructor(
    private readonly session: Session,
    private readonly isKnown: (route: Route, record: PacketRecord) => boolean,
  ) {}

  /** Nothing, if the packet is not that ordinary, or if its payload has to be dissected. */
  find(record: PacketRecord, bytes: Uint8Array): Route | undefined {
    const plain = this.#plain, { out } = this.session, memory = this.session.memoryOf(bytes);
    if (!plain.locate(record, memory)) return undefined;
    const header = plain.header(memory), { data, datagram } = header;
    const route = new Route(datagram.source, datagram.destination, TCP);
    route.sourcePort = header.sourcePort;
    route.destinationPort = header.destinationPort;
    route.transport = new LayerLog("tcp", data, undefined, undefined);
    const carried = header.payloadLength > 0
      ? out.tables.tcpPort.find(data.from(header.length), out, header)
      : undefined;
    if (carried === undefined) return route;
    return carried.carries === "nothing" && !(header.flags & TcpFlag.SYN) && this.isKnown(route, record)
      ? route
      : undefined;
  }
}
