import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import { build, clonePacket, dissect, editPacket, PacketEditError } from "../../mod.ts";
import { readPackets } from "../../scripts/support/pcap.ts";
import { address, u32le } from "../../testdata/recipes/_bytes.ts";
import { testdata } from "../support/packets.ts";
import { hex, tshark } from "./support.ts";

const { packet, bytes, ethernet, vlan, arp, ipv4, ipv6, icmp, icmpv6, udp, tcp, checksummed } = build;
const V4 = { src: "10.1.2.3", dst: "203.0.113.200" }, V6 = { src: "fe80::abcd", dst: "2001:db8:ffff::9" };
const PORTS = { srcport: 1111, dstport: 65535 }, MAC = "0a:0b:0c:0d:0e:0f", FAR = "2001:db8::77";
const cutTo = (count, whole) => clonePacket(whole, { data: whole.data.subarray(0, count), length: whole.length });

const LINKS = [
  (ip) => packet(...ip),
  (ip) => packet(ethernet({ type: 0x88a8 }), vlan({ id: 1 }), vlan({ id: 2 }), ...ip),
  (ip, type) => packet({ linkType: 113 }, hex(`0000 0001 0006 0200000000010000 ${type}`), ...ip),
  (ip, type) => packet({ linkType: 276 }, hex(`${type} 0000 00000001 0001 00 06 0200000000010000`), ...ip),
  (ip, type) => packet({ linkType: 0 }, hex(type === "0800" ? "02000000" : "0000001e"), ...ip),
];
const NETWORKS = [
  [ipv4, V4, "0800"],
  [(fields) => ipv4({ ...fields, options: hex("01 830704 0a000009") }), V4, "0800"],
  [ipv6, V6, "86dd"],
];

Deno.test("an edited packet is the one that would have been built, however it is cut", () => {
  for (const link of LINKS) {
    for (const [ip, addresses, type] of NETWORKS) {
      for (const transport of [udp, (ports) => tcp({ ...ports, flags: "PA", timestamps: [1, 2] })]) {
        const make = (hosts, ports, payload) => link([ip(hosts), transport(ports), payload], type);
        const original = make({}, {}, "hello"),
          changes = { ...addresses, ...PORTS },
          moved = make(addresses, PORTS, "hello");
        const same = (edited, built) => assert.deepEqual(edited, clonePacket(built));
        same(editPacket(original, changes), moved);
        same(
          editPacket(cutTo(-1, original), { ...changes, payload: "a longer one" }),
          make(addresses, PORTS, "a longer one"),
        );
        same(editPacket(original, { payload: "" }), make({}, {}, ""));
        for (const missing of [1, 5, 7, 9]) {
          same(editPacket(cutTo(-missing, original), changes), cutTo(-missing, moved));
        }
        assert.deepEqual(original, make({}, {}, "hello"));
      }
    }
  }
});

Deno.test("tshark finds the checksums right behind extension headers, in fragments and in tunnels", async () => {
  const message = (ip, transport) => bytes(ip, transport, "sixteen bytes...").subarray(ip.name === "ipv4" ? 20 : 40);
  const behind = (proto, extension, hosts = {}) => packet(ipv6({ proto }), ...extension, message(ipv6(hosts), udp()));
  const v4 = message(ipv4(), udp()), v6 = message(ipv6(), udp()), all = { ...V6, ...PORTS, payload: "new" };
  const cases = [
    [behind(0, [hex("3c00 0104 00000000 1100 0104 00000000")]), all, "1"],
    [behind(43, [hex("1102 0201 00000000"), address(FAR)], { dst: FAR }), all, "1"],
    [behind(43, [hex("1104 0401 01000000"), address(FAR), address("::5")], { dst: FAR }), all, "1"],
    [behind(60, [hex("1102 0102 0000 c910"), address(FAR)], { src: FAR }), all, "1"],
    [behind(44, [hex("1100 0000 00000001")]), all, "1"],
    [packet(ipv4({ proto: 17, mf: true }), v4.subarray(0, 16)), { ...V4, ...PORTS }, "1"],
    [packet(ipv4({ proto: 17, offset: 16 }), v4.subarray(16)), V4, "11"],
    [packet(ipv6({ proto: 44 }), hex("1100 0001 00000007"), v6.subarray(0, 16)), { ...V6, ...PORTS }, ""],
    [packet(ipv6({ proto: 44 }), hex("1100 0010 00000007"), v6.subarray(16)), V6, "1"],
    [packet(ipv4({ checksum: 0 }), tcp({ checksum: 0x1234 })), V4, "11"],
    [packet(ipv4(), udp({ checksum: 0 })), { ...V4, payload: "x" }, "13"],
    [packet(ipv6(), udp({ checksum: 0 })), V6, "1"],
    [packet(ipv4(), icmp()), { ...V4, payload: "ping" }, "11"],
    [packet(ipv6(), icmpv6()), { ...V6, payload: "ping" }, "1"],
    [packet(ipv4(), ipv6(), tcp()), V4, "11"],
    [packet(ipv6(), udp({ dstport: 4789 }), hex("08000000 00000100"), ethernet(), ipv4(), icmp()), V6, "111"],
  ];
  const rows = await tshark(cases.map(([original, changes]) => editPacket(original, changes)));
  assert.deepEqual(rows.map((row) => row.isMalformed || row.checksums), cases.map(([, , checksums]) => checksums));
});

Deno.test("other protocols whose checksum covers the addresses have it adjusted", () => {
  for (const [proto, at] of [[33, 6], [89, 12], [103, 2], [112, 6], [135, 4], [136, 6], [139, 4]]) {
    const make = (hosts) =>
      packet(ipv6({ ...hosts, proto }), checksummed({ at, pseudoHeader: true }), "0123456789abcdef");
    assert.deepEqual(editPacket(make({}), V6).data, make(V6).data);
  }
  for (const pseudoHeader of [true, false]) {
    const vrrp = (hosts) =>
      packet(ipv4({ ...hosts, proto: 112 }), checksummed({ at: 6, pseudoHeader }), hex("31016400 00640000"));
    assert.deepEqual(editPacket(vrrp({}), V4).data, vrrp(V4).data);
  }
  const ospf = (hosts) => packet(ipv4({ ...hosts, proto: 89 }), checksummed({ at: 12 }), "0123456789abcdef");
  assert.deepEqual(editPacket(ospf({}), V4).data, ospf(V4).data);
});

Deno.test("an ICMP error's quote, and ARP's addresses, follow the change", () => {
  for (const [ip, control, old, host] of [[ipv4, icmp, "192.0.2.9", V4.dst], [ipv6, icmpv6, FAR, V6.dst]]) {
    const error = (dst) =>
      packet(
        ip({ dst }),
        control({ type: "time-exceeded" }),
        bytes(ip({ src: dst }), udp(), "lost data").subarray(0, -4),
      );
    assert.deepEqual(editPacket(error(old), { dst: host }).data, error(host).data);
    assert.deepEqual(editPacket(cutTo(-2, error(old)), { dst: host }).data, error(host).data.subarray(0, -2));
  }
  const asked = editPacket(packet(ethernet(), arp()), { ...V4, srcMac: MAC, dstMac: MAC });
  assert.deepEqual(asked.data, bytes(ethernet({ src: MAC, dst: MAC }), arp({ ...V4, srcMac: MAC })));
  assert.equal(dissect(editPacket(LINKS[2]([ipv4(), udp()], "0800"), { srcMac: MAC })).get("sll.src.eth"), MAC);
});

Deno.test("padding and a frame check sequence are made anew, and another trailer is kept", () => {
  const frame = (payload) => bytes(ethernet(), ipv4(), udp(), payload);
  const padded = (data) => bytes(data, new Uint8Array(Math.max(0, 60 - data.length)));
  const checked = (data) => bytes(padded(data), u32le(crc32(padded(data))));
  for (const finish of [padded, checked, (data) => bytes(data, "trailer")]) {
    for (const payload of ["", "x".repeat(50)]) {
      assert.deepEqual(
        editPacket(packet({ linkType: 1 }, finish(frame("old"))), { payload }).data,
        finish(frame(payload)),
      );
    }
  }
});

Deno.test("what cannot be made valid is refused with its cause", () => {
  const plain = packet(ethernet(), ipv4(), tcp()), eight = "12345678";
  const cases = [
    [plain, V6, /it has IPv4 addresses, and src is of the other version/],
    [cutTo(30, plain), V4, /IP header is cut/],
    [cutTo(36, plain), PORTS, /TCP ports are cut/],
    [cutTo(51, plain), PORTS, /TCP checksum is cut/],
    [cutTo(50, plain), { payload: "" }, /TCP header is cut/],
    [packet(ipv4(), udp()), { srcMac: MAC }, /no source MAC address/],
    [packet(ipv4(), icmp()), PORTS, /ICMP, which has no ports/],
    [packet(ipv4(), ipv4(), udp()), PORTS, /IP protocol 4, which has no ports/],
    [packet(ethernet(), arp()), PORTS, /it is ARP/],
    [packet(ethernet({ type: 0x8847 }), eight), V4, /type 0x8847/],
    [packet({ linkType: 105 }, eight), V4, /link type is IEEE802_11/],
    [packet(ipv4({ proto: 17, offset: 8 }), eight), PORTS, /later fragment/],
    [packet(ipv4({ mf: true }), udp()), { payload: "" }, /it is a fragment/],
    [packet(ipv4({ proto: 6, mf: true }), eight), V4, /split between fragments/],
    [packet(ipv4({ proto: 51 }), eight), V4, /authentication header/],
    [packet(ipv4({ length: 99 }), udp()), V4, /claims 99 bytes, where there are 28/],
    [packet(ipv4(), udp({ length: 99 })), V4, /UDP header claims 99/],
    [packet(ipv6({ proto: 43 }), hex("1100 0301 00000000"), udp({ checksum: 1 })), V6, /routing header/],
  ];
  for (const [original, changes, message] of cases) {
    assert.throws(() => editPacket(original, changes), { name: "PacketEditError", message });
  }
  assert.throws(() => editPacket(plain, { sport: 1 }), /unknown key 'sport'/);
  assert.throws(() => editPacket(plain, { payload: new Uint8Array(65500) }), /does not fit/);
});

Deno.test("odd and damaged packets are edited or refused, at every length", async () => {
  let edited = 0;
  for (const whole of (await Promise.all(["ipv4", "ipv6", "icmp"].map((name) => readPackets(testdata(name))))).flat()) {
    const src = whole.data[12] === 0x86 ? V6.src : V4.src;
    for (let count = 0; count <= Math.min(whole.data.length, 80); count++) {
      try {
        editPacket(cutTo(count, whole), [{ src }, { dstport: 1 }, { payload: "x" }][count % 3]);
        edited++;
      } catch (error) {
        assert.ok(error instanceof PacketEditError, error);
      }
    }
  }
  assert.ok(edited > 500);
});
