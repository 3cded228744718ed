/** A straight path to the route of an ordinary TCP segment, for runs that want conversations and no fields. */

import type { Session } from "../../dissect/session.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { PlainTcp } from "../../protocols/shortcut/plain_tcp.ts";
import { TcpFlag } from "../../protocols/transport/tcp/flags.ts";
import { Route, TCP } from "./route.ts";
import { TcpSegment } from "./tcp_segment.ts";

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
    const { tcp, payload, end } = plain, route = new Route(plain.address(memory, 0), plain.address(memory, 1), TCP);
    route.sourcePort = memory.getUint16(tcp);
    route.destinationPort = memory.getUint16(tcp + 2);
    const segment = route.segment = TcpSegment.of(plain.viewFrom(tcp, memory))!;
    if (payload === end) return route;
    const carried = out.tables.tcpPort.find(segment.payload, out, plain.header(memory));
    if (carried === undefined) return route;
    return carried.carries === "nothing" && !segment.has(TcpFlag.SYN) && this.isKnown(route, record)
      ? route
      : undefined;
  }
}
