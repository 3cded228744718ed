import type { RawValue } from "../dissect/fields.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { COMMENT, Direction, dropCountOf, flagsOf, valuesOf } from "../packet/options.ts";
import { linkTypeName } from "../packet/link_types.ts";
import type { Timestamp } from "../packet/packet.ts";
import { IsoTimes } from "../text/calendar.ts";
import { FRAME } from "./derived.ts";
import type { Field, FieldTest } from "./field.ts";
import type { PacketLog } from "./log.ts";
import { nanosecondsBetween, nanosecondsOf } from "./time.ts";
import { wireString } from "./values.ts";

type Source = (record: PacketRecord, log: PacketLog) => RawValue | string[] | undefined;

const DECODER = new TextDecoder();

/** These sum up every layer, so none may be skipped, and they are added last. */
export const SUMMARIES: readonly Field[] = [FRAME.protocols, FRAME.truncated, FRAME.invalid];

/** Adds the `frame.` fields to each packet in turn. */
export class FrameFields {
  readonly #wanted: readonly { field: Field; source: Source }[];
  #first: Timestamp | undefined;
  #previous: Timestamp | undefined;

  constructor(wants: FieldTest) {
    const times = new IsoTimes();
    const sources: Record<keyof typeof FRAME, Source> = {
      number: (record) => record.number,
      time: (record) => times.of(record.seconds, record.nanoseconds).toString(),
      time_epoch: nanosecondsOf,
      time_delta: (_, log) => {
        const before = this.#previous ?? log;
        this.#previous = { seconds: log.seconds, nanoseconds: log.nanoseconds };
        return nanosecondsBetween(before, this.#previous);
      },
      time_relative: (_, log) =>
        nanosecondsBetween(this.#first ??= { seconds: log.seconds, nanoseconds: log.nanoseconds }, log),
      len: (record) => record.length,
      cap_len: (record) => record.capturedLength,
      interface_id: (record) => record.interface.id,
      interface_name: ({ interface: { name } }) => name === undefined ? undefined : wireString(name),
      link_type: ({ interface: { linkType } }) => linkTypeName(linkType) ?? String(linkType),
      comment: ({ options }) => options && valuesOf(options, COMMENT).map((text) => wireString(DECODER.decode(text))),
      packet_flags: ({ options }) => flagsOf(options),
      packet_flags_direction({ options }) {
        const flags = flagsOf(options);
        return flags && flags & Direction.MASK;
      },
      drop_count: ({ options }) => options && dropCountOf(options),
      protocols: (_, { layers }) => layers.map(({ name }) => name).join(":"),
      truncated: (_, { layers }) => layers.some(({ truncated }) => truncated) || undefined,
      invalid: (_, { layers }) => layers.some(({ invalid }) => invalid) || undefined,
    };
    this.#wanted = (Object.keys(sources) as (keyof typeof FRAME)[])
      .map((key) => ({ field: FRAME[key], source: sources[key] })).filter(({ field }) => wants(field));
  }

  forget(): void {
    this.#first = this.#previous = undefined;
  }

  addTo(log: PacketLog, record: PacketRecord): void {
    for (let index = 0; index < this.#wanted.length; index++) {
      const { field, source } = this.#wanted[index], value = source(record, log);
      if (Array.isArray(value)) { for (const one of value) log.add(field, one, log.frame, log.frame); }
      else if (value !== undefined) log.add(field, value, log.frame, log.frame);
    }
  }
}
