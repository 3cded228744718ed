import { address, bytes, byteTlv as tlv, counted, type Part, size, text, u16, u8, zeros } from "./_bytes.ts";
import { ethernet, ieee8023 } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const SYSTEM = "192001680001",
  PEER = "192001680002",
  NSAP = ["0a 490001", SYSTEM, "00"],
  PEER_NSAP = ["0a 490002", PEER, "00"];
const V4 = address("192.0.2.1"), V6 = address("2001:db8::1"), GIGABIT = "4cee6b28";

const osi = (...pdu: Part[]) => ieee8023("fefe03", pdu);
const isis = (type: number, header: (length: Part) => Part, ...tlvs: Part[]) => {
  const headerLength = 8 + size(header("0000"));
  return osi("83", u8(headerLength, 1, 0, type, 1, 0, 0), header(u16(headerLength + size(tlvs))), tlvs);
};
const hello = (...tlvs: Part[]) => isis(17, (length) => ["03", SYSTEM, "001e", length, "01"], tlvs);
const lsp = (...tlvs: Part[]) => isis(20, (length) => [length, "04b0", SYSTEM, "0000 00000007 1234 0b"], tlvs);
const neighbor = (...subTlvs: Part[]) => lsp(tlv(22, PEER, "00 00000a", counted(subTlvs)));
const esis = (type: number, ...body: Part[]) => osi("82", u8(9 + size(body), 1, 0, type), "001e 1234", body);
const clnp = (flags: number, rest: Part, payload: Part = "") => {
  const headerLength = 9 + size(PEER_NSAP, NSAP, rest);
  return bytes(
    "81",
    u8(headerLength, 1, 61, flags),
    u16(headerLength + size(payload), 0),
    PEER_NSAP,
    NSAP,
    rest,
    payload,
  );
};

export default {
  isis: {
    packets: [
      isis(15, (length) => ["01", SYSTEM, "001e", length, "40", PEER, "01"], tlv(6, PEER), tlv(8, zeros(3))),
      isis(
        24,
        (length) => [length, SYSTEM, "00", zeros(8), "ff".repeat(8)],
        tlv(9, "04b0", PEER, "0001 00000002 abcd"),
      ),
      isis(27, (length) => [length, SYSTEM, "00"], tlv(12, "0000"), tlv(12, "1234"), tlv(7, "0001 0002 0003")),
      hello(tlv(1, "03 490001"), tlv(129, "cc8e"), tlv(132, V4), tlv(232, V6), tlv(229, "0000 8002")),
      hello(tlv(240, "01 00000005", PEER, "00000006"), tlv(240, "00 00000005"), tlv(211, "03 001e", PEER)),
      hello(
        tlv(10, "01", text("secret")),
        tlv(10, "36", zeros(16)),
        tlv(10, "03 0001", "abcdef01"),
        tlv(10, "ff 0102"),
      ),
      hello(tlv(143, "0002", tlv(6, "0080c201 064c"))),
      hello(tlv(143, "0002", tlv(5, "15", "01234567".repeat(8)))),
      hello(tlv(143, "0002", tlv(4, ...[1, 2].map((level) => ["00", text("region", 32), u16(level), zeros(16)])))),
      lsp(tlv(2, "00 0a 01 42 83", PEER, "00"), tlv(3, "0a 80 80 80", PEER), tlv(4, PEER), tlv(14, "05d4")),
      lsp(tlv(5, "0a 01 02 03 06 490001"), tlv(13, "02", SYSTEM, PEER), tlv(137, text("r1")), tlv(134, V4)),
      lsp(tlv(128, "8a 01 42 03", V4, "ffffff00"), tlv(130, "4a808080", V4, "ff00ff00"), tlv(131, "01 fde8")),
      lsp(
        tlv(135, "0000000a d8 c00002", counted(tlv(1, "00000007"), tlv(2, "0000000100000002"), tlv(117, "00000003"))),
      ),
      lsp(tlv(135, "0000000a 48 0a", counted(tlv(3, "4000 00000028"), tlv(3, "0c01 003e80"), tlv(9, "01")))),
      lsp(tlv(236, "0000000a c0 20 20010db8"), tlv(237, "0002 0000000a 20 10 2001", counted(tlv(1, "00000007")))),
      lsp(tlv(235, "0003 0000000a 08 0a"), tlv(222, "0002", PEER, "00 00000a 00"), tlv(24, PEER, "00 00")),
      lsp(tlv(138, PEER, "00 01", V4, V4, "00000009"), tlv(138, PEER, "00 00", V4, V4), tlv(250, "00000c 0102")),
      lsp(tlv(242, V4, "03", tlv(2, "c0 0003e8", tlv(1, "003e80")), tlv(19, "00")), tlv(99, "0102")),
      lsp(tlv(144, "8002", tlv(3, "020000000001 0064 c0000101 80000102"))),
      lsp(tlv(144, "0002", tlv(1, "8000020000000001 00000005 1000 001008ae 01", "c0 0080c201 064065"))),
      neighbor(tlv(3, "00000001"), tlv(4, "00000001 00000002"), tlv(6, V4), tlv(8, V4), tlv(9, GIGABIT)),
      neighbor(tlv(11, GIGABIT.repeat(8)), tlv(18, "000014"), tlv(19, "0003"), tlv(20, "0201"), tlv(99, "01")),
      neighbor(tlv(21, "01 02 0000", GIGABIT.repeat(8), GIGABIT, "05dc"), tlv(22, "01", GIGABIT, GIGABIT)),
      neighbor(tlv(21, "64 05 0000", GIGABIT.repeat(8), GIGABIT, "01"), tlv(29, "004e20 02 0003")),
      neighbor(tlv(32, "30 01", PEER, "000012"), tlv(32, "80 01", PEER, "00000012"), tlv(31, "30 01 000012")),
    ],
  },
  esis: {
    packets: [
      esis(2, "02", NSAP, PEER_NSAP, tlv(0xc6, "003c")),
      esis(4, NSAP, tlv(0xcd, "01"), tlv(0x81, "cc81")),
      esis(6, NSAP, "06 020000000003", PEER_NSAP),
      esis(6, NSAP, "04 01020304 00"),
      esis(9, "0102"),
    ],
  },
  clnp: {
    packets: [
      osi(clnp(0x1c, "", text("data"))),
      osi(clnp(0xbc, "0001 0008 0040", text("data"))),
      osi(clnp(0x1e, [tlv(0xcd, "07"), tlv(0xc3, "d5"), tlv(0xcc, "0000"), tlv(0xc5, "4001")], text("ping"))),
      osi(clnp(0x1c, [tlv(0xc8, "01 03", NSAP), tlv(0xcb, "00 10", NSAP)])),
      osi(clnp(0x01, tlv(0xc1, "8104"), clnp(0x1c, "", text("data")))),
      osi("00 0102"),
      osi("99 0102"),
      ethernet(0xfefe, "00", clnp(0x1f, "")),
    ],
  },
} satisfies Recipes;
