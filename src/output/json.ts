/** Packets as JSON, one object a line. docs/fields.md gives the shape. */

import { hexBytes } from "../dissect/format.ts";
import { Literal, literals, MAX_LITERAL_LENGTH } from "../dissect/literal.ts";
import type { Field } from "../fields/field.ts";
import { type Entry, LayerLog, type PacketLog, Scope } from "../fields/log.ts";
import { secondsText } from "../fields/time.ts";
import { decodedString } from "../fields/values.ts";
import { UNSAFE_CHARACTERS } from "./cells.ts";
import type { RowBuffer } from "./row_buffer.ts";

const QUOTE = 0x22, COMMA = 0x2c, OPEN_LIST = 0x5b, CLOSE_LIST = 0x5d, OPEN_OBJECT = 0x7b, CLOSE_OBJECT = 0x7d;
const NOT_PLAIN = /[^ !#-[\]-~]/;
const { TRUE, FALSE } = literals({ TRUE: "true", FALSE: "false" });

function jsonString(text: string): string {
  return NOT_PLAIN.test(text) ? terminalSafeJson(text) : `"${text}"`;
}

/** JSON in which the invisible characters that `JSON.stringify` lets through are escaped too. */
export function terminalSafeJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (!/[^ -~]/.test(json)) return json;
  const escaped = (character: string): string =>
    character.split("").map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).join("");
  return json.replace(UNSAFE_CHARACTERS, escaped);
}

/** What the writer keeps for one field. */
class Key {
  readonly text: readonly Literal[];
  /** The last scope that had the field, by which a repeat is noticed. */
  scope: Scope | undefined = undefined;

  constructor(name: string) {
    const pieces = `"${name}":`.match(new RegExp(`.{1,${MAX_LITERAL_LENGTH}}`, "g")) ?? [];
    this.text = pieces.map((piece) => new Literal(piece));
  }
}

export class JsonWriter {
  readonly #keys = new Map<Field, Key>();

  /** Fields in `omitted` are left out of whole packets, though something else has asked for them. */
  constructor(private readonly out: RowBuffer, private readonly omitted: ReadonlySet<Field> = new Set()) {}

  writePacket(log: PacketLog): void {
    const { out } = this;
    out.text('{"frame":{');
    this.#writeMembers(log.frame, false);
    out.text('},"layers":[');
    for (const [index, layer] of log.layers.entries()) {
      out.text(index === 0 ? '{"layer":"' : ',{"layer":"').text(layer.name).char(QUOTE);
      if (layer.truncated) out.text(',"truncated":true');
      if (layer.invalid) out.text(',"invalid":true');
      this.#writeMembers(layer, true);
      out.char(CLOSE_OBJECT);
    }
    out.text("]}\n");
  }

  /** One flat object, with null for what is absent. `names` are the fields' names as the user wrote them. */
  writeSelection(log: PacketLog, fields: readonly Field[], names: readonly string[]): void {
    for (const [index, field] of fields.entries()) {
      this.out.text(index === 0 ? '{"' : ',"').text(names[index]).text('":');
      const entries = log.findAll(field);
      if (entries.length === 0) this.out.text("null");
      else this.#writeValues(entries);
    }
    this.out.text("}\n");
  }

  #writeMembers(scope: Scope, needsComma: boolean): void {
    const start = this.out.end;
    if (this.#writeIfDistinct(scope, needsComma)) return;
    this.out.end = start;
    const entries: Entry[] = [];
    for (let entry = scope.first; entry !== undefined; entry = entry.sibling) entries.push(entry);
    for (const [field, repeats] of Map.groupBy(entries, (entry) => entry.field)) {
      if (this.omitted.has(field)) continue;
      this.#writeKey(this.#keyOf(field), needsComma);
      this.#writeValues(repeats);
      needsComma = true;
    }
  }

  /** The usual case needs no grouping. It gives up at the first group or repeat. */
  #writeIfDistinct(scope: Scope, needsComma: boolean): boolean {
    for (let entry = scope.first; entry !== undefined; entry = entry.sibling) {
      const { field } = entry, key = this.#keyOf(field);
      if (key.scope === scope || field.type === "group") return false;
      if (field.type === "bytes" && this.omitted.has(field)) continue;
      key.scope = scope;
      this.#writeKey(key, needsComma);
      this.#writeValue(entry);
      needsComma = true;
    }
    return true;
  }

  #keyOf(field: Field): Key {
    let key = this.#keys.get(field);
    if (key === undefined) this.#keys.set(field, key = new Key(field.name));
    return key;
  }

  #writeKey({ text }: Key, needsComma: boolean): void {
    if (needsComma) this.out.char(COMMA);
    for (let index = 0; index < text.length; index++) this.out.put(text[index]);
  }

  #writeValues(entries: readonly Entry[]): void {
    if (entries.length === 1 && entries[0].field.type !== "group") return this.#writeValue(entries[0]);
    for (const [index, entry] of entries.entries()) {
      this.out.char(index === 0 ? OPEN_LIST : COMMA);
      this.#writeValue(entry);
    }
    this.out.char(CLOSE_LIST);
  }

  #writeValue({ field, value }: Entry): void {
    const { out } = this;
    if (typeof value === "number") Number.isFinite(value) ? out.number(value) : out.text("null");
    else if (typeof value === "boolean") out.put(value ? TRUE : FALSE);
    else if (typeof value === "string") out.unicode(jsonString(decodedString(value)));
    else if (typeof value === "bigint") out.text(`"${field.type === "time" ? secondsText(value) : value}"`);
    else if (value instanceof Uint8Array) out.char(QUOTE).text(hexBytes(value)).char(QUOTE);
    else if (value instanceof LayerLog) out.put(TRUE);
    else if (value instanceof Scope) {
      out.char(OPEN_OBJECT);
      this.#writeMembers(value, false);
      out.char(CLOSE_OBJECT);
    } else out.char(QUOTE).numeric(value).char(QUOTE);
  }
}
