import { address, byteTlv as tlv, padded, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { overIpv4, overTcp, overUdp, overUdp6 } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const A = address("192.0.2.1"), B = address("192.0.2.2"), A6 = address("2001:db8::1"), B6 = address("2001:db8::2");
const MASK = "ffffff00", ID = "0102030405060708";

const inclusive = (type: number, ...value: Part[]) => [u16(type, 4 + size(value)), value];
const eigrp = (opcode: number, ...tlvs: Part[]) =>
  overIpv4(88, [u8(2, opcode), "1234 00000001 00000002 00000003 0000 0064", tlvs]);
const METRIC = "00000a00 00006400 0005dc 01 ff 01 0000", EXTERNAL = [B, "00000064 00000007 00000014 0000 03 01"];
const egp = (type: number, code: number, status: number, ...body: Part[]) =>
  overIpv4(8, [u8(2, type, code, status), "1234 0064 0007", body]);
const babel = (...tlvs: Part[]) => overUdp6(6696, "2a02", u16(size(tlvs)), tlvs);
const olsrMessage = (origin: Part) => (type: number, ...body: Part[]) => [
  u8(type, 0x86),
  u16(8 + size(origin, body)),
  origin,
  "ff 01 0007",
  body,
];
const message4 = olsrMessage(A), message6 = olsrMessage(A6);
const olsr = (...messages: Part[]) => overUdp(698, u16(4 + size(messages), 9), messages);
const olsr6 = (...messages: Part[]) => overUdp6(698, u16(4 + size(messages), 9), messages);
const item = (type: number, ...value: Part[]) => [u16(type, size(value)), padded(4, value)];
const hncp = (...items: Part[]) => overUdp6(8231, items);
const ahcp = (type: number, ...options: Part[]) =>
  overUdp6(5359, "2b01 01 02 0000abcd", ID, "ff".repeat(8), u8(type, 0), u16(size(options)), options);
const record = (
  afi: number,
  eid: Part,
) => ["000005a0 01 20 1000 0001", u16(afi), eid, "01 64 01 64 0005", u16(afi), eid];
const rtr = (type: number, session: number, ...body: Part[]) => [u8(0, type), u16(session), u32(8 + size(body)), body];

export default {
  rip: {
    packets: [
      overUdp(520, "0101 0000", "0000", zeros(14), "00000010"),
      overUdp(520, "0201 0000", "0002 0000", A, zeros(8), "00000001", "0002 0001", A, zeros(8), "00000001"),
      overUdp(520, "0202 0000", "ffff 0002", text("secret", 16), "0002 0007", A, MASK, B, "00000001"),
      overUdp(
        520,
        "0202 0000",
        "ffff 0003 002c 01 10 00000009",
        zeros(8),
        "0002 0000",
        A,
        MASK,
        zeros(4),
        "00000001",
        "ffff 0001",
        zeros(16),
      ),
      overUdp(520, "0202 0000", "ffff 0009", zeros(16), "0007 0000", zeros(16), "01"),
      overUdp(520, "0302 0000", text("file")),
      overUdp(520, "0200 0000 0102"),
      overUdp(520, "04020000"),
      overUdp(520),
    ],
  },
  ripng: {
    packets: [
      overUdp6(521, "0101 0000", zeros(16), "0000 00 10"),
      overUdp6(521, "0101 0000", A6, "0001 40 10", B6, "0000 40 00"),
      overUdp6(521, "0201 0000", A6, "0001 40 01", B6, "0000 00 ff"),
      overUdp6(521, "0901 0000"),
    ],
  },
  igrp: {
    packets: [
      overIpv4(9, [
        "11 01 0064 0001 0001 0001 1234",
        ["000201", "c00002", "c63364"].map((net) => [net, "000064 0003e8 05dc ff 01 02"]),
      ]),
      overIpv4(9, "12 00 0064 0000 0000 0000 0000"),
    ],
  },
  eigrp: {
    packets: [
      eigrp(
        5,
        inclusive(1, "0100 0100 0000 000f"),
        inclusive(4, "0c04 0102"),
        inclusive(3, "04", A),
        inclusive(5, "00000001"),
      ),
      eigrp(1, inclusive(0x102, A, METRIC, "18 c00002"), inclusive(0x103, zeros(4), EXTERNAL, METRIC, "08 0a")),
      eigrp(3, inclusive(0x201, "0001 0002 00000003"), inclusive(0x202, "00010002", METRIC, "0001 0002")),
      eigrp(
        4,
        inclusive(0x203, "00010002 00000001 00000064 00000007 03 01 0014", METRIC, "0001 0002"),
        inclusive(0x999, "01"),
      ),
    ],
  },
  egp: {
    packets: [
      egp(3, 0, 1, "001e 0078 0000"),
      egp(3, 2, 4, zeros(6)),
      egp(5, 1, 1, zeros(6)),
      egp(5, 0, 1),
      egp(2, 0, 1, "0000 c0000200"),
      egp(1, 0, 0x81, "0101 c0000200", "01 02 00 01 0a 01 02 ac10 c63364", "02 01 03 01 0b"),
      egp(8, 0, 1, "0002", zeros(12)),
    ],
  },
  babel: {
    packets: [
      babel(
        "00",
        tlv(1, "0000"),
        tlv(2, "0000 1234 0190"),
        tlv(3, "1234"),
        tlv(4, "8000 0007 0190", tlv(3, "00100000")),
      ),
      babel(tlv(5, "03 00 0060 04b0", ID, tlv(3, "00100000 00200000")), tlv(6, "0000", ID), tlv(7, "01 00", A)),
      babel(
        tlv(8, "02 80 40 00 0640 0007 0060 20010db800000001"),
        tlv(8, "02 40 40 07 ffff 0007 0060 02", tlv(2, "01 ff 00")),
      ),
      babel(
        tlv(8, "01 00 18 00 0640 0007 ffff c00002", "00", tlv(1, "00"), tlv(0x85, "01")),
        tlv(8, "00 00 00 00 0640 0007 ffff"),
      ),
      babel(tlv(9, "00 00"), tlv(9, "01 18 c00002"), tlv(10, "02 20 0007 7f 00", ID, "20010db8")),
      babel(tlv(11, "0001 00000002"), tlv(12, "0001", "ab".repeat(16)), tlv(99, "01")),
      babel(
        tlv(13, "02 20 20 00 0640 0007 0060 20010db8 20010db9"),
        tlv(14, "01 08 08 0a 0b"),
        tlv(15, "01 08 0007 7f 08", ID, "0a 0b"),
      ),
      overUdp6(6696, "2a02 0010", tlv(17, "00000001 abcd"), tlv(18, "0102"), tlv(19, "0102"), tlv(16, "abcd")),
    ],
  },
  olsr: {
    packets: [
      olsr(message4(1, "0000 05 03", "06 00 000c", A, B), message4(2, "0001 0000", A, B, A, B, A)),
      olsr(message4(201, "0000 05 03", "0a 00 000c", B, "ff80 0000"), message4(202, "0001 0000", B, "ff80 0000")),
      olsr(
        message4(3, A, B),
        message4(4, A, MASK, B, MASK),
        message4(4, zeros(4), "00 07 0a 13"),
        message4(128, "01020304"),
      ),
      olsr(message4(130, "0001 0001 0000 0004", A, zeros(12), text("host"))),
      olsr6(message6(1, "0000 05 03", "06 00 0014", B6), message6(4, A6, "ff".repeat(8), zeros(8))),
      olsr6(
        message6(3, B6),
        message6(202, "0001 0000", B6, "ff80 0000"),
        message6(130, "0001 0001 0001 0002", A6, text("ns", 4)),
      ),
    ],
  },
  aodv: {
    flags: ["-T aodv"],
    packets: [
      overUdp(654, "01 f8 00 01 00000002", B, "00000003", A, "00000004"),
      overUdp(654, "02 c0 18 01", B, "00000003", A, "00001770", tlv(1, "000003e8")),
      overUdp(654, "03 80 00 02", A, "00000003", B, "00000004"),
      overUdp(654, "04 00"),
      overUdp(9999, "04 00"),
      overUdp6(654, "01 f8 00 01 00000002", B6, "00000003", A6, "00000004", tlv(2, "01")),
      overUdp6(654, "02 c0 18 01", B6, "00000003", A6, "00001770"),
      overUdp6(654, "03 80 00 01", A6, "00000003"),
      overUdp6(654, "10 f8 00 01 00000002 00000003 00000004", B6, A6),
      overUdp6(654, "11 c0 18 01 00000003", B6, A6, "00001770"),
      overUdp6(654, "12 80 00 01 00000003", A6),
      overUdp6(654, "13 00"),
    ],
  },
  hncp: {
    packets: [
      hncp(
        item(1),
        item(2, A),
        item(3, A, "00000001"),
        item(4, ID),
        item(8, A, "00000001 00000002"),
        item(9, "00000001 00004e20"),
      ),
      hncp(
        item(
          5,
          A,
          "00000002 000003e9",
          ID,
          item(32, "0000 1234", text("agent")),
          item(10, "01000000", zeros(32), text("cn")),
        ),
      ),
      hncp(
        item(
          33,
          item(
            34,
            "00000e10 00000708 20 20010db8 000000",
            item(43, "00"),
            item(43, "20 20010db8"),
            item(43, "81", text("home")),
          ),
        ),
      ),
      hncp(item(37, tlv(6, A, B), tlv(42, A), tlv(119, "04", text("home"), "00"), tlv(1, MASK))),
      hncp(item(38, u16(23, 16), A6, u16(24, 6), "04", text("home"), "00", u16(31, 16), B6, u16(1, 0))),
      hncp(item(35, "00000001 02 78", zeros(10), "ffff c00002"), item(36, "00000001", A6), item(42, zeros(32))),
      hncp(
        item(39, A6, "07 04", text("home"), "00"),
        item(40, "04", text("home"), "00"),
        item(41, A6, "02", text("r1")),
        item(800, "01"),
      ),
    ],
  },
  ahcp: {
    packets: [
      ahcp(0, "00", "01", tlv(2, "6ad00000"), tlv(3, "00000e10"), tlv(4, A6), tlv(5, A)),
      ahcp(1, tlv(6, A6, "40"), tlv(7, A, "18"), tlv(8, A6, B6), tlv(9, A, B)),
      ahcp(3, tlv(12, A6), tlv(13, A6), tlv(14, A6, "30"), tlv(15, A, "10"), tlv(99, "01")),
    ],
  },
  lisp: {
    packets: [
      overUdp(4342, "38 00 01 01", ID, "0001 0004 abcdef01", record(1, A)),
      overUdp(4342, "48 00 00 01", ID, "0002 0000", record(2, A6), A6, ID),
      overUdp(4342, "10 00 00 01", ID, zeros(4)),
    ],
  },
  rpki_rtr: {
    packets: [
      overTcp(
        323,
        rtr(0, 7, u32(1)),
        rtr(1, 7, u32(1)),
        rtr(2, 0),
        rtr(3, 7),
        rtr(7, 7, u32(2)),
        rtr(8, 0),
        rtr(9, 0, "0102"),
      ),
      overTcp(323, rtr(4, 0, "01 18 20 00", A, u32(65000)), rtr(6, 0, "00 20 30 00", A6, u32(65538))),
      overTcp(323, rtr(10, 2, u32(8), rtr(2, 0), u32(7), text("no data"))),
    ],
  },
} satisfies Recipes;
