import assert from "node:assert/strict";
import { seededRandom } from "../../scripts/support/random.ts";
import { NAMED } from "../../src/protocols/named/table.ts";
import { bytes, text, u16, zeros } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, overUdp, tcp, udp } from "../../testdata/recipes/_frames.ts";
import { clientHello, tlsRecord } from "../../testdata/recipes/_tls.ts";
import { flowRecords, runOnPackets, timed } from "../support/packets.ts";
import { brief, client, connection, lost, requestsOf, server, valuesOf } from "../support/streams.ts";

const STUN = bytes("0001 0000 2112a442", zeros(12)), DNP3 = bytes("0564 05 c0 0100 0004 e921");
const OPENVPN = bytes("38 0102030405060708 00 00000000"), IPFIX = bytes("000a 0018", zeros(12), "0002 0008 0100 0000");
/** What each protocol's first datagram or segment looks like, by its specification. */
const DATAGRAMS = {
  stun: STUN,
  dtls: bytes("16 fefd 0000 000000000000 0002 0100"),
  wg: bytes("01000000", zeros(144)),
  openvpn: OPENVPN,
  ssdp: text("M-SEARCH * HTTP/1.1\r\nHOST: 239.255.255.250:1900\r\n\r\n"),
  dnp3: DNP3,
  cflow: bytes("0009 0001", zeros(16), "0100 0008 00000000"),
};
const SEGMENTS = {
  stun: client(STUN),
  openvpn: client(u16(OPENVPN.length), OPENVPN),
  tds: client(bytes("1201 0014 0000 0100 00 0006 0006 ff 0f00 07d0 0000")),
  cql: client(bytes("04 00 0001 05 00000000")),
  nats: server('INFO {"server_id":"a"}\r\n'),
  rdp: client(bytes("0300 0013 0e e0 0000 0000 00 01 00 0800 03000000")),
  vnc: server("RFB 003.008\n"),
  imap: server("* OK [CAPABILITY IMAP4rev1] ready\r\n"),
  pop: server("+OK ready\r\n"),
  socks: client(bytes("05 02 00 02")),
  modbus: client(bytes("0001 0000 0006 11 03 006b 0003")),
  dnp3: client(DNP3),
  cflow: client(IPFIX),
  syslog: client("48 <34>1 2024-01-01T00:00:00Z host app - - - hello\n"),
  ssh: server("SSH-2.0-OpenSSH_9.2\r\n"),
};
const applicationsOf = async (frames, ...args) =>
  (await flowRecords(timed(...frames), "--sort", "first", ...args)).map(({ application }) => application);

Deno.test("each is named on any port", async () => {
  const datagrams = Object.values(DATAGRAMS).map((payload, index) => overUdp(30000 + index, payload));
  const segments = Object.values(SEGMENTS).flatMap((turn, index) => connection([turn], { port: 30000 + index }));
  assert.deepEqual(await applicationsOf([...datagrams, ...segments]), [
    ...Object.keys(DATAGRAMS),
    ...Object.keys(SEGMENTS),
  ]);
  assert.deepEqual(NAMED.filter(({ name, tcp, udp }) => !tcp === name in SEGMENTS || !udp === name in DATAGRAMS), []);
});

Deno.test("the rest of a connection keeps its layer, across a gap too", async () => {
  const frames = connection([SEGMENTS.ssh, client("SSH-2.0-client\r\n"), lost(server("x")), client("a"), server("b")]);
  assert.deepEqual(await valuesOf(frames, ["ssh", "ssh.protocol"]), {
    "ssh": [true, true, true, true],
    "ssh.protocol": ["SSH-2.0-OpenSSH_9.2", "SSH-2.0-client"],
  });
});

Deno.test("what follows STARTTLS or a SOCKS opening is read as itself", async () => {
  const name = "tls.handshake.extensions_server_name", hello = client(tlsRecord(22, clientHello("a.example", 0)));
  const imap = connection([SEGMENTS.imap, client("a STARTTLS\r\n"), server("a OK\r\n"), hello]);
  assert.deepEqual(await valuesOf(imap, [name]), { [name]: ["a.example"] });
  const socks = connection([
    ...[
      SEGMENTS.socks,
      server(bytes("0500")),
      client(bytes("05010001 c0000209 0050")),
      server(bytes("05000001", zeros(6))),
    ],
    ...[client("GET / HTTP/1.1\r\n\r\n"), server("HTTP/1.1 204 None\r\n\r\n")],
  ]);
  assert.deepEqual((await requestsOf(socks)).map(brief), ["GET / 204"]);
  assert.deepEqual(await valuesOf(socks, ["http.response.code"]), { "http.response.code": [204] });
});

Deno.test("random bytes get no name from any protocol", async () => {
  const random = seededRandom(9),
    noise = () => Uint8Array.from({ length: 1 + random(random(2) ? 40 : 300) }, () => random(256));
  const frames = Array.from({ length: 5000 }, (_, index) => {
    const clientPort = 50_000 + index, turns = [client(noise()), server(noise())];
    return [
      overIpv4(17, udp(clientPort, 30_000, noise())),
      ...connection(turns, { clientPort, opens: index % 2 === 0, closes: false }),
    ];
  }).flat();
  const applications = await applicationsOf(frames);
  assert.deepEqual([applications.length, applications.filter(Boolean)], [10_000, []]);
});

Deno.test("fields and flows go into TZSP and CAPWAP, and UDP 8472 is VXLAN too", async () => {
  const inner = overIpv4(6, tcp(1024, 80, text("GET / HTTP/1.1\r\nHost: a.example\r\n\r\n")));
  const tunnels = [
    [37008, "01 00 0001 00 0a01c8 01", "tzsp", "TZSP: IP 192.0.2.1.1024"],
    [5247, "00104200 00000000", "capwap.data", "CAPWAP, radio 1: IP 192.0.2.1.1024"],
    [8472, "08000000 00002a00", "otv:vxlan", "OTV, flags [I] (0x08), overlay 0, instance 42\nIP 192.0.2.1.1024"],
  ];
  for (const [port, header, layers, words] of tunnels) {
    const frames = [overUdp(port, header, inner)], [{ dstport, name }] = await flowRecords(timed(...frames));
    const values = await valuesOf(frames, ["frame.protocols"]);
    assert.deepEqual([dstport, name, values["frame.protocols"]], [80, "a.example", [
      `eth:ip:udp:${layers}:eth:ip:tcp:http`,
    ]]);
    assert.ok((await runOnPackets(timed(...frames), ["--decode=all"])).stdout.includes(words), layers);
  }
});

Deno.test("--decode-as settles one port, for text, fields and requests", async () => {
  const inline = [client("SHOUT\r\n"), server("+OK\r\n")], rule = ["--decode-as", "tcp:7000=redis"];
  const frames = [7000, 7001].flatMap((port) => connection(inline, { port }));
  assert.deepEqual((await requestsOf(frames, ...rule)).map((record) => [brief(record), record.dstport]), [[
    "SHOUT OK",
    7000,
  ]]);
  const { lines } = await runOnPackets(timed(...frames), rule);
  assert.deepEqual(lines.filter((line) => line.includes("RESP")).map((line) => line.includes(".7000")), [true, true]);
  const http = connection([client("GET / HTTP/1.1\r\n\r\n")], { port: 80 });
  assert.deepEqual(await applicationsOf(http, "--decode-as", "tcp:80=smtp"), ["smtp"]);
  assert.deepEqual(await applicationsOf([overUdp(53, text("x"))], "--decode-as", "udp:53=wg"), ["wg"]);
  const tunnelled = [overUdp(4000, "08000000 00002a00", overUdp(9))];
  assert.deepEqual(await valuesOf(tunnelled, ["vxlan.vni"], "--decode-as", "udp:4000=vxlan"), { "vxlan.vni": [42] });
});

Deno.test("--decode-as names its mistakes", async () => {
  const cases = {
    "7000=redis": /write tcp:PORT=NAME/,
    "tcp:1=reddis": /did you mean 'redis'/,
    "udp:1=pgsql": /cannot decode UDP as 'pgsql'/,
  };
  for (const [rule, complaint] of Object.entries(cases)) {
    const { code, stderr } = await runOnPackets(timed(overUdp(9)), ["--decode-as", rule]);
    assert.deepEqual([code, complaint.test(stderr)], [1, true], stderr);
  }
});
