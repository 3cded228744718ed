/** HPACK, the header compression of HTTP/2 (RFC 7541). */

import { type Bytes, Cursor } from "../../../dissect/mod.ts";
import { Signal } from "../../../packet/signals.ts";
import { DynamicTable } from "./dynamic_table.ts";
import { type Header, HeaderList } from "./header_list.ts";
import { MALFORMED, readInteger, readString } from "./primitives.ts";
import { HPACK_STATIC_TABLE } from "./static_tables.ts";

const INITIAL_CAPACITY = 4096;
const INDEXED = 0x80, LITERAL_TO_INSERT = 0x40, SIZE_UPDATE = 0x20;

/** Decodes the header blocks of one side of a connection, in their order. */
export class HpackDecoder {
  readonly #table = new DynamicTable(INITIAL_CAPACITY);

  /** About how much memory its table takes. */
  get size(): number {
    return this.#table.cost;
  }

  /** Of a block that is malformed or not whole, gives the headers before the fault. */
  decode(block: Bytes, isWhole = true): HeaderList {
    const input = new Cursor(block), list = new HeaderList();
    try {
      while (input.remaining > 0) this.#instruction(input, list);
    } catch (error) {
      if (!(error instanceof Signal)) throw error;
      isWhole = false;
    }
    if (!isWhole) this.forget();
    list.isWhole &&= isWhole;
    return list;
  }

  /** Says that blocks may have been missed. Indexes count from the newest entry, so later entries are certain. */
  forget(): this {
    this.#table.forget();
    return this;
  }

  #instruction(input: Cursor, list: HeaderList): void {
    const kind = input.data.u8(input.at);
    if (kind >= INDEXED) {
      list.add(this.#entry(readInteger(input, 7)));
    } else if (kind >= LITERAL_TO_INSERT) {
      const header = this.#literal(input, 6);
      this.#table.insert(header);
      list.add(header);
    } else if (kind >= SIZE_UPDATE) {
      this.#table.resize(readInteger(input, 5));
    } else {
      list.add(this.#literal(input, 4));
    }
  }

  #literal(input: Cursor, bits: number): Header {
    const index = readInteger(input, bits);
    return { name: index === 0 ? readString(input) : this.#entry(index).name, value: readString(input) };
  }

  #entry(index: number): Header {
    if (index === 0) throw MALFORMED;
    const age = index - 1 - HPACK_STATIC_TABLE.length;
    return age < 0 ? HPACK_STATIC_TABLE[index - 1] : this.#table.recent(age);
  }
}
