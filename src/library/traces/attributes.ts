/** The attributes that come with the library. Each also has the parts `forward` and `reverse`. */

import { secondsBetween, secondsOf } from "../../fields/time.ts";
import type { FieldValue } from "../../fields/values.ts";
import type { Timestamp } from "../../packet/packet.ts";
import type { FieldName } from "../packets/field_types.ts";
import { catalogue } from "../catalogue.ts";
import type { Attribute, AttributeFactory } from "./attribute.ts";
import { Latest, Total } from "./simple_attributes.ts";
import type { TracedPacket } from "./traced_packet.ts";

const NO_FIELDS: readonly string[] = [];

/**
 * Gives any attribute the parts `forward` and `reverse`, which see only the packets of their direction.
 *
 * ```ts
 * import { attributes } from "@wiredump/wiredump";
 *
 * attributes.byDirection(() => ({ value: 0, update({ packet }) { this.value = packet.length; } }));
 * ```
 */
export function byDirection<Value>(create: AttributeFactory<Value>): AttributeFactory<Value> {
  return () => new Directional(create(), { forward: create(), reverse: create() });
}

class Directional<Value> implements Attribute<Value> {
  constructor(
    private readonly whole: Attribute<Value>,
    readonly parts: Readonly<Record<"forward" | "reverse", Attribute<Value>>>,
  ) {}

  get value(): Value {
    return this.whole.value;
  }

  get readsFields(): readonly string[] | undefined {
    return this.whole.readsFields;
  }

  update(traced: TracedPacket): void {
    this.whole.update(traced);
    (traced.direction === "forward" ? this.parts.forward : this.parts.reverse).update(traced);
  }
}

/** What a few counters can tell of some packets. */
class Volume<Value> implements Attribute<Value> {
  packets = 0;
  bytes = 0;
  first: Timestamp | undefined;
  last: Timestamp | undefined;

  constructor(private readonly measure: (volume: Volume<Value>) => Value) {}

  get value(): Value {
    return this.measure(this);
  }

  get readsFields(): readonly string[] {
    return NO_FIELDS;
  }

  get duration(): number {
    return this.first && this.last ? secondsBetween(this.first, this.last) : 0;
  }

  update({ packet: { length, timestamp } }: TracedPacket): void {
    this.packets++;
    this.bytes += length;
    if (!this.first || secondsBetween(this.first, timestamp) < 0) this.first = timestamp;
    if (!this.last || secondsBetween(this.last, timestamp) > 0) this.last = timestamp;
  }
}

function volume<Value>(measure: (volume: Volume<Value>) => Value): AttributeFactory<Value> {
  return byDirection(() => new Volume(measure));
}

const one = (): number => 1, lengthOf = ({ packet }: TracedPacket): number => packet.length;

/** How many packets. Every aggregate has this as `count`. */
export const count = (): AttributeFactory<number> => () => new Total(one, NO_FIELDS);
/** How many bytes on the wire. */
export const bytes = (): AttributeFactory<number> => () => new Total(lengthOf, NO_FIELDS);
/** The earliest packet's time, in seconds since 1970. */
export const firstTime = (): AttributeFactory<number | undefined> => volume(({ first }) => first && secondsOf(first));
/** The latest packet's time, in seconds since 1970. */
export const lastTime = (): AttributeFactory<number | undefined> => volume(({ last }) => last && secondsOf(last));
/** The seconds from the earliest packet to the latest. */
export const duration = (): AttributeFactory<number> => volume(({ duration }) => duration);

/** Bytes, or packets, a second over the duration. Undefined until time has passed. */
export function rate(unit: "bytes" | "packets" = "bytes"): AttributeFactory<number | undefined> {
  return volume((totals) => totals.duration > 0 ? totals[unit] / totals.duration : undefined);
}

/** Welford's running variance, which keeps its digits where the values are large and close together. */
class Statistics<Value> implements Attribute<Value> {
  count = 0;
  sum = 0;
  minimum = Infinity;
  maximum = -Infinity;
  mean = 0;
  squaredDeviations = 0;

  constructor(private readonly field: string, private readonly measure: (statistics: Statistics<Value>) => Value) {}

  get value(): Value {
    return this.measure(this);
  }

  get readsFields(): readonly string[] {
    return [this.field];
  }

  update({ packet }: TracedPacket): void {
    for (const value of packet.getAll(this.field)) {
      const sample = Number(value), deviation = sample - this.mean;
      this.mean += deviation / ++this.count;
      this.squaredDeviations += deviation * (sample - this.mean);
      this.sum += sample;
      this.minimum = Math.min(this.minimum, sample);
      this.maximum = Math.max(this.maximum, sample);
    }
  }
}

function statistic<Value>(field: string, measure: (statistics: Statistics<Value>) => Value): AttributeFactory<Value> {
  checkNumeric(field);
  return byDirection(() => new Statistics(field, measure));
}

function checkNumeric(field: string): void {
  const { isNumeric, type } = catalogue().get(field);
  if (!isNumeric && type !== "bool") throw new TypeError(`${field} is of type ${type}, not a number`);
}

/** The sum of a numeric field's values. A flag counts as 1 where it is set. */
export function sum(field: FieldName): AttributeFactory<number> {
  checkNumeric(field);
  const fields = [field],
    amountOf = ({ packet }: TracedPacket): number => {
      let amount = 0;
      for (const value of packet.getAll(field)) amount += Number(value);
      return amount;
    };
  return () => new Total(amountOf, fields);
}

/** The least of a numeric field's values. */
export function minimum(field: FieldName): AttributeFactory<number | undefined> {
  return statistic(field, ({ count, minimum }) => count > 0 ? minimum : undefined);
}

/** The greatest of a numeric field's values. */
export function maximum(field: FieldName): AttributeFactory<number | undefined> {
  return statistic(field, ({ count, maximum }) => count > 0 ? maximum : undefined);
}

/** The mean of a numeric field's values. */
export function mean(field: FieldName): AttributeFactory<number | undefined> {
  return statistic(field, ({ count, sum }) => count > 0 ? sum / count : undefined);
}

/** The standard deviation of a numeric field's values, taken as the whole population. */
export function deviation(field: FieldName): AttributeFactory<number | undefined> {
  return statistic(
    field,
    ({ count, squaredDeviations }) => count > 0 ? Math.sqrt(squaredDeviations / count) : undefined,
  );
}

/** The last value that a field had. */
export function latest(field: FieldName): AttributeFactory<FieldValue | undefined> {
  catalogue().get(field);
  const fields = [field] as const;
  return () => new Latest<FieldValue>(fields);
}
