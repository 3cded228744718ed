/** What DuckDB finds in our files, beside what `--json` says of the same capture. */

import assert from "node:assert/strict";
import { generateHttp } from "../../bench/http_traffic.ts";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { TIMESTAMP, WIDE_INTEGER } from "../../src/parquet/types.ts";
import { text, zeros } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, overUdp, tcp } from "../../testdata/recipes/_frames.ts";
import { metadataIn, query, typesIn } from "../support/duckdb.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

/** How to select a column of each type so that it reads as in JSON. */
function asInJson(name, type) {
  const column = `"${name}"`,
    single = (value) => {
      if (type.startsWith("TIMESTAMP")) return `strftime(${value}, '%Y-%m-%dT%H:%M:%S.%f000Z')`;
      if (type.startsWith("BLOB")) return `lower(hex(${value}))`;
      return type.startsWith("DECIMAL") ? `${value}::VARCHAR` : value;
    };
  return `${type.endsWith("[]") ? `list_transform(${column}, lambda x: ${single("x")})` : single(column)} AS ${column}`;
}

async function written(capture, flags) {
  using folder = new Folder();
  const path = folder.path("out.parquet"), { code, stdout, stderr } = await runOn(capture, flags, "--parquet", path);
  assert.deepEqual([code, stdout], [0, ""], stderr);
  const types = await typesIn(path), columns = Object.entries(types).map(([name, type]) => asInJson(name, type));
  const rows = await query(`SELECT to_json(r)::VARCHAR AS json FROM (SELECT ${columns} FROM '${path}') r`);
  return { types, rows: rows.map(({ json }) => JSON.parse(json)), metadata: await metadataIn(path), stderr };
}

/** Gives the types. JSON has a list only where a value repeats. */
async function assertAsJson(capture, flags) {
  const { types, rows } = await written(capture, flags);
  const expected = (await runOn(capture, flags, "--json")).lines.map((line) => JSON.parse(line));
  const listed = ([name, value]) => [name, types[name].endsWith("[]") && value !== null ? [value].flat() : value];
  assert.deepEqual(Object.keys(types).filter((name) => name !== "route"), ["origin", ...Object.keys(expected[0])]);
  assert.deepEqual(
    rows.map(({ origin: _, route: __, ...row }) => row),
    expected.map((record) => Object.fromEntries(Object.entries(record).map(listed))),
  );
  return types;
}

const TIME = "TIMESTAMP WITH TIME ZONE";

/** The table of one kind of record in docs/parquet.md, as each column's type. */
function documented(heading) {
  const page = Deno.readTextFileSync(new URL("../../docs/parquet.md", import.meta.url));
  const rows = page.split(`### ${heading}\n`)[1].split("\n#")[0].matchAll(/^\| `(\w+)` +\|(.*)\|$/gm);
  return Object.fromEntries(
    [...rows].flatMap(([, type, names]) =>
      names.match(/\w+/g).map((name) => [name, type.replace("TIMESTAMPTZ", TIME)])
    ),
  );
}

Deno.test("requests are those of --json, with the documented types", async () => {
  for (const name of ["sample", "http2", "pgsql", "mqtt"]) {
    assert.deepEqual(await assertAsJson(testdata(name), "--requests"), documented("Requests"));
  }
});

Deno.test("flows are those of --json, with the documented types", async () => {
  for (const name of ["sample", "arp", "tcp"]) {
    assert.deepEqual(await assertAsJson(testdata(name), "--flows"), documented("Flows"));
  }
});

Deno.test("--top and --sort order the rows", async () => {
  await assertAsJson(SAMPLE, "--flows --top 2");
  await assertAsJson(testdata("http2"), "--requests --sort response_bytes");
});

Deno.test("a field is a list unless it is of the whole packet or request", async () => {
  const names = "frame.time,frame.len,udp,ip.addr,ip.flags.df,eth.src,dns.qry.name,udp.payload";
  assert.deepEqual(Object.values(await assertAsJson(SAMPLE, `--fields ${names}`)), [
    ...["VARCHAR", TIME, "BIGINT", "BOOLEAN"],
    ...["VARCHAR[]", "BOOLEAN[]", "VARCHAR[]", "VARCHAR[]", "BLOB[]"],
  ]);
  await assertAsJson(testdata("vxlan"), "--fields ip.src,udp.dstport");
  assert.deepEqual(
    Object.values(await assertAsJson(SAMPLE, "--requests --fields request.time,request.route,request.port,http.host")),
    ["VARCHAR", TIME, "VARCHAR", "BIGINT[]", "VARCHAR[]"],
  );
});

Deno.test("intervals are seconds, and times since 1970 are timestamps", async () => {
  const { rows } = await written(SAMPLE, "-c 2 --fields frame.time_epoch,frame.time_delta,frame.time_delta");
  assert.deepEqual(rows[1], {
    origin: SAMPLE,
    "frame.time_epoch": "2024-01-01T12:00:00.001000000Z",
    "frame.time_delta": 0.001,
  });
});

Deno.test("grouped flows have their fields' types", async () => {
  const types = await assertAsJson(SAMPLE, "--flows=ip.addr,frame.time,udp.payload,tcp");
  assert.deepEqual(Object.values(types).slice(1, 6), ["VARCHAR[]", TIME, "BLOB[]", "BOOLEAN", "BIGINT"]);
});

Deno.test("numbers of 64 bits keep every digit", async () => {
  const types = await assertAsJson(testdata("mptcp"), "--fields mptcp.sendkey");
  assert.equal(types["mptcp.sendkey"], "DECIMAL(20,0)[]");
  const edges = [2n ** 64n - 1n, -(2n ** 63n), 10n ** 20n];
  assert.deepEqual(edges.map(WIDE_INTEGER.store), [edges[0], edges[1], null]);
});

Deno.test("times are cut to microseconds, before 1970 too", () => {
  const times = ["1970-01-01T00:00:01.000001999Z", "1969-12-31T23:59:59.999999500Z", -500n, "9000000000000.000000000Z"];
  assert.deepEqual(times.map(TIMESTAMP.store), [1_000_001n, -1n, -1n, null]);
});

Deno.test("text that is not UTF-8 is read as Latin-1, and leaves the file readable", async () => {
  using folder = new Folder();
  const targets = ["/caf\xe9", "/caf\xc3\xa9", "/\xed\xa0\x80", `/${"\xf0\x9f\x98\x80".repeat(50)}`];
  const frames = targets.map((target, index) =>
    overIpv4(6, tcp(40000 + index, 80, Uint8Array.from(`GET ${target} HTTP/1.1\r\n\r\n`, (c) => c.charCodeAt(0))))
  );
  const capture = folder.write("in.pcap", encodePcap(1, timed(...frames)));
  await assertAsJson(capture, "--fields http.request.uri");
  const { rows } = await written(capture, "--requests");
  assert.deepEqual(rows.map(({ target }) => target), ["/café", "/café", "/í\xa0\x80", `/${"😀".repeat(50)}`]);
});

Deno.test("each record has its origin, and the file its version", async () => {
  const { rows: [row], metadata } = await written(SAMPLE, "--requests=http");
  assert.deepEqual([row.origin, row.route], [SAMPLE, "/hello"]);
  assert.deepEqual(metadata, { "wiredump.schema": "1", "wiredump.records": "requests" });
  assert.equal((await written(SAMPLE, "--flows --origin web-1")).rows[0].origin, "web-1");
  assert.equal((await written(SAMPLE, `--flows --merge -r ${testdata("arp")}`)).rows[0].origin, `${SAMPLE} and 1 more`);
});

Deno.test("a run without records gives a file with every column", async () => {
  const { types, rows } = await written(SAMPLE, "--requests=redis");
  assert.deepEqual([types, rows], [documented("Requests"), []]);
});

Deno.test("row groups are compressed, and end at a number of rows or of bytes", async () => {
  using folder = new Folder();
  const path = folder.path("out.parquet"), capture = folder.path("in.pcap");
  const groups = () => query(`SELECT DISTINCT row_group_id, compression FROM parquet_metadata('${path}')`);
  await Deno.writeFile(
    capture,
    ReadableStream.from(generateHttp({ connections: 8000, requestsEach: 0, bodyLength: 0 })),
  );
  await runOn(capture, "--fields frame.number --parquet", path);
  assert.deepEqual((await groups()).map(({ compression }) => compression), ["ZSTD", "ZSTD"]);
  assert.deepEqual(await query(`SELECT sum("frame.number") AS sum FROM '${path}'`), [{ sum: 40_000n * 40_001n / 2n }]);

  folder.write("in.pcap", encodePcap(1, timed(...Array(150).fill(overUdp(9, [text("a"), zeros(59_999)])))));
  await runOn(capture, "--fields udp.payload --parquet", path);
  assert.equal((await groups()).length, 2);
  assert.deepEqual(await query(`SELECT sum(octet_length("udp.payload"[1])) AS sum FROM '${path}'`), [{
    sum: 9_000_000n,
  }]);
});
