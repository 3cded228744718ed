import type { PacketRecord } from "../packet/batch.ts";
import { COMMENT, Direction, dropCountOf, flagsOf, valuesOf } from "../packet/options.ts";
import { linkTypeName } from "../packet/link_types.ts";
import type { Timestamp } from "../packet/packet.ts";
import { IsoTimes } from "../text/calendar.ts";
import { FRAME } from "./derived.ts";
import { type Field, type FieldTest, onlyWanted, type Wanted } from "./field.ts";
import type { PacketLog } from "./log.ts";
import { type FieldSink, LayerSink } from "./sink.ts";
import { wireString } from "./values.ts";

const DECODER = new TextDecoder();

/** These sum up every layer, so none may be skipped, and they are added last. */
export const SUMMARIES: readonly Field[] = [FRAME.protocols, FRAME.truncated, FRAME.invalid];

/** Tells the `frame.` fields of each packet in turn. */
export class FrameFields {
  readonly #fields: Wanted<keyof typeof FRAME>;
  readonly #wantsAny: boolean;
  readonly #times = new IsoTimes();
  #first: Timestamp | undefined;
  readonly #previous = { seconds: 0, nanoseconds: 0 };
  readonly #latest = { seconds: 0, nanoseconds: 0 };

  constructor(wants: FieldTest) {
    this.#fields = onlyWanted(FRAME, wants);
    this.#wantsAny = Object.values(FRAME).some(wants);
  }

  forget(): void {
    this.#first = undefined;
  }

  /** Goes on to the next packet, whether or not its fields are then asked for. */
  advance(record: PacketRecord): void {
    if (!this.#wantsAny) return;
    copyTime(this.#first === undefined ? record : this.#latest, this.#previous);
    copyTime(record, this.#latest);
    this.#first ??= { ...this.#latest };
  }

  /** Tells the fields that every packet has. */
  report(sink: FieldSink, record: PacketRecord): void {
    if (!this.#wantsAny) return;
    const fields = this.#fields, { seconds, nanoseconds, interface: { id, name, linkType } } = record;
    const first = this.#first!, previous = this.#previous;
    sink.number(fields.number, record.number);
    if (fields.time) sink.date(fields.time, this.#times.of(seconds, nanoseconds));
    sink.time(fields.time_epoch, seconds, nanoseconds);
    sink.time(fields.time_delta, seconds - previous.seconds, nanoseconds - previous.nanoseconds);
    sink.time(fields.time_relative, seconds - first.seconds, nanoseconds - first.nanoseconds);
    sink.number(fields.len, record.length);
    sink.number(fields.cap_len, record.capturedLength);
    if (id !== undefined) sink.number(fields.interface_id, id);
    if (fields.interface_name && name !== undefined) sink.text(fields.interface_name, wireString(name));
    if (fields.link_type) sink.text(fields.link_type, linkTypeName(linkType) ?? String(linkType));
  }

  /** Adds the fields of a pcapng packet's options. */
  addOptions(log: PacketLog, { options }: PacketRecord): void {
    if (options === undefined) return;
    const fields = this.#fields, sink = new LayerSink(log, log.frame), flags = flagsOf(options);
    if (fields.comment) {
      for (const text of valuesOf(options, COMMENT)) sink.add(fields.comment, wireString(DECODER.decode(text)));
    }
    sink.add(fields.packet_flags, flags);
    sink.add(fields.packet_flags_direction, flags && flags & Direction.MASK);
    sink.add(fields.drop_count, dropCountOf(options));
  }

  addSummaries(log: PacketLog): void {
    const { protocols, truncated, invalid } = this.#fields, { layers, frame } = log;
    if (protocols) log.add(protocols, layers.map(({ name }) => name).join(":"), frame, frame);
    if (truncated && layers.some((layer) => layer.truncated)) log.add(truncated, true, frame, frame);
    if (invalid && layers.some((layer) => layer.invalid)) log.add(invalid, true, frame, frame);
  }
}

function copyTime(from: Timestamp, to: { seconds: number; nanoseconds: number }): void {
  to.seconds = from.seconds;
  to.nanoseconds = from.nanoseconds;
}
