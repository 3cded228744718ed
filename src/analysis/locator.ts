/** The fast path for fields. Where a run wants no more of the headers than addresses and ports, it skips their dissectors. */

import type { Headers } from "../connections/headers.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import type { Segment } from "../dissect/context.ts";
import type { RawValue } from "../dissect/fields.ts";
import type { AnyProtocol, Protocol } from "../dissect/protocol.ts";
import type { Catalogue } from "../fields/catalogue.ts";
import { CONNECTION_FIELDS, FRAME, PROCESS_FIELDS, REQUEST } from "../fields/derived.ts";
import type { Field, FieldTest } from "../fields/field.ts";
import { SUMMARIES } from "../fields/frame.ts";
import type { PacketLog } from "../fields/log.ts";
import type { FieldReader } from "../fields/reader.ts";
import { LayerSink } from "../fields/sink.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { isStreamProtocol } from "../streams/protocol.ts";
import type { InspectorOptions } from "./needs.ts";

/** In the order in which the dissectors record them. */
const SOURCES: Readonly<Record<string, (headers: Headers) => RawValue | undefined>> = {
  "ip.src": (headers) => headers.isIpv4 ? headers.source : undefined,
  "ip.dst": (headers) => headers.isIpv4 ? headers.destination : undefined,
  "ipv6.src": (headers) => !headers.isIpv4 ? headers.source : undefined,
  "ipv6.dst": (headers) => !headers.isIpv4 ? headers.destination : undefined,
  "tcp.srcport": (headers) => headers.isTcp ? headers.sourcePort : undefined,
  "tcp.dstport": (headers) => headers.isTcp ? headers.destinationPort : undefined,
  "tcp.flags.reset": (headers) => headers.isTcp ? headers.has(TcpFlag.RST) : undefined,
  "udp.srcport": (headers) => !headers.isTcp ? headers.sourcePort : undefined,
  "udp.dstport": (headers) => !headers.isTcp ? headers.destinationPort : undefined,
};

const DERIVED = new Set([...Object.values(FRAME), ...CONNECTION_FIELDS, ...Object.values(REQUEST), ...PROCESS_FIELDS])
  .difference(new Set(SUMMARIES));

/** Whether the run's streams read such a payload in place of this protocol. */
type StreamTest = (carried: AnyProtocol, isDatagram: boolean) => boolean;

/** How a run does without the dissectors of the headers. */
interface Plan {
  /** Whether it can, for this packet. */
  suits(record: PacketRecord, headers: Headers): boolean;
  /** Whether a payload of this protocol has anything that the run wants. */
  needs(carried: AnyProtocol): boolean;
  /** Adds what stands in for those dissectors' results. */
  fill?(log: PacketLog, record: PacketRecord, headers: Headers): void;
}

export class Locator {
  /** What the ports say that the last packet carries. */
  carried: Protocol<Segment> | undefined;

  private constructor(
    private readonly plan: Plan,
    private readonly reader: FieldReader,
    private readonly isStreamed: StreamTest,
  ) {}

  /** Nothing, if the run wants a field that takes the dissectors. */
  static for(
    catalogue: Catalogue,
    { wants, locates, readsHeaders, dissect }: InspectorOptions,
    reader: FieldReader,
    isStreamed: StreamTest = () => false,
  ): Locator | undefined {
    if (wants === undefined || dissect?.packetType !== undefined) return undefined;
    if (readsHeaders) return new Locator({ suits: readsHeaders, needs: () => true }, reader, isStreamed);
    const plan = locates ? endpointsPlan(catalogue, wants, reader) : undefined;
    return plan && new Locator(plan, reader, isStreamed);
  }

  /**
   * Fills in the headers, and begins a log without them. Nothing, if the packet needs the dissectors after all. One that
   * must wait for its protocol to load does so here, before it is counted.
   */
  read(record: PacketRecord, bytes: Uint8Array, headers: Headers): PacketLog | undefined {
    const { plan, reader } = this, { out } = reader, { tcpPort, udpPort } = out.tables;
    if (!headers.locate(record, reader.dissector.memoryOf(bytes)) || !plan.suits(record, headers)) return undefined;
    const { isTcp } = headers, mayCarry = !isTcp || (headers.payloadLength > 0 && tcpPort.isBound(headers));
    const carried = !mayCarry
      ? undefined
      : isTcp
      ? tcpPort.findByPort(headers.payload, out, headers)
      : udpPort.find(headers.payload, out, headers);
    if (carried !== undefined && plan.needs(carried) && !this.isStreamed(carried, !isTcp)) return undefined;
    this.carried = carried;
    const log = reader.passOver(record);
    plan.fill?.(log, record, headers);
    return log;
  }
}

/** Nothing, unless each wanted field is an address or a port, or comes from the frame, the connection or a stream. */
function endpointsPlan(catalogue: Catalogue, wants: FieldTest, reader: FieldReader): Plan | undefined {
  const streamProtocols = [...catalogue.tables.known].filter(isStreamProtocol);
  const streamed = new Set(streamProtocols.flatMap(({ name, stream }) => [name, ...stream.leadsTo ?? []]));
  const isAvailable = (field: Field) =>
    Object.hasOwn(SOURCES, field.name) || field.members.length > 0 || DERIVED.has(field) ||
    streamed.has(field.protocol);
  const wanted = [...catalogue.fields.values()].filter(wants);
  if (!wanted.every(isAvailable)) return undefined;
  // A protocol may be read from streams on TCP and by a dissector on UDP, as syslog is.
  const wantedNames = new Set(wanted.map(({ protocol }) => protocol));
  const wantsFrame = Object.values(FRAME).some(wants);
  const sources = Object.entries(SOURCES)
    .map(([name, source]) => ({ field: catalogue.get(name), source }))
    .filter(({ field }) => wants(field));
  return {
    suits: () => true,
    needs: ({ name, carries }) => carries !== "nothing" || wantedNames.has(name),
    fill(log, record, headers) {
      if (wantsFrame) reader.reportFrame(new LayerSink(log, log.frame), record);
      for (let index = 0; index < sources.length; index++) {
        const { field, source } = sources[index], value = source(headers);
        if (value !== undefined) log.add(field, value, log.frame, undefined);
      }
    },
  };
}
