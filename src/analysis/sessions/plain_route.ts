/** A straight path to the route of an ordinary TCP or UDP packet, for runs that want conversations and no fields. */

import type { Memory } from "../../dissect/bytes.ts";
import type { PacketLog } from "../../fields/log.ts";
import type { FieldReader } from "../../fields/reader.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { PlainPacket } from "../../protocols/shortcut/plain_packet.ts";
import { TcpFlag } from "../../protocols/transport/tcp/flags.ts";
import { TcpHeader } from "../../protocols/transport/tcp/header.ts";
import { Route, WITH_PORTS } from "./route.ts";
import { TcpSegment } from "./tcp_segment.ts";

export class PlainRoutes {
  readonly #plain = new PlainPacket();

  /** `isKnown` says whether a conversation is under way, and has nothing more to learn from payloads. */
  constructor(private readonly reader: FieldReader, private readonly isKnown: (route: Route) => boolean) {}

  /** The packet's route, and a log of its payload at most. Nothing, if the packet has to be dissected whole. */
  read(record: PacketRecord, bytes: Uint8Array): { route: Route; log: PacketLog } | undefined {
    const plain = this.#plain, memory = this.reader.session.memoryOf(bytes);
    if (!plain.locate(record, memory)) return undefined;
    const route = new Route(plain.address(memory, 0), plain.address(memory, 1), plain.protocol | WITH_PORTS);
    route.sourcePort = memory.getUint16(plain.transport);
    route.destinationPort = memory.getUint16(plain.transport + 2);
    const log = plain.isTcp ? this.#readTcp(record, memory, route) : this.#readUdp(record, memory, route);
    return log && { route, log };
  }

  #readTcp(record: PacketRecord, memory: Memory, route: Route): PacketLog | undefined {
    const plain = this.#plain, { out } = this.reader.session, data = plain.viewFrom(plain.transport, memory);
    const segment = route.segment = TcpSegment.of(data)!;
    const carried = plain.payload === plain.end
      ? undefined
      : out.tables.tcpPort.find(segment.payload, out, new TcpHeader(data, plain.datagram(memory)));
    const addsNothing = carried === undefined ||
      (carried.carries === "nothing" && !segment.has(TcpFlag.SYN) && this.isKnown(route));
    return addsNothing ? this.reader.passOver(record) : undefined;
  }

  #readUdp(record: PacketRecord, memory: Memory, route: Route): PacketLog | undefined {
    const plain = this.#plain, { out } = this.reader.session, payload = plain.viewFrom(plain.payload, memory);
    const { sourcePort, destinationPort } = route;
    const segment = { datagram: plain.datagram(memory), sourcePort, destinationPort };
    const carried = out.tables.udpPort.find(payload, out, segment);
    if (carried !== undefined && carried.carries !== "nothing") return undefined;
    if (carried === undefined || this.isKnown(route)) return this.reader.passOver(record);
    const log = this.reader.readPayload(record, carried, payload, segment);
    route.transport = log.frame;
    return log;
  }
}
