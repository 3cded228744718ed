import assert from "node:assert/strict";
import {
  ancestorsOf,
  clonePacket,
  createSavefile,
  Defragmenter,
  descendantsOf,
  dissect,
  dissectLayer,
  InsufficientDataError,
  linkPackets,
  unlinkPackets,
} from "../../mod.ts";
import { readPackets } from "../../scripts/support/pcap.ts";
import { bytes, u16, zeros } from "../../testdata/recipes/_bytes.ts";
import { ethernet, ipv4, ipv6, overUdp, snap, udp } from "../../testdata/recipes/_frames.ts";
import { Folder } from "../support/folder.ts";
import { timed } from "../support/packets.ts";

const DATAGRAM = udp(1, 2, zeros(24)), HALVES = [DATAGRAM.subarray(0, 16), DATAGRAM.subarray(16)];
const IPV4 = [{ mf: true }, { offset: 16 }].map((fragment, index) => ipv4(17, HALVES[index], fragment));
const IPV6 = [1, 16].map((bits, index) => ipv6(44, ["1100", u16(bits), "00000007", HALVES[index]]));

function wholeOf(fragments) {
  const defragmenter = new Defragmenter();
  return fragments.map((fragment) => defragmenter.add(fragment)).at(-1);
}

async function saved(packets, options) {
  using folder = new Folder();
  const file = await createSavefile(folder.path("out.pcap"), options);
  await Promise.all([...packets.map((packet) => file.write(packet)), file.close()]);
  return await readPackets(folder.path("out.pcap"));
}

Deno.test("a reassembled datagram is saved beside whole frames, whatever carried it", async () => {
  const cases = [
    [IPV4, (ip) => ethernet(0x0800, ip), "eth:ip:udp"],
    [IPV6, (ip) => ethernet(0x8100, "0007 86dd", ip), "eth:vlan:ipv6:udp"],
    [IPV4, (ip) => snap(0, 0x0800, ip), "eth:ip:udp"],
    [IPV6, (ip) => ethernet(0x0800, ipv4(41, ip)), "eth:ipv6:udp"],
  ];
  for (const [parts, frameOf, protocols] of cases) {
    const whole = wholeOf(timed(...parts.map(frameOf))), [plain] = timed(overUdp(9));
    const read = (await saved([whole, plain, dissect(whole), clonePacket(whole)])).map(dissect).toSpliced(1, 1);
    const facts = (
      packet,
    ) => [packet.get("frame.protocols"), packet.get("udp.payload").length, packet.has("_ws.malformed")];
    assert.deepEqual(read.map(facts), read.map(() => [protocols, 24, false]));
    assert.deepEqual([whole.linkType, (await saved([whole], { linkType: 101 }))[0].data], [101, whole.data]);
  }
});

Deno.test("fragments and their datagram know each other, also as dissections", () => {
  const fragments = timed(...IPV4.map((ip) => ethernet(0x0800, ip))).map(Object.freeze), whole = wholeOf(fragments);
  assert.ok(fragments.every((fragment) => descendantsOf(dissect(fragment))[0] === whole));
  assert.ok(ancestorsOf(dissect(whole)).every((ancestor, index) => ancestor === fragments[index]));
  assert.deepEqual([ancestorsOf(whole).length, descendantsOf(whole), ancestorsOf(clonePacket(whole))], [2, [], []]);
});

Deno.test("a link is made and removed at both ends", () => {
  const [first, second] = timed(overUdp(1), overUdp(2)), links = () => [descendantsOf(first), ancestorsOf(second)];
  assert.deepEqual([linkPackets(first, second), linkPackets(dissect(first), second), links()], [true, false, [
    [second],
    [first],
  ]]);
  assert.deepEqual([unlinkPackets(first, second), unlinkPackets(first, second), links()], [true, false, [[], []]]);
  assert.throws(() => linkPackets(first, dissect(first)), RangeError);
});

Deno.test("a clone has bytes of its own, and can be given others", () => {
  const [packet] = timed(overUdp(1)), clone = clonePacket(dissect(packet));
  assert.deepEqual(clone, { ...packet, interfaceName: undefined });
  assert.ok(clone.data.buffer !== packet.data.buffer && clone.timestamp !== packet.timestamp);
  const inner = clonePacket(packet, { data: packet.data.subarray(14), linkType: 101 });
  assert.deepEqual([inner.length, inner.data.byteOffset, dissect(inner).get("frame.protocols")], [28, 0, "raw:ip:udp"]);
  assert.equal(clonePacket(packet, { data: packet.data.subarray(0, 20), length: 42 }).length, 42);
  assert.throws(() => clonePacket(packet, { length: 3 }), /length must be/);
});

Deno.test("a TCP or loopback layer comes from bare bytes, whole or cut", () => {
  const data = bytes("9c40 0007 00000001 00000002 5012 ffff 1234 0000 6869"), tcp = dissectLayer("tcp", data);
  assert.deepEqual([tcp.sourcePort, tcp.flags.syn, tcp.headerLength, tcp.payload, tcp.ancestors], [
    40000,
    true,
    20,
    bytes("6869"),
    [],
  ]);
  assert.deepEqual([tcp.find("ip.src"), tcp.find("tcp.checksum.status"), tcp.data.buffer === data.buffer], [
    undefined,
    2,
    true,
  ]);
  const cut = dissectLayer("tcp", data.subarray(0, 14), 1020);
  assert.deepEqual([cut.truncated, cut.length, cut.headerLength, cut.destinationPort], [true, 1020, 20, 7]);
  assert.throws(() => cut.window, InsufficientDataError);
  assert.throws(() => dissectLayer("tcp", zeros(0)).sourcePort, InsufficientDataError);
  const loopback = dissectLayer("null", bytes("02000000", ipv4(17, DATAGRAM)));
  assert.deepEqual([loopback.family, loopback.etherType, loopback.find("udp.dstport")], [2, 0x0800, 2]);
  assert.throws(() => dissectLayer("tcp", data, 4), RangeError);
  assert.throws(() => dissectLayer("dns", data), /one of tcp/);
});
