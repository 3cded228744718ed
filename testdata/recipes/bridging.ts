import { address, type Part, size, text, u16, u24, u32, u64, u8, zeros } from "./_bytes.ts";
import { ethernet, ieee8023, ipv4, MAC_A, MAC_B, overUdp, snap, udp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const CISCO = 0x00000c, DATAGRAM = ipv4(17, udp(1, 2, text("hi")));
const counting = (count: number) => Uint8Array.from({ length: count }, (_, index) => index + 1);
const inclusive = (type: number, ...value: Part[]) => [u16(type, 4 + size(value)), value];

const CONFIGURATION = ["8001", MAC_A, u32(19), "9001", MAC_B, u16(0x8002, 0x0180, 0x1400, 0x0200, 0x0f00)];
const REGION = ["00", text("region", 32), u16(3), counting(16)];
const TREES = [u16(80), REGION, u32(200), "8000", MAC_B, "14", "7c 6005", MAC_A, u32(7), "6080 13"];
const bpdu = (...parts: Part[]) => ieee8023("424203 0000", parts);

const cdp = (...tlvs: Part[]) => snap(CISCO, 0x2000, "02b4 1234", tlvs);
const vtp = (type: number, ...body: Part[]) => snap(CISCO, 0x2003, u8(2, type, 1, 3), text("lab", 32), body);
const lldp = (...tlvs: Part[]) => ethernet(0x88cc, tlvs, "0000");
const tlv = (type: number, ...value: Part[]) => [u16(type << 9 | size(value)), value];
const by = (oui: number) => (subtype: number, ...value: Part[]) => tlv(127, u24(oui), u8(subtype), value);
const bridge = by(0x0080c2), port = by(0x00120f), media = by(0x0012bb), dcbx = by(0x001b21);
const eap = (code: number, ...body: Part[]) =>
  ethernet(0x888e, "0200", u16(4 + size(body)), u8(code, 7), u16(4 + size(body)), body);
const PARTY = ["8000", MAC_A, u16(13, 255, 22), "3d 000000"];
const cfmTlv = (type: number, ...value: Part[]) => [u8(type), u16(size(value)), value];
const continuityCheck = (flags: number, names: Part) =>
  ethernet(0x8902, u8(0x20, 1, flags, 70), u32(9), u16(5), names, zeros(64 - size(names)), "00");
const aoe = (command: number, ...body: Part[]) => ethernet(0x88a2, "1800 0001 02", u8(command), u32(3), body);
const geonet = (first: string, ...rest: Part[]) => ethernet(0x8947, first, "0000 0008 0001", counting(28), rest);

export default {
  stp: {
    packets: [
      bpdu("0000 81", CONFIGURATION),
      bpdu("0080"),
      bpdu("0202 3e", CONFIGURATION, "00"),
      bpdu("0302 78", CONFIGURATION, "00", TREES),
      bpdu("0402 34", CONFIGURATION, "00", TREES, u16(85), REGION, "9c 00 12 34 0020", zeros(8), counting(20)),
      snap(CISCO, 0x010b, "0000 0202 3c", CONFIGURATION, "00 0000 0002 0005"),
      bpdu("0500"),
    ],
  },
  cdp: {
    packets: [
      cdp(
        inclusive(1, text("switch")),
        inclusive(3, text("Gi0/1")),
        inclusive(4, u32(0x29)),
        inclusive(5, text("a\nb")),
        inclusive(6, text("box")),
      ),
      cdp(
        inclusive(
          2,
          u32(3),
          "0101cc 0004 c0000201",
          "0208aaaa0300000086dd 0010",
          address("2001:db8::1"),
          "0101 81 0002 4900",
        ),
      ),
      cdp(
        inclusive(7, "c0000200 18"),
        inclusive(8, "00"),
        inclusive(9),
        inclusive(10, u16(5)),
        inclusive(11, "01"),
        inclusive(14, "01 0064"),
        inclusive(15, "2001"),
      ),
      cdp(
        inclusive(16, u16(6300)),
        inclusive(17, u32(1500)),
        inclusive(18, "00"),
        inclusive(19, "05"),
        inclusive(20, text("s")),
        inclusive(21, "2b"),
      ),
      cdp(inclusive(22, u32(0)), inclusive(23, "00", text("rack")), inclusive(26, u32(1)), inclusive(10, "01")),
    ],
  },
  trunking: {
    packets: [
      snap(
        CISCO,
        0x2004,
        "01",
        inclusive(1, text("lab\0")),
        inclusive(2, "04"),
        inclusive(3, "a5"),
        inclusive(4, MAC_A),
      ),
      vtp(1, u32(26), address("192.0.2.1"), text("240101120000"), counting(16)),
      vtp(
        2,
        u32(26),
        "24 00 03 03 03eb 05dc 00018a8b",
        text("trn", 4),
        "0101 0001 0301 0002 0601 0001 0701 0002 0901 0007",
      ),
      vtp(3, u32(1)),
      vtp(4),
      overUdp(
        1589,
        "01010004",
        u32(9),
        "00000c01 0004 c0000201",
        "00000c02 0003",
        text("Fa1"),
        "00000c08 0006",
        MAC_A,
        "00000c07 0001 00",
      ),
      overUdp(1589, "01020301", u32(9), "00000c03 0003", text("red")),
    ],
  },
  udld: {
    packets: [
      snap(
        CISCO,
        0x0111,
        "2103 1234",
        inclusive(1, text("id")),
        inclusive(2, text("Gi0/1")),
        inclusive(3, u32(0)),
        inclusive(4, "07"),
        inclusive(5, "05"),
        inclusive(6, text("s1")),
        inclusive(7, u32(1)),
      ),
    ],
  },
  lldp: {
    packets: [
      lldp(
        tlv(1, "04", MAC_A),
        tlv(2, "05", text("eth0")),
        tlv(3, u16(120)),
        tlv(4, text("up")),
        tlv(5, text("s1")),
        tlv(6, text("box")),
        tlv(7, "0014 0004"),
      ),
      lldp(
        tlv(1, "05 01 c0000201"),
        tlv(2, "03", MAC_A),
        tlv(8, "11 02", address("2001:db8::1"), "02", u32(3), "02 2b06"),
        tlv(9, "00"),
      ),
      lldp(
        bridge(1, u16(1)),
        bridge(2, "06 0002"),
        bridge(3, "0003 03", text("red")),
        bridge(4, "02 4242"),
        bridge(7, "03", u32(9)),
        bridge(8, "05 81"),
      ),
      lldp(bridge(9, "c3", counting(20)), bridge(10, "00", counting(20))),
      lldp(
        bridge(11, "88 18"),
        bridge(12, "00 84 0cbc"),
        bridge(13, "05 0d f4 5f 3f"),
        bridge(14, "88 00 00a7 001002"),
      ),
      lldp(
        port(1, "03 6c01 001e"),
        port(2, "07 01 03"),
        port(3, "01", u32(0)),
        port(4, u16(9216)),
        by(0x00005e)(1, text("https://example.com/")),
      ),
      lldp(
        media(1, "0033 03"),
        media(2, "01 40c96e"),
        media(4, "53 0041"),
        media(5, text("v1")),
        media(11, text("tag")),
      ),
      lldp(
        media(3, "01", counting(16)),
        media(3, "02 09 02", text("DE"), "0304", text("Bonn"), "00"),
        media(3, "03", text("112")),
        media(3, "04 00"),
      ),
      lldp(
        dcbx(
          2,
          tlv(1, "0000", u32(1, 2)),
          tlv(2, "0000 c000", counting(13)),
          tlv(3, "0000 8000 0808"),
          tlv(4, "0000 8000 8906 001b21 08"),
        ),
        dcbx(1, "00"),
      ),
      ethernet(0x88cc, "fe07 001b21 05 aabbcc", "fe05 00005e 01 61", "0000"),
    ],
  },
  slow: {
    packets: [
      ethernet(0x8809, "0101 0114", PARTY, "0214", PARTY, "0310 8000", zeros(12), "0000"),
      ethernet(0x8809, "0201 0110 0016", MAC_A, u32(7), "0000 0000"),
      ethernet(0x8809, "03 0050 00 0110 01 0002 05 1d 05ee 00000c 00000001 fe05 00000c 0000"),
      ethernet(0x8809, "03 0050 01 0007 0128 0005", u64(1, 2, 3, 4), u32(5), "0000"),
      ethernet(0x8809, "03 0050 04 01"),
      ethernet(0x8809, "03 0050 02 070002"),
      ethernet(0x8809, "0a 0019a7"),
    ],
  },
  cfm: {
    packets: [
      continuityCheck(0x84, ["0403", text("dom"), "0202", text("ma")]),
      continuityCheck(0x01, ["0306", MAC_A, "0302 0001"]),
      continuityCheck(0x00, "01 0102 0064"),
      ethernet(
        0x8902,
        "2003 0004",
        u32(1),
        cfmTlv(2, "02"),
        cfmTlv(4, "01"),
        cfmTlv(3, "02"),
        cfmTlv(31, "00000c 01"),
        "00",
      ),
      ethernet(0x8902, "2005 8011", u32(1), "40", MAC_A, MAC_B, cfmTlv(1, "06 04", MAC_A, "02 2b06 04 c0000201"), "00"),
      ethernet(
        0xabcd,
        "2004 6006",
        u32(1),
        "3f 01",
        cfmTlv(1, "05 05 01 c0000201"),
        cfmTlv(1, "02 07", text("s1"), "00"),
        "00",
      ),
    ],
  },
  mpcp: {
    packets: [
      "0001 ffff 0000",
      "0002 00000001 09 00000002 0003 0004",
      "0003 00000001 02 81 0001 0002 01 0003",
      "0004 00000001 01 04",
      "0005 00000001 0002 03 0004 05",
      "0006 00000001 01 0002 0004",
      "0101 00ff 0001",
    ].map((message) => ethernet(0x8808, message)),
  },
  eap: {
    packets: [
      ethernet(0x888e, "0101 0000"),
      ethernet(0x888e, "0203 0001 02"),
      eap(1, "01"),
      eap(2, "01", text("user")),
      eap(1, "02", text("note")),
      eap(2, "03 0d15"),
      eap(1, "0d c0", u32(1000), "16"),
      eap(1, "15 21"),
      eap(1, "2b 81", u32(9)),
      eap(1, "12 0a 0000"),
      eap(1, "17 01 0000"),
      eap(3),
    ],
  },
  macsec: {
    flags: ["-x"],
    packets: [
      ethernet(0x88e5, "2d00", u32(7), MAC_A, "0001", counting(20)),
      ethernet(0x88e5, "2020", u32(7), MAC_A, "0001", "0800", DATAGRAM, zeros(16)),
      ethernet(0x88e5, "5000", u32(7), "8100 0005 0800", DATAGRAM, zeros(16)),
      ethernet(0x88e5, "8000", u32(7), zeros(18)),
    ],
  },
  aoe: {
    packets: [
      aoe(0, "41 00 02 34", counting(6), "0000 abcd"),
      aoe(1, "0010 4019 02 13 0002", text("hi")),
      aoe(2, "00 01 00 01 0001", MAC_A),
      aoe(3, "01 01", MAC_A),
      ethernet(0x88a2, "1c 01 0001 02 09", u32(3)),
    ],
  },
  cluster: {
    packets: [
      ethernet(0x9000, "0000 0200", MAC_A, "0100 0700 abcd"),
      ethernet(0x9000, "0800 0200", MAC_A, "0100 0700 abcd"),
      ethernet(0x886f, "bf01dec0 04020000 02000000 c0000250 c0000201"),
      ...["40c0", "4340", "4f40", "5b40"].map((first) => ethernet(0x88ca, first, "0028 20", counting(35))),
    ],
  },
  vehicles: {
    packets: [
      geonet("0010"),
      geonet("0150", "07d1 07d1 0000 abcd"),
      geonet("0251", zeros(32), "07d1 0000 0001"),
      geonet("0141", "abcd"),
      ethernet(0x1111, "0102 abcd"),
    ],
  },
} satisfies Recipes;
