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

export class Locator {
  /** What the ports say that the last packet carries. */
  carried: Protocol<Segment> | undefined;
  readonly #wanted: readonly { readonly field: Field; readonly source: typeof SOURCES[string] }[];
  /** A protocol may be read from streams on TCP and by a dissector on UDP, as syslog is. */
  readonly #wantedNames: ReadonlySet<string>;

  private constructor(
    catalogue: Catalogue,
    wants: FieldTest,
    private readonly reader: FieldReader,
    private readonly isStreamed: StreamTest,
    private readonly readsHeaders?: InspectorOptions["readsHeaders"],
  ) {
    this.#wanted = Object.entries(SOURCES).map(([name, source]) => ({ field: catalogue.get(name), source })).filter((
      { field },
    ) => wants(field) && readsHeaders === undefined);
    this.#wantedNames = new Set(catalogue.fields.values().filter(wants).map(({ protocol }) => protocol));
  }

  /** Nothing, if the run wants a field that takes the dissectors. */
  static for(
    catalogue: Catalogue,
    options: InspectorOptions,
    reader: FieldReader,
    isStreamed: StreamTest = () => false,
  ): Locator | undefined {
    const { wants, locates, readsHeaders, dissect } = options;
    if (wants === undefined || dissect?.packetType !== undefined) return undefined;
    if (readsHeaders !== undefined) return new Locator(catalogue, wants, reader, isStreamed, readsHeaders);
    if (!locates) return undefined;
    const streamed = new Set(
      catalogue.tables.known.values().filter(isStreamProtocol).flatMap((
        { name, stream },
      ) => [name, ...stream.leadsTo ?? []]),
    );
    const derived = new Set([
      ...Object.values(FRAME),
      ...CONNECTION_FIELDS,
      ...Object.values(REQUEST),
      ...PROCESS_FIELDS,
    ]).difference(
      new Set(SUMMARIES),
    );
    const isAvailable = (field: Field) =>
      Object.hasOwn(SOURCES, field.name) || field.members.length > 0 || derived.has(field) ||
      streamed.has(field.protocol);
    return catalogue.fields.values().filter(wants).every(isAvailable)
      ? new Locator(catalogue, wants, reader, isStreamed)
      : undefined;
  }

  /**
   * Fills in the headers, and begins a log without layers. Nothing, if the packet needs the dissectors after all. One that
   * must wait for its protocol to load does so here, before it is counted.
   */
  read(record: PacketRecord, bytes: Uint8Array, headers: Headers): PacketLog | undefined {
    const { reader } = this, { out } = reader, { tcpPort, udpPort } = out.tables;
    if (!headers.locate(record, reader.dissector.memoryOf(bytes))) return undefined;
    if (this.readsHeaders?.(record, headers) === false) return undefined;
    const { isTcp } = headers, mayCarry = !isTcp || (headers.payloadLength > 0 && tcpPort.isBound(headers));
    const carried = !mayCarry
      ? undefined
      : isTcp
      ? tcpPort.findByPort(headers.payload, out, headers)
      : udpPort.find(headers.payload, out, headers);
    const isNeeded = carried !== undefined &&
      (this.readsHeaders !== undefined || carried.carries !== "nothing" || this.#wantedNames.has(carried.name));
    if (isNeeded && !this.isStreamed(carried, !isTcp)) return undefined;
    this.carried = carried;
    const log = reader.passOver(record);
    if (this.readsHeaders !== undefined) log.enter(isTcp ? "tcp" : "udp", log.frame.data, headers);
    for (let index = 0; index < this.#wanted.length; index++) {
      const { field, source } = this.#wanted[index], value = source(headers);
      if (value !== undefined) log.add(field, value, log.frame, undefined);
    }
    return log;
  }
}

/** Whether the run's streams read such a payload in place of this protocol. */
type StreamTest = (carried: AnyProtocol, isDatagram: boolean) => boolean;
