/** The walk of one packet where connections are kept: its headers, then its connection, and then its payload. */

import type { Connection } from "../connections/connection.ts";
import { ConnectionFields } from "../connections/connection_fields.ts";
import { type Fragment, outermostFragment } from "../connections/fragment.ts";
import { FragmentTable } from "../connections/fragment_table.ts";
import { fillAddresses, fillHeaders, fillQuotedHeaders, isLinkAddress } from "../connections/from_layers.ts";
import { type Endpoints, Headers, TCP, UDP } from "../connections/headers.ts";
import { withDefaults } from "../connections/limits.ts";
import { Networks, UNTAGGED } from "../connections/networks.ts";
import { ConnectionTable } from "../connections/table.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import { Bytes } from "../dissect/bytes.ts";
import type { Segment } from "../dissect/context.ts";
import type { AnyProtocol, Protocol } from "../dissect/protocol.ts";
import type { Catalogue } from "../fields/catalogue.ts";
import { CONNECTION_FIELDS } from "../fields/derived.ts";
import { among } from "../fields/field.ts";
import type { LayerLog, PacketLog } from "../fields/log.ts";
import { FieldReader } from "../fields/reader.ts";
import { type FieldSink, LayerSink } from "../fields/sink.ts";
import { clockOf } from "../fields/time.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { rawIp } from "../protocols/link/raw_ip.ts";
import { StreamContext } from "../streams/context.ts";
import { Streams } from "../streams/streams.ts";
import { ConnectionNames, FRAGMENTS, nameFields } from "./connection_names.ts";
import { Locator } from "./locator.ts";
import { type InspectorOptions, needsIdleUdp, needsNames, needsStreams, protocolTest } from "./needs.ts";

/** After a jump in time, this many requests time out at once, so that output can be written in between. */
const TIMEOUTS_AT_ONCE = 256;

export class Tracker {
  readonly reader: FieldReader;
  readonly table: ConnectionTable;
  readonly names: ConnectionNames | undefined;
  readonly streams: Streams | undefined;
  /** Present if the run keeps networks apart. */
  readonly networks: Networks | undefined;
  readonly #fields: ConnectionFields;
  readonly #fragments: FragmentTable<Endpoints>;
  readonly #quoted = new Headers();
  readonly #locator: Locator | undefined;
  /** Whether a located packet's log gets the fields of its connection: some are wanted, and the caller does not ask. */
  readonly #logsLocated: boolean;

  /** Each packet's place is written into `connection`. */
  constructor(catalogue: Catalogue, options: InspectorOptions, private readonly connection: Connection) {
    const { wants = () => true, requests = false } = options, naming = needsNames(options);
    const given = withDefaults(options.limits ?? {}, options.isLive, options.budget);
    const limits = { ...given, keepsIdleUdp: given.keepsIdleUdp && needsIdleUdp(catalogue, options) };
    const named = naming ? nameFields(catalogue) : [], isName = among(named);
    const networks = this.networks = options.separate && new Networks(options.separate);
    const reader = this.reader = new FieldReader(catalogue, {
      ...options,
      wants: (field) => wants(field) || isLinkAddress(field) || isName(field) || networks?.needs(field) === true,
      onLimit: (limit) => limits.losses.add(`packets whose last fields were left out, beyond ${limit}`),
    });
    const table = this.table = new ConnectionTable(limits, naming || CONNECTION_FIELDS.some(wants));
    const names = this.names = naming ? new ConnectionNames(table, catalogue) : undefined;
    this.#fields = new ConnectionFields(table, wants);
    this.#fragments = new FragmentTable(limits);
    const isStreamed = (carried: AnyProtocol, isDatagram: boolean) =>
      this.streams?.replacing(carried, isDatagram) !== undefined;
    this.#locator = networks ? undefined : Locator.for(catalogue, options, reader, isStreamed);
    this.#logsLocated = options.readsHeaders === undefined && CONNECTION_FIELDS.some(wants);
    if (!needsStreams(catalogue, options)) return;
    const needs = {
      wants: protocolTest(catalogue, options),
      wantsOpening: (name: string) => named.some(({ protocol }) => protocol === name),
      reportsRequests: !!requests,
      keepsFields: requests === "fields",
      keepsLayerBytes: options.readsLayerBytes === true,
      recordsMessages: !options.locates || naming || catalogue.fields.values().some(wants),
    };
    const streams = this.streams = new Streams(new StreamContext(table, reader, needs));
    if (names !== undefined) streams.onLastMessages = (slot, log) => names.takeName(slot, log);
    reader.deferPayloads((carried) => isStreamed(carried, true));
  }

  /** Lets time pass. Returns false if there is more to expire. */
  advance(seconds: number): boolean {
    const isDone = this.table.slots.advance(seconds), context = this.streams?.context;
    this.#fragments.advance(this.table.slots.now);
    for (let count = 0; context?.meetDeadline();) if (++count === TIMEOUTS_AT_ONCE) return false;
    return isDone;
  }

  read(record: PacketRecord, bytes: Uint8Array): PacketLog {
    this.advance(clockOf(record));
    const located = this.#locator?.read(record, bytes, this.connection.headers);
    if (located !== undefined) return this.#addLocated(located, record, this.#locator!.carried);
    const log = this.reader.read(record, bytes), { headers } = this.connection, last = log.layers.at(-1);
    if (this.networks) headers.network = this.#quoted.network = this.networks.numberOf(log, UNTAGGED);
    // Most packets end with the transport that can be located, which is quicker than going through their layers.
    if (headers.locate(record, log.frame.data.memory) && last?.data.start === headers.transport) {
      this.#add(log, log, last, record);
      return log;
    }
    const quoted = fillQuotedHeaders(this.#quoted, log);
    // An ICMP error gets the number of the connection that it is about.
    if (quoted !== undefined) {
      this.#fields.reportNumber(new LayerSink(log, quoted), this.table.mention(this.#quoted).slot);
    }
    this.#place(log, log, UNTAGGED, record);
    return log;
  }

  reportFrame(sink: FieldSink, record: PacketRecord): void {
    this.reader.reportFrame(sink, record);
  }

  /** Tells the fields of the latest packet's connection. See {@link InspectorOptions.readsHeaders}. */
  reportConnection(sink: FieldSink): void {
    this.#fields.report(sink, this.connection);
    this.#fields.reportName(sink, this.connection, this.names);
  }

  /** No field is wanted of `carried`, but it can still tell the connection's application. */
  #addLocated(log: PacketLog, record: PacketRecord, carried: Protocol<Segment> | undefined): PacketLog {
    const { connection, streams, names } = this, { headers } = connection, { layer } = log;
    this.table.add(connection, record);
    if (this.#logsLocated) this.#fields.report(new LayerSink(log, layer), connection);
    if (headers.isTcp) streams?.addSegment(connection, record);
    else this.#readDatagram(record, carried);
    if (names === undefined) return log;
    const isUnclaimed = carried !== undefined && !streams?.replacing(carried, !headers.isTcp) &&
      !streams?.protocolOf(connection.slot);
    if (isUnclaimed && !(headers.isTcp && headers.has(TcpFlag.RST))) {
      names.suggestApplication(connection.slot, carried.name);
    }
    this.#name(log, layer);
    if (this.#logsLocated) this.#fields.reportName(new LayerSink(log, layer), connection, names);
    return log;
  }

  /** `content` is the packet's own log, or else that of a datagram which it has completed in the network `outer`. */
  #place(log: PacketLog, content: PacketLog, outer: number, record: PacketRecord): void {
    if (this.networks) this.connection.headers.network = this.networks.numberOf(content, outer);
    const transport = fillHeaders(this.connection.headers, content, this.table.linkNames);
    const fragment = outermostFragment(content.layers);
    if (fragment === undefined || !this.#placeFragment(fragment, log, content, outer, record)) {
      this.#add(log, content, transport, record);
    }
  }

  /** Counts the packet in the connection of its headers, and reads its payload. */
  #add(log: PacketLog, content: PacketLog, transport: LayerLog | undefined, record: PacketRecord): void {
    const { connection, reader } = this, { headers } = connection;
    this.table.add(connection, record);
    // A completed datagram's transport is not among the packet's layers, so its fields go with the innermost.
    const layer = log.layer = (content === log ? transport : undefined) ?? log.layers.at(-1) ?? log.frame;
    log.group = undefined;
    const sink = new LayerSink(log, layer);
    this.#fields.report(sink, connection);
    if (this.streams?.isIgnored(connection.slot) === false && headers.hasPayload) {
      const read = () =>
        headers.isTcp ? this.#readSegment(record, content.isDeferred) : this.#readDatagram(record, content.carried);
      const isDissected = !content.isDeferred && content.layers.at(-1) !== transport && headers.payloadLength > 0;
      if (isDissected) reader.aside(read);
      else read();
    }
    if (content !== log) this.names?.update(connection.slot, content, transport);
    this.#name(log, transport && layer);
    this.#fields.reportName(sink, connection, this.names);
  }

  /**
   * As in tshark, a datagram counts once between its ports: when it is whole, or at its start if that was cut short.
   * Returns false in that last case. Other fragments count between their addresses.
   */
  #placeFragment(fragment: Fragment, log: PacketLog, content: PacketLog, outer: number, record: PacketRecord): boolean {
    const { connection, table, reader } = this, { headers } = connection;
    const { source, destination, sourcePort, destinationPort, protocol, network } = headers;
    // Only the first fragment shows the tags inside it.
    const around = this.networks?.numberOf(content, outer, fragment.header.start) ?? UNTAGGED;
    if (around !== UNTAGGED) fragment = { ...fragment, key: `${fragment.key} in ${around}` };
    const own = { source, destination, sourcePort, destinationPort, protocol, network },
      first = this.#fragments.firstOf(fragment) ?? own;
    const whole = this.#fragments.add(fragment, own, table.slots.now);
    if (whole !== undefined) this.#place(log, reader.readAssembled(rawIp, Bytes.of(whole.data)), around, record);
    if (whole !== undefined || (fragment.offset === 0 && !fragment.payload.isComplete)) return whole !== undefined;
    if (first.protocol === TCP || first.protocol === UDP) {
      const place = table.mention(first), named = this.streams?.replacing(content.carried, true);
      this.#fields.reportNumber(new LayerSink(log, log.layers.at(-1)!), place.slot);
      // A filter by port keeps only first fragments, and they are enough to pair an answer with its request.
      if (named !== undefined && headers.hasPayload) {
        reader.aside(() => this.streams!.addDatagram(place, cutShort(headers.payload), named, record));
      }
    }
    fillAddresses(headers, fragment.header, fragment.protocol).network = around;
    table.add(connection, record);
    this.names?.suggestApplication(connection.slot, FRAGMENTS);
    return true;
  }

  /** A payload that the streams do not recognise goes to the protocol of its port, if `isDeferred`. */
  #readSegment(record: PacketRecord, isDeferred: boolean): void {
    const { streams, connection, reader } = this, { headers } = connection, { out } = reader;
    if (streams === undefined) return;
    streams.addSegment(connection, record);
    if (!isDeferred || headers.payloadLength === 0 || headers.has(TcpFlag.RST)) return;
    reader.log.isClaimed = streams.protocolOf(connection.slot) !== undefined;
    if (reader.log.isClaimed || !out.tables.tcpPort.isBound(headers)) return;
    const { payload } = headers, carried = out.tables.tcpPort.findByPort(payload, out, headers);
    if (carried !== undefined && !streams.replacing(carried, false)) reader.dissectPart(carried, payload, headers);
  }

  /** The streams read a datagram unless its ports give it to some other protocol. */
  #readDatagram(record: PacketRecord, carried: AnyProtocol | undefined): void {
    const { streams, connection } = this, named = streams?.replacing(carried, true);
    if (carried === undefined || named !== undefined) {
      streams?.addDatagram(connection, connection.headers.payload, named, record);
    }
  }

  #name(log: PacketLog, transport: LayerLog | undefined): void {
    const { names, streams, connection: { slot } } = this;
    if (names === undefined) return;
    names.update(slot, log, transport);
    if (streams === undefined) return;
    names.suggestApplication(slot, streams.protocolOf(slot)?.name);
    if (streams.context.wanted.size === 0 && names.hasName(slot) && !streams.isIgnored(slot)) streams.ignore(slot);
  }
}

/** A view that says that more should follow. */
function cutShort(data: Bytes): Bytes {
  return data.slice(0, data.length + 1);
}
