import assert from "node:assert/strict";
import { dissect } from "../../mod.ts";
import { address, bytes, size, text, u16, u32, zeros } from "../../testdata/recipes/_bytes.ts";
import { ethernet, ipv4, MAC_A, overIpv4, overTcp, overUdp, tcp, udp } from "../../testdata/recipes/_frames.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, timed } from "../support/packets.ts";
import { run } from "../support/run.ts";

async function rows(fields, ...frames) {
  const { stdout } = await runOnPackets(timed(...frames), ["--fields", fields]);
  return stdout.split("\n").slice(0, -1).map((line) => line.replaceAll("\t", "|"));
}

const query = (name) => [u16(1, 0, 1, 0, 0, 0), name, u16(1, 1)];
const arp = (operation, sender, target) =>
  ethernet(0x0806, "0001 0800 06 04", u16(operation), MAC_A, address(sender), zeros(6), address(target));

Deno.test("an Ethernet address has its bits and its maker", () => {
  const packet = dissect(timed(new Uint8Array([1, 0, 0x5e, 0, 0, 1, 2, 0, 0, 0, 0, 1, 0x88, 0xb5]))[0]);
  const names = ["eth.dst.ig", "eth.dst.lg", "eth.src.lg", "eth.dst.oui", "eth.ig", "eth.ig"];
  assert.deepEqual(names.map((name) => packet.getAll(name).join()), [
    "true",
    "false",
    "true",
    "65630",
    "true,false",
    "true,false",
  ]);
});

Deno.test("ARP is told to be gratuitous, an announcement or a probe", async () => {
  const frames = [
    arp(1, "10.0.0.1", "10.0.0.2"),
    arp(1, "10.0.0.1", "10.0.0.1"),
    arp(2, "10.0.0.1", "10.0.0.1"),
    arp(1, "0.0.0.0", "10.0.0.1"),
  ];
  assert.deepEqual(await rows("arp.isgratuitous,arp.isannouncement,arp.isprobe", ...frames), [
    "||",
    "1|1|",
    "1||",
    "||1",
  ]);
});

Deno.test("DNS has its kinds, and its names their lengths", async () => {
  const frames = [overUdp(53, query("00")), overUdp(5353, query("0161 026263 00")), overUdp(5355, query("0161 00"))];
  assert.deepEqual(await rows("mdns,llmnr,dns.qry.name.len,dns.count.labels", ...frames), [
    "||0|0",
    "mdns||4|2",
    "|llmnr|1|1",
  ]);
});

Deno.test("data is what no protocol claims, and not the middle of a message", async () => {
  const head = "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n";
  const frames = [
    overUdp(9999, "c0ffee"),
    overTcp(9999, "fffe"),
    ethernet(0x88b5, "01"),
    overIpv4(1, "0800 0000 0001 0001 abcd"),
    overUdp(53, query("00")),
    overIpv4(6, tcp(1024, 80, text(head), { seq: 1 })),
    overIpv4(6, tcp(1024, 80, text("abc"), { seq: 1 + head.length })),
  ];
  assert.deepEqual(await rows("data.len,data.data", ...frames), [
    "3|c0ffee",
    "2|fffe",
    "1|01",
    "2|abcd",
    "|",
    "|",
    "|",
  ]);
});

Deno.test("a packet is malformed if it is whole and still falls short", () => {
  const [good, short] = timed(overUdp(53, query("00")), overUdp(53, u16(1, 0, 1, 0, 0, 0), "05 61"));
  const packets = [good, short, { ...good, data: good.data.subarray(0, -3) }];
  assert.deepEqual(packets.map((packet) => dissect(packet).has("_ws.malformed")), [false, true, false]);
});

Deno.test("the columns are about the innermost packet that is not quoted", async () => {
  const inner = ipv4(17, udp(1, 2), { src: "10.0.0.1", dst: "10.0.0.2" });
  const frames = [overIpv4(4, inner), overIpv4(1, ["0303 0000 00000000", inner]), arp(1, "10.0.0.1", "10.0.0.2")];
  assert.deepEqual(await rows("_ws.col.Source,_ws.col.Destination,_ws.col.Protocol", ...frames), [
    "10.0.0.1|10.0.0.2|UDP",
    "192.0.2.1|192.0.2.2|ICMP",
    "02:00:00:00:00:01|02:00:00:00:00:02|ARP",
  ]);
  assert.deepEqual(await rows("_ws.col.info", overUdp(53, query("0161 00"))), ["1 A? a. (19)"]);
});

Deno.test("whole packets in JSON leave computed fields out", async () => {
  const args = ["--json", "--where", "eth.dst.ig == 0 && data && _ws.col.Info"];
  const { stdout } = await runOnPackets(timed(overUdp(9999, "c0ffee")), args);
  assert.match(stdout, /"udp.dstport":9999/);
  assert.doesNotMatch(stdout, /eth\.dst\.ig|data|_ws/);
});

Deno.test("a pcapng file numbers its interfaces", async () => {
  const block = (type, ...body) => [u32(type, size(body) + 12), body, u32(size(body) + 12)];
  const description = block(1, u16(1, 0), u32(0)), on = (id) => block(6, u32(id, 0, 0, 16, 16), zeros(16));
  const file = bytes(block(0x0a0d0d0a, "1a2b3c4d 0001 0000 ffffffffffffffff"), description, description, on(1), on(0));
  using folder = new Folder();
  const { lines } = await run(["-n", "-r", folder.write("in.pcapng", file), "--fields", "frame.interface_id"]);
  assert.deepEqual(lines, ["1", "0"]);
});

Deno.test("--list-fields gives the names of a field's values", async () => {
  assert.match((await run(["--list-fields", "ip.proto"])).stdout, /^6\tTCP$/m);
});
