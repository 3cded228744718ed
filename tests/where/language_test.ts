import assert from "node:assert/strict";
import { compileWhere, FilterError } from "../../mod.ts";
import { isInstalled } from "../../scripts/test_packages.ts";
import { text, u16 } from "../../testdata/recipes/_bytes.ts";
import { overUdp } from "../../testdata/recipes/_frames.ts";
import { SAMPLE, samplePackets, timed } from "../support/packets.ts";

function matching(expression, packets) {
  const where = compileWhere(expression);
  return packets.flatMap((packet, index) => where.matches(packet) ? index + 1 : []);
}

const KEY = {
  "ip.src": "10.1.2.3",
  "ip.proto": 6,
  "ip.len": 100,
  "ip.hdr_len": 20,
  "ipv6.src": "2001:db8::1",
  "eth.src": "01:00:5e:00:00:fb",
  "tcp.srcport": 80,
  "tcp.dstport": 5000,
  "tcp.payload": new Uint8Array([0x47, 0x45, 0x54, 0x00, 0x12]),
  "http.host": "Café.Example",
  "http.request.uri": "/a\\b",
  "http.server": "all",
  "frame.time_delta": 0.5,
  "frame.time": "2024-01-01T12:00:00.000000000Z",
  "dns.flags.rcode": 3,
  "tls.alert_message.desc": 40,
  "http3.frame_type": 0xf0701,
};

/** Each line is an expression. */
function assertVerdicts({ holds, fails }) {
  for (const [lines, wanted] of [[holds, true], [fails, false]]) {
    for (const line of lines.trim().split("\n")) assert.equal(compileWhere(line).matchesKey(KEY), wanted, line);
  }
}

Deno.test("a slice takes bytes from text, bytes and addresses", () =>
  assertVerdicts({
    holds: `
      tcp.payload[0:3] == "GET" && tcp.payload[:3] == 47:45:54 && tcp.payload[1-2] == 0x4554
      tcp.payload[-1] == 12 && tcp.payload[3:] == 0:12 && tcp.payload[-2:1] == 0 && tcp.payload[1--3] == "ET"
      tcp.payload[2, 0:2] == "TGE" && tcp.payload[1:][1:][0] == "T"
      tcp.payload[4] & 0x10 && tcp.payload[3:2] & ff:0f == 00:02 && tcp.payload[4] in {02, 10..20}
      ip.src[0:2] == 0a:01 && ipv6.src[-1] == 01 && eth.src[:3] == 01:00:5e && eth.src contains 5e:00
      http.host[3:2] == "é" && eth.src[0] == ip.src[1] && tcp.payload[4]`,
    fails: `
      tcp.payload[5]
      tcp.payload[3:3] != "abc"
      tcp.payload[-6:] contains "G"
      tcp.payload[4] & 0x01`,
  }));

Deno.test("functions", () =>
  assertVerdicts({
    holds: `
      len(http.host) == 13 && len(ipv6.src) == 16 && len(tcp.payload[1:]) == 4 && count(tcp.port) == 2
      lower(http.host) == "café.example" && upper(http.host) == "CAFé.EXAMPLE" && lower(tcp.payload[0:3]) == "get"
      string(ip.src) == "10.1.2.3" && string(ipv6.src) == "2001:db8::1" && string(eth.src) == "01:00:5e:00:00:fb"
      string(ip.proto) == "6" && string(frame.time_delta) == "0.500000000" && string(tcp.payload[3:]) == "00:12"
      min(tcp.port) == 80 && max(udp.srcport, tcp.srcport, 7) == 80 && max(ip.len, 100.5) > 100.25
      max(frame.time, 2025-01-01T00:00Z) == 2025-01-01T00:00Z && abs(tcp.srcport - tcp.dstport) == 4920`,
    fails: `
      count(udp.port) < 1
      max(udp.srcport, udp.dstport) >= 0`,
  }));

Deno.test("arithmetic is exact, and binds as in C", () =>
  assertVerdicts({
    holds: `
      ip.len - ip.hdr_len * 2 == 60 && (ip.len - ip.hdr_len) * 2 == 160 && {ip.len + 1} % 10 == 1
      ip.len-ip.hdr_len == 80 && ip.len+1 == 101 && ip.len -1 == 99 && ip.len/3 == 33 && len(ip.src)*2 == 8
      ip.len - 20 - 30 == 50 && ip.len & 3 + 1 == 4 && ip.len / 8.0 == 12.5 && -ip.len < 0 && 5 - ip.len == -95
      ip.len == 10 * 10 && 99 < ip.len && tcp.dstport > tcp.srcport + 1000
      ip.len * 0x10000000000000001 % 0x10000000000000000 == 100
      frame.time_delta * 3 == 1.5 && frame.time_delta + 0.25 == 3 / 4 && ip.len / frame.time_delta == 200
      frame.time + 60 == 2024-01-01T12:01Z && frame.time - frame.time == 0
      ip.src & 255.0.255.0 == 10.0.2.0 && ipv6.src & ffff:: == 2001:: && eth.src & 01:00:00:00:00:00`,
    fails: `
      ip.len / (ip.hdr_len - 20) != 0
      udp.length + ip.len > 0
      ipv6.src & ::2`,
  }));

Deno.test("any and all say how many values must pass", () =>
  assertVerdicts({
    holds: `
      any tcp.port > 1024 && all tcp.port > 79 && all tcp.port in {80, 5000} && any tcp.port not in {80}
      tcp.port !== 80 && any tcp.port != 80 && tcp.port any_ne 80 && ip.proto === 6 && any tcp.port === 80
      all tcp.port > ip.hdr_len && tcp.port !== tcp.srcport && all tcp.port + 1 > 80
      tcp xor udp && ip
      tcp ^^ ip || http`,
    fails: `
      all tcp.port > 1024
      tcp.port === 80
      all tcp.port !== 80
      all tcp.port > ip.len
      all udp.port > 0
      all tcp.port > udp.port
      udp.port !== 1
      tcp ^^ ip`,
  }));

Deno.test("values have names in any case, and fields have Wireshark's spellings", () => {
  assertVerdicts({
    holds: `
      ip.proto == "TCP" && ip.proto == tcp && ip.proto in {udp, "Tcp"} && ip.proto != "ICMP" && ip.proto > "IGMP"
      dns.flags.rcode == NXDomain && dns.flags.rcode == "No such name" && ssl.alert_message.desc == "Handshake Failure"
      http3.frame_type == PRIORITY_UPDATE && http3.frame_type in {PRIORITY_UPDATE}`,
    fails: `
      ip.proto == udp
      bootp.option.dhcp == Discover`,
  });
  const packets = timed(
    overUdp(5060, text("INVITE sip:a@example.com SIP/2.0\r\nCall-ID: 7\r\n\r\n")),
    overUdp(5060, text("SIP/2.0 200 OK\r\n\r\n")),
  );
  assert.deepEqual(matching('sip.Method == "INVITE" && sip.Call-ID == "7" && sip.r-uri', packets), [1]);
  assert.deepEqual(matching("sip.Status-Code - 200 == 0", packets), [2]);
});

Deno.test("raw strings have no escapes, and unquoted text may look like an operator", () =>
  assertVerdicts({
    holds: String.raw`
      http.request.uri == r"/a\b" && http.request.uri matches R"a\\b$" && http.request.uri == "/a\\b"
      http.server == all && http.server != xor && http.server != tcp && http.server != - && http.server != ip.len-1
      http.request.uri contains /a && http.request.uri != / && http.server in {-1 /x all}`,
    fails: String.raw`http.host contains r"\x43"`,
  }));

Deno.test("type faults point at their place", () => {
  const cases = [
    ["ip.ttl[0] == 1", "ip.ttl[0]", "a slice needs text"],
    ["frame[2:0]", "frame[2:0]", "names no bytes"],
    ["frame[3-1]", "frame[3-1]", "names no bytes"],
    ["frame[-1:2]", "frame[-1:2]", "names no bytes"],
    ["frame[]", "frame[]", "names no bytes"],
    ["frame[1", "[1", "never ends"],
    ["ip.src[0]#2 == 0a", "#2", "before the slice"],
    ["tcp[2:2] == 80", "80", "has 2 bytes"],
    ["tcp[2:2] & 0x12", "0x12", "has 2 bytes"],
    ["lenn(ip.src) > 1", "lenn", "did you mean 'len'?"],
    ["len(ip.src, ip.dst) > 1", "len", "takes one argument"],
    ["lower(ip.ttl) == 1", "lower(ip.ttl)", "needs text"],
    ["max(ip.ttl, ip.src) > 1", "max(ip.ttl, ip.src)", "of type ipv4"],
    ["count(dns.a) == 0", "count(dns.a) == 0", "!dns.a"],
    ["len(http.host)", "len(http.host)", "not a test"],
    ["(ip.ttl > 1) + 1 == 2", "ip.ttl > 1", "has no value"],
    ["http.host + 1 > 2", "+", "needs a number"],
    ["http.host == 1 + 2", "1 + 2", "this is arithmetic"],
    ["frame.time_delta + ip.len > 1", "+", "of type time"],
    ["ip.len % 0 == 1", "%", "division by zero"],
    ["ip.len > ip.hdr_lne + 1", "ip.hdr_lne", "did you mean 'ip.hdr_len'?"],
    ["ip.len > 60+14", "60+14", "put spaces"],
    ["ip.src & 10.0.0.0/8", "10.0.0.0/8", "is a network"],
    ["all tcp.port", "", "a comparison after all"],
    ['ip.proto == "TPC"', '"TPC"', "did you mean 'TCP'?"],
    ["http3.frame_type > PRIORITY_UPDATE", "PRIORITY_UPDATE", "several values"],
    ["http.host matches lower(http.server)", "lower(http.server)", "must be written out"],
  ];
  for (const [expression, faulty, advice] of cases) {
    assert.throws(() => compileWhere(expression), (error) => {
      assert.ok(error instanceof FilterError && error.diagnostic.includes(advice), error.diagnostic);
      assert.equal(expression.slice(error.span.start, error.span.end), faulty, expression);
      return true;
    }, expression);
  }
});

Deno.test("a field is suggested only for a likely slip", () => {
  const cases = {
    "tpc": "tcp",
    "IP.SRC": "ip.src",
    "tcp.dst.port": "tcp.dstport",
    "tcp.syn": "tcp.flags.syn",
    "http.user": "http.user_agent",
    "ssl.handshake.tpye": "tls.handshake.type",
    "sftp": undefined,
    "lsap": undefined,
    "rdp.length": undefined,
    "http.size": undefined,
  };
  for (const [name, meant] of Object.entries(cases)) {
    assert.throws(() => compileWhere(name), { suggestion: meant && `did you mean '${meant}'?` }, name);
  }
});

Deno.test("terms nest as deeply as tests, and no deeper", () => {
  const forms = [
    (depth) => `ip.len${" + 0".repeat(depth)} == 100`,
    (depth) => `ip.len${" + udp.length".repeat(depth)} != 0 || ip`,
    (depth) => `${"abs(".repeat(depth)}ip.len${")".repeat(depth)} == 100`,
    (depth) => `${"max(".repeat(depth)}ip.len${", 1)".repeat(depth)} == 100`,
    (depth) => `${"-(".repeat(depth / 2)}ip.len${")".repeat(depth / 2)} == 100`,
    (depth) => `ip.src${"[0:]".repeat(depth)}`,
  ];
  for (const form of forms) {
    assert.ok(compileWhere(form(1000)).matchesKey(KEY), form(2));
    assert.throws(() => compileWhere(form(1002)), /1,000 levels/, form(2));
  }
});

Deno.test("an operator refuses to combine over a million pairs", () => {
  const questions = Array.from({ length: 1100 }, (_, type) => ["00", u16(type, 1)]);
  const packets = timed(overUdp(53, u16(1, 0, questions.length, 0, 0, 0), questions));
  assert.throws(() => matching("dns.qry.type * dns.qry.type < 0", packets), /more than 1048576 values/);
});

Deno.test("tshark selects the same packets", { ignore: !isInstalled("tshark") }, async () => {
  const expressions = [
    "tcp[13] == 12 || udp.payload[2] & 0x80 || frame[12:2, 20-21] == 08:06:00:01",
    "len(tcp) == 20 && !tcp[20] && len(frame) > 100",
    'count(ip.addr) > 2 || upper(dns.qry.name) contains r"NET" || string(ip.ttl) matches "^5"',
    "{frame.len + 2} * 2 / 3 % 2 == 1 && max(tcp.srcport, tcp.dstport) > 1024",
    'all tcp.port > 100 && ip.addr !== 192.0.2.1 && ip.proto === "TCP"',
    "eth.ig == 1 || eth.src.lg == 0 || dns.qry.name.len == 15 && dns.count.labels == 3",
  ];
  const packets = await samplePackets();
  await Promise.all(expressions.map(async (expression) => {
    const args = ["-n", "-r", SAMPLE, "-Y", expression, "-T", "fields", "-e", "frame.number"];
    const { stdout } = await new Deno.Command("tshark", { args }).output();
    assert.deepEqual(
      matching(expression, packets),
      new TextDecoder().decode(stdout).match(/\d+/g).map(Number),
      expression,
    );
  }));
});
