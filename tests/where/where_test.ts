import assert from "node:assert/strict";
import fc from "npm:fast-check@4";
import { compileWhere, FilterError, Trace } from "../../mod.ts";
import { Regex } from "../../src/where/regex/matcher.ts";
import { text, u16 } from "../../testdata/recipes/_bytes.ts";
import { ethernet, ipv4, overIpv4, overIpv6, overUdp, tcp, udp } from "../../testdata/recipes/_frames.ts";
import { samplePackets, timed } from "../support/packets.ts";

function matching(expression, packets) {
  const where = compileWhere(expression);
  return packets.flatMap((packet, index) => where.matches(packet) ? index + 1 : []);
}

Deno.test("each kind of test selects the right packets", async () => {
  const packets = await samplePackets();
  const cases = {
    "arp": [40],
    "dns.a": [2, 22],
    "dns and not dns.flags.response == true": [1, 21],
    "frame.len > 1200 || frame.len lt 43": [14, 40],
    "frame.number >= 39 && frame.number <= 0x28": [39, 40],
    "ip.addr != 192.0.2.1": [],
    "ip.src == 192.0.2.48/28": [2, 22],
    "ip.dst in {203.0.113.0/24, 10.0.0.1} && tcp.dstport not in {5000..6000}": [36],
    "udp.port in {1..52 9000} and ipv6.dst == 2001:db8::/32": [39],
    "eth.src == 02:00:00:00:00:01 && eth.type == 0x0806": [40],
    'http.host == "www.example.com"': [6],
    "dns.qry.name contains example.net": [21, 22],
    'http.user_agent matches "^SAMPLE/\\d\\.0$"': [6],
    'http.user_agent ~ "(?-i)SAMPLE"': [],
    'tcp contains "hello\\n"': [7],
    "tcp.payload contains 17:03:03:00:78": [17],
    "tcp.flags & 0x04": [35],
    "tcp.flags & 0x12 == 0x12": [4, 12, 24],
    "dns && udp.srcport < udp.dstport": [2, 22],
    "frame.time_epoch > 2024-01-01T12:00:00.038Z": [40],
    "frame.time_relative == 0.001 # a comment": [2],
    "tcp.analysis.retransmission or tcp.analysis.out_of_order": [28, 34],
    "arp || dns && udp.srcport == 53": [2, 22, 40],
    "(arp || dns) && udp.srcport == 53": [2, 22],
  };
  for (const [expression, wanted] of Object.entries(cases)) {
    assert.deepEqual(matching(expression, packets), wanted, expression);
  }
});

Deno.test("it sees through VLANs, tunnels and IPv6 extension headers", () => {
  const inner = ipv4(6, tcp(1, 443));
  const packets = timed(
    ethernet(0x8100, u16(5, 0x0800), inner),
    overUdp(4789, "08000000 00000100", ethernet(0x0800, inner)),
    overIpv4(47, ["00000800", inner]),
    overUdp(2152, "30ff0028 00000001", inner),
    overIpv6(60, ["0600 0104 00000000", tcp(1, 443)]),
    overIpv4(6, tcp(1, 80)),
  );
  assert.deepEqual(matching("tcp.dstport == 443", packets), [1, 2, 3, 4, 5]);
});

Deno.test("the layer operator counts a protocol's headers from the outside", () => {
  const from = (number, protocol, payload) => ipv4(protocol, payload, { src: `10.0.0.${number}` });
  const packets = timed(...[
    from(1, 17, udp(1, 2)),
    from(1, 4, from(2, 17, udp(1, 2))),
    from(2, 4, from(2, 4, from(1, 6, tcp(1, 2)))),
    from(3, 1, ["0303 0000 00000000", from(1, 17, udp(1, 2))]),
  ].map((packet) => ethernet(0x0800, packet)));
  const cases = {
    "ip#2": [2, 3, 4],
    "ip.src#1 == 10.0.0.1": [1, 2],
    "ip.src#2 == 10.0.0.1": [4],
    "ip.src #2 == 10.0.0.1": [4],
    "ip.addr#2 != 10.0.0.1": [2, 3],
    "ip.src#2 not in {10.0.0.2}": [4],
    "ip.src#-1 == 10.0.0.1": [1, 3, 4],
    "ip.src#[-2] == 10.0.0.1": [2],
    "ip.src#[2-3] == 10.0.0.1": [3, 4],
    "ip.src#[2:1] == 10.0.0.1": [4],
    "ip.src#[2:] == 10.0.0.1": [3, 4],
    "ip.src#[-3--2] == 10.0.0.2": [3],
    "ip.src#[1, 3] == 10.0.0.1": [1, 2, 3],
    "ip.src#1 == ip.src#2": [3],
    "ip.src#1 != ip.src#2": [2, 4],
    "ip.proto#3 & 2": [3],
    "frame.len#1 && !frame.len#2 && tcp # 2 is a comment": [3],
    "tcp.dstport == 2 #1 is one too": [3],
  };
  for (const [expression, wanted] of Object.entries(cases)) {
    assert.deepEqual(matching(expression, packets), wanted, expression);
  }
});

Deno.test("text is ordered as the number or the date that it is compared with", () => {
  const packets = timed(
    ...[["Mon, 02 Jan 2023 11:00:00 GMT", 9], ["Fri, 02 Feb 2024 00:00:00 GMT", 10], ["-1", "x"]].map(
      ([date, tag], index) =>
        overIpv4(6, tcp(80, 1024 + index, text(`HTTP/1.1 200 OK\r\nDate: ${date}\r\nServer: ${tag}\r\n\r\n`))),
    ),
  );
  const cases = {
    "http.date > 2024-01-15": [2],
    'http.date < "Fri, 02 Feb 2024 00:00:00 GMT"': [1],
    "http.date < frame.time": [1],
    'http.date == "-1"': [3],
    "http.server > 9": [2],
    'http.server > "9"': [3],
    "http.server in {2..10}": [1, 2],
    "http.server in {x, 10..10}": [2, 3],
  };
  for (const [expression, wanted] of Object.entries(cases)) {
    assert.deepEqual(matching(expression, packets), wanted, expression);
  }
});

Deno.test("a mask keeps the bits above the 32nd", () => {
  const key = { "ptp.v2.timestamp.seconds": 2 ** 40 + 1 };
  assert.ok(compileWhere("ptp.v2.timestamp.seconds & 0xff0000000000 == 0x10000000000").matchesKey(key));
});

const host = (number) => `192.168.1.${number}`;
const ANTARES_TRACE = timed(
  ...[[10, 11, udp(5555, 53)], [11, 10, udp(53, 5555)], [10, 12, tcp(5556, 80)], [12, 10, tcp(80, 5556)], [
    12,
    11,
    udp(4444, 53),
  ], [12, 10, tcp(80, 5556)]]
    .map(([from, to, segment]) => overIpv4(segment.length === 8 ? 17 : 6, segment, { src: host(from), dst: host(to) })),
);

Deno.test("consecutive behaves as in the four examples of ANTARES", () => {
  const from = "( ip.srcaddr == 192.168.1.12 )", to = "( ip.dstaddr == 192.168.1.10 )";
  assert.deepEqual(matching(`( ( consecutive ) && ${from} )`, ANTARES_TRACE), [4, 5, 6]);
  assert.deepEqual(matching(`( ${from} && ( consecutive ) )`, ANTARES_TRACE), [5, 6]);
  assert.deepEqual(matching(`( ${from} && ( consecutive ) && ${to} )`, ANTARES_TRACE), [6]);
  assert.deepEqual(matching(`( ${from} && ${to} && ( consecutive ) )`, ANTARES_TRACE), []);
});

Deno.test("each consecutive has its own state, and goes by the packet's trace", () => {
  assert.deepEqual(matching("(udp && consecutive) || (tcp && consecutive)", ANTARES_TRACE), [2, 4]);
  const trace = new Trace(), places = ANTARES_TRACE.filter((_, index) => index % 2).map((packet) => trace.add(packet));
  assert.deepEqual(matching("consecutive", places), [2, 3]);
  assert.deepEqual(matching("consecutive", [places[0], new Trace().add(places[1])]), []);
});

Deno.test("an expression matches stream keys, where consecutive is false", () => {
  const key = { "ip.src": "10.1.2.3", "tcp.dstport": 443, "http.host": "café", "udp.srcport": undefined };
  const verdicts = [
    "ip.addr == 10.0.0.0/8 && tcp.port > 100",
    'tcp && http.host == "café"',
    "udp.srcport",
    "consecutive",
  ]
    .map((expression) => compileWhere(expression).matchesKey(key));
  assert.deepEqual(verdicts, [true, true, false, false]);
});

Deno.test("errors point at the fault and advise", () => {
  const cases = [
    ["ip.scr == 1.2.3.4", "ip.scr", "did you mean 'ip.src'?"],
    ["tcp.port = 80", "=", "did you mean '=='?"],
    ["tcp port 80", "port", "capture filter"],
    ["tcp.port == http", "http", "expected a whole number"],
    ["ip.src == 10.0.0", "10.0.0", "expected an IPv4 address"],
    ["ip.src == ::1", "::1", "did you mean 'ipv6.src'?"],
    ['ip.ttl contains "a"', "contains", "needs text or bytes"],
    ["ip.ttl == ip.src", "ip.src", "of type ipv4"],
    ["tcp.port in {9..1}", "9..1", "runs backwards"],
    ["tcp == 1", "==", "is a protocol"],
    ["http.host == \u201ca\u201d", "\u201c", "typographic quote"],
    ['http.host == "a', '"a', "never ends"],
    ['http.host matches "(a)\\1"', '"(a)\\1"', "back-references"],
    ['frame.time >= "banana"', '"banana"', "expected a date"],
    ["frame.time >= 2024-02-30", "2024-02-30", "expected a date"],
    ["frame.time >= 2024-01-31T24:30", "2024-01-31T24:30", "expected a date"],
    ["frame.time >= 20240131", "20240131", "expected a date"],
    ["frame.time >= 12:00:00", "12:00:00", "expected a date"],
    ["frame.time >= 2024-01-31 12:00", "12:00", "in quotes"],
    ['frame.time > "2024-01-31 12:00 XYZ"', '"2024-01-31 12:00 XYZ"', "ambiguous time zone"],
    ["frame.time_relative > 2024-01-31", "2024-01-31", "expected seconds"],
    ["frame.time_delta > frame.time_epoch", "frame.time_epoch", "of type date"],
    ["ip.src#0", "#0", "names no layer"],
    ["ip.src# 2 == 10.0.0.1", "#", "names no layer"],
    ["ip.src#[3-2]", "#[3-2]", "names no layer"],
    ["ip.src#[-1-2]", "#[-1-2]", "names no layer"],
    ["ip.src#[2", "#[2", "names no layer"],
    ["ip.scr#2 == 10.0.0.1", "ip.scr", "did you mean 'ip.src'?"],
    ["(tcp", "", "ends too soon"],
  ];
  for (const [expression, faulty, advice] of cases) {
    assert.throws(() => compileWhere(expression), (error) => {
      assert.ok(error instanceof FilterError && error.diagnostic.includes(advice), error.diagnostic);
      return expression.slice(error.span.start, error.span.end) === faulty;
    }, expression);
  }
});

Deno.test("size is limited as for capture filters, and long lists are fine", () => {
  assert.throws(() => compileWhere(`${"(".repeat(1001)}tcp${")".repeat(1001)}`), /1,000 levels/);
  assert.throws(() => compileWhere("tcp".padEnd(2 ** 20 + 1)), /1 MiB/);
  assert.deepEqual(matching(`${"(".repeat(1000)}tcp${")".repeat(1000)}`, ANTARES_TRACE), [3, 4, 6]);
  assert.deepEqual(
    matching(Array.from({ length: 5000 }, (_, port) => `udp.srcport == ${port}`).join(" or "), ANTARES_TRACE),
    [2, 5],
  );
  assert.throws(() => compileWhere('frame matches "(a{999}){999}"'), /repeats too much/);
});

Deno.test("patterns agree with the engine's own", () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "B", ".", "[ab]", "[^a]", "\\d", "\\W", "^", "$", "\\b", "\\x61", ""),
      fc.tuple(tie("pattern"), fc.constantFrom("", "|"), tie("pattern")).map((parts) => parts.join("")),
      fc.tuple(tie("pattern"), fc.constantFrom("*", "+", "?", "{2}", "{0,2}", "{1,}", "*?")).map(([body, count]) =>
        `(${body})${count}`
      ),
    ),
  }));
  const texts = fc.string({ unit: fc.constantFrom(..."abA1 \n"), maxLength: 6 });
  fc.assert(
    fc.property(pattern, texts, (source, text) => new Regex(source).test(text) === new RegExp(source, "is").test(text)),
    {
      seed: 5,
      numRuns: 3000,
    },
  );
});

Deno.test("a pattern that would backtrack for ever just gives its answer", () => {
  assert.equal(new Regex("^(a+)+$").test(`${"a".repeat(60000)}!`), false);
});
