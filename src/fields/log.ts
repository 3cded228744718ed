/** What dissecting one packet yields: its layers, and its values in the order in which they were read. */

import type { Bytes } from "../dissect/bytes.ts";
import type { RawValue } from "../dissect/fields.ts";
import type { AnyProtocol } from "../dissect/protocol.ts";
import type { Computation, Field } from "./field.ts";
import type { Timestamp } from "../packet/packet.ts";
import { TOO_LARGE } from "../packet/signals.ts";

/** The most layers and values of one packet. */
export const MAX_ENTRIES = 1 << 18;
/** The most bytes in those values. Compression, or a gap that is filled, can bring far more than the packet has. */
const MAX_VALUE_BYTES = 4 << 20;
/** The most bytes that are decompressed for one packet, which may complete thousands of compressed messages. */
export const MAX_DECOMPRESSED_BYTES = 8 << 20;

/** A protocol's field holds its layer, and a group's field the group. */
export type EntryValue = RawValue | LayerLog | Group;

/** Entries are linked, because lists cost less than arrays that grow. */
export interface Entry {
  readonly field: Field;
  readonly value: EntryValue;
  readonly layer: LayerLog;
  /** The next in the packet. */
  next: Entry | undefined;
  /** The next in the same scope. */
  sibling: Entry | undefined;
}

/** Values that belong together: a layer's, or a group's. */
export interface Scope {
  first: Entry | undefined;
  last: Entry | undefined;
}

/** The values of one repeated thing, such as a DNS answer. */
export class Group implements Scope {
  first: Entry | undefined;
  last: Entry | undefined;
}

// Several of these are made for each packet, and V8 makes declared fields much faster than defined ones.

export class LayerLog implements Scope {
  declare first: Entry | undefined;
  declare last: Entry | undefined;
  declare readonly name: string;
  declare readonly data: Bytes;
  /** The layer whose dissector ran this one's, and what it passed along. */
  declare readonly caller: LayerLog | undefined;
  declare readonly context: unknown;
  /** The group that the caller had open, if any. */
  declare callerGroup: Group | undefined;
  /** Whether it belongs to another packet, which this one quotes, as an ICMP error does. */
  declare readonly quoted: boolean;
  /** Whether the layers inside it do. */
  declare quotes: boolean;
  /** As its dissector declared it, or else the first layer inside it. */
  declare payload: Bytes | undefined;
  declare truncated: boolean;
  declare invalid: boolean;
  /** What stands for it in entries that outlast the packet. */
  declare outline: LayerLog | undefined;

  constructor(name: string, data: Bytes, caller: LayerLog | undefined, context: unknown) {
    this.first =
      this.last =
      this.payload =
      this.callerGroup =
      this.outline =
        undefined;
    this.name = name;
    this.data = data;
    this.caller = caller;
    this.context = context;
    this.quoted = this.quotes = caller !== undefined && caller.quotes;
    this.truncated = this.invalid = false;
  }
}

export class PacketLog {
  declare readonly frame: LayerLog;
  /** From the outside in. The frame is not among them. */
  declare readonly layers: LayerLog[];
  /** How many packets its reader had read before it. */
  declare position: number;
  declare seconds: number;
  declare nanoseconds: number;
  /** On the wire. */
  declare length: number;
  declare first: Entry | undefined;
  declare last: Entry | undefined;
  /** How many layers and values dissectors have added. */
  declare size: number;
  /** How many bytes of text and data it has been given. */
  declare valueBytes: number;
  declare decompressedBytes: number;
  /** Where a dissector's next value goes. They are here because storing new objects in an old one costs a call. */
  declare layer: LayerLog;
  declare group: Group | undefined;
  /** Whether the innermost transport left its payload until the connection is found, and what UDP's ports say of it. */
  declare isDeferred: boolean;
  declare carried: AnyProtocol | undefined;
  /** Whether its payload is in the stream of a known protocol, though it may complete no message. */
  declare isClaimed: boolean;
  /** Whether its headers were only located, so that it has no layers for them. */
  declare isLocated: boolean;

  constructor(frame: LayerLog, position: number, time: Timestamp, length: number) {
    this.frame = this.layer = frame;
    this.layers = [];
    this.restamp(position, time, length);
    this.first = this.last = this.group = undefined;
    this.carried = undefined;
    this.size = 0;
    this.valueBytes = 0;
    this.isDeferred = this.isClaimed = this.isLocated = false;
  }

  /** Says which packet it is the log of. */
  restamp(position: number, { seconds, nanoseconds }: Timestamp, length: number): this {
    this.position = position;
    this.seconds = seconds;
    this.nanoseconds = nanoseconds;
    this.length = length;
    this.decompressedBytes = 0;
    return this;
  }

  /** Names the limit for which something was left out, if any was. */
  get exceededLimit(): string | undefined {
    if (this.size > MAX_ENTRIES) return "262,144 values";
    if (this.decompressedBytes > MAX_DECOMPRESSED_BYTES) return "8 MiB of decompressed data";
    return this.valueBytes > MAX_VALUE_BYTES ? "4 MiB of values" : undefined;
  }

  /** Opens a layer inside the current one. */
  enter(name: string, data: Bytes, context: unknown): LayerLog {
    if (++this.size > MAX_ENTRIES) throw TOO_LARGE;
    const layer = new LayerLog(name, data, this.layer, context);
    layer.callerGroup = this.group;
    this.group = undefined;
    this.layers.push(layer);
    return this.layer = layer;
  }

  /** Goes on with the layer before the one just opened, if that is the same protocol's and has the same caller. */
  rejoin(): void {
    const { layers, layer } = this, before = layers.at(-2);
    if (before?.name !== layer.name || before.caller !== layer.caller) return;
    layers.pop();
    this.layer = before;
  }

  leave(): void {
    this.group = this.layer.callerGroup;
    this.layer = this.layer.caller!;
  }

  /** Adds a dissector's value to the current layer or group. */
  record(field: Field, value: EntryValue): void {
    if (++this.size > MAX_ENTRIES) throw TOO_LARGE;
    const length = lengthOf(value);
    if (length > 0 && (this.valueBytes += length) > MAX_VALUE_BYTES) return;
    this.add(field, value, this.layer, this.group ?? this.layer);
  }

  /** Without a scope, it belongs to the packet alone. */
  add(field: Field, value: EntryValue, layer: LayerLog, scope: Scope | undefined): void {
    const entry: Entry = { field, value, layer, next: undefined, sibling: undefined };
    if (this.last === undefined) this.first = entry;
    else this.last.next = entry;
    this.last = entry;
    if (scope !== undefined) append(scope, entry);
  }

  /** The field's first entry, or the first after another. */
  find(field: Field, after?: Entry): Entry | undefined {
    let entry = after === undefined ? this.first : after.next;
    while (entry !== undefined && !field.covers(entry.field)) entry = entry.next;
    if (entry !== undefined || after !== undefined || field.computation === undefined) return entry;
    return addComputed(this, field, field.computation);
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

export function append(scope: Scope, entry: Entry): void {
  if (scope.last === undefined) scope.first = entry;
  else scope.last.sibling = entry;
  scope.last = entry;
}

/** Gives the first entry that it adds. */
function addComputed(log: PacketLog, field: Field, { sources, compute }: Computation): Entry | undefined {
  const found = compute(log, sources), { last } = log;
  for (const { value, layer } of found) log.add(field, value, layer, undefined);
  return last === undefined ? log.first : last.next;
}

/** The length of text or bytes, and 0 for any other value. */
export function lengthOf(value: EntryValue): number {
  return typeof value === "string" || (typeof value === "object" && value instanceof Uint8Array) ? value.length : 0;
}
