import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { text, u16, u8 } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, overTcp, overUdp, tcp } from "../../testdata/recipes/_frames.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, SAMPLE, testdata, timed } from "../support/packets.ts";
import { run, runOn } from "../support/run.ts";

const request = (host, index = 0) => overTcp(80 + index, text(`GET / HTTP/1.1\r\nHost: ${host}\r\n\r\n`));
const query = (label) => overUdp(53, u16(1, 0, 1, 0, 0, 0), u8(label.length), text(label), "00 0001 0001");

Deno.test("--fields leaves absent cells empty and joins repeats", async () => {
  const { lines } = await runOn(SAMPLE, "-c3 --header --fields frame.number,ip.addr,tcp.flags.syn,frame.time_epoch");
  assert.deepEqual(lines, [
    "frame.number\tip.addr\ttcp.flags.syn\tframe.time_epoch",
    "1\t192.0.2.1,192.0.2.53\t\t1704110400.000000000",
    "2\t192.0.2.53,192.0.2.1\t\t1704110400.001000000",
    "3\t192.0.2.1,198.51.100.7\t1\t1704110400.002000000",
  ]);
});

Deno.test("packet text never breaks a row, steers a terminal or becomes a formula", async () => {
  const packets = timed(
    ...["=1+1", "@a", "-2", '"x', "a\tb\x1b[2J", 'a,"b";c', "\xc2\x9b\xe2\x80\xae"].map(request),
    query("a\nb"),
  );
  const cells = async (...flags) =>
    (await runOnPackets(packets, ["--fields", "http.host,dns.qry.name", ...flags])).lines;
  assert.deepEqual(await cells(), [
    "'=1+1\t",
    "'@a\t",
    "'-2\t",
    `'"x\t`,
    "a\\tb\\x1b[2J\t",
    'a,"b";c\t',
    "\\x9b\\u{202e}\t",
    "\ta\\nb",
  ]);
  assert.deepEqual((await cells("--csv")).slice(3, 6), [`"'""x",`, "a\\tb\\x1b[2J,", '"a,""b"";c",']);
  const json = await cells("--json");
  assert.match(json.join(""), /^[ -~]+$/);
  assert.deepEqual(JSON.parse(json[6]), { "http.host": "\x9b\u202e", "dns.qry.name": null });
});

Deno.test("--json has the frame, the layers in order, groups and marks", async () => {
  const [, reply, cut] = (await runOn(testdata("dns"), "--json -c3")).lines.map((line) => JSON.parse(line));
  assert.equal(reply.frame["frame.time"], "2024-01-01T12:00:00.001000000Z");
  assert.deepEqual(reply.layers.map(({ layer }) => layer), ["eth", "ip", "udp", "dns"]);
  assert.deepEqual(reply.layers[3]["dns.answer"].slice(0, 2).map((answer) => answer["dns.a"] ?? answer["dns.aaaa"]), [
    "192.0.2.7",
    "2001:db8::7",
  ]);
  assert.deepEqual([reply.layers[3].truncated, cut.layers[3].truncated, cut.frame["frame.cap_len"]], [
    undefined,
    true,
    100,
  ]);
  const [invalid] = (await runOnPackets(timed(overUdp(53, "00")), ["--json"])).lines;
  assert.deepEqual(JSON.parse(invalid).layers[3], { layer: "dns", invalid: true });
});

Deno.test("64-bit values lose no digits", async () => {
  const multipathKey = tcp(1, 2, "", { flags: 2, options: "1e0c 0081 ffffffffffffffff" });
  const { stdout } = await runOnPackets(timed(overIpv4(6, multipathKey)), ["--json"]);
  assert.match(stdout, /"18446744073709551615"/);
});

Deno.test("fields do not depend on -v or -q", async () => {
  const plain = (await runOn(SAMPLE, "--json")).stdout;
  for (const flags of ["-q", "-vvv -e"]) assert.equal((await runOn(SAMPLE, `--json ${flags}`)).stdout, plain);
});

Deno.test("--where selects for text, counts and -w, after the filter and before -c", async () => {
  using folder = new Folder();
  const where = ["--where", "tcp.stream == 1 && tcp.len > 0"];
  assert.equal((await runOn(SAMPLE, "--count", ...where)).stdout, "4 packets\n");
  assert.equal((await runOn(SAMPLE, "-c3", ...where)).lines.length, 3);
  assert.deepEqual((await runOn(SAMPLE, "--skip 1 -c2 --fields frame.number,tcp.stream", ...where)).lines, [
    "15\t1",
    "16\t1",
  ]);
  await runOn(SAMPLE, `-w ${folder.path("out.pcap")}`, "--where", "dns", "src port 53");
  assert.deepEqual((await readPackets(folder.path("out.pcap"))).map(({ length }) => length), [91, 90]);
});

Deno.test("--decode prints TLS and HTTP where tcpdump does not", async () => {
  assert.doesNotMatch((await runOn(testdata("tls"))).stdout, /TLS/);
  const { lines } = await runOn(testdata("tls"), "--decode=all");
  assert.deepEqual(lines.map((line) => line.split(": TLS: ")[1]), [
    "Client Hello (TLS 1.3/TLS 1.2, server name www.example.org, ALPN h2 http/1.1, 3 cipher suites)",
    "Server Hello (TLS 1.3, TLS_AES_128_GCM_SHA256), Change Cipher Spec, Application Data",
    "Alert (fatal, handshake_failure)",
    "Client Hello (TLS 1.3/TLS 1.2, server name split.example, ALPN h2 http/1.1, 3 cipher suites), Handshake, continued",
  ]);
  const { stdout } = await runOnPackets(timed(overTcp(81, text("GET / HTTP/1.1\r\nHost: a\x1b\r\n\r\n"))), [
    "--decode=tls,http",
  ]);
  assert.match(stdout, /: HTTP: GET \/ HTTP\/1.1, host a\^\[\n$/);
});

Deno.test("--list-fields gives names and types", async () => {
  const { lines } = await run(["--list-fields", "udp"]);
  assert.ok(lines.includes("udp.srcport\tuint") && lines.includes("udp.port\tuint\tudp.srcport or udp.dstport"));
  assert.ok(lines.every((line) => line.startsWith("udp")));
  assert.ok((await run(["--list-fields"])).lines.length > 1000);
});

Deno.test("mistakes are named, with status 1", async () => {
  using folder = new Folder();
  const input = folder.write("in.pcap", Deno.readFileSync(SAMPLE));
  const cases = [
    ["--fields ip.scr", "did you mean 'ip.src'?"],
    ["--flows=dns.qry.nam", "did you mean 'dns.qry.name'?"],
    ["--list-fields=tpc", "did you mean 'tcp'?"],
    ["--decode=tsl", "did you mean 'tls'?"],
    ["--flows --sort byts", "did you mean 'bytes'?"],
    ["--fields a,,b", "a field name is missing"],
    ["--csv", "--csv needs --fields, --flows or --requests"],
    ["--json -w -", "standard output"],
    ["--follow 1:both", "invalid stream"],
    ["--follow 9", "there is no TCP stream 9: the last is 3"],
    ["--report /nonexistent/report.html", "/nonexistent/report.html: No such file"],
    [`--report ${input}`, "refusing to overwrite"],
  ];
  for (const [flags, complaint] of cases) {
    const { code, stderr, stdout } = await runOn(input, flags);
    assert.deepEqual([code, stdout, stderr.includes(complaint)], [1, "", true], stderr);
  }
});
