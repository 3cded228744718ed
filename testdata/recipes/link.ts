import { LinkType } from "../../src/packet/link_types.ts";
import { address, bytes, type Part, text, u16, u32, u32le, u8, zeros } from "./_bytes.ts";
import { ethernet, ieee8023, ipv4, ipv6, MAC_A, MAC_B, snap, udp } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const IP = ipv4(17, udp(1, 2, text("hi"))), IP6 = ipv6(17, udp(1, 2, text("hi")));
const A = address("192.0.2.1"), B = address("192.0.2.2");

const cookedPayloads: [type: number, payload: Part][] = [
  [0x0800, IP],
  [0x86dd, IP6],
  [0x1234, "abcd"],
  [0x0003, "abcd"],
  [0x0004, "101003ab"],
  [0x8100, [u16(5, 0x0800), IP]],
  [0x8100, [u16(5, 4), "101003ab"]],
];
const arp = (operation: number, target = "000000000000") =>
  ethernet(0x0806, "0001 0800 0604", u16(operation), MAC_A, A, target, B);
const atmArp = (operation: number) =>
  ethernet(0x0806, "0013 0800 0201", u16(operation), "04 0200 04 aabb cc", A, "ddee", B);

export default {
  ethernet: {
    flags: ["-eq", "-x", "-XX", "-A"],
    packets: [
      ethernet(0x0800, IP),
      ethernet(0x1234, text("odd\r\n\x1b")),
      ethernet(0x6004, "abcd"),
      cut(8, ethernet(0x0800, IP)),
    ],
  },
  vlan: {
    flags: ["-x"],
    packets: [
      ethernet(0x8100, u16(0xb005, 0x0800), IP),
      ethernet(0x88a8, u16(5, 0x8100, 6, 0x86dd), IP6),
      ethernet(0x9100, u16(5, 0x1234), "abcd"),
      ethernet(0x8100, u16(5, 4), "101003abcdef"),
      ethernet(0x8100, "00"),
      ethernet(0x8100, "0005 88e5 2c00 00000001 0200000000010001", zeros(20)),
      ethernet(0x8100, "0005 d28b 0001 0010", zeros(8), "0800", ipv4(17, udp(1, 2))),
    ],
  },
  llc: {
    packets: [
      ...["101003abcd", "101203ab", "1011af810102", "10100204ab", "10110105", "101053", "1010", "aaaa0300"].map((
        frame,
      ) => ieee8023(frame)),
      ieee8023("060603", IP),
      snap(0, 0x0800, IP),
      snap(0, 0x1234, "ee"),
      snap(0x123456, 0xabcd, "ee"),
      ethernet(0x8870, "aaaa03 000000 0800", IP),
    ],
  },
  null: {
    linkType: LinkType.NULL,
    flags: ["-eq"],
    packets: [[u32le(2), IP], [u32le(28), IP6], [u32(30), IP6], [u32le(99), "abcd"]],
  },
  loop: { linkType: LinkType.LOOP, packets: [[u32(2), IP], [u32(24), IP6]] },
  raw_ip: { linkType: LinkType.RAW, packets: [IP, IP6, "55abcd"] },
  linux_cooked: {
    linkType: LinkType.LINUX_SLL,
    flags: ["-eq"],
    packets: cookedPayloads.map(([type, payload], index) => [u16(index, 1, 6), MAC_A, zeros(2), u16(type), payload]),
  },
  linux_cooked2: {
    linkType: LinkType.LINUX_SLL2,
    packets: cookedPayloads.map((
      [type, payload],
      index,
    ) => [u16(type, 0), u32(99999), u16(1), u8(index, 6), MAC_A, zeros(2), payload]),
  },
  arp: {
    packets: [
      ...[1, 2, 3, 4, 5, 8, 9].map((operation) => arp(operation)),
      arp(1, MAC_B),
      ethernet(0x0806, "0001 1234 0604 0001", MAC_A, A, MAC_B, B),
      ethernet(0x0806, "000f 0800 0204 0008 0461", A, "0471", B),
      ethernet(0x8035, bytes(arp(3)).subarray(14)),
      ...[1, 2, 8, 9, 10].map(atmArp),
      ethernet(0x0806, "000f 0800 0604 0002", "184100000000 c0000201", "184100000000 c0000202"),
      ethernet(0x0806, "0013 0800 0000 0001 02 000003", "0102 010203"),
      ["0000 0323 0006 0200000000010000 0004", "0000 0900 04000000 02 d400 0000 020000000001"],
      ["0004 0000 00000900 0323 0006 0200000000010000", "0000 0900 04000000 02 d400 0000 020000000001"],
    ],
  },
} satisfies Recipes;
