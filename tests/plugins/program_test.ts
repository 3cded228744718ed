import assert from "node:assert/strict";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, udp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, timed } from "../support/packets.ts";
import { run } from "../support/run.ts";
import { atEverySplit, brief, client, connection, lost, requestsOf, server } from "../support/streams.ts";
import { SealedSession } from "../support/tls.ts";
import { EXAMPLE, LOOKUPS, message, withPlugin } from "./support.ts";

const FRAMES = connection(LOOKUPS, { port: 7070 });
const example = async (...args: string[]) =>
  (await runOnPackets(timed(...FRAMES), ["-t", "--plugin", EXAMPLE, ...args])).lines;
const datagram = (port: number, payload) => overIpv4(17, udp(40000, port, payload));
const plugin = (members: string) => `export default {\n name: "own", fields: { n: "uint" },\n ${members} };`;

Deno.test("a plugin's requests and fields are the same wherever its stream is cut", async () => {
  const { requests, values } = await atEverySplit(LOOKUPS, {
    port: 7070,
    fields: ["lookup.text"],
    args: ["--plugin", EXAMPLE],
  });
  assert.deepEqual(requests.map(brief), ["DELETE pear ERROR", "GET apple OK"]);
  assert.deepEqual(requests.map(({ protocol, error }) => [protocol, error]), [["lookup", "locked"], ["lookup", null]]);
  assert.deepEqual(values, { "lookup.text": ["apple", "pear", "locked", "red"] });
});

Deno.test("a plugin's protocol works in every output", async () => {
  assert.deepEqual(await example("--where", "lookup.kind == ERROR", "--fields", "frame.number,lookup.text"), [
    "5\tlocked",
  ]);
  assert.deepEqual(JSON.parse((await example("--json", "--where", "lookup.text == red"))[0]).layers.at(-1), {
    "layer": "lookup",
    "lookup.kind": 3,
    "lookup.id": 1,
    "lookup.text": "red",
  });
  assert.deepEqual(await example("--requests=lookup", "--where", "lookup.id == 2", "--fields", "request.target"), [
    "pear",
  ]);
  assert.match((await example("--requests", "--by", "protocol", "--csv"))[1], /^lookup,2,1,/);
  assert.equal(JSON.parse((await example("--flows", "--json"))[0]).application, "lookup");
  assert.match((await example())[3], /length 19: LOOKUP: kind GET, id 1, text apple: kind DELETE, id 2, text pear$/);
  assert.match((await example("--detail")).join("\n"), /A lookup service/);
  assert.deepEqual((await run(["--plugin", EXAMPLE, "--list-fields=lookup"])).lines, [
    "lookup\tprotocol\tA lookup service",
    "lookup.id\tuint",
    "lookup.kind\tuint\tits values have names",
    "lookup.text\tstring",
  ]);
});

Deno.test("a plugin keeps to its ports, unless --decode-as gives it another, and finds its place after a gap", async () => {
  const elsewhere = connection(LOOKUPS, { port: 8 });
  assert.deepEqual(await requestsOf(elsewhere, "--plugin", EXAMPLE), []);
  assert.equal((await requestsOf(elsewhere, "--plugin", EXAMPLE, "--decode-as", "tcp:8=lookup")).length, 2);
  const turns = [...LOOKUPS, lost(client(message(1, 3, "x"))), server(message(3, 3, "y")), ...LOOKUPS];
  assert.equal((await requestsOf(connection(turns, { port: 7070 }), "--plugin", EXAMPLE)).length, 4);
});

Deno.test("a plugin is read inside TLS on its port", async () => {
  using session = new SealedSession();
  for (const { side, data } of LOOKUPS) session.send(side, new TextDecoder().decode(data));
  const found = await requestsOf(
    connection(session.turns, { port: 7070 }),
    "--plugin",
    EXAMPLE,
    "--keylog",
    session.keyLog,
  );
  assert.deepEqual(found.filter(({ encrypted }) => encrypted).map(brief), ["DELETE pear ERROR", "GET apple OK"]);
});

Deno.test("a protocol of lines, with state, bodies and answers in parts, needs no probe even in a late capture", async () => {
  const source =
    `export default { name: "blob", tcp: 80, fields: { turn: "uint" }, frame: "\\r\\n", open: () => ({ turns: 0 }),
    message(data, field, stream) {
      const [word, size] = data.text().trim().split(" ");
      field.turn(++stream.state.turns);
      if (word === "bye") stream.tell({ operation: word });
      else if (stream.isClient) stream.ask({ operation: word, target: size });
      else stream.answer({ status: word === "part" ? 206 : undefined, more: word === "part" });
      if (word === "part") stream.skip(Number(size));
    } };`;
  const turns = [client("get é\r"), client("\n"), server("part 4\r\n\r\n"), server("..end\r\n"), client("bye\r\n")];
  const fields = [
    "--requests",
    "--fields",
    "request.operation,request.target,request.status,request.response_bytes,blob.turn",
  ];
  const { lines } = await withPlugin(source, connection(turns, { port: 80 }), ...fields);
  assert.deepEqual(lines, ["get\té\t206\t17\t1,2,3", "bye\t\t\t0\t4"]);
  const late = connection([client("rest\r\nhalf"), client("bye\r\n")], { port: 80, opens: false });
  assert.deepEqual((await withPlugin(source, late, ...fields)).lines, ["bye\t\t\t0\t1"]);
});

Deno.test("a protocol on any port is found by its probe, on TCP and UDP, in requests and in text", async () => {
  const source = plugin(`tcp: "any", udp: "any", probe: (data) => data.startsWith("OWN"), frame: () => 4,
    message(data, field, stream) { stream.isClient ? stream.ask({ operation: "ASK" }) : stream.answer(); return "hi\\x1b"; }`);
  const frames = [
    ...connection([client("OW"), client("N1"), server("OWN2")]),
    datagram(9, text("OWN3")),
    datagram(9, "00"),
  ];
  const { lines } = await withPlugin(source, frames, "--requests", "--fields", "request.dstport,request.ended");
  assert.deepEqual(lines, ["7777\tcomplete", "9\tunanswered"]);
  assert.deepEqual((await withPlugin(source, frames)).stdout.match(/OWN.*/g), ["OWN: hi^[", "OWN: hi^["]);
});

Deno.test("a protocol of packets has every type of field, lies on any layer, and may carry IP", async () => {
  const source = `export default [
    { name: "kinds", udp: [9, 53], fields: { src: "ip", "a.b": "mac", big: "bigint", camelCase: "bytes", ok: "bool", f: "float", i: "int" },
      dissect(data, field) {
        field.src(data.ipv4(0)), field["a.b"](data.mac(0)), field.big(data.u64le(0)), field.camelCase(data.slice(6).bytes());
        field.ok(true), field.f(0.5), field.i(-1);
      } },
    { name: "wrap", ipProtocol: 253, etherType: 0x88b5, fields: {}, dissect: (data, _, layer) => layer.carry("ip", data.slice(1)) },
  ];`;
  const inner = datagram(53, "c0000201 0000 0a00"), wrapped = bytes(["00", inner.subarray(14)]);
  const frames = [overIpv4(253, wrapped), bytes([inner.subarray(0, 12), "88b5", wrapped]), datagram(9, "c0000201 00")];
  const names = "frame.protocols,kinds.a.b,kinds.big,kinds.camelCase,kinds.ok,kinds.f,kinds.i,frame.truncated";
  const values = `c0:00:02:01:00:00\t${0x0a0000010200c0n}\t0a00\t1\t0.5\t-1\t`;
  assert.deepEqual(
    (await withPlugin(source, frames, "--where", "kinds.src == 192.0.2.0/24", "--fields", names)).lines,
    [
      `eth:ip:wrap:raw:ip:udp:kinds\t${values}`,
      `eth:wrap:raw:ip:udp:kinds\t${values}`,
      "eth:ip:udp:kinds\t\t\t\t\t\t\t1",
    ],
  );
  const { lines } = await withPlugin(source, frames);
  assert.match(lines[0], /^IP 192\.0\.2\.1 > 192\.0\.2\.2: WRAP: IP .*: KINDS: src 192\.0\.2\.1, /);
  assert.match(lines[2], /: KINDS \[\|kinds\]$/);
});

Deno.test("an error in a plugin marks its packet, names the plugin and its line, and costs nothing else", async () => {
  const frames = [...connection([client("abcd")]), datagram(7777, "01")],
    fine = `tcp: 7777, frame: () => 4, message() {}`;
  const fails = `() { throw new Error("no\\x1b"); }`, thrown = "no\\x1b (line 3)";
  for (
    const [members, packet, complaint] of [
      [`udp: 7777, dissect${fails}`, 8, thrown],
      [`udp: 7777, dissect() {}, probe${fails}`, 8, thrown],
      [`udp: 7777, dissect() { throw null; }`, 8, "it threw null"],
      [`udp: 7777, dissect(_, field) { field.n("1"); }`, 8, "the field n is of the type uint, unlike '1' (line 3)"],
      [`udp: 7777, dissect(data) { data.u8(NaN); }`, 8, "an offset must be a whole number, not NaN (line 3)"],
      [`${fine}, message${fails}`, 4, thrown],
      [`${fine}, probe${fails}`, 4, thrown],
      [`${fine}, frame${fails}`, 4, thrown],
      [`${fine}, open${fails}`, 4, thrown],
      ...["0", "-1", "1.5", "NaN", "Infinity", "'4'"].map((length) => [
        `${fine}, frame: () => ${length}`,
        4,
        `frame gave ${length}, but a message's length is a whole number above 0`,
      ]),
    ]
  ) {
    const warning =
      `wiredump: WARNING: a bug in the plugin 'own' of own.ts cut short 1 packet; the first was: ${complaint}\n`;
    const marked = await withPlugin(
      plugin(members),
      frames,
      "--where",
      "own && frame.invalid",
      "--fields",
      "frame.number",
    );
    assert.deepEqual([members, marked.lines, marked.remarks], [members, [`${packet}`], warning]);
    const { lines, remarks } = await withPlugin(plugin(members), frames);
    assert.deepEqual([members, lines.length, remarks], [members, frames.length, warning]);
    assert.match(lines[packet - 1], /\[own: dissector error\]$/);
  }
});

Deno.test("a plugin that cannot be used is refused in one line", async () => {
  const named = (name: string) => `{ name: "${name}", fields: {}, udp: 9, dissect() {} }`;
  for (
    const [source, complaint] of [
      ["export default {", /cannot load the plugin: /],
      ['\nthrow new Error("broken");', /cannot load the plugin: broken \(line 2\)/],
      ['import "./missing.ts";', /cannot load the plugin: .*missing\.ts/],
      [`export const own = ${named("own")};`, /must `export default`/],
      ["export default () => {};", /must be an object .*, not a function/],
      [`export default ${named("My Proto")};`, /name must be a small letter/],
      ...["http", "grpc", "frame", "request", "and"].map((
        name,
      ) => [`export default ${named(name)};`, /has that name already/]),
      [`export default [${named("one")}, ${named("one")}];`, /given twice/],
      [`export default [${named("one")}, ${named("two")}];`, /'one' has udp 9 already/],
      [plugin("udp: 9"), /needs either dissect/],
      [plugin("dissect() {}"), /must say where it is found/],
      [plugin("udp: 70000, dissect() {}"), /udp must be a number from 1 to 65535/],
      [plugin('udp: "any", dissect() {}'), /needs probe/],
      [plugin("udp: 9, async dissect() {}"), /neither async nor a generator/],
      [plugin("tcp: 9, message() {}"), /needs frame/],
      [plugin("tcp: 9, message() {}, frames() {}"), /unknown key 'frames'; did you mean 'frame'\?/],
      [plugin('udp: 9, dissect() {}, fields: { n: "number" }'), /cannot be of the type 'number'; choose from uint/],
      [plugin('udp: 9, dissect() {}, fields: { "a b": "uint" }'), /a field's name/],
    ]
  ) {
    const { code, remarks } = await withPlugin(source, []);
    assert.match(remarks, /^wiredump: own\.ts: .*\n$/);
    assert.match(remarks, complaint);
    assert.equal(code, 1);
  }
  assert.match(
    (await run(["--plugin", "none.ts", "--list-fields"])).stderr,
    /^wiredump: none\.ts: No such file or directory\n$/,
  );
});
