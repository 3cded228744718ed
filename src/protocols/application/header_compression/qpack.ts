/** QPACK, the header compression of HTTP/3 (RFC 9204). */

import { type Bytes, Cursor, TRUNCATED } from "../../../dissect/mod.ts";
import { Signal } from "../../../packet/signals.ts";
import { GrowingBytes } from "../../../streams/mod.ts";
import { DynamicTable, MAX_TABLE_SIZE } from "./dynamic_table.ts";
import { type Header, HeaderList } from "./header_list.ts";
import { MALFORMED, readInteger, readString } from "./primitives.ts";
import { QPACK_STATIC_TABLE } from "./static_tables.ts";

const SMALLEST_ENTRY = 32;

/** Decodes the field sections of one side of a connection, with the help of that side's encoder stream. */
export class QpackDecoder {
  /** SETTINGS_QPACK_MAX_TABLE_CAPACITY of the other side. Without it, only a young table can be used. */
  maxCapacity: number | undefined;
  readonly #table = new DynamicTable(0);
  #largestCapacity = 0;
  #isLost = false;
  /** The start of an instruction whose end is yet to come. */
  readonly #unfinished = new GrowingBytes();

  /** About how much memory it takes. */
  get size(): number {
    return this.#table.cost + this.#unfinished.length;
  }

  /** Takes the next bytes of the encoder stream, after its type. They may be cut anywhere. */
  readEncoderStream(bytes: Uint8Array): void {
    if (this.#isLost) return;
    const joined = this.#unfinished.append(bytes), input = new Cursor(joined);
    let done = 0;
    try {
      for (; input.remaining > 0; done = input.at) this.#instruction(input);
    } catch (error) {
      if (!(error instanceof Signal)) throw error;
      if (error !== TRUNCATED || input.at - done > MAX_TABLE_SIZE) return this.forget();
    }
    if (done === 0) return;
    this.#unfinished.clear();
    this.#unfinished.append(joined.from(done).capturedBytes());
  }

  /** Says that a part of the encoder stream was missed. Entries are numbered from its start, so all are lost. */
  forget(): void {
    this.#isLost = true;
    this.#unfinished.clear();
    this.#table.forget();
  }

  /** Whether the section refers to entries that the encoder stream has yet to bring. */
  isBlocked(section: Bytes): boolean {
    try {
      return this.#requiredInserts(new Cursor(section)) > this.#table.inserted;
    } catch (error) {
      if (!(error instanceof Signal)) throw error;
      return false;
    }
  }

  /** Gives what is certain now. Of a malformed section, that is the headers before the fault. */
  decode(section: Bytes): HeaderList {
    const input = new Cursor(section), list = new HeaderList();
    try {
      const required = this.#requiredInserts(input), isBelow = section.u8(input.at) >= 0x80;
      const delta = readInteger(input, 7), base = isBelow ? required - delta - 1 : required + delta;
      while (input.remaining > 0) list.add(this.#line(input, base));
    } catch (error) {
      if (!(error instanceof Signal)) throw error;
      list.isWhole = false;
    }
    return list;
  }

  /** Section 4.3. */
  #instruction(input: Cursor): void {
    const kind = input.data.u8(input.at), table = this.#table;
    if (kind >= 0x80) {
      const index = readInteger(input, 6), { name } = kind & 0x40 ? staticEntry(index) : table.recent(index);
      table.insert({ name, value: readString(input) });
    } else if (kind >= 0x40) {
      // A long name is decoded only once its value has come too, and not again with each byte of that.
      const start = input.at;
      for (const bits of [5, 7]) input.array(readInteger(input, bits));
      input.at = start;
      table.insert({ name: readString(input, 5), value: readString(input) });
    } else if (kind >= 0x20) {
      const capacity = readInteger(input, 5);
      this.#largestCapacity = Math.max(this.#largestCapacity, capacity);
      table.resize(capacity);
    } else {
      table.insert(table.recent(readInteger(input, 5)));
    }
  }

  /** The count is sent modulo twice the most entries (section 4.5.1.1). NaN, which numbers no entry, is unknown. */
  #requiredInserts(input: Cursor): number {
    const sent = readInteger(input, 8), { inserted } = this.#table;
    if (sent === 0) return 0;
    if (this.#isLost) return NaN;
    const most = Math.floor((this.maxCapacity ?? this.#largestCapacity) / SMALLEST_ENTRY);
    if (this.maxCapacity === undefined) return inserted === 0 || inserted < most ? sent - 1 : NaN;
    if (sent > 2 * most) throw MALFORMED;
    const highest = inserted + most, count = highest - highest % (2 * most) + sent - 1;
    return count > highest ? count - 2 * most : count;
  }

  /** Sections 4.5.2 to 4.5.6. */
  #line(input: Cursor, base: number): Header {
    const kind = input.data.u8(input.at);
    if (kind >= 0x80) return this.#entry(kind & 0x40, readInteger(input, 6), base);
    if (kind >= 0x40) return withValue(this.#entry(kind & 0x10, readInteger(input, 4), base), input);
    if (kind >= 0x20) return { name: readString(input, 3), value: readString(input) };
    if (kind >= 0x10) return this.#table.get(base + readInteger(input, 4));
    return withValue(this.#table.get(base + readInteger(input, 3)), input);
  }

  #entry(staticBit: number, index: number, base: number): Header {
    return staticBit ? staticEntry(index) : this.#table.get(base - 1 - index);
  }
}

function staticEntry(index: number): Header {
  if (index >= QPACK_STATIC_TABLE.length) throw MALFORMED;
  return QPACK_STATIC_TABLE[index];
}

function withValue({ name }: Header, input: Cursor): Header {
  return { name, value: readString(input) };
}
