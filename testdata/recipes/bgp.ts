import { address, byteTlv as tlv, counted, type Part, size, text, u16, u8, zeros } from "./_bytes.ts";
import { overTcp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const V4 = address("192.0.2.1"), V6 = address("2001:db8::1"), RD = "0000 fde8 00000001", LABEL = "000641";

const message = (type: number, ...body: Part[]) => ["ff".repeat(16), u16(19 + size(body)), u8(type), body];
const bgp = (type: number, ...body: Part[]) => overTcp(179, message(type, body));
const open = (...capabilities: Part[]) => bgp(1, "04 fde8 00b4", V4, counted(tlv(2, capabilities)));
const attribute = (type: number, ...value: Part[]) => ["c0", tlv(type, value)];
const update = (...attributes: Part[]) => bgp(2, u16(0, size(attributes)), attributes);
const reach = (afi: number, safi: number, nextHop: Part, ...routes: Part[]) =>
  update(attribute(14, u16(afi), u8(safi), counted(nextHop), "00", routes));
const unreach = (afi: number, safi: number, ...routes: Part[]) => update(attribute(15, u16(afi), u8(safi), routes));
const communities = (...types: number[]) => update(attribute(16, types.map((type) => [u16(type), "0102 4b040506"])));

export default {
  bgp: {
    flags: ["-b -v"],
    packets: [
      open(tlv(1, "0001 0001"), tlv(2), tlv(65, "00010002"), tlv(64, "8078 0001 01 80"), tlv(69, "0001 01 03")),
      open(tlv(8, "0001 04 07"), tlv(5, "0001 0001 0002"), tlv(71, "0001 01 80 000e10"), tlv(73, "01 61 00")),
      bgp(1, "04 fde8 00b4", V4, counted(tlv(1, "0102"))),
      overTcp(179, message(4), message(5, "0001 0001")),
      overTcp(179, "0102", message(4), message(9, "0102"), message(2, zeros(30)).slice(0, 3)),
      ...["0102", "0207", "0301", "0400", "0501", "0701"].map((codes) => bgp(3, codes)),
      bgp(3, "0601 0001 01 000003e8"),
      bgp(3, "0602", counted(text("maintenance")), "01"),
      bgp(2, "0004 18c00002 0000"),
      bgp(2, "0008 00000001 18c00002 0000 00000002 100a01"),
      bgp(2, "0000 0004", attribute(1, "00"), "18c00002 00"),
      update(attribute(2, "0202 fde8 fde9 0101 fdea"), attribute(17, "0301 00010002"), attribute(3, V4)),
      update(attribute(4, "00000005"), attribute(5, "00000064"), attribute(6), attribute(7, "fde8", V4)),
      update(attribute(18, "00010002", V4), attribute(8, "ffffff01 ffffff02 ffffff03 fde80001"), attribute(9, V4)),
      update(attribute(10, V4, V4), attribute(32, "00000001 00000002 00000003"), attribute(99, "0102")),
      update(attribute(26, "01 000b 00000000000007d0 02 0004 01"), attribute(128, "0000fde8", attribute(1, "02"))),
      update(
        attribute(22, "01 01 000641", V4, "0000 0001", V4),
        attribute(22, "00 02 000000 06 0001 04", V4, "0007 01 0004 00000001"),
      ),
      update([3, 4, 6].map((type) => attribute(22, u8(0, type), "000000", V4, V4))),
      communities(0x0002, 0x0102, 0x0202, 0x0003, 0x0005, 0x0009, 0x000a, 0x010a, 0x010b),
      communities(0x4004, 0x0306, 0x0107, 0x8000, 0x800a, 0x8800, 0x030c),
      overTcp(179, "ff".repeat(16), "001b 02 0000 0004", "802001 00"),
    ],
  },
  bgp_families: {
    packets: [
      reach(1, 1, V4, "18c00002"),
      reach(1, 4, V4, "30", LABEL, "c00002"),
      reach(1, 128, [zeros(8), V4], "70", LABEL, "0001 c0000201 0005 c00002"),
      reach(1, 132, V4, "00 60 0000fde8 0002 fde8 00000001 30 0000fde8 0102"),
      reach(1, 132, V4, "28 0000fde8 01", "38 0000fde8 0909 01"),
      reach(1, 66, V4, "80", RD, V4, "e8010101"),
      reach(1, 5, V4, tlv(1, RD, V4), tlv(2, RD, "0000fde8"), tlv(3, RD, "20", V4, "20 e8010101", V4)),
      reach(
        1,
        5,
        V4,
        tlv(5, RD, "20", V4, "20 e8010101"),
        tlv(7, RD, "0000fde8 20", V4, "20 e8010101"),
        tlv(4, "0102"),
      ),
      reach(2, 1, [V6, V6], "00000001 20 20010db8"),
      reach(2, 4, V6, "38", LABEL, "20010db8"),
      reach(2, 128, [zeros(8), V6], "78", LABEL, "0002 00010002 0005 20010db8"),
      reach(3, 1, "490001 192001680001 00"),
      reach(3, 128, [zeros(8), "47000601", V4, "00"], "70", LABEL, RD, "490001"),
      reach(25, 65, V4, "0011", RD, "0001 0002 0008", LABEL),
      reach(25, 65, V4, "000c", RD, V4),
      reach(196, 128, V4, "000c", RD, V4),
      reach(25, 70, V4, tlv(3, RD, "00000000 20", V4)),
      update(attribute(14, "0001 01", counted(V4), "01 02 abcd 080a")),
      unreach(2, 1),
      unreach(2, 1, "20 20010db8"),
      unreach(1, 128, "70 800000", RD, "c00002"),
      unreach(1, 133, "03 01 08 0a"),
    ],
  },
} satisfies Recipes;
