/** A straight path to the route of an ordinary TCP segment, for runs that want conversations and no fields. */

import { Bytes } from "../../dissect/bytes.ts";
import { Datagram } from "../../dissect/context.ts";
import type { Session } from "../../dissect/session.ts";
import { LayerLog } from "../../fields/log.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { PlainTcp } from "../../protocols/plain_tcp.ts";
import { TcpFlag } from "../../protocols/transport/tcp/flags.ts";
import { TcpHeader } from "../../protocols/transport/tcp/header.ts";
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
    const { tcp, payload, end, capturedEnd } = plain, data = new Bytes(memory, tcp, capturedEnd - tcp, end - tcp);
    const source = plain.source(memory), destination = plain.destination(memory);
    const route = new Route(source, destination, TCP);
    route.sourcePort = memory.getUint16(tcp);
    route.destinationPort = memory.getUint16(tcp + 2);
    route.transport = new LayerLog("tcp", data, undefined, undefined);
    if (payload === end) return route;
    const header = new TcpHeader(data, new Datagram(source.version, source, destination, 0));
    const carried = out.tables.tcpPort.find(data.from(payload - tcp), out, header);
    if (carried === undefined) return route;
    return carried.carries === "nothing" && !(header.flags & TcpFlag.SYN) && this.isKnown(route, record)
      ? route
      : undefined;
  }
}
