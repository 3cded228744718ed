import assert from "node:assert/strict";
import { progressText } from "../../src/cli/progress.ts";
import { TcpConversation } from "../../src/build/mod.ts";
import { text } from "../../testdata/recipes/_bytes.ts";
import {
  ACK,
  ethernet,
  FROM_SERVER,
  ipv4,
  overIpv4,
  overIpv6,
  overTcp,
  overUdp,
  SYN,
  tcp,
  udp,
} from "../../testdata/recipes/_frames.ts";
import { clientHello, tlsRecord } from "../../testdata/recipes/_tls.ts";
import { flowRecords, runOnPackets, SAMPLE, samplePackets, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const pick = (rows, ...keys) => rows.map((row) => keys.map((key) => row[key]).join(" "));

Deno.test("--flows is a table, largest first, with names", async () => {
  assert.deepEqual((await runOn(SAMPLE, "--flows --top 2", "not port 5432 and tcp")).lines, [
    "Proto  Stream  Source               Destination          Packets  Bytes  First (UTC)   Seconds  Application  Name",
    "tcp         1  [2001:db8::1]:40002  [2001:db8::443]:443       10   3344  12:00:00.010    0.009  tls          api.example.org",
    "tcp         0  192.0.2.1:40001      198.51.100.7:80            8    588  12:00:00.002    0.007  http         www.example.com",
  ]);
});

Deno.test("the table shows dates only if its rows differ in them", async () => {
  const packets = timed(overUdp(1, text("longer")), 86400, overUdp(2));
  const linesOf = async (...args) => (await runOnPackets(packets, ["--flows=udp.dstport", ...args])).lines;
  assert.deepEqual(await linesOf(), [
    "udp.dstport  Packets  Bytes  Date        First (UTC)   Seconds",
    "1                  1     48  2023-11-14  22:13:20.001    0.000",
    "2                  1     42  2023-11-15  22:13:20.002    0.000",
  ]);
  assert.doesNotMatch((await linesOf("--top", "1")).join(), /Date|2023/);
});

Deno.test("rows that were among the first only for a while leave no trace in the table", async () => {
  const later = Array.from({ length: 2500 }, (_, index) => overUdp(10000 + index, new Uint8Array(index)));
  const wide = overIpv6(17, udp(1, 2)),
    linesOf = async (packets, ...args) => {
      const { lines } = await runOnPackets(packets, ["--flows=udp.dstport,ipv6.src", ...args]);
      return lines.map((line) => line.replace(/22:13:\S+/, ""));
    };
  const largest = await linesOf(timed(...later.slice(-3)));
  assert.equal(largest.length, 4);
  assert.deepEqual(await linesOf(timed(wide, ...later), "--top", "3"), largest);
});

Deno.test("every packet belongs to exactly one row", async () => {
  const packets = await samplePackets(), total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);
  for (const grouping of ["--flows", "--flows=dns.qry.name,tcp.port"]) {
    const rows = await flowRecords(packets, grouping);
    assert.deepEqual([total(rows, "packets"), total(rows, "bytes")], [packets.length, total(packets, "length")]);
  }
  const rows = pick(await flowRecords(packets), "protocol", "src", "dstport", "packets");
  assert.ok(rows.includes("eth 02:00:00:00:00:01  1") && rows.includes("udp 192.0.2.1  1"));
});

Deno.test("flows are grouped by any fields, sorted and written as CSV", async () => {
  const { lines } = await runOn(SAMPLE, "--flows=ip.src,dns.qry.name --csv --sort dns.qry.name --top 1", "port 53");
  assert.deepEqual(lines, [
    "ip.src,dns.qry.name,packets,bytes,first,last,duration,ended",
    "192.0.2.1,db.example.net,1,74,2024-01-01T12:00:00.020000000Z,2024-01-01T12:00:00.020000000Z,0,end",
  ]);
});

Deno.test("a conversation in a tunnel is the inner one, and an ICMP error is not the one that it quotes", async () => {
  const inner = ipv4(17, udp(5, 6), { src: "10.0.0.1" });
  const rows = await flowRecords(
    timed(overUdp(4789, "08000000 00000100", ethernet(0x0800, inner)), overIpv4(1, ["0303 0000 00000000", inner])),
  );
  assert.deepEqual(pick(rows, "protocol", "src", "packets"), ["udp 10.0.0.1 1", "icmp 192.0.2.1 1"]);
});

Deno.test("a fragmented datagram counts once between its ports, but all of it has the stream's number", async () => {
  const datagram = udp(9000, 9001, new Uint8Array(40));
  const packets = timed(
    ...[0, 16, 32].map((offset) => overIpv4(17, datagram.subarray(offset, offset + 16), { offset, mf: offset < 32 })),
  );
  const keys = ["protocol", "stream", "dstport", "application", "packets"];
  assert.deepEqual(pick(await flowRecords(packets), ...keys).sort(), ["udp   fragments 2", "udp 0 9001  1"]);
  assert.deepEqual(pick(await flowRecords(packets, "--flows=udp.stream"), "udp.stream", "packets"), ["0 3"]);
  const cut = packets.map((packet) => ({ ...packet, data: packet.data.subarray(0, 44) }));
  assert.deepEqual(pick(await flowRecords(cut), ...keys).sort(), ["udp   fragments 2", "udp 0 9001  1"]);
});

Deno.test("a payload that only happens to use a tunnel's port stays in its own conversation", async () => {
  const rows = await flowRecords(timed(overUdp(4789, text("This is not a tunnel, whatever the port says."))));
  assert.deepEqual(pick(rows, "protocol", "dstport"), ["udp 4789"]);
});

Deno.test("records are written as flows expire, on capture time", async () => {
  const packets = timed(overTcp(1), overUdp(2), 61, overUdp(2), 240, overTcp(1));
  assert.deepEqual(pick(await flowRecords(packets), "protocol", "stream", "ended"), [
    "udp 0 idle",
    "tcp 0 idle",
    "udp 0 idle",
    "tcp 0 end",
  ]);
  assert.equal((await flowRecords(packets, "--idle", "5m", "--tcp-idle", "1h")).length, 2);
});

Deno.test("at the limit the oldest flow is ended and reported", async () => {
  const packets = timed(...Array.from({ length: 600 }, (_, index) => overUdp(10000 + index % 300)));
  const { lines, stderr } = await runOnPackets(packets, ["--flows", "--csv", "--max-flows", "290"]);
  assert.deepEqual([lines.length, lines.filter((line) => line.includes(",limit,")).length], [601, 310]);
  assert.match(stderr, /flows ended early to stay within --max-flows: 310/);
  assert.equal((await flowRecords(packets)).length, 300);
});

Deno.test("sessions on reused ports are told apart, and a repeated SYN is not a new one", async () => {
  const first = new TcpConversation(), second = new TcpConversation({ clientSeq: 77 }), handshake = first.open();
  const rows = await flowRecords(timed(handshake[0], ...handshake, ...first.close(), ...second.open()));
  assert.deepEqual(pick(rows, "stream", "packets", "retransmissions", "state", "ended"), [
    "0 7 1 closed reused",
    "1 3 0 established end",
  ]);
});

Deno.test("a session is picked up in the middle, and a SYN-ACK shows who the client is", async () => {
  const rows = await flowRecords(
    timed(overTcp(81, text("a")), overIpv4(6, tcp(82, 40000, "", { flags: SYN | ACK }), FROM_SERVER)),
  );
  assert.deepEqual(pick(rows, "dstport", "state", "rtt", "packets_reverse"), [
    "81 established  0",
    "82 syn_received  1",
  ]);
});

Deno.test("a hello or a header that spans segments names its stream, in whatever order they come", async () => {
  const openings = {
    "a.example": tlsRecord(22, clientHello("a.example", 40)),
    "b.example": text("GET /a/long/path HTTP/1.1\r\nAccept: */*\r\nHost: b.example\r\n\r\n"),
  };
  for (const [name, opening] of Object.entries(openings)) {
    for (const order of [[0, 1, 2], [2, 0, 1], [1, 2, 0]]) {
      const session = new TcpConversation({ serverPort: 4444 }), handshake = session.open();
      const parts = [[0, 2], [2, 45], [45]].map((range) => session.segment("client", opening.subarray(...range)));
      assert.deepEqual(pick(await flowRecords(timed(...handshake, ...order.map((index) => parts[index]))), "name"), [
        name,
      ]);
    }
  }
});

Deno.test("the progress bar shows the share and the time left, or just the amount for a pipe", () => {
  assert.equal(progressText(25e6, 100e6, 2), "[########......................] 25%  25 MB  6 s left");
  assert.equal(progressText(25e6, undefined, 2), "25 MB read");
});

Deno.test("addresses sort by their numbers, IPv4 first", async () => {
  const sources = ["9.0.0.1", "10.0.0.2", "10.0.0.10", "192.0.2.1", "2001:db8::f", "2001:db8::10", "fe80::1"];
  const frames = sources.map((src) => (src.includes(":") ? overIpv6 : overIpv4)(17, udp(9000, 9001), { src }));
  const { lines } = await runOnPackets(timed(...frames.toReversed()), ["--flows", "--json", "--sort", "src"]);
  assert.deepEqual(lines.map((line) => JSON.parse(line).src), sources);
  for (const [field, expected] of [["ip.src", sources.slice(0, 4)], ["ipv6.src", sources.slice(4)]]) {
    const rows = await flowRecords(timed(...frames.toReversed()), `--flows=${field}`, "--sort", field);
    assert.deepEqual(rows.map((row) => row[field]), [...expected, null]);
    const table = await runOnPackets(timed(...frames.toReversed()), [`--flows=${field}`, "--sort", field]);
    assert.deepEqual(table.lines.map((line) => line.split(" ")[0]), [field, ...expected, "-"]);
  }
});
