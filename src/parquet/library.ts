/**
 * The library that encodes Parquet. Deno downloads every package that an `import` names before it is needed, even for a
 * dynamic import or for types, so this one is named through a constant, and what we use of it is declared here. Builds
 * replace this module with `scripts/compile/parquet_library.ts`, which also holds these types to the package's.
 */

const PACKAGE = "npm:hyparquet-writer@0.17.0";

/** As in the format's parquet.thrift. */
export interface SchemaElement {
  name: string;
  type?: "BOOLEAN" | "INT32" | "INT64" | "DOUBLE" | "BYTE_ARRAY" | "FIXED_LEN_BYTE_ARRAY";
  type_length?: number;
  repetition_type?: "OPTIONAL" | "REPEATED";
  num_children?: number;
  converted_type?: "UTF8" | "LIST" | "DECIMAL" | "TIMESTAMP_MICROS";
  precision?: number;
  scale?: number;
  logical_type?:
    | { type: "STRING" | "LIST" }
    | { type: "DECIMAL"; precision: number; scale: number }
    | { type: "TIMESTAMP"; isAdjustedToUTC: boolean; unit: "MICROS" };
}

export interface ByteWriter {
  /** How many bytes it holds. Setting it to zero drops them, and leaves the offsets in the file as they are. */
  index: number;
  getBytes(): Uint8Array;
}

export interface ParquetWriter {
  kvMetadata?: { key: string; value?: string }[];
  write(group: { columnData: { name: string; data: unknown[]; statistics: boolean }[]; rowGroupSize: number }): unknown;
  finish(): unknown;
}

export interface Library<Bytes extends ByteWriter = ByteWriter> {
  ByteWriter: new () => Bytes;
  ParquetWriter: new (options: {
    writer: Bytes;
    schema: SchemaElement[];
    codec: "ZSTD";
    compressors: { ZSTD(page: Uint8Array): Uint8Array };
    createdBy: string;
  }) => ParquetWriter;
}

export async function loadLibrary(): Promise<Library> {
  try {
    return await import(PACKAGE);
  } catch (cause) {
    const [reason] = String(cause instanceof Error ? cause.message : cause).split("\n");
    throw new Error(`Parquet needs ${PACKAGE}, which Deno downloads on first use: ${reason}`, { cause });
  }
}
