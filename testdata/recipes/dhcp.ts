import { address, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { MAC_A, overUdp, overUdp6 } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const HOST = address("192.0.2.9"), HOST6 = address("2001:db8::9"), NAME = "04686f7374 076578616d706c65 00";
const option = (code: number, ...value: Part[]): Part => [u8(code, size(value)), value];
const option6 = (code: number, ...value: Part[]): Part => [u16(code, size(value)), value];
const bootp = (operation: number, ...vendor: Part[]): Part =>
  overUdp(
    67,
    u8(operation, 1, 6, 1),
    u32(7),
    u16(3, 0x8000),
    u32(0),
    HOST,
    u32(0),
    HOST,
    MAC_A,
    zeros(10),
    text("server", 64),
    text("boot", 128),
    vendor,
  );
const TIMES = u32(3900000000, 1 << 31, 3900000001, 5, 3900000002, 1 << 30, 3900000000, 7);

export default {
  dhcp: {
    packets: [
      bootp(1, "63825363 0000", [
        [option(53, "01"), option(55, u8(1, 3, 6, 15, 200)), option(61, "01", MAC_A), option(12, text("host\x1b"))],
        [option(81, "050102", text("host")), option(77, "026162 0163"), option(57, u16(1500)), option(200, "010203")],
        option(82, option(1, text("port 1")), option(9, "abcd")),
      ], "ff00"),
      bootp(2, "63825363", [
        [option(53, "05"), option(3, HOST, HOST), option(51, u32(3600)), option(2, u32(-60)), option(19, "01")],
        [option(33, HOST, HOST), option(121, "00", HOST, "18c63364", HOST), option(46, "08"), option(52, "0300")],
      ], "ff"),
      bootp(2, text("CMU", 4), u32(1), Array(8).fill(HOST)),
      bootp(9, u32(5)),
      bootp(2, "63825363", option(91, "8a8cd496"), "ff"),
      bootp(2, "434d5500 5f000000", HOST, HOST, zeros(48)),
    ],
  },
  dhcpv6: {
    packets: [
      overUdp6(547, "01 000007", [
        [option6(1, "0001 0001 00000005", MAC_A), option6(6, u16(23, 24, 999)), option6(8, u16(5)), option6(14)],
        [
          option6(4, u32(1)),
          option6(112, text("https://example/")),
          option6(11, "020100", zeros(8), "abcd", zeros(20)),
        ],
      ]),
      overUdp6(546, "07 000007", [
        [option6(2, "0002", zeros(8)), option6(3, u32(1, 2, 3), option6(5, HOST6, u32(4, 5), option6(13, u16(0))))],
        [option6(25, u32(1, 2, 3), option6(26, u32(4, 5), "30", HOST6)), option6(23, HOST6), option6(24, NAME, NAME)],
        [option6(56, option6(1, HOST6), option6(3, NAME)), option6(64, NAME), option6(7, "ff"), option6(32, "00")],
      ]),
      overUdp6(
        547,
        "0c01",
        HOST6,
        HOST6,
        option6(18, "abcd"),
        option6(37, u32(9), "abcd"),
        option6(9, "0a000007", option6(19, "05")),
      ),
      overUdp6(
        547,
        "0e 000007",
        option6(44, "01", HOST6, option6(1, "0003 0001", MAC_A)),
        option6(45, option6(46, u32(5))),
        option6(47, HOST6, "ab"),
      ),
      overUdp6(547, "0c00", HOST6, HOST6, option6(9, "01000001"), option6(18, "01")),
      overUdp6(547, "01000001", option6(9, "01"), option6(41, text("UTC")), option6(56)),
      overUdp6(547, "01000001", option6(24, "0161 44")),
    ],
  },
  ntp: {
    packets: [
      overUdp(123, "e3 00 fa ec", zeros(36), u32(3900000000, 1)),
      overUdp(123, "24 01 06 ec", u32(0x18000, 77), text("GPS", 4), TIMES, u32(1), zeros(16)),
      overUdp(123, "65 02 20 00", u32(0, 0), HOST, TIMES, zeros(28)),
      overUdp(123, "16 82", u16(1, 2, 3, 0, 2), "6869"),
      overUdp(123, "17 00 03 2a"),
      overUdp(123, "23 00"),
      overUdp(123, "23", zeros(23), u32(1, 0, 0xe0000000, 0, 0xe0000001, 0)),
    ],
  },
} satisfies Recipes;
