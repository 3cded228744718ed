/** Attributes whose state is one value. Every session has several, so each is a single object for both directions. */

import type { Attribute } from "./attribute.ts";
import type { Direction, TracedPacket } from "./traced_packet.ts";

abstract class SimpleAttribute<Value> implements Attribute<Value> {
  declare value: Value;
  declare forward: Value;
  declare reverse: Value;
  declare readonly readsFields: readonly string[];

  constructor(start: Value, fields: readonly string[]) {
    this.value = this.forward = this.reverse = start;
    this.readsFields = fields;
  }

  get parts(): Readonly<Record<Direction, { readonly value: Value }>> {
    const part = (read: () => Value) => ({
      get value(): Value {
        return read();
      },
    });
    return { forward: part(() => this.forward), reverse: part(() => this.reverse) };
  }

  abstract update(traced: TracedPacket): void;
}

/** Adds up an amount of each packet. */
export class Total extends SimpleAttribute<number> {
  constructor(private readonly amountOf: (traced: TracedPacket) => number, fields: readonly string[]) {
    super(0, fields);
  }

  update(traced: TracedPacket): void {
    const amount = this.amountOf(traced);
    if (amount === 0) return;
    this.value += amount;
    if (traced.direction === "forward") this.forward += amount;
    else this.reverse += amount;
  }
}

/** The last value of the one field in `readsFields`. */
export class Latest<Value> extends SimpleAttribute<Value | undefined> {
  constructor(fields: readonly [string]) {
    super(undefined, fields);
  }

  update({ packet, direction }: TracedPacket): void {
    const value = packet.get(this.readsFields[0]) as Value | undefined;
    // Storing an equal string anew would only make work for the garbage collector.
    if (value === undefined || (value === this.value && value === this[direction])) return;
    this.value = this[direction] = value;
  }
}
