/** A packet's log in the forms that users get: objects, JSON and lines. */

import type { Catalogue } from "../../fields/catalogue.ts";
import { type Entry, Group, type LayerLog, type PacketLog, type Scope } from "../../fields/log.ts";
import { type FieldValue, publicValue } from "../../fields/values.ts";
import { JsonWriter, LEFT_OUT_OF_JSON } from "../../output/json.ts";
import { terminalSafeJson } from "../../output/json_values.ts";
import { RowBuffer } from "../../output/row_buffer.ts";
import { hexBytes } from "../../text/format.ts";
import type { FieldObject, PacketJson } from "./field_types.ts";
import { ownBytes, type Snapshot } from "./snapshot.ts";

const DECODER = new TextDecoder();
/** A writer is costly to make, and holds nothing between packets. */
const WRITERS = new WeakMap<Catalogue, { readonly out: RowBuffer; readonly writer: JsonWriter }>();

export class LogView {
  constructor(
    readonly log: PacketLog,
    readonly catalogue: Catalogue,
    private readonly snapshot: Snapshot,
    private readonly data: Uint8Array,
  ) {}

  bytes(view: Uint8Array): Uint8Array<ArrayBuffer> {
    return ownBytes(view, this.snapshot, this.data);
  }

  value(entry: Entry): FieldValue {
    return entry.value instanceof Uint8Array ? this.bytes(entry.value) : publicValue(entry);
  }

  object(scope: Scope): FieldObject {
    const members = Map.groupBy(entriesOf(scope), ({ field }) => field).entries().map(([field, entries]) => {
      if (field.type === "group") return [field.name, entries.map(({ value }) => this.object(value as Group))];
      return [field.name, entries.length === 1 ? this.value(entries[0]) : entries.map((entry) => this.value(entry))];
    });
    return Object.fromEntries(members);
  }

  /** A layer's object without what JSON leaves out, and with its faults. */
  brief(layer: LayerLog): FieldObject {
    const members = Object.entries(this.object(layer)).filter(([name]) => !LEFT_OUT_OF_JSON.includes(name));
    return Object.fromEntries([...faultsOf(layer).map((fault) => [fault, true]), ...members]);
  }

  summary(layer: LayerLog): string {
    return `${layer.name}: ${[...faultsOf(layer), ...this.#phrases(layer, `${layer.name}.`)].join(", ")}`.trimEnd();
  }

  /** A layer with nothing but what JSON leaves out, such as the end of a body, is not there in `--json`. */
  json(): PacketJson {
    const { frame, layers } = this.fullJson();
    const isShown = (layer: LayerLog) => layer.first === undefined || Object.keys(this.brief(layer)).length > 0;
    const isBare = (json: object) => Object.keys(json).length === 1;
    return { frame, layers: layers.filter((json, index) => !isBare(json) || isShown(this.log.layers[index])) };
  }

  /** It has every layer of the log. */
  fullJson(): PacketJson {
    const { catalogue } = this;
    if (!WRITERS.has(catalogue)) {
      const out = new RowBuffer(), omitted = LEFT_OUT_OF_JSON.map((name) => catalogue.get(name));
      WRITERS.set(catalogue, { out, writer: new JsonWriter(out, omitted) });
    }
    const { out, writer } = WRITERS.get(catalogue)!;
    writer.writePacket(this.log);
    return JSON.parse(DECODER.decode(out.take()));
  }

  #phrases(scope: Scope, prefix: string): string[] {
    return [...entriesOf(scope)].filter(({ field }) => !LEFT_OUT_OF_JSON.includes(field.name)).map((entry) => {
      const { field: { name, type }, value } = entry,
        label = name.startsWith(prefix) ? name.slice(prefix.length) : name;
      if (value instanceof Group) return `${label} {${this.#phrases(value, prefix).join(", ")}}`;
      if (value instanceof Uint8Array) return `${label} ${hexBytes(value)}`;
      return `${label} ${type === "string" ? terminalSafeJson(publicValue(entry)) : publicValue(entry)}`;
    });
  }
}

function* entriesOf({ first }: Scope): Generator<Entry> {
  for (let entry = first; entry !== undefined; entry = entry.sibling) yield entry;
}

function faultsOf(layer: LayerLog): string[] {
  return (["truncated", "invalid"] as const).filter((fault) => layer[fault]);
}
