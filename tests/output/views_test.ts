import assert from "node:assert/strict";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, udp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, SAMPLE, testdata, timed } from "../support/packets.ts";
import { run, runOn } from "../support/run.ts";
import { client, connection, server } from "../support/streams.ts";

const exchange = (path: string, status = 200, wait = 0) => [
  client(`GET ${path} HTTP/1.1\r\n\r\n`),
  wait,
  server(`HTTP/1.1 ${status} X\r\nContent-Length: 0\r\n\r\n`),
];
/** The capture begins on a whole second. Its second second is silent. */
const REQUESTS = timed(...connection([...exchange("/a"), ...exchange("/b", 503), 2, ...exchange("/a", 200, 0.25)]));

Deno.test("--detail shows layers, groups and the names of values", async () => {
  const { lines } = await runOn(SAMPLE, "--detail -c 1 --where dns.flags.response==1");
  assert.deepEqual(lines.filter((line) => /^\S/.test(line)).map((line) => /\((\w+)\)$/.exec(line)[1]), [
    "frame",
    "eth",
    "ip",
    "udp",
    "dns",
  ]);
  for (const line of ["  frame.number: 2", "  ip.proto: UDP (17)", "    dns.a: 198.51.100.7", ""]) {
    assert.ok(lines.includes(line), line);
  }
});

Deno.test("--detail marks a quoted or cut layer, and escapes text from the wire", async () => {
  assert.match((await runOn(testdata("icmp"), "--detail")).stdout, /^ {2}\S.*\(ip\), quoted\n {4}ip\.version: 4$/m);
  const packets = timed(...connection([client("GET / HTTP/1.1\r\nHost: a\x1b[2Jb\r\n\r\n")]));
  assert.match((await runOnPackets(packets, ["--detail"])).stdout, /http\.host: a\\x1b\[2Jb$/m);
  const cut = [{ ...packets[0], data: packets[0].data.subarray(0, 40) }];
  assert.match((await runOnPackets(cut, ["--detail"])).stdout, /\(tcp\), truncated$/m);
});

Deno.test("--interval makes time the first key, and sorts by it", async () => {
  const { lines } = await runOnPackets(REQUESTS, ["--requests", "--interval", "1s", "--by", "status", "--json"]);
  assert.deepEqual(lines.map((line) => Object.values(JSON.parse(line)).slice(0, 4)), [
    ["2023-11-14T22:13:20.000000000Z", "200", 1, 0],
    ["2023-11-14T22:13:20.000000000Z", "503", 1, 1],
    ["2023-11-14T22:13:22.000000000Z", "200", 1, 0],
  ]);
  const flows = await runOnPackets(REQUESTS, ["--flows", "--interval", "1m", "--csv"]);
  assert.match(flows.stdout, /^time,count,.*\n2023-11-14T22:13:00\.000000000Z,1,0,.*\n$/);
});

Deno.test("a table of intervals has the silent ones too, and bars only on a terminal", async () => {
  const args = ["--requests", "--interval", "1s"], { lines } = await runOnPackets(REQUESTS, args, { terminal: true });
  assert.deepEqual(lines.slice(1).map((line) => [...line.split(/ +/).slice(1, 3), line.split("█").length - 1]), [
    ["22:13:20", "2", 24],
    ["22:13:21", "0", 0],
    ["22:13:22", "1", 12],
  ]);
  assert.doesNotMatch((await runOnPackets(REQUESTS, args)).stdout, /█/);
});

Deno.test("--sort shows a column that is otherwise hidden", async () => {
  const requests = await runOnPackets(REQUESTS, ["--requests", "--sort", "wait", "--top", "1"]);
  assert.match(requests.stdout, / wait 251 ms .* GET \/a\n$/);
  const flows = await runOn(SAMPLE, "--flows --sort packets_reverse --top 1");
  assert.match(flows.lines[0], /Seconds +packets_reverse /);
  assert.doesNotMatch((await runOn(SAMPLE, "--flows --sort packets")).lines[0], /packets/);
});

const grep = async (frames, pattern: string, ...args: string[]) =>
  (await runOnPackets(timed(...frames), ["--grep", pattern, ...args])).lines.map((line) => line.split("  ").at(-1));

Deno.test("--grep finds a line wherever segments cut it, once, and in order", async () => {
  const line = "an ERROR of ours\r\n";
  const frames = [...line.slice(1)].flatMap((_, index) => {
    const halves = [client("fine\n" + line.slice(0, index + 1)), client(line.slice(index + 1) + "fine\n")];
    const own = connection(halves, { clientPort: 20000 + index });
    return own.toSpliced(3, 2, own[4], own[3], own[3]);
  });
  assert.deepEqual(await grep(frames, "error.*ours$"), new Array(line.length - 1).fill(line.trimEnd()));
});

Deno.test("--grep keeps a body without a line end apart from the next message", async () => {
  const frames = connection([client('{"id":1}'), server("ok"), client("GET /next\n"), server("last words")]);
  assert.deepEqual(await grep(frames, "^GET|id|words"), ['{"id":1}', "GET /next", "last words"]);
  assert.deepEqual(await grep(connection([client("pass"), server("."), client("word\n")]), "password"), ["password"]);
});

Deno.test("--grep shows the part of a long line that matches, across the cuts that bound its memory", async () => {
  const segments = `${"x".repeat(8997)}needle${"y".repeat(20_000)}`.match(/.{1,1000}/g).map((part) => client(part));
  assert.deepEqual(await grep(connection(segments), "needle"), [`…${"x".repeat(154)}needle${"y".repeat(80)}…`]);
});

Deno.test("--grep names the connection, reads datagrams, and escapes controls", async () => {
  const datagram = overIpv4(17, udp(4000, 4001, bytes(text("one\ntwo\x1b[2J"))));
  const { stdout } = await runOnPackets(timed(datagram), ["--grep", "two"]);
  assert.match(stdout, /^\d\d:\d\d:20\.001 {2}udp:0 {2}\S+:4000 > \S+:4001 {2}two\\x1b\[2J\n$/);
});

Deno.test("--grep looks inside TLS, in the packets that --where keeps", async () => {
  const path = testdata("tls13"), keys = ["--keylog", path.replace(/pcap$/, "keys")], pattern = "--grep ^(GET|HTTP/1).";
  assert.equal((await runOn(path, pattern)).stdout, "");
  const { lines } = await runOn(path, pattern, ...keys), asked = lines.filter((line) => / tls:\d+ .* GET /.test(line));
  assert.ok(asked.length > 0 && asked.length < lines.length);
  assert.deepEqual((await runOn(path, pattern, ...keys, "--where", "http.request")).lines, asked);
});

Deno.test("--summary tells of the file, its traffic and what failed", async () => {
  const packets = REQUESTS.with(-1, { ...REQUESTS.at(-1), length: 1000 });
  const { stdout } = await runOnPackets(packets, ["--summary"]);
  assert.match(stdout, /^Capture +pcap 2\.4, link-type EN10MB/);
  assert.match(stdout, /^Traffic +12 packets, .*, 1 connection; 1 cut short/m);
  assert.match(stdout, /^Protocols +100% .* tcp \/ http$/m);
  assert.match(stdout, /^Findings +1 of 3 requests failed\n +http GET \/b: .*503$/m);
  const quiet = await runOnPackets(timed(...connection(exchange("/a"))), ["--summary"]);
  assert.match(quiet.stdout, /^Findings +Nothing/m);
  assert.doesNotMatch(quiet.stdout, /cut short/);
  assert.match((await runOnPackets(REQUESTS, ["--summary", "udp"])).stdout, /^Traffic +0 packets.*\n$/m);
});

Deno.test("views that cannot work say why", async () => {
  for (
    const [args, message] of [
      [["--grep", "(a"], /--grep: .*\(/],
      [["--grep", ""], /needs a pattern/],
      [["--grep", "a", "--detail"], /takes all of standard output/],
      [["--detail", "--json"], /--detail takes all/],
      [["--interval", "1s"], /--interval needs --flows or --requests/],
      [["--requests", "--interval", "0.1ms"], /whole milliseconds/],
    ]
  ) {
    const { code, stderr } = await run(["-n", "-r", SAMPLE, ...args]);
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
});
