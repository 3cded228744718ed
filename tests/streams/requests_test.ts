import assert from "node:assert/strict";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { Distribution } from "../../src/analysis/groups/distribution.ts";
import { Groups, MAX_GROUPS } from "../../src/analysis/groups/groups.ts";
import { routeOf } from "../../src/analysis/requests/route.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, SAMPLE, timed } from "../support/packets.ts";
import { run, runOn } from "../support/run.ts";
import { brief, client, connection, requestsOf, server } from "../support/streams.ts";

const exchange = (path: string, host: string, seconds: number, status: string) => [
  client(`GET ${path} HTTP/1.1\r\nHost: ${host}\r\n\r\n`),
  seconds - 0.001,
  server(`HTTP/1.1 ${status}\r\nServer: ${host}\r\nContent-Length: 0\r\n\r\n`),
];
const FRAMES = connection([
  ...exchange("/users/1?a", "api.example", 0.1, "200 OK"),
  ...exchange("/users/22", "api.example", 0.9, "503 Busy \x1b[2J"),
  ...exchange("/", "www.example", 0.7, "200 OK"),
  client("GET /users/333 HTTP/1.1\r\n\r\n"),
]);
const linesOf = async (args: string[], options = {}) => (await runOnPackets(timed(...FRAMES), args, options)).lines;

Deno.test("a request is one line, and a failure is in colour on a terminal", async () => {
  const ends = "http   192.0.2.1:40000 > 192.0.2.2:7777";
  assert.deepEqual((await linesOf(["--requests"])).map((line) => line.replace(/^\d\d:\d\d:\d\d/, "")), [
    `.004  200          100 ms     59 B  ${ends}  GET api.example/users/1?a`,
    `.105  503          900 ms     66 B  ${ends}  GET api.example/users/22  (Busy \\x1b[2J)`,
    `.006  200          700 ms     59 B  ${ends}  GET www.example/`,
    `.707  no answer         -        -  ${ends}  GET /users/333`,
  ]);
  const coloured = await linesOf(["--requests", "--color=always"], { terminal: true });
  assert.deepEqual(coloured.map((line) => line.includes("\x1b[1;31m")), [false, true, false, true]);
});

Deno.test("--where sees the record, the fields of both messages and the asker's addresses", async () => {
  const cases = {
    'request.wait > 0.5 && http.host contains "api"': ["/users/22"],
    'http.server == "www.example" && ip.src == 192.0.2.1 && tcp.dstport == 7777': ["/"],
    "request.failed == true": ["/users/22", "/users/333"],
    "request.failed": ["/users/22", "/users/333"],
    "request.status >= 500": ["/users/22"],
    '!request.status && request.route == "/users/{id}" && request.dst == 192.0.2.0/24': ["/users/333"],
    "request.time < 2023-11-14T22:13:20.1Z": ["/users/1?a"],
    "ip.src == 192.0.2.2": [],
  };
  for (const [where, targets] of Object.entries(cases)) {
    assert.deepEqual((await requestsOf(FRAMES, "--where", where)).map(({ target }) => target), targets, where);
  }
});

Deno.test("a request's layers and groups keep their bytes after the packet's have been used again", async () => {
  const asking = (path: string, word: string) => `GET ${path} HTTP/1.1\r\nX: ${word}\r\n\r\n`;
  const first = asking("/a", "needle"), second = asking("/b", "thread");
  // Both are cut in two, and so are joined in the same buffer.
  const halves = [first, second].flatMap((message) => [client(message.slice(0, 18)), client(message.slice(18))]);
  const filler = connection(Array(40).fill(client("\0".repeat(60_000))), { clientPort: 40001 });
  const frames = [...connection(halves, { closes: false }), ...filler];
  const cases = {
    'http contains "needle"': ["/a"],
    'http matches "thread"': ["/b"],
    'tcp contains "GET /b"': ["/b"],
    'frame contains "GET /a"': ["/a"],
    'len(tcp) == 20 && http[4:2] == "/b"': ["/b"],
    "http && tcp#1": ["/a", "/b"],
  };
  for (const [where, targets] of Object.entries(cases)) {
    assert.deepEqual((await requestsOf(frames, "--where", where)).map(({ target }) => target), targets, where);
  }
  const { lines } = await runOnPackets(timed(...frames), ["--requests", "--json", "--fields", "http.header"]);
  assert.deepEqual(lines.map((line) => JSON.parse(line)["http.header"][0]["http.header.value"]), ["needle", "thread"]);
});

Deno.test("--fields, --csv, --top and --sort work on requests", async () => {
  const fields = await linesOf(["--requests", "--fields", "request.target,http.server,request.wait"]);
  assert.equal(fields[2], "/\twww.example\t0.700000000");
  const [keys, first] = await linesOf(["--requests", "--csv"]);
  assert.match(keys, /^time,stream,src,.*,ended$/);
  assert.match(first, /^2023-.*,http,1\.1,0,api\.example,GET,\/users\/1\?a,200,0,,0\.1,0\.1,46,59,complete$/);
  assert.deepEqual((await requestsOf(FRAMES, "--top", "2")).map(brief), ["GET /users/22 503", "GET / 200"]);
  assert.deepEqual((await requestsOf(FRAMES, "--sort", "host")).map(({ host }) => host?.[0]), [
    "a",
    "a",
    "w",
    undefined,
  ]);
});

Deno.test("--requests takes a list of protocols", async () => {
  const protocolsOf = async (flag) =>
    (await runOn(SAMPLE, `${flag} --json`)).lines.map((line) => JSON.parse(line).protocol);
  assert.deepEqual(await protocolsOf("--requests=dns"), ["dns", "dns"]);
  assert.deepEqual(new Set(await protocolsOf("--requests=HTTP,dns")), new Set(["dns", "http"]));
});

Deno.test("a request is paired across the files of -V", async () => {
  using folder = new Folder();
  const packets = timed(...FRAMES),
    paths = [packets.slice(0, 4), packets.slice(4)].map((part, index) =>
      folder.write(`${index}.pcap`, encodePcap(1, part))
    );
  const { lines } = await run(["-n", "-V", folder.write("list", paths.join("\n")), "--requests", "--json"]);
  assert.equal(brief(JSON.parse(lines[0])), "GET /users/1?a 200");
});

Deno.test("--by sums up requests and flows", async () => {
  assert.deepEqual(await requestsOf(FRAMES, "--by", "route", "--sort", "p99"), [
    { route: "/users/{id}", count: 3, failures: 2, p50: 0.1, p95: 0.9, p99: 0.9, max: 0.9, bytes: 243 },
    { route: "/", count: 1, failures: 0, p50: 0.7, p95: 0.7, p99: 0.7, max: 0.7, bytes: 96 },
  ]);
  assert.deepEqual(await linesOf(["--requests", "--by", "host,status", "--top", "1"]), [
    "Count  Failures     p50     p95     p99     Max  Bytes  host         status",
    "    1         0  100 ms  100 ms  100 ms  100 ms  105 B  api.example  200",
  ]);
  const hosts = (await linesOf(["--flows", "--by", "host,application", "--json"])).map((line) => JSON.parse(line));
  assert.deepEqual(hosts.map(({ host, application, count }) => `${host} ${application} ${count}`), [
    "192.0.2.1 http 1",
    "192.0.2.2 http 1",
  ]);
});

Deno.test("percentiles of many values are within 2%, and groups are bounded", () => {
  const distribution = new Distribution(), groups = new Groups(["key"]);
  for (let index = 1; index <= 100_000; index++) distribution.add(index / 1000);
  for (const percent of [50, 95, 99]) assert.ok(Math.abs(distribution.percentile(percent) / percent - 1) <= 0.02);
  for (let index = 0; index < MAX_GROUPS + 7; index++) {
    groups.add([index], { hasFailed: false, seconds: null, bytes: 1 });
  }
  const rows = groups.rows(), { key, count, p50 } = rows.at(-1);
  assert.deepEqual([distribution.maximum, rows.length, key, count, p50], [100, MAX_GROUPS + 1, "(others)", 7, null]);
});

Deno.test("a route leaves out numbers, identifiers, the query and literals", () => {
  const cases = [
    ["http", "/v2/users/42/files/9f86d081884c7d65.png?size=3", "/v2/users/{id}/files/{id}.png"],
    ["http", "/a%20b/123e4567-e89b-12d3-a456-426614174000/deadbeef", "/a%20b/{id}/deadbeef"],
    ["redis", "session:8Fz0aQ31LmN5pXw9Tk:cart_7", "session:{id}:cart_{id}"],
    [
      "pgsql",
      "SELECT a1, \"b'2\" FROM t2 /* it's */ WHERE x = 'o''k' AND y IN (1, -2.5) AND z = $1;",
      'SELECT a1, "b\'2" FROM t2 WHERE x = ? AND y IN (?) AND z = $1',
    ],
    ["pgsql", "INSERT INTO t\n  VALUES (1, E'a\\'b'), (2, $x$c'$x$), (3, 'cut", "INSERT INTO t VALUES (?), (?, ?"],
    [
      "mysql",
      "UPDATE `t 1` SET a = \"x\\\"y\", b = 0x1f WHERE c = 'p\\'q'",
      "UPDATE `t 1` SET a = ?, b = ? WHERE c = ?",
    ],
  ];
  for (const [protocol, target, route] of cases) assert.equal(routeOf(protocol, target), route);
});

Deno.test("mistakes are named", async () => {
  const cases = {
    "--requests=htp": /no requests of 'htp' are read \(choose from .*http/,
    "--requests --by tagret": /unknown column 'tagret'; did you mean 'target'/,
    "--requests --by target --sort duration": /cannot sort by 'duration' \(choose from target, count/,
    "--by host": /need --flows or --requests/,
    "--where request.failed": /request.failed is a key of requests, so it needs --requests/,
    "--requests --where http --count": /--where selects requests/,
  };
  for (const [flags, complaint] of Object.entries(cases)) {
    const { code, stdout, stderr } = await runOn(SAMPLE, flags);
    assert.deepEqual([code, stdout], [1, ""], flags);
    assert.match(stderr, complaint);
  }
});

Deno.test("an abbreviation keeps the meaning that it had before a later option", async () => {
  assert.equal((await runOn(SAMPLE, "--b 4096 -c1")).lines.length, 1);
});
