/** Rows as the bytes of one Parquet file. It holds one row group at a time. */

import type { ByteWriter, Library, ParquetWriter, SchemaElement } from "./library.ts";
import type { Column } from "./schema.ts";
import { BYTES, type Stored, type Value } from "./types.ts";

export type Cell = Value | null | readonly Value[];

/** A row group ends at this many rows, or sooner if its values take about this much memory. */
const GROUP_ROWS = 1 << 15, GROUP_BYTES = 16 << 20;
/** Roughly what the engine spends on a list or a byte array, and on each member of a list, besides their content. */
const OBJECT_BYTES = 96, MEMBER_BYTES = 32;

/** The values of one column in the current row group. */
class Chunk {
  values: (Stored | null | (Stored | null)[])[] = [];
  /** Each distinct text is held once. */
  readonly texts = new Map<string, string>();

  constructor(readonly column: Column) {}
}

export class ParquetEncoder {
  /** For each column that had any, how many values its type could not hold. They are stored as null. */
  readonly unfit: Map<string, number> = new Map();
  readonly #chunks: readonly Chunk[];
  readonly #bytes: ByteWriter;
  readonly #writer: ParquetWriter;
  #rows = 0;
  #size = 0;

  /** `emit` is given the file's bytes, a row group at a time. */
  constructor(
    { ByteWriter, ParquetWriter }: Library,
    columns: readonly Column[],
    createdBy: string,
    private readonly emit: (bytes: Uint8Array) => void,
  ) {
    const { zstdCompressSync } = process.getBuiltinModule("node:zlib");
    this.#chunks = columns.map((column) => new Chunk(column));
    this.#bytes = new ByteWriter();
    this.#writer = new ParquetWriter({
      writer: this.#bytes,
      schema: [{ name: "record", num_children: columns.length }, ...columns.flatMap(elementsOf)],
      codec: "ZSTD",
      compressors: { ZSTD: (page) => zstdCompressSync(page) },
      createdBy,
    });
  }

  /** The cells are in the order of the columns. */
  add(cells: readonly Cell[]): void {
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index], chunk = this.#chunks[index];
      if (cell === null) chunk.values.push(null);
      else if (!chunk.column.isList) chunk.values.push(this.#store(chunk, isList(cell) ? cell[0] : cell));
      else {
        const members = isList(cell) ? cell : [cell];
        chunk.values.push(members.map((value) => this.#store(chunk, value)));
        this.#size += OBJECT_BYTES + MEMBER_BYTES * members.length;
      }
    }
    if (++this.#rows >= GROUP_ROWS || this.#size >= GROUP_BYTES) this.#endGroup();
  }

  /** Emits the last row group and the footer, without which no reader opens the file. */
  finish(metadata: Readonly<Record<string, string>>): void {
    if (this.#rows > 0) this.#endGroup();
    this.#writer.kvMetadata = Object.entries(metadata).map(([key, value]) => ({ key, value }));
    this.#writer.finish();
    this.#emitBytes();
  }

  #store({ column, texts }: Chunk, value: Value): Stored | null {
    const stored = column.type.store(value);
    if (typeof stored === "string") return texts.get(stored) ?? this.#keep(texts, stored);
    if (stored === null) this.unfit.set(column.name, (this.unfit.get(column.name) ?? 0) + 1);
    else if (typeof stored === "object") this.#size += OBJECT_BYTES + stored.length;
    return stored;
  }

  #keep(texts: Map<string, string>, text: string): string {
    // A string that was cut from a longer one keeps all of that alive. Joining and cutting again makes a copy.
    const copy = ` ${text}`.slice(1);
    texts.set(copy, copy);
    this.#size += OBJECT_BYTES + copy.length;
    return copy;
  }

  #endGroup(): void {
    this.#writer.write({
      columnData: this.#chunks.map(({ column: { name, type }, values }) => ({
        name,
        data: values,
        // Statistics stay in memory until the footer, and the least and greatest payload help no query.
        statistics: type !== BYTES,
      })),
      rowGroupSize: this.#rows,
    });
    for (const chunk of this.#chunks) {
      chunk.values = [];
      chunk.texts.clear();
    }
    this.#rows = this.#size = 0;
    this.#emitBytes();
  }

  #emitBytes(): void {
    this.emit(this.#bytes.getBytes().slice());
    this.#bytes.index = 0;
  }
}

function isList(cell: Cell): cell is readonly Value[] {
  return Array.isArray(cell);
}

/** A list has the three levels that the format's LogicalTypes.md prescribes. */
function elementsOf({ name, type: { element }, isList }: Column): SchemaElement[] {
  if (!isList) return [{ name, repetition_type: "OPTIONAL", ...element }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", logical_type: { type: "LIST" }, num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "OPTIONAL", ...element },
  ];
}
