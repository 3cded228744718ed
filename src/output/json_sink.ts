import { type Field, MAX_FIELDS } from "../fields/field.ts";
import type { FieldSink } from "../fields/sink.ts";
import { nanosecondsIn } from "../fields/time.ts";
import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";
import type { IsoTime } from "../text/calendar.ts";
import { writeNanoseconds, writeUint } from "../text/digits.ts";
import { JsonKeys } from "./json_keys.ts";
import { FALSE, QUOTE, TRUE, writeQuoted, writeString } from "./json_values.ts";
import type { RowBuffer } from "./row_buffer.ts";

/** Writes each value as a member of the open object, with a comma before it. No field may come twice. */
export class JsonSink implements FieldSink {
  readonly #keys = new JsonKeys(MAX_FIELDS);

  constructor(private readonly out: RowBuffer) {}

  /** Writes a member's key, and gives a view with room for a number after it. */
  key({ index, name }: Field): DataView {
    const { out } = this, view = out.room();
    out.end = this.#keys.write(index, name, view, out.end);
    return view;
  }

  number(field: Field | undefined, value: number): void {
    if (field === undefined) return;
    const { out } = this, view = this.key(field);
    if (value >>> 0 === value) out.end = writeUint(view, out.end, value | 0);
    else out.number(value);
  }

  flag(field: Field | undefined, value: boolean): void {
    if (field === undefined) return;
    this.key(field);
    this.out.put(value ? TRUE : FALSE);
  }

  text(field: Field | undefined, value: string): void {
    if (field === undefined) return;
    this.key(field);
    writeString(this.out, value);
  }

  time(field: Field | undefined, seconds: number, nanoseconds: number): void {
    if (field === undefined) return;
    const { out } = this, view = this.key(field);
    const borrowed = nanoseconds < 0 ? 1 : 0, whole = seconds - borrowed;
    const fraction = nanoseconds + borrowed * NANOSECONDS_PER_SECOND;
    view.setInt8(out.end++, QUOTE);
    if (whole >>> 0 === whole && fraction >= 0 && fraction < NANOSECONDS_PER_SECOND) {
      out.end = writeNanoseconds(view, writeUint(view, out.end, whole | 0), fraction | 0);
    } else out.seconds(nanosecondsIn(seconds, nanoseconds));
    out.char(QUOTE);
  }

  date(field: Field | undefined, value: IsoTime): void {
    if (field === undefined) return;
    this.key(field);
    writeQuoted(this.out, value);
  }
}
