/** `--parquet`: takes the rows of `--requests`, `--flows` or `--fields` in place of standard output. */

import { routeOf } from "../../analysis/requests/route.ts";
import type { MemoryBudget } from "../../connections/memory_budget.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import type { Field } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { decodedString } from "../../fields/values.ts";
import type { Cell } from "../../parquet/chunk.ts";
import { type Library, loadLibrary } from "../../parquet/library.ts";
import { type Column, fieldColumn, KEY_TYPES, SCHEMA_VERSION } from "../../parquet/schema.ts";
import { TEXT, type Value } from "../../parquet/types.ts";
import type { Run } from "../sink.ts";
import { ParquetFiles } from "../sinks/parquet_files.ts";
import { isStandardOutput } from "../standard_paths.ts";
import type { OutputPlan, RecordFile } from "./output.ts";

/** About what the library, one row group and the garbage of encoding it take. */
const ENCODING_BYTES = 64 << 20;

type Row = Readonly<Record<string, Cell>>;

export class ParquetOutput implements RecordFile {
  readonly #origin: string;
  #files!: ParquetFiles;

  private constructor(
    private readonly run: Run,
    private readonly catalogue: Catalogue,
    private readonly library: Library,
    private readonly path: string,
  ) {
    this.#origin = run.settings.inspect.origin ?? defaultOrigin(run);
  }

  static async load(run: Run, catalogue: Catalogue, path: string): Promise<ParquetOutput> {
    if (isStandardOutput(path) && run.terminal.output.isTerminal) {
      throw new Error("refusing to write Parquet to a terminal; name a file, or redirect standard output");
    }
    return new ParquetOutput(run, catalogue, await loadLibrary(), path);
  }

  reserveIn(budget: MemoryBudget): void {
    budget.reserve(ENCODING_BYTES);
  }

  /** Declares the file to hold requests or flows with these keys, and gives the function that takes each. */
  records(keys: readonly string[]): (row: Row) => void {
    const kind = this.run.settings.inspect.flows ? "flows" : "requests", hasRoute = kind === "requests";
    // SQL cannot work a route out, so here it is a column.
    this.#declare(kind, hasRoute ? [...keys, "route"] : keys);
    return (row) => {
      const cells: Cell[] = [this.#origin];
      for (const key of keys) cells.push(row[key]);
      if (hasRoute) cells.push(routeOf(row.protocol as string, row.target as string | null));
      this.#files.add(cells);
    };
  }

  /** Declares the file to hold these fields, and gives the function that takes them from each packet or request. */
  fields(names: readonly string[]): (log: PacketLog) => void {
    const distinct = [...new Set(names)], fields = distinct.map((name) => this.catalogue.get(name));
    this.#declare("fields", distinct);
    return (log) => {
      const cells: Cell[] = [this.#origin];
      for (const field of fields) cells.push(valuesIn(log, field));
      this.#files.add(cells);
    };
  }

  /** Opens the files before the output that fills them starts, and closes them once that has given its last rows. */
  around(plan: OutputPlan): OutputPlan {
    return {
      ...plan,
      start: async (inspector) => {
        await this.#files.start();
        const output = await plan.start(inspector);
        return {
          ...output,
          catchUp: () => this.#files.catchUp(),
          close: async (flush, failure) => {
            await output.close?.(flush, failure);
            await this.#files.close(failure);
          },
        };
      },
    };
  }

  #declare(kind: keyof typeof KEY_TYPES, names: readonly string[]): void {
    const types = KEY_TYPES[kind];
    const columns: Column[] = [
      { name: "origin", type: TEXT },
      ...names.map((name) =>
        Object.hasOwn(types, name) ? { name, type: types[name] } : fieldColumn(name, this.catalogue.get(name))
      ),
    ];
    const folded = columns.map(({ name }) => name.toLowerCase());
    const twin = columns.find((_, index) => folded.indexOf(folded[index]) < index);
    if (twin) throw new Error(`two columns would be named ${twin.name}, since SQL ignores case; give one`);
    const metadata = { "wiredump.schema": String(SCHEMA_VERSION), "wiredump.records": kind };
    this.#files = new ParquetFiles(this.run, this.library, this.path, { columns, metadata });
  }
}

function defaultOrigin({ settings, inputPaths: [first, ...others] }: Run): string {
  if (settings.live) return Deno.hostname();
  return others.length === 0 ? first : `${first} and ${others.length} more`;
}

function valuesIn(log: PacketLog, field: Field): Cell {
  const entries = log.findAll(field);
  if (entries.length === 0) return null;
  if (field.type === "protocol") return true;
  return entries.map(({ value }) => typeof value === "string" ? decodedString(value) : value as Value);
}
