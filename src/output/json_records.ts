import type { SelfWriting } from "../text/text_buffer.ts";
import { JsonKeys } from "./json_keys.ts";
import { FALSE, NULL, OPEN_OBJECT, terminalSafeJson, TRUE, writePlainString, writeQuoted } from "./json_values.ts";
import type { RowBuffer } from "./row_buffer.ts";

type RecordValue = string | number | boolean | null | SelfWriting | readonly unknown[];

/** Writes flat objects that all have the same keys, in the same order. */
export class RecordWriter {
  readonly #keys: JsonKeys;

  constructor(private readonly out: RowBuffer, keyCount: number) {
    this.#keys = new JsonKeys(keyCount);
  }

  write(record: Readonly<Record<string, RecordValue>>): void {
    const { out } = this, start = out.end;
    let index = 0;
    for (const name in record) {
      const value = record[name];
      out.end = this.#keys.write(index++, name, out.room(), out.end);
      if (typeof value === "number" && Number.isFinite(value)) out.decimal(value);
      else if (typeof value === "boolean") out.put(value ? TRUE : FALSE);
      else if (value === null) out.put(NULL);
      else if (typeof value === "object" && "writeTo" in value) writeQuoted(out, value);
      else if (typeof value !== "string" || !writePlainString(out, value)) out.unicode(terminalSafeJson(value));
    }
    out.text("}\n").bytes[start] = OPEN_OBJECT;
  }
}
