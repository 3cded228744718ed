/** What dissecting one packet yields: its layers, and its values in the order in which they were read. */

import type { Bytes } from "../dissect/bytes.ts";
import type { LayerProblem } from "../dissect/emitter.ts";
import type { RawValue } from "../dissect/fields.ts";
import type { Field } from "./field.ts";
import { TOO_LARGE } from "../dissect/signals.ts";

/** The most layers and values of one packet. */
export const MAX_ENTRIES = 1 << 18;

/** A protocol's field holds its layer, and a group's field its scope. */
export type EntryValue = RawValue | Scope;

export class Entry {
  /** The next in the packet, and the next in the same scope. Lists cost less than arrays that grow. */
  next: Entry | undefined = undefined;
  sibling: Entry | undefined = undefined;

  constructor(readonly field: Field, readonly value: EntryValue, readonly layer: LayerLog) {}
}

/** Values that belong together: a layer's, or those of one repeated thing within it. */
export class Scope {
  first: Entry | undefined = undefined;
  last: Entry | undefined = undefined;
}

export class LayerLog extends Scope {
  /** As its dissector declared it, or else the first layer inside it. */
  payload: Bytes | undefined = undefined;
  truncated = false;
  invalid = false;

  constructor(
    readonly name: string,
    readonly data: Bytes,
    /** The layer whose dissector ran this one's. */
    readonly caller: LayerLog | undefined,
    /** What that layer passed along. */
    readonly context: unknown,
    /** Whether it belongs to another packet, which this one quotes, as an ICMP error does. */
    readonly quoted: boolean,
  ) {
    super();
  }

  flag(problem: LayerProblem): void {
    this[problem] = true;
  }
}

export class PacketLog {
  /** From the outside in. The frame is not among them. */
  readonly layers: LayerLog[] = [];
  first: Entry | undefined = undefined;
  #last: Entry | undefined = undefined;
  #size = 0;

  constructor(
    readonly frame: LayerLog,
    /** How many packets its reader had read before it. */
    readonly position: number,
    readonly seconds: number,
    readonly nanoseconds: number,
  ) {}

  /** Adds a dissector's value, within the limit. Without a scope, it belongs to the packet alone. */
  record(field: Field, value: EntryValue, layer: LayerLog, scope: Scope | undefined): void {
    if (++this.#size > MAX_ENTRIES) throw TOO_LARGE;
    this.add(field, value, layer, scope);
  }

  add(field: Field, value: EntryValue, layer: LayerLog, scope: Scope | undefined): void {
    const entry = new Entry(field, value, layer);
    if (this.#last === undefined) this.first = entry;
    else this.#last.next = entry;
    this.#last = entry;
    if (scope === undefined) return;
    if (scope.last === undefined) scope.first = entry;
    else scope.last.sibling = entry;
    scope.last = entry;
  }

  /** The field's first entry, or the first after another. */
  find(field: Field, after?: Entry): Entry | undefined {
    let entry = after === undefined ? this.first : after.next;
    while (entry !== undefined && !field.covers(entry.field)) entry = entry.next;
    return entry;
  }

  findAll(field: Field): Entry[] {
    const entries: Entry[] = [];
    for (let entry = this.find(field); entry !== undefined; entry = this.find(field, entry)) entries.push(entry);
    return entries;
  }

  /** The field's entries in the innermost layer that has any, leaving quoted packets aside where possible. */
  findInnermost(field: Field): Entry[] {
    const entries = this.findAll(field);
    if (entries.length <= 1) return entries;
    const { layer } = entries.findLast((entry) => !entry.layer.quoted) ?? entries[0];
    return entries.filter((entry) => entry.layer === layer);
  }
}
