/** Rows as the bytes of one Parquet file. It holds one row group at a time. */

import { type Cell, Chunk } from "./chunk.ts";
import type { ByteWriter, Library, ParquetWriter, SchemaElement } from "./library.ts";
import type { Column } from "./schema.ts";
import { BYTES } from "./types.ts";

/** A row group ends at this many rows, or sooner if its values take about this much memory. */
const GROUP_ROWS = 1 << 15, GROUP_BYTES = 8 << 20;

export class ParquetEncoder {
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
    for (let index = 0; index < cells.length; index++) this.#size += this.#chunks[index].add(cells[index]);
    if (++this.#rows >= GROUP_ROWS || this.#size >= GROUP_BYTES) this.#endGroup();
  }

  /** For each column that had any, how many values its type could not hold. */
  get unfit(): (readonly [name: string, count: number])[] {
    return this.#chunks.filter(({ unfit }) => unfit > 0).map(({ column, unfit }) => [column.name, unfit]);
  }

  /** Emits the last row group and the footer, without which no reader opens the file. */
  finish(metadata: Readonly<Record<string, string>>): void {
    if (this.#rows > 0) this.#endGroup();
    this.#writer.kvMetadata = Object.entries(metadata).map(([key, value]) => ({ key, value }));
    this.#writer.finish();
    this.#emitBytes();
  }

  #endGroup(): void {
    this.#writer.write({
      columnData: this.#chunks.map((chunk) => ({
        name: chunk.column.name,
        // The library asks for one column after another, so only one at a time is made of objects.
        get data() {
          return chunk.cells();
        },
        // Statistics stay in memory until the footer, and the least and greatest payload help no query.
        statistics: chunk.column.type !== BYTES,
      })),
      rowGroupSize: this.#rows,
    });
    for (const chunk of this.#chunks) chunk.clear();
    this.#rows = this.#size = 0;
    this.#emitBytes();
  }

  #emitBytes(): void {
    this.emit(this.#bytes.getBytes().slice());
    this.#bytes.index = 0;
  }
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
