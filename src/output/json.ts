/** Packets as JSON, one object a line. docs/fields.md gives the shape. */

import type { Headers } from "../connections/headers.ts";
import { among, type Field, type FieldTest, MAX_FIELDS } from "../fields/field.ts";
import { type Entry, LayerLog, type PacketLog, type Scope } from "../fields/log.ts";
import type { FieldSink } from "../fields/sink.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { hexBytes } from "../text/format.ts";
import { type Literal, literals } from "../text/literal.ts";
import { JsonSink } from "./json_sink.ts";
import { FALSE, OPEN_OBJECT, QUOTE, TRUE, writeQuoted, writeString } from "./json_values.ts";
import { writeHeaders } from "./located_json.ts";
import type { RowBuffer } from "./row_buffer.ts";

const COMMA = 0x2c, OPEN_LIST = 0x5b, CLOSE_LIST = 0x5d, CLOSE_OBJECT = 0x7d;
const { FRAME, FIRST_LAYER, NEXT_LAYER, LAST_LAYER, NO_LAYERS } = literals({
  FRAME: '{"frame":',
  FIRST_LAYER: ',"layers":[{"layer":"',
  NEXT_LAYER: '},{"layer":"',
  LAST_LAYER: "}]}\n",
  NO_LAYERS: ',"layers":[]}\n',
});

/** These would repeat what the layers say. Payloads would double the output, and `--fields` gives them. */
export const LEFT_OUT_OF_JSON: readonly string[] = [
  "frame.interface_id",
  "frame.protocols",
  "frame.truncated",
  "frame.invalid",
  "tcp.flags.str",
  "tcp.payload",
  "udp.payload",
  "http.file_data",
];

/** Passes the fields that {@link JsonWriter.writeSelection} needs in order to write these. */
export function neededForSelection(fields: readonly Field[]): FieldTest {
  const groups = new Set(fields.filter(({ type }) => type === "group").map(({ protocol }) => protocol));
  const isChosen = among(fields);
  return (field) => isChosen(field) || groups.has(field.protocol);
}

/** Tells the fields that the log of a located packet lacks, apart from those of its headers. */
interface UnloggedFields {
  reportFrame(sink: FieldSink, record: PacketRecord): void;
  reportConnection(sink: FieldSink): void;
}

export class JsonWriter {
  readonly #sink: JsonSink;
  /** By each field's index. */
  readonly #omitted: Uint8Array;
  /** For each depth of groups, how many of each field's entries are still to be written. */
  readonly #counts: Int32Array[] = [];

  /** Fields in `omitted` are left out of whole packets, though something else has asked for them. */
  constructor(private readonly out: RowBuffer, omitted: Iterable<Field> = []) {
    this.#sink = new JsonSink(out);
    this.#omitted = new Uint8Array(MAX_FIELDS);
    for (const { index } of omitted) this.#omitted[index] = 1;
  }

  writePacket(log: PacketLog): void {
    const { out } = this;
    this.#writeObject(log.frame, 0, out.put(FRAME).end);
    this.#writeLayers(log, FIRST_LAYER);
    out.put(log.layers.length === 0 ? NO_LAYERS : LAST_LAYER);
  }

  /** Writes the same for a packet whose headers were only located. */
  writeLocated(log: PacketLog, record: PacketRecord, headers: Headers, unlogged: UnloggedFields): void {
    const { out } = this, start = out.put(FRAME).end;
    unlogged.reportFrame(this.#sink, record);
    this.#writeObject(log.frame, 0, start);
    writeHeaders(out.put(FIRST_LAYER), record, headers);
    unlogged.reportConnection(this.#sink);
    this.#writeLayers(log, NEXT_LAYER);
    out.put(LAST_LAYER);
  }

  /** One flat object, with null for what is absent. `names` are the fields' names as the user wrote them. */
  writeSelection(log: PacketLog, fields: readonly Field[], names: readonly string[]): void {
    for (const [index, field] of fields.entries()) {
      this.out.text(index === 0 ? '{"' : ',"').text(names[index]).text('":');
      const entries = log.findAll(field);
      const isList = entries.length > 1 || field.type === "group";
      for (const [position, entry] of entries.entries()) {
        if (isList) this.out.char(position === 0 ? OPEN_LIST : COMMA);
        this.#writeValue(entry, 0);
      }
      this.out.text(entries.length === 0 ? "null" : isList ? "]" : "");
    }
    this.out.text("}\n");
  }

  #writeLayers({ layers }: PacketLog, opening: Literal): void {
    const { out } = this;
    for (let index = 0; index < layers.length; index++) {
      const layer = layers[index];
      out.put(index === 0 ? opening : NEXT_LAYER).text(layer.name).char(QUOTE);
      if (layer.truncated) out.text(',"truncated":true');
      if (layer.invalid) out.text(',"invalid":true');
      this.#writeMembers(layer, 0);
    }
  }

  /** The object begins at `start`, from where the caller may have written its first members. */
  #writeObject(scope: Scope, depth: number, start: number): void {
    const { out } = this;
    this.#writeMembers(scope, depth);
    if (out.end === start) out.char(COMMA);
    // The first member's comma.
    out.bytes[start] = OPEN_OBJECT;
    out.char(CLOSE_OBJECT);
  }

  /** Writes each member with a comma before it. A field's repeats are gathered where it first appears. */
  #writeMembers({ first }: Scope, depth: number): void {
    const counts = this.#counts[depth] ??= new Int32Array(MAX_FIELDS);
    for (let entry = first; entry !== undefined; entry = entry.sibling) counts[entry.field.index]++;
    for (let entry = first; entry !== undefined; entry = entry.sibling) {
      const { field } = entry, { index } = field, count = counts[index];
      counts[index] = 0;
      if (count === 0 || this.#omitted[index] !== 0) continue;
      this.#sink.key(field);
      if (count === 1 && field.type !== "group") this.#writeValue(entry, depth);
      else this.#writeRepeats(entry, count, depth);
    }
  }

  #writeRepeats(first: Entry, count: number, depth: number): void {
    for (let entry = first, written = 0; written < count; entry = entry.sibling!) {
      if (entry.field !== first.field) continue;
      this.out.char(written++ === 0 ? OPEN_LIST : COMMA);
      this.#writeValue(entry, depth);
    }
    this.out.char(CLOSE_LIST);
  }

  #writeValue({ field, value }: Entry, depth: number): void {
    const { out } = this;
    if (typeof value === "number") Number.isFinite(value) ? out.number(value) : out.text("null");
    else if (typeof value === "boolean") out.put(value ? TRUE : FALSE);
    else if (typeof value === "string") writeString(out, value);
    else if (typeof value === "bigint") {
      (field.type === "time" ? out.char(QUOTE).seconds(value) : out.char(QUOTE).text(String(value))).char(QUOTE);
    } else if ("writeTo" in value) writeQuoted(out, value);
    else if (value instanceof Uint8Array) out.char(QUOTE).text(hexBytes(value)).char(QUOTE);
    else if (value instanceof LayerLog) out.put(TRUE);
    else this.#writeObject(value, depth + 1, out.end);
  }
}
