/** The job on real Spark, with two executor processes. `deno task test-spark` installs what it needs and runs it. */

import assert from "node:assert/strict";
import { generateHttp } from "../../bench/http_traffic.ts";
import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import { ROOT, sh } from "../../tests/shipping/support.ts";
import { query } from "../../tests/support/duckdb.ts";
import { Folder } from "../../tests/support/folder.ts";
import { CAN_CAPTURE, Namespace } from "../../tests/support/namespace.ts";
import { SAMPLE, testdata } from "../../tests/support/packets.ts";
import { runOn } from "../../tests/support/run.ts";

const PAGE = Deno.readTextFileSync(`${ROOT}docs/fleets.md`);
const SUBMIT = "timeout 400 spark-submit --conf spark.ui.enabled=false --conf spark.sql.shuffle.partitions=2";
/** Two workers of one core, each with an executor process of its own. */
const JOB = `${SUBMIT} --master 'local-cluster[2,1,1024]' $ROOT/spark/captures_to_parquet.py`;
const LOOPBACK = { SPARK_LOCAL_IP: "127.0.0.1", SPARK_LOCAL_HOSTNAME: "127.0.0.1" };
/** These runs are too short to gain from Java's optimising compiler. */
const QUICK_START = { JAVA_TOOL_OPTIONS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC" };
/** More than fit in one row group. */
const BUSY_REQUESTS = 40_000;

/** Lays out a fleet's captures, and gives for each host one file of all the packets that can be read of them. */
async function makeFleet(folder: Folder) {
  for (const host of ["web-1/old", "db 1", "busy", "stopped", "broken"]) {
    Deno.mkdirSync(folder.path(`captures/${host}`), { recursive: true });
  }
  const put = (name, content) => folder.write(`captures/${name}`, content);

  // A ring that has come round, so that the names are not in order of time. Connections cross its files.
  const web = await readPackets(testdata("tls13")), third = Math.floor(web.length / 3);
  put("web-1/old/ring2", encodePcap(1, web.slice(0, third)));
  put("web-1/ring1", encodePcap(1, web.slice(third, 2 * third)));
  put("web-1/ring0", encodePcap(1, web.slice(2 * third)));
  put("web-1/nginx.keys", Deno.readFileSync(`${ROOT}testdata/tls13.keys`));
  put("web-1/.ring3.Xa1b2c", "still being copied");

  const db = await readPackets(testdata("pgsql")), half = Math.floor(db.length / 2);
  put("db 1/a.pcap", encodePcap(1, db.slice(0, half)).subarray(0, -5));
  put("db 1/b\n.pcap", encodePcap(1, db.slice(half)));
  put("db 1/c.pcap", "this is no capture at all");
  put("broken/empty.pcap", "");

  const busy = await new Blob([...generateHttp({ connections: 40, requestsEach: BUSY_REQUESTS / 40, bodyLength: 1 })])
    .bytes();
  return {
    "web-1": [testdata("tls13"), "--keylog", `${ROOT}testdata/tls13.keys`],
    "db 1": [folder.write("db.pcap", encodePcap(1, db.toSpliced(half - 1, 1)))],
    "busy": [put("busy/a.pcap", busy)],
    "stopped": [put("stopped/a.pcap", busy)],
  };
}

async function jsonOf(capture, flags, ...rest) {
  return (await runOn(capture, `${flags} --json`, ...rest)).lines.map((line) => JSON.parse(line));
}

const total = (rows, key) => rows.reduce((sum, row) => sum + Number(row[key]), 0);
const asText = (rows, keys) => rows.map((row) => JSON.stringify(keys.map((key) => String(row[key])))).sort();

Deno.test("a fleet's captures on Spark", async (test) => {
  // Spark listens on loopback alone, and where it can, in a network of its own.
  using folder = CAN_CAPTURE ? new Namespace() : new Folder();
  const env = {
    ...LOOPBACK,
    ...QUICK_START,
    TEST_FOLDER: folder.root,
    WIREDUMP_CACHE: folder.path("cache"),
    SPARK_LOCAL_DIRS: folder.path("scratch"),
  };
  const run = (line) => sh(line, { cwd: folder.root, env });
  const built = await run(`deno task --config $ROOT/deno.json compile --self-extracting --output=$PWD/wiredump`);
  assert.equal(built.code, 0, built.stderr);
  const fleet = await makeFleet(folder), expected = { requests: [], flows: [] };
  for (const [origin, [capture, ...rest]] of Object.entries(fleet)) {
    for (const kind of ["requests", "flows"]) {
      expected[kind] = expected[kind].concat(
        (await jsonOf(capture, `--${kind}`, ...rest)).map((row) => ({ origin, ...row })),
      );
    }
  }
  const stored = (kind, columns) => query(`SELECT ${columns} FROM '${folder.path(kind)}/*/*.parquet'`);

  await test.step("damage is reported and costs only its own remainder, and connections cross files", async () => {
    const { code, stdout, stderr } = await run(`${JOB} --wiredump wiredump captures flows -- --flows`);
    assert.equal(code, 3, stdout + stderr);
    assert.deepEqual(stdout.match(/(?<=^damaged: '.*captures\/).*(?=':)/gm), [
      "broken/empty.pcap",
      "db 1/a.pcap",
      "db 1/c.pcap",
    ]);
    assert.match(stdout, /a\.pcap': truncated[^]*^hosts: 5, captures: 9, damaged: 3$/m);
    const keys = ["origin", "stream", "src", "srcport", "dst", "packets", "bytes", "duration", "state"];
    assert.deepEqual(asText(await stored("flows", keys), keys), asText(expected.flows, keys));
  });

  await test.step("two executors share the hosts, and a retried task writes each row once", async () => {
    const { code, stdout, stderr } = await run(`${JOB} --wiredump $ROOT/spark/tests/unreliable.py captures requests`);
    assert.equal(code, 3, stdout + stderr);
    const attempts = [...Deno.readTextFileSync(folder.path("attempts")).matchAll(/^(.*?) (\/.*)$/gm)];
    assert.deepEqual(attempts.map(([, host]) => host).sort(), ["busy", "busy", "db 1", "stopped", "stopped", "web-1"]);
    assert.equal(new Set(attempts.map(([, , executorFolder]) => executorFolder)).size, 2);
    const keys = ["origin", "stream", "target", "status", "encrypted", "duration", "response_bytes"];
    assert.ok(expected.requests.some(({ encrypted }) => encrypted));
    assert.deepEqual(asText(await stored("requests", keys), keys), asText(expected.requests, keys));
    const dates = new Set(expected.requests.map(({ time }) => `date=${time.slice(0, 10)}`));
    assert.deepEqual((await run("ls requests")).stdout.trim().split("\n").sort(), ["_SUCCESS", ...dates].sort());
  });

  await test.step("Spark SQL runs the manual's queries, and reads wiredump's own files with their types", async () => {
    const fields = "frame.time,frame.len,udp,ip.src,ip.flags.df,udp.payload,frame.time_delta,mptcp.sendkey";
    await runOn(SAMPLE, `--requests --parquet ${folder.path("own_requests")}`);
    await runOn(SAMPLE, `--flows --parquet ${folder.path("own_flows")}`);
    await runOn(testdata("mptcp"), `--fields ${fields} --parquet ${folder.path("own_fields")}`);
    const own = (name) => `parquet.\`${folder.path(`own_${name}`)}\``;
    const manual = /^```sql\n([^]*?)\n^```/m.exec(PAGE)[1].replaceAll("/data/", `${folder.root}/`);
    folder.write(
      "statements",
      [
        `SELECT *, unix_micros(time) AS micros FROM ${own("requests")}`,
        `SELECT * FROM ${own("flows")}`,
        `SELECT *, cast(\`mptcp.sendkey\`[0] AS STRING) AS key FROM ${own("fields")} WHERE \`frame.len\` > 0`,
        manual,
      ].join("\n\n"),
    );
    const { code, stderr } = await run(
      `${SUBMIT} --master 'local[1]' $ROOT/spark/tests/run_queries.py statements results`,
    );
    assert.equal(code, 0, stderr);
    const [requests, flows, packets, _view, _another, routes, minutes, talkers, ...others] = Deno
      .readTextFileSync(folder.path("results")).trim().split("\n").map((line) => JSON.parse(line));
    assert.deepEqual(others, []);

    const { time, stream, srcport, failed, duration, route } = requests.types;
    assert.deepEqual(
      [time, stream, srcport, failed, duration, route],
      "timestamp bigint int boolean double string".split(" "),
    );
    const sample = await jsonOf(SAMPLE, "--requests");
    assert.deepEqual(requests.rows.map(({ micros }) => micros), sample.map(({ time }) => Date.parse(time) * 1000));
    assert.equal(total(requests.rows, "response_bytes"), total(sample, "response_bytes"));
    assert.equal(total(flows.rows, "bytes"), total(await jsonOf(SAMPLE, "--flows"), "bytes"));
    assert.deepEqual(Object.values(packets.types).slice(1, -1), [
      ...["timestamp", "bigint", "boolean", "array<string>", "array<boolean>", "array<binary>", "double"],
      "array<decimal(20,0)>",
    ]);
    assert.deepEqual(
      packets.rows.map(({ key = null }) => key),
      (await jsonOf(testdata("mptcp"), "--fields mptcp.sendkey")).map((row) => [row["mptcp.sendkey"]].flat()[0]),
    );

    assert.equal(routes.rows[0].p99, Math.max(...expected.requests.map(({ duration }) => duration)));
    assert.equal(total(minutes.rows, "requests"), expected.requests.length);
    assert.equal(total(talkers.rows, "bytes"), total(expected.flows, "bytes"));
  });

  await test.step("a mistake is named before any task runs", async () => {
    const complaint = async (words) => {
      const { code, stderr } = await run(`python3 $ROOT/spark/captures_to_parquet.py --wiredump wiredump ${words}`);
      assert.deepEqual([code, stderr.includes("Traceback")], [1, false], stderr);
      return stderr;
    };
    assert.match(await complaint("captures out -- --fields ip.scr"), /unknown field 'ip.scr'/);
    assert.match(await complaint("captures out -- --fields ip.src"), /add frame.time/);
    assert.match(await complaint("captures/busy out"), /is not in a host's folder/);
  });
});
