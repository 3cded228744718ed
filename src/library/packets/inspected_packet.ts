import type { Catalogue } from "../../fields/catalogue.ts";
import { FRAME } from "../../fields/derived.ts";
import type { Field } from "../../fields/field.ts";
import type { Entry, Group, PacketLog } from "../../fields/log.ts";
import { type FieldValue, publicValue } from "../../fields/values.ts";
import { linkHeaderOf, noteLinkHeader } from "../../packet/link_header.ts";
import { LinkType } from "../../packet/link_types.ts";
import type { Packet, Timestamp } from "../../packet/packet.ts";
import type { Inspection, Inspector } from "../../analysis/inspector.ts";
import { catalogue } from "../catalogue.ts";
import type { Dissection } from "./dissection.ts";
import type { FieldName, FieldObject, FieldType, GroupName, PacketJson } from "./field_types.ts";
import type { Layer, NullLayer, TcpLayer } from "./layer.ts";
import { layerViews } from "./layer_views.ts";
import { LoneReader } from "./lone_reader.ts";
import { once } from "./once.ts";
import { HISTORY_FIELDS, type Reading } from "./reading.ts";
import { LogView } from "./log_view.ts";
import { ownBytes, recordOf, type Snapshot } from "./snapshot.ts";

export const loneReader: () => LoneReader = once(() => new LoneReader(catalogue()));

export function inspect(inspector: Inspector, packet: Packet, number: number): Inspection {
  return inspector.inspect(recordOf(packet, number), packet.data);
}

/** What was read of a packet in the course of its capture: the fields of a list, all the others, or both. */
interface History {
  readonly listed: Reading | undefined;
  readonly whole: PacketLog | undefined;
}

export class InspectedPacket implements Dissection {
  declare readonly data: Uint8Array<ArrayBuffer>;
  declare readonly length: number;
  declare readonly timestamp: Timestamp;
  declare readonly linkType: number;
  declare readonly interfaceName: string | undefined;
  readonly #source: Packet;
  readonly #snapshot: Snapshot;
  /** Each capture has a reader of its own, so this also identifies the capture. */
  readonly #reader: LoneReader;
  readonly #history: History | undefined;
  #partial: Reading | undefined;
  #view: LogView | undefined;
  #layers: readonly Layer[] | undefined;

  constructor(packet: Packet, snapshot: Snapshot, reader: LoneReader, history?: History) {
    this.data = packet.data as Uint8Array<ArrayBuffer>;
    this.length = packet.length;
    this.timestamp = packet.timestamp;
    this.linkType = packet.linkType;
    this.interfaceName = packet.interfaceName;
    this.#source = InspectedPacket.sourceOf(packet);
    this.#snapshot = snapshot;
    this.#reader = reader;
    this.#history = history;
    this.#partial = history?.listed;
    if (packet.linkType === LinkType.RAW) noteLinkHeader(this, linkHeaderOf(packet));
  }

  /** For the library's own use. There is no other kind of {@link Dissection}. */
  static of(dissection: Dissection): InspectedPacket {
    if (!(dissection instanceof InspectedPacket)) {
      throw new TypeError("expected a packet from dissect() or a Dissector");
    }
    return dissection;
  }

  /** The plain packet that was dissected, or the packet itself if it is plain. */
  static sourceOf(packet: Packet): Packet {
    return packet instanceof InspectedPacket ? packet.#source : packet;
  }

  /** Whether it was dissected in the course of a capture, and so has the fields that follow from earlier packets. */
  static hasHistory(packet: Packet): packet is InspectedPacket {
    return packet instanceof InspectedPacket && packet.#history !== undefined;
  }

  /** Whether its bytes were not copied, because the aggregate that dissected it hands it to no code that keeps it. */
  static isPassing(packet: Dissection): boolean {
    return packet instanceof InspectedPacket && packet.#snapshot.bytes === packet.data;
  }

  /** An object that identifies the packet's capture, and the packet's number in it. */
  static placeOf(packet: InspectedPacket): [trace: object, position: number] {
    return [packet.#history === undefined ? packet : packet.#reader, packet.#snapshot.record.number];
  }

  static catalogueOf(packet: InspectedPacket): Catalogue {
    return packet.#reader.catalogue;
  }

  /** A log that has the field's values. */
  static logWith(packet: InspectedPacket, field: Field): PacketLog {
    return packet.#logWith(field);
  }

  get layers(): readonly Layer[] {
    return this.#layers ??= layerViews(this.#wholeView());
  }

  get<Name extends FieldName>(name: Name): FieldType<Name> | undefined {
    const field = this.#reader.catalogue.get(name), entry = this.#logWith(field).find(field);
    return entry && this.#valueOf(entry) as FieldType<Name>;
  }

  getAll<Name extends FieldName>(name: Name): FieldType<Name>[] {
    const field = this.#reader.catalogue.get(name), log = this.#logWith(field), values: FieldValue[] = [];
    for (let entry = log.find(field); entry; entry = log.find(field, entry)) values.push(this.#valueOf(entry));
    return values as FieldType<Name>[];
  }

  has(name: FieldName): boolean {
    const field = this.#reader.catalogue.get(name);
    return this.#logWith(field).find(field) !== undefined;
  }

  groups(name: GroupName): FieldObject[] {
    const field = this.#reader.catalogue.get(name);
    if (field.type !== "group") throw new TypeError(`${name} is of type ${field.type}, not a group`);
    const log = this.#logWith(field), view = this.#viewOf(log);
    return log.findAll(field).map(({ value }) => view.object(value as Group));
  }

  layer(protocol: "tcp"): TcpLayer | undefined;
  layer(protocol: "null"): NullLayer | undefined;
  layer(protocol: string): Layer | undefined;
  layer(protocol: string): Layer | undefined {
    const { name } = this.#reader.catalogue.get(protocol);
    return this.layers.find((layer) => layer.name === name);
  }

  toString(): string {
    return this.#reader.lineOf(this.#snapshot);
  }

  toJSON(): PacketJson {
    return this.#wholeView().json();
  }

  [Symbol.for("Deno.customInspect")](inspect: typeof Deno.inspect, options: Deno.InspectOptions): string {
    const { length, layers } = this, time = this.#wholeView().log.find(FRAME.time)?.value;
    return `Dissection ${inspect({ time, length, text: this.toString(), layers }, options)}`;
  }

  #logWith(field: Field): PacketLog {
    if (this.#partial?.has(field)) return this.#partial.log;
    if (this.#history !== undefined) {
      if (this.#history.whole !== undefined) return this.#history.whole;
      throw new RangeError(`${field.name} was not dissected: it is not in the list of fields that was given`);
    }
    const some = this.#view === undefined ? this.#reader.readSome(this.#snapshot, field) : undefined;
    return some === undefined ? this.#wholeView().log : (this.#partial = some).log;
  }

  #valueOf(entry: Entry): FieldValue {
    return entry.value instanceof Uint8Array ? ownBytes(entry.value, this.#snapshot, this.data) : publicValue(entry);
  }

  /** The whole packet. One that was read for a list of fields is read again alone, and keeps what its history gave. */
  #wholeView(): LogView {
    if (this.#view !== undefined) return this.#view;
    const log = this.#history?.whole ?? this.#reader.readAll(this.#snapshot);
    if (this.#history?.listed !== undefined) addHistory(log, this.#history.listed.log);
    return this.#view = this.#viewOf(log);
  }

  #viewOf(log: PacketLog): LogView {
    return new LogView(log, this.#reader.catalogue, this.#snapshot, this.data);
  }
}

function addHistory(whole: PacketLog, listed: PacketLog): void {
  for (let entry = listed.first; entry !== undefined; entry = entry.next) {
    const { field, value } = entry;
    if (!HISTORY_FIELDS.includes(field)) continue;
    const own = whole.layers.findLast(({ name }) => name === field.protocol) ?? whole.layers.at(-1);
    const layer = field.protocol === whole.frame.name ? whole.frame : own ?? whole.frame;
    whole.add(field, value, layer, layer);
  }
}
