import { address, type Part, size, text, u16, u32, u64, u8, zeros } from "./_bytes.ts";
import { MAC_A, MAC_B, overIpv4, overTcp, udp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const message = (
  version: number,
  type: number,
  ...body: Part[]
) => [u8(version, type), u16(8 + size(body)), u32(7), body];
const v10 = (type: number, ...body: Part[]) => overTcp(6653, message(1, type, body));
const v13 = (type: number, ...body: Part[]) => overTcp(6633, message(4, type, body));
const item = (type: number, ...value: Part[]) => [u16(type, 4 + size(value)), value];
const ALL = 0xffffffff, BIG_SWITCH = "005c16c7";
const FRAME = overIpv4(17, udp(1, 2, "00"));

const match = (wildcards: number, etherType = 0x0800, protocol = 6) => [
  u32(wildcards),
  u16(0xfffe),
  MAC_A,
  MAC_B,
  u16(0xffff),
  u8(9, 0),
  u16(etherType),
  u8(0x2c, protocol, 0, 0),
  address("192.0.2.1"),
  address("192.0.2.2"),
  u16(8, 3),
];
const ANY = match(0x3fffff);
const port10 = (bits: number) => [u16(1), MAC_A, text("eth0", 16), u32(bits, bits, bits, 0, 0, 1)];
const OUTPUT = item(0, u16(0xfffd, 128));
const ACTIONS = [
  OUTPUT,
  item(1, u16(5000, 0)),
  item(2, u8(9), zeros(3)),
  item(3, zeros(4)),
  item(4, MAC_A, zeros(6)),
  item(5, MAC_B, zeros(6)),
  item(6, u32(1)),
  item(7, u32(2)),
  item(8, u8(4), zeros(3)),
  item(9, u16(1, 0)),
  item(10, u16(2, 0)),
  item(11, u16(1), zeros(6), u32(ALL)),
  item(0xffff, u32(0x2320, 1, 2)),
  item(12, zeros(4)),
  item(0xffff, BIG_SWITCH, u32(1, 2, 0x81002005, 1 << 24)),
  item(0xffff, BIG_SWITCH, u32(1, 2, 0x88a80005, 2 << 24)),
  item(0xffff, BIG_SWITCH, u32(2, 9)),
  item(0xffff, BIG_SWITCH, u32(4, 9)),
];
const flowMod = (command: number, fields: Part, ...actions: Part[]) =>
  v10(14, fields, u64(1), u16(command, command, command, command), u32(5), u16(2, command * 5), actions);
const queues = (port: Part, more: Part, ...properties: Part[]) => [port, u32(1), more, properties];

export default {
  openflow10: {
    packets: [
      overTcp(6653, [0, 2, 3, 5, 7, 18, 19, 22].map((type) => message(1, type, type < 4 ? "0102" : ""))),
      overTcp(6653, [2, 3, 5, 6, 7].map((version) => message(version, 0, "01"))),
      v10(1, u16(1, 2), "0102"),
      v10(1, u16(9, 2)),
      v10(4, u32(0x2320), "0102"),
      ...[0, 1, 2, 3, 4, 5, 9, 10, 11, 12].map((subtype) =>
        v10(4, BIG_SWITCH, u32(subtype, 1 << 24), subtype === 0 || subtype === 2 ? u32(ALL) : "")
      ),
      ...[6, 7, 8].map((subtype) => v10(4, BIG_SWITCH, u32(subtype, 0), subtype < 8 ? text("ls") : "")),
      v10(6, u64(1), u32(256), u8(2), zeros(3), u32(ALL, ALL), port10(ALL), port10(0x100), port10(0x300)),
      v10(8, u16(3, 128)),
      v10(9, u16(1, 128)),
      v10(10, u32(ALL), u16(43, 1), u8(0, 0), FRAME),
      v10(10, u32(1), u16(0, 1), u8(2, 0)),
      v10(11, match(0), u64(1), u16(0), u8(0, 0), u32(1, 2), u16(30, 0), u64(3, 4)),
      v10(12, u8(2), zeros(7), port10(0)),
      v10(13, u32(ALL), u16(0xffff, 8), OUTPUT, FRAME),
      v10(13, u32(1), u16(1, 0), FRAME),
      flowMod(0, ANY, ACTIONS),
      flowMod(1, match(0, 0x0800, 1)),
      flowMod(2, match(0x00420800, 0x0806)),
      flowMod(3, match(0x10, 0x0806)),
      flowMod(4, match(0x20, 0x0800, 1)),
      flowMod(5, ANY, item(0, zeros(12))),
      flowMod(0, ANY, item(0, zeros(5))),
      flowMod(0, ANY, item(0)),
      v10(15, u16(1), MAC_A, u32(1, ALL, 2, 0)),
      ...[0, 3, 6].map((type) => v10(16, u16(type, type))),
      ...[1, 2].map((type) => v10(16, u16(type, 0), ANY, u8(0xff, 0), u16(0xffff))),
      v10(16, u16(4, 0, 1), zeros(6)),
      v10(16, u16(5, 0, 0xfffc, 0), u32(1)),
      v10(16, u16(0xffff, 0), BIG_SWITCH, u32(1)),
      v10(
        17,
        u16(0, 0),
        ["maker", "hardware", "software"].map((name) => text(name, 256)),
        text("1", 32),
        text("lab", 256),
      ),
      v10(
        17,
        u16(1, 1),
        u16(96),
        u8(0xfe, 0),
        match(0x3ffffe),
        u32(1, 2),
        u16(3, 4, 5),
        zeros(6),
        u64(6, 7, 8),
        OUTPUT,
      ),
      v10(17, u16(2, 2), u64(1, 2), u32(3, 0)),
      v10(17, u16(3, 0), u32(0), text("table", 32), u32(ALL, 1, 2), u64(3, 4)),
      v10(17, u16(4, 0), u16(1), zeros(6), u64(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)),
      v10(17, u16(5, 0), u16(1, 0), u32(2), u64(3, 4, 5)),
      v10(17, u16(0xffff, 0), u32(0x2320, 1)),
      v10(17, u16(6, 0), u32(1)),
      v10(20, u16(1, 0)),
      v10(
        21,
        queues(
          u64(1n << 48n),
          u16(56, 0),
          item(1, u32(0), u16(505), zeros(6)),
          item(1, u32(0), u16(1001), zeros(6)),
          item(0, u32(0)),
          item(2, u32(0)),
        ),
      ),
      v10(5, "00"),
      v10(6, "00"),
      overTcp(6653, "0100"),
      overTcp(6653, "0100 0004 00000001"),
      overTcp(6653, "0102 0010 00000001 01"),
    ],
  },
  openflow13: {
    packets: [
      v13(0, item(1, u32(0x7f)), item(1, u32(2, 0), zeros(4)), item(2, u32(0))),
      v13(0, item(1, u32(0x100)), item(2, "00"), zeros(3)),
      v13(1, u16(1, 2), "0102"),
      v13(1, u16(0xffff, 2), u32(0x2320)),
      ...[2, 3, 5, 7, 20, 21, 26].map((type) => v13(type, type < 4 ? "0102" : "")),
      v13(4, u32(0x2320, 1), "0102"),
      v13(6, u64(1), u32(256), u8(2, 1, 0, 0), u32(ALL, 0)),
      v13(8, u16(3, 0xffff)),
      v13(9, u16(1, 128)),
      ...[10, 11, 13, 14, 15, 18, 19, 23, 29, 30].map((type) => v13(type, zeros(type === 11 || type === 14 ? 48 : 24))),
      v13(12, u8(1), zeros(7), u32(0xfffffffe, 0), MAC_A, u16(0), text("eth0", 16), u32(ALL, ALL, ALL, 0, 1, 2, 3, 4)),
      v13(16, u32(1, 0), MAC_A, u16(0), u32(1, ALL, 2, 0)),
      v13(17, u8(0xff), zeros(3), u32(3)),
      v13(22, u32(ALL, 0)),
      v13(24, u32(1, 0), u64(9)),
      v13(25, u32(4, 0), u64(9)),
      v13(27, u32(ALL, 0, ALL, 0, ALL, 0)),
      v13(28, u32(1, 2, 1, 2, 1, 2)),
      v13(5, "00"),
      v13(6, "00"),
    ],
  },
} satisfies Recipes;
