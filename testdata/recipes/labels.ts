import { address, padded, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { overTcp, overUdp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const A = address("198.51.100.1"), B = address("198.51.100.2");
const A6 = address("2001:db8::a"), B6 = address("2001:db8::b");
/** 12.5 million as a float: 100 Mbit/s in bytes. */
const RATE = "4b3ebc20";
const tlv = (type: number, ...value: Part[]) => [u16(type, size(value)), value];

const ldpPdu = (...messages: Part[]) => tlv(1, A, u16(0), messages);
const ldpMessage = (type: number, ...parameters: Part[]) => tlv(type, u32(9), parameters);
const mapping = (...parameters: Part[]) => overTcp(646, ldpPdu(ldpMessage(0x400, parameters)));
const pseudowire = (...parameters: Part[]) => tlv(0x100, "80 8005", u8(4 + size(parameters)), u32(1, 2), parameters);

const ping = (type: number, code: number, ...body: Part[]) =>
  overUdp(3503, u16(1, 0), u8(type, 2, code, 1), u32(7, 8, 0xe0000000, 0x80000000, 0, 0), body);
const aligned = (type: number, ...value: Part[]) => padded(4, tlv(type, value));
const fec = (type: number, ...value: Part[]) => ping(1, 0, aligned(1, aligned(type, value)));
const downstream = (type: number, ...addresses: Part[]) =>
  ping(2, 8, aligned(2, u16(1500), u8(type, 0), addresses, u32(0, 0x10100)));

const lmpMessage = (type: number, ...objects: Part[]) => [u8(0x10, 0, 3, type), u16(8 + size(objects), 0), objects];
const lmpObject = (kind: number, type: number, ...value: Part[]) => [u8(type, kind), u16(4 + size(value)), value];
const lmp = (type: number, ...objects: Part[]) => overUdp(701, lmpMessage(type, objects));

export default {
  ldp: {
    packets: [
      overUdp(
        646,
        ldpPdu(
          ldpMessage(
            0x100,
            tlv(0x400, u16(15, 0xc000)),
            tlv(0x401, A),
            tlv(0x402, u32(3)),
            tlv(0x403, A6),
            tlv(0x8701, u32(0x60000000)),
          ),
        ),
      ),
      overTcp(
        646,
        ldpPdu(
          ldpMessage(0x200, tlv(0x500, u16(1, 30, 0xc005, 4096), B, u16(0)), tlv(0xc503, u16(1, 0), u32(5, 6))),
          ldpMessage(0x201),
        ),
        ldpPdu(ldpMessage(0x201)),
      ),
      overTcp(646, ldpPdu(ldpMessage(0x300, tlv(0x101, u16(1), A, B), tlv(0x101, u16(2), A6), tlv(0x101, u16(3), A)))),
      overTcp(646, ldpPdu(ldpMessage(1, tlv(0x300, u32(0xc000000a, 5), u16(0x400)), tlv(0x300, u32(1, 0), u16(0))))),
      overTcp(
        646,
        ldpPdu([0x301, 0x401, 0x402, 0x403, 0x404, 0x500, 0xbe00].map((type) => ldpMessage(type, tlv(0x200, u32(16))))),
      ),
      mapping(
        tlv(0x100, "02 0001 18 c63364"),
        tlv(0x100, "02 0002 20 20010db8"),
        tlv(0x100, "01"),
        tlv(0x100, "03 0001 04", A),
      ),
      mapping(tlv(0x100, "02 0001 21", A, "00"), tlv(0x100, "02 0001 18 c6"), tlv(0x100, "02 0003 00")),
      mapping(
        pseudowire("0104 05dc", "0306", text("link"), "0c04 0706", "0204 0001"),
        tlv(0x100, "80 0004 00", u32(1)),
      ),
      mapping(tlv(0x103, "01"), tlv(0x104, A), tlv(0x600, u32(1)), tlv(0x601, u16(1500)), tlv(0x999, "01")),
      mapping(tlv(0x200, "00"), tlv(0x200, u32(1))),
      overTcp(646, tlv(2, A, zeros(12))),
      overTcp(646, tlv(1, A), zeros(12)),
      overTcp(646, ldpPdu(tlv(0x201)), zeros(8)),
      overTcp(646, ldpPdu(ldpMessage(0x201)), "0001"),
      overTcp(646, "0001 0100", A, u16(0), ldpMessage(0x201), "00"),
    ],
  },
  lsp_ping: {
    packets: [
      fec(1, A, "20"),
      fec(2, A6, "80"),
      fec(3, A, u16(0, 5), B, A, u16(0, 6)),
      fec(4, A6, u16(0, 5), B6, A6, u16(0, 6)),
      fec(6, u32(100, 1), A, "18"),
      fec(7, u32(100, 1), A6, "40"),
      fec(8, u32(100, 1), u16(1, 2, 5)),
      fec(9, B, u32(7), u16(5)),
      fec(10, A, B, u32(7), u16(5)),
      fec(12, A, "20"),
      fec(13, A6, "80"),
      fec(14, A, "20"),
      fec(1, A),
      downstream(1, A, B),
      downstream(2, A, u32(3)),
      downstream(3, A6, B6),
      downstream(4, A6, u32(3)),
      downstream(5, A, B),
      ping(2, 3, aligned(3, "0102"), aligned(5, u32(9)), aligned(15, u32(9)), aligned(99), aligned(0xfc00, u32(1))),
      ping(2, 3, aligned(5, "00"), aligned(15, "00"), aligned(2, "00"), aligned(2, u32(0x100)), aligned(1, "00")),
      overUdp(3503, u16(2), zeros(30)),
    ],
  },
  lmp: {
    flags: ["-T lmp -v"],
    packets: [
      lmp(
        1,
        lmpObject(1, 1, u32(1)),
        lmpObject(2, 2, A),
        lmpObject(5, 1, u32(2)),
        lmpObject(5, 2, u32(2)),
        lmpObject(6, 0x81, u16(150, 500)),
      ),
      lmp(4, lmpObject(7, 1, u32(1, 2)), lmpObject(3, 1, A), lmpObject(3, 4, A6), lmpObject(4, 6, u32(5))),
      lmp(
        5,
        lmpObject(8, 1, u16(3, 100), u32(4), u8(2, 0), u16(0x8000), RATE, u32(1550)),
        lmpObject(9, 1, u16(100, 1)),
        lmpObject(10, 1, u32(6)),
      ),
      lmp(14, lmpObject(11, 1, u32(3 << 24), A, B), lmpObject(11, 2, u32(0), A6, B6), lmpObject(11, 3, u32(0, 1, 2))),
      lmp(
        14,
        lmpObject(12, 1, u32(7 << 24), A, B, "010c 6402", RATE, RATE, "0208 0000", u32(1550), "0304 0000"),
        lmpObject(12, 3, u32(0, 1, 2)),
        lmpObject(12, 2, u32(0), A6, B6),
      ),
      lmp(
        17,
        lmpObject(13, 1, A, u32(0xc0000001), B, u32(3)),
        lmpObject(13, 3, u32(1, 2)),
        lmpObject(14, 1, A, B),
        lmpObject(14, 2, A6),
      ),
      lmp(
        7,
        lmpObject(20, 1, u32(0x3f)),
        lmpObject(20, 2, u32(0x7f)),
        lmpObject(20, 3, u32(0)),
        lmpObject(99, 1, u32(0)),
      ),
      lmp(
        50,
        lmpObject(51, 1, u8(3, 1, 0, 0)),
        lmpObject(51, 2, u8(5, 6, 3, 3), u16(1, 2, 3, 4), A),
        lmpObject(51, 3, u32(7, 7)),
        lmpObject(51, 4, u32(7)),
      ),
      lmp(
        1,
        lmpObject(1, 1, u32(1, 2)),
        lmpObject(1, 3, u32(1)),
        lmpObject(12, 1, u32(0), A, B, "0100 0000"),
        lmpObject(51, 2),
      ),
      lmp(1, "0101 0002"),
      lmp(1, "0101 0005 00"),
      overUdp(701, "20000001 00080000"),
    ],
  },
} satisfies Recipes;
