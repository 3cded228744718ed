import assert from "node:assert/strict";
import { query } from "../support/duckdb.ts";
import { Folder } from "../support/folder.ts";
import { testdata } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const PAGE = Deno.readTextFileSync(new URL("../../docs/parquet.md", import.meta.url));
/** It has failures, and many routes. */
const CAPTURE = testdata("http2");

const records = async (flags) => (await runOn(CAPTURE, flags, "--json")).lines.map((line) => JSON.parse(line));
const total = (rows, key) => rows.reduce((sum, row) => sum + Number(row[key]), 0);

Deno.test("the queries of docs/parquet.md give in DuckDB what --json gives", async () => {
  using folder = new Folder();
  for (const [, flags, name] of PAGE.matchAll(/^wiredump -r testdata\S+ (.* --parquet) (\S+)$/gm)) {
    assert.equal((await runOn(CAPTURE, flags, folder.path(name))).code, 0);
  }
  const statements = /^```sql\n([^]*?)^```/m.exec(PAGE)[1].split("\n\n");
  const [routes, minutes, talkers, senders, ...others] = await Promise.all(
    statements.map((sql) => query(`SET file_search_path = '${folder.root}'; ${sql}`)),
  );
  assert.deepEqual(others, []);

  const [slowest] = await records("--requests --by protocol,operation,route --sort max");
  assert.deepEqual([routes[0].route, Number(routes[0].requests)], [slowest.route, slowest.count]);
  assert.ok(Math.abs(routes[0].p99 - slowest.max) < 1e-6);

  const intervals = await records("--requests --interval 1m");
  assert.ok(total(intervals, "failures") > 0);
  assert.deepEqual(
    minutes.map(({ minute, requests, error_rate }) => [+minute, Number(requests), error_rate]),
    intervals.map(({ time, count, failures }) => [Date.parse(time), count, failures / count]),
  );

  const flows = await records("--flows");
  assert.deepEqual([total(talkers, "flows"), total(talkers, "bytes")], [flows.length, total(flows, "bytes")]);
  assert.deepEqual(
    senders.map(({ sender, bytes }) => [sender, Number(bytes)]),
    (await records("--flows=ip.src --sort bytes")).map((flow) => [flow["ip.src"], flow.bytes]),
  );
});
