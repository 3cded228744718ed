import { address, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import {
  ethernet,
  ipv4,
  ipv6,
  overIpv4,
  overIpv6,
  overTcp,
  overUdp,
  replyOverUdp,
  udp,
  withChecksum,
} from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const DATAGRAM = udp(1, 2, text("hi"));
const INNER = ipv4(17, DATAGRAM, { src: "198.51.100.1", dst: "198.51.100.2" }), INNER6 = ipv6(17, DATAGRAM);
const FRAME = ethernet(0x0800, INNER), PPP = ["ff03 0021", INNER];

const gre = (...parts: Part[]) => overIpv4(47, parts);
const pptp = (type: number, ...body: Part[]) => overTcp(1723, u16(12 + size(body), 1), "1a2b3c4d", u16(type, 0), body);
const avp = (type: number, ...value: Part[]) => [u16(0x8006 + size(value), 0, type), value];
const l2tp = (...avps: Part[]) => overUdp(1701, "c802", u16(12 + size(avps), 1, 2, 3, 4), avps);
const mobility = (type: number, ...body: Part[]) =>
  overIpv6(135, [u8(59, (6 + size(body)) / 8 - 1, type, 0, 0, 0), body]);
const nhrp = (type: number, ...body: Part[]) =>
  gre("0000 2001 0001 0800 0000000000 ff", u16(20 + size(body), 0, 0), u8(1, type, 4, 0), body);

const CAPABILITIES = [u32(3, 3), u16(1, 2), text("host", 64), text("vendor", 64)], NUMBER = text("5550100", 64);
const NHRP_ADDRESSES = ["192.0.2.1", "10.0.0.1", "10.0.0.2"].map(address);

export default {
  gre: {
    packets: [
      gre("0000 0800", INNER),
      gre("b000 86dd 1234 0000 000000ff 00000007", INNER6),
      gre("2000 6558 00000100", FRAME),
      gre("0000 8847 00011140", INNER),
      gre("4000 0800 0000 0000 0800 0408 01020304 05060708 fffe 0004 0001 0002 0001 0002 abcd 00000000", INNER),
      gre("0000 0000"),
      gre("0002 0800"),
      gre("3081 880b 0022 0001 00000002 00000003", PPP),
      gre("2081 880b 0000 0001 00000003"),
      overIpv4(47, ["0000 8137", "ffff 001e", zeros(26)]),
      overIpv4(47, ["0000 809b", "0011 0000 0001 0002 03 04 80 81 4b", zeros(4)]),
    ],
  },
  gre_newer: {
    beyondTcpdump: true,
    packets: [
      gre("0000 88be", FRAME),
      gre("1000 88be 00000001 1064 b007 00000009", FRAME),
      gre("0000 22eb 2064 0007 00000001 0000 0001", zeros(8), FRAME),
      gre("0000 883e 80 3d 00 48", INNER),
      nhrp(2, "0404 0000 00000005", NHRP_ADDRESSES, "0020 0000 05dc 1c20 04000400", NHRP_ADDRESSES.slice(0, 2)),
      nhrp(7, "0404 0000 0003 0000", NHRP_ADDRESSES),
    ],
  },
  pptp: {
    packets: [
      pptp(1, "0100 0000", CAPABILITIES),
      pptp(2, "0100 0100", CAPABILITIES),
      pptp(3, "0300 0001"),
      pptp(4, "0206 0000"),
      pptp(5, u32(9)),
      pptp(6, u32(9), "0100 0000"),
      pptp(7, u16(1, 2), u32(300, 9600, 3, 3), u16(64, 0, 7, 0), NUMBER, text("sub", 64)),
      pptp(8, u16(1, 2), "0100 0000", u32(9600), u16(64, 0), u32(5)),
      pptp(9, u16(1, 2), u32(1, 5), u16(7, 7), NUMBER, NUMBER, zeros(64)),
      pptp(10, u16(1, 2), "0300", u16(64, 1, 0)),
      pptp(11, u16(2, 0), u32(9600), u16(64, 1), u32(2)),
      pptp(12, u16(1, 0)),
      pptp(13, u16(1), "0300", u16(16, 0), text("idle", 128)),
      pptp(14, u16(2, 0), u32(1, 2, 3, 4, 5, 6)),
      pptp(15, u16(2, 0), u32(0xffffffff, 10)),
      pptp(16),
    ],
  },
  l2tp: {
    packets: [
      l2tp(avp(0, u16(1)), avp(2, "0100"), avp(3, u32(3)), avp(4, u32(3)), avp(5, zeros(8)), avp(7, text("lac"))),
      l2tp(avp(0, u16(4)), avp(9, u16(7)), avp(1, u16(2, 6), text("bye")), avp(12, "0010 01", text("why"))),
      l2tp(
        avp(13, zeros(16)),
        avp(15, u32(1)),
        avp(20),
        avp(26, "0104"),
        avp(29, u16(2)),
        avp(32, u16(0x105)),
        avp(39),
      ),
      l2tp(avp(34, u16(0), u32(1, 2, 3, 4, 5, 6)), avp(35, u16(0), u32(1, 2)), avp(46, "0001 c021 01", text("lcp"))),
      l2tp("c008 0000 0007 abcd", "0008 0009 0001 abcd", avp(99), avp(6)),
      l2tp(),
      overUdp(1701, "0002 0001 0002", PPP),
      overUdp(1701, "4b02 0032 0001 0002 0003 0004 0002 0000", PPP),
      overUdp(1701, "0001 0000 0000"),
      overUdp(1701, "c803 000c 00000001 0000 0000"),
      overUdp(1701, "0001"),
    ],
  },
  vxlan: {
    flags: ["-T vxlan"],
    packets: [
      overUdp(4789, "08000000 00006400", FRAME),
      overUdp(4789, "0800"),
      overUdp(8472, "08000001 00006400", FRAME),
      ...[INNER, INNER6, FRAME, ["0002 0201 000001ff", INNER], ""].map((packet, index) =>
        overUdp(4790, "0c0000", u8(index + 1), "00006400", packet)
      ),
    ],
  },
  geneve: {
    packets: [
      overUdp(6081, "0000 6558 00000a00", FRAME),
      overUdp(6081, "03c0 0800 00000a01 0102 8001 0000000c ffff 0100", INNER),
      overUdp(6081, "0100 1234 00000a00 0000 0005"),
      overUdp(6081, "4000 6558 00000a00"),
    ],
  },
  nsh: {
    packets: [
      ethernet(0x894f, "0fc6 0101 000309ff", u32(1, 2, 3, 4), INNER),
      ethernet(0x894f, "2005 0203 00030907 0001 0203 aabbcc00 0002 0300", FRAME),
      ethernet(0x894f, "0002 0ffe 00030907"),
    ],
  },
  mpls: {
    packets: [
      ethernet(0x8847, "00010040 00001a40 00011140", INNER),
      ethernet(0x8848, "00002140", INNER6),
      ethernet(0x8847, "00011140 00000000", FRAME),
      overUdp(6635, "00011140", INNER6),
    ],
  },
  mobility: {
    packets: [
      overIpv4(55, [withChecksum(2, "1180 0000 c6336402 c6336401"), DATAGRAM]),
      overIpv4(55, ["1100 0001 c6336402", DATAGRAM]),
      mobility(0, "0000"),
      ...[1, 2].map((type) => mobility(type, "0000", u32(1, 2))),
      ...[3, 4].map((type) => mobility(type, "0007", u32(1, 2, 3, 4))),
      mobility(
        5,
        "0001 f000 0010",
        "0310",
        address("2001:db8::5"),
        "0404 0001 0002",
        "050c",
        zeros(12),
        "0104",
        zeros(4),
      ),
      mobility(6, "0080 0001 0010", "0202 0008", "00 0905", zeros(5)),
      mobility(7, "0100", address("2001:db8::5")),
      mobility(9, "0000"),
    ],
  },
  ipcomp: { packets: [overIpv4(108, "1100 0002 abcd"), overIpv6(108, "1100 0002 abcd")] },
  lwapp: {
    packets: [
      overUdp(12222, "0801 0010 0000", zeros(16)),
      overUdp(12223, "020000000001 0400 000a 0000", "0107 0002 00000001 abcd"),
      replyOverUdp(12223, "0700 0010 0000", "0207 0000 00000001 6308 0000 00000001"),
    ],
  },
  broadcom_li: {
    packets: [["68400001", INNER], ["4cc00002", INNER6], ["6e800003", FRAME], ["68400001", "00"], "20000000"]
      .map((packet) => replyOverUdp(49152, packet)),
  },
} satisfies Recipes;
