/** Packets as JSON, one object a line. docs/fields.md gives the shape. */

import { hexBytes } from "../text/format.ts";
import { literals } from "../text/literal.ts";
import { among, type Field, type FieldTest, MAX_FIELDS } from "../fields/field.ts";
import { type Entry, LayerLog, type PacketLog, type Scope } from "../fields/log.ts";
import { decodedString } from "../fields/values.ts";
import { JsonKeys } from "./json_keys.ts";
import { FALSE, OPEN_OBJECT, QUOTE, terminalSafeJson, TRUE, writePlainString, writeQuoted } from "./json_values.ts";
import type { RowBuffer } from "./row_buffer.ts";

const COMMA = 0x2c, OPEN_LIST = 0x5b, CLOSE_LIST = 0x5d, CLOSE_OBJECT = 0x7d;
const { FRAME, FIRST_LAYER, NEXT_LAYER } = literals({
  FRAME: '{"frame":',
  FIRST_LAYER: ',"layers":[{"layer":"',
  NEXT_LAYER: '},{"layer":"',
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

export class JsonWriter {
  readonly #keys: JsonKeys;
  /** By each field's index. */
  readonly #omitted: Uint8Array;
  /** For each depth of groups, how many of each field's entries are still to be written. */
  readonly #counts: Int32Array[] = [];

  /** Fields in `omitted` are left out of whole packets, though something else has asked for them. */
  constructor(private readonly out: RowBuffer, omitted: Iterable<Field> = []) {
    this.#keys = new JsonKeys(MAX_FIELDS);
    this.#omitted = new Uint8Array(MAX_FIELDS);
    for (const { index } of omitted) this.#omitted[index] = 1;
  }

  /** For a log that begins with its transport, `writeHeaders` writes the layers up to the members that it has. */
  writePacket({ frame, layers }: PacketLog, writeHeaders?: () => void): void {
    const { out } = this;
    out.put(FRAME);
    this.#writeObject(frame, 0);
    for (let index = 0; index < layers.length; index++) {
      const layer = layers[index];
      out.put(index === 0 ? FIRST_LAYER : NEXT_LAYER);
      if (index === 0 && writeHeaders !== undefined) writeHeaders();
      else out.text(layer.name).char(QUOTE);
      if (layer.truncated) out.text(',"truncated":true');
      if (layer.invalid) out.text(',"invalid":true');
      this.#writeMembers(layer, 0);
    }
    out.text(layers.length === 0 ? ',"layers":[]}\n' : "}]}\n");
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

  #writeObject(scope: Scope, depth: number): void {
    const { out } = this, start = out.end;
    this.#writeMembers(scope, depth);
    if (out.end === start) out.char(COMMA);
    // The first member's comma.
    out.bytes[start] = OPEN_OBJECT;
    out.char(CLOSE_OBJECT);
  }

  /** Writes each member with a comma before it. A field's repeats are gathered where it first appears. */
  #writeMembers({ first }: Scope, depth: number): void {
    const { out } = this, counts = this.#counts[depth] ??= new Int32Array(MAX_FIELDS);
    for (let entry = first; entry !== undefined; entry = entry.sibling) counts[entry.field.index]++;
    for (let entry = first; entry !== undefined; entry = entry.sibling) {
      const { field } = entry, { index } = field, count = counts[index];
      counts[index] = 0;
      if (count === 0 || this.#omitted[index] !== 0) continue;
      out.end = this.#keys.write(index, field.name, out.room(), out.end);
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
    else if (typeof value === "string") {
      if (!writePlainString(out, value)) out.unicode(terminalSafeJson(decodedString(value)));
    } else if (typeof value === "bigint") {
      (field.type === "time" ? out.char(QUOTE).seconds(value) : out.char(QUOTE).text(String(value))).char(QUOTE);
    } else if ("writeTo" in value) writeQuoted(out, value);
    else if (value instanceof Uint8Array) out.char(QUOTE).text(hexBytes(value)).char(QUOTE);
    else if (value instanceof LayerLog) out.put(TRUE);
    else this.#writeObject(value, depth + 1);
  }
}
