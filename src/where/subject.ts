/** What a where expression is asked about: a packet, or the key of a stream. */

import type { Field } from "../fields/field.ts";
import type { PacketLog } from "../fields/log.ts";
import { type Comparable, comparableOf } from "./comparable.ts";

export type ValueTest = (value: Comparable) => boolean;

export interface Subject {
  /** The run of packets that it belongs to, and its place there. A key has none. */
  readonly trace: object | undefined;
  readonly position: number;
  has(field: Field): boolean;
  /** Whether any of the field's values passes. */
  some(field: Field, test: ValueTest): boolean;
}

export class PacketSubject implements Subject {
  constructor(private readonly log: PacketLog, readonly trace: object, readonly position: number = log.position) {}

  has(field: Field): boolean {
    return this.log.find(field) !== undefined;
  }

  some(field: Field, test: ValueTest): boolean {
    for (let entry = this.log.find(field); entry !== undefined; entry = this.log.find(field, entry)) {
      if (test(comparableOf(entry.value))) return true;
    }
    return false;
  }
}

export class KeySubject implements Subject {
  readonly trace = undefined;
  readonly position = NaN;

  constructor(private readonly values: readonly (readonly [Field, Comparable])[]) {}

  has(field: Field): boolean {
    return this.values.some(([own]) => field.covers(own) || (field.type === "protocol" && own.protocol === field.name));
  }

  some(field: Field, test: ValueTest): boolean {
    return this.values.some(([own, value]) => field.covers(own) && test(value));
  }
}
