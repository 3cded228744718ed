import type { RawValue } from "../dissect/fields.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { COMMENT, Direction, dropCountOf, flagsOf, valuesOf } from "../packet/options.ts";
import { linkTypeName } from "../packet/link_types.ts";
import type { Timestamp } from "../packet/packet.ts";
import { IsoTimes } from "../text/calendar.ts";
import { FRAME } from "./derived.ts";
import { type Field, type FieldTest, onlyWanted, type Wanted } from "./field.ts";
import type { PacketLog } from "./log.ts";
import { nanosecondsBetween, nanosecondsOf } from "./time.ts";
import { wireString } from "./values.ts";

const DECODER = new TextDecoder();

/** These sum up every layer, so none may be skipped, and they are added last. */
export const SUMMARIES: readonly Field[] = [FRAME.protocols, FRAME.truncated, FRAME.invalid];

/** Adds the `frame.` fields to each packet in turn. */
export class FrameFields {
  readonly #fields: Wanted<keyof typeof FRAME>;
  readonly #wantsAny: boolean;
  readonly #times = new IsoTimes();
  #first: Timestamp | undefined;
  #previous: Timestamp | undefined;

  constructor(wants: FieldTest) {
    this.#fields = onlyWanted(FRAME, wants);
    this.#wantsAny = Object.values(FRAME).some(wants);
  }

  forget(): void {
    this.#first = this.#previous = undefined;
  }

  addTo(log: PacketLog, record: PacketRecord): void {
    if (!this.#wantsAny) return;
    const fields = this.#fields, { seconds, nanoseconds, options, interface: { id, name, linkType } } = record;
    add(log, fields.number, record.number);
    if (fields.time) add(log, fields.time, this.#times.of(seconds, nanoseconds).toString());
    if (fields.time_epoch) add(log, fields.time_epoch, nanosecondsOf(record));
    if (fields.time_delta) {
      add(log, fields.time_delta, nanosecondsBetween(this.#previous ?? record, record));
      this.#previous = { seconds, nanoseconds };
    }
    if (fields.time_relative) {
      add(log, fields.time_relative, nanosecondsBetween(this.#first ??= { seconds, nanoseconds }, record));
    }
    add(log, fields.len, record.length);
    add(log, fields.cap_len, record.capturedLength);
    add(log, fields.interface_id, id);
    if (fields.interface_name && name !== undefined) add(log, fields.interface_name, wireString(name));
    if (fields.link_type) add(log, fields.link_type, linkTypeName(linkType) ?? String(linkType));
    if (options === undefined) return;
    if (fields.comment) {
      for (const text of valuesOf(options, COMMENT)) add(log, fields.comment, wireString(DECODER.decode(text)));
    }
    const flags = flagsOf(options);
    add(log, fields.packet_flags, flags);
    add(log, fields.packet_flags_direction, flags && flags & Direction.MASK);
    add(log, fields.drop_count, dropCountOf(options));
  }

  addSummaries(log: PacketLog): void {
    const { protocols, truncated, invalid } = this.#fields, { layers } = log;
    if (protocols) add(log, protocols, layers.map(({ name }) => name).join(":"));
    if (truncated && layers.some((layer) => layer.truncated)) add(log, truncated, true);
    if (invalid && layers.some((layer) => layer.invalid)) add(log, invalid, true);
  }
}

function add(log: PacketLog, field: Field | undefined, value: RawValue | undefined): void {
  if (field !== undefined && value !== undefined) log.add(field, value, log.frame, log.frame);
}
