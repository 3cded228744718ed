import { LinkType } from "../../src/packet/link_types.ts";
import { bytes, padded, type Part, size, text, u16, u32, u32le, u8, zeros } from "./_bytes.ts";
import { ethernet, ipv4, MAC_A, tcp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";
import { FRAME, IP, IP6, ramp, SNAP_IP, upTo } from "./_payloads.ts";

const control = (protocol: string, code: number, ...body: Part[]) =>
  bytes("ff03", protocol, u8(code, 1), u16(4 + size(body)), body);
const option = (type: number, value: Part = "") => bytes(u8(type, 2 + size(value)), value);
const discovery = (code: number, ...tags: Part[]) => ethernet(0x8863, u8(0x11, code), u16(0, size(tags)), tags);
const tag = (type: number, value: Part = "") => bytes(u16(type, size(value)), value);
const slip = (direction: number, header: Part) =>
  bytes(u8(direction), padded(15, header), ipv4(6, tcp(1, 2, text("abc"))));
const oam = (type: number) => ["00000003 00 00000030", u8(type), ramp(45), "0000"];
const juniper = (flags: number, ...rest: Part[]) => bytes("4d4743", u8(flags), rest);
const bundles = [
  ["0021", "0021", IP],
  ["ff03", "0021", IP],
  ["0300", "03cc", IP],
  ["54070000", "0021", IP],
  ["47000000 0000 0128", IP],
  ["47000000 0c00 0128", "0021", IP],
  ["47000000 0010 0128", IP6],
  ["e1000100"],
].flatMap((packet) => [juniper(0, packet), juniper(1, packet)]);

export default {
  ppp: {
    linkType: LinkType.PPP,
    flags: ["-x"],
    packets: [
      ["ff030021", IP],
      ["21", IP],
      ["0103 0057", IP6],
      ["7eff7d23 7d2021", IP],
      "ff03 1234 abcd",
      "ff03 003d c001 ab",
      "ff03 00fd abcd",
      control(
        "c021",
        1,
        option(0, "00000c01"),
        option(1, "05dc"),
        option(2, ramp(4)),
        option(3, "c22305"),
        option(4, "c025"),
      ),
      control(
        "c021",
        2,
        option(3, "c023"),
        option(5, ramp(4)),
        option(7),
        option(13, "06"),
        option(17, "05dc"),
        option(9, "01"),
      ),
      control(
        "c021",
        3,
        option(19, "02c0000201"),
        option(19, ["03", MAC_A]),
        option(19, "01ab"),
        option(99, "ab"),
        option(1),
      ),
      ...[0, 5, 7, 8, 9, 12, 13, 14].map((code) => control("c021", code, "8021 0001", text("abcd"))),
      control(
        "8021",
        1,
        option(1, ramp(8)),
        option(2, "002d0f01"),
        option(3, ramp(4)),
        option(129, ramp(4)),
        option(9, "ab"),
      ),
      control("8057", 1, option(1, ramp(8))),
      control("80fd", 1, option(21, "2f"), option(24, "e102"), option(26, "7800"), option(18, ramp(4))),
      control("c02b", 1, option(1, ramp(4))),
      control("8281", 1),
      control("c223", 1, "02aabb", text("name")),
      control("c223", 3, text("welcome")),
      control("c023", 1, "02", text("me"), "02", text("pw")),
      control("c023", 2, "02", text("ok")),
    ],
  },
  ppp_serial: { linkType: LinkType.PPP_SERIAL, packets: [["ff030021", IP], ["0f000800", IP], "12345678"] },
  pppoe: {
    packets: [
      discovery(0x09, tag(0x0101), tag(0x0103, "00ab"), tag(0x0120, "05dc")),
      discovery(0x07, tag(0x0102, text("concentrator\n")), tag(0x0999, "01"), tag(0)),
      ethernet(0x8864, "1100 0011 0020 0021", IP),
      ethernet(0x8864, "2200 0011 0040 0021", IP),
      ethernet(0x880b, "0021", IP),
      ethernet(0x8864, "1100 0001 000a", "c021 0101 0008 1704 064e"),
      ...[0, 2, 20].map((padding) =>
        ethernet(0x8864, "1100 0001 000c", "c021 0802 000a 8057 0101 0004", zeros(padding))
      ),
      ethernet(0x8863, "1109 0000 0058", "0103 00ff", zeros(84)),
      ...[1478, 1479].map((length) => ethernet(0x8863, "1109 0000", u16(length), zeros(4))),
    ],
  },
  cisco_hdlc: {
    linkType: LinkType.C_HDLC,
    packets: [
      ["0f000800", IP],
      ["0f0086dd", IP6],
      "00001234 abcd",
      ...upTo(4).map((code) => ["8f008035", u32(code), ramp(14)]),
      ["8f008035 00000002", ramp(20)],
    ],
  },
  slip: {
    linkType: LinkType.SLIP,
    packets: [
      slip(0, "40"),
      slip(1, ["70", ramp(14)]),
      slip(1, "8b 0000"),
      slip(1, "cf 09 0000"),
      slip(0, "ae 0000 00ffff 05 000100 01"),
      slip(0, "81 0000 07"),
      slip(2, "30"),
    ],
  },
  frame_relay: {
    linkType: LinkType.FRELAY,
    packets: [
      ["1a4f 03cc", IP],
      ["184001 03008e", IP6],
      ["18400005 0800", IP],
      ["1841 030080 000000 0800", IP],
      "1841 0380 123456 0001 abcd",
      "1841 03cf c021 01010004",
      "1841 03b1 c202 abcd",
      "1841 1234 abcd",
      "1941 03cc",
      "0001 0308 0075 95 010101 03020102",
      "0001 0308 007d 510100 53020102 570306a082 570306a088",
      "0001 0308 02800505 a1 9e 040188",
    ],
  },
  multilink_frame_relay: {
    linkType: LinkType.MFR,
    packets: ["e10001 01046162 0205636400 030601020304 070301", ["c105 1841 03cc", IP], "4105 abcd"],
  },
  atm_llc: {
    linkType: LinkType.ATM_RFC1483,
    packets: [SNAP_IP, [ramp(20), SNAP_IP], ["aaaa03 0080c2 0007 0000", FRAME], [
      "aaaa03 0080c2 0009 0000 1040",
      MAC_A,
      MAC_A,
      SNAP_IP,
    ], ["aaaa03 0080c2 000a 000000 50", MAC_A, MAC_A, SNAP_IP]],
  },
  classical_ip: { linkType: LinkType.ATM_CLIP, packets: [SNAP_IP, IP] },
  sun_atm: {
    linkType: LinkType.SUNATM,
    packets: [
      ["82010020", SNAP_IP],
      ["01010020 0007", FRAME],
      "01010020 ff00 0101 0102",
      "00000005 0903800102 05",
      "00000005 0000000000 05",
      "00000001 ab",
      ...[0x10, 0x18, 0x21, 0x81, 0xf0].map(oam),
      ["00000004", zeros(53)],
    ],
  },
  juniper_ether: {
    linkType: LinkType.JUNIPER_ETHER,
    packets: [
      juniper(0, FRAME),
      juniper(0x03, u32le(2), IP),
      juniper(0x80, "000c 030101 04024500 06010e 0000", FRAME),
      "12345600",
    ],
  },
  juniper_atm1: {
    linkType: LinkType.JUNIPER_ATM1,
    packets: [juniper(0, zeros(4), SNAP_IP), juniper(0, zeros(4), IP6), juniper(1, "80000000 00000040 18", ramp(47))],
  },
  juniper_atm2: {
    linkType: LinkType.JUNIPER_ATM2,
    packets: [
      juniper(0, zeros(8), "0021", IP),
      juniper(0, ramp(8), FRAME),
      juniper(1, zeros(7), "10 00000008 10", ramp(47)),
    ],
  },
  juniper_mlppp: { linkType: LinkType.JUNIPER_MLPPP, packets: bundles },
  juniper_mlfr: {
    linkType: LinkType.JUNIPER_MLFR,
    packets: [juniper(0, "0700 1234 abcd"), juniper(0, "54070000 1234 abcd")],
  },
  juniper_mfr: {
    linkType: LinkType.JUNIPER_MFR,
    packets: [juniper(0, "e1000100"), juniper(1, "47000000 0000 0128", IP)],
  },
  juniper_es: {
    linkType: LinkType.JUNIPER_ES,
    packets: [juniper(0, "01024003", ramp(12), IP), juniper(0, "01024009", IP)],
  },
  juniper_ggsn: {
    linkType: LinkType.JUNIPER_GGSN,
    packets: [juniper(0, "00000200 00050000", IP), juniper(0, ramp(8), IP)],
  },
  juniper_monitor: { linkType: LinkType.JUNIPER_MONITOR, packets: [juniper(0, ramp(8), IP)] },
  juniper_services: { linkType: LinkType.JUNIPER_SERVICES, packets: [juniper(0, ramp(8), IP)] },
  juniper_pppoe_atm: {
    linkType: LinkType.JUNIPER_PPPOE_ATM,
    packets: [juniper(0, "8864 1100 0001 0020 0021", IP), juniper(0, "1234abcd")],
  },
} satisfies Recipes;
