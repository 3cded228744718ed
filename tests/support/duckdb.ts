/** The real DuckDB, as the reader of our Parquet files. */

import { DuckDBInstance } from "npm:@duckdb/node-api@1.5.6-r.1";

/** Runs statements in a database of their own, and gives the rows of the last. Integers of 64 bits come as bigints. */
export async function query(sql: string) {
  const database = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
  const connection = await database.connect();
  try {
    await connection.run("SET TimeZone = 'UTC'");
    return (await connection.runAndReadAll(sql)).getRowObjectsJS();
  } finally {
    connection.closeSync();
    database.closeSync();
  }
}

/** Each column's type, by its name and in the file's order. */
export async function typesIn(path: string) {
  return Object.fromEntries((await query(`DESCRIBE FROM '${path}'`)).map((row) => [row.column_name, row.column_type]));
}

export async function metadataIn(path: string) {
  const rows = await query(`SELECT decode(key) AS key, decode(value) AS value FROM parquet_kv_metadata('${path}')`);
  return Object.fromEntries(rows.map(({ key, value }) => [key, value]));
}

export async function countIn(path: string): Promise<number> {
  return Number((await query(`SELECT count(*) AS count FROM '${path}'`))[0].count);
}
