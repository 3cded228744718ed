import { address, type Part, size, u16, u32, u8, zeros } from "./_bytes.ts";
import { ipv4, ipv6, overIpv4, overIpv6, overTcp, overUdp, udp, withChecksum } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const GROUP = address("239.1.2.3"), SOURCE = address("198.51.100.7"), RP = address("203.0.113.1");
const HOST_MASK = "ffffffff";
const DATA = ipv4(17, udp(1, 2, "00"), { dst: "239.1.2.3" });

const pim1 = (type: number, ...body: Part[]) => overIpv4(2, withChecksum(2, [u8(0x14, type), "0000 10000000", body]));
const joinPrune1 = (groups: number, ...sources: Part[]) => [
  RP,
  u16(0, 210),
  u8(0, 4, 4, groups),
  Array(groups).fill([GROUP, "ffffff00", u16(1, sources.length - 1), sources]),
];

const pim2 = (type: number, ...body: Part[]) => overIpv4(103, withChecksum(2, [u8(0x20 | type), "000000", body]));
const option = (type: number, ...value: Part[]) => [u16(type, size(value)), value];
const unicast = ["0100", RP], unicast6 = ["0200", address("2001:db8::9")];
const group = (flags = 0, bits = 32) => [u8(1, 0, flags, bits), GROUP];
const source = (flags: number, bits = 32) => [u8(1, 0, flags, bits), SOURCE];
const joinPrune = (
  holdTime: number,
) => [unicast, u16(1, holdTime), group(), u16(2, 1), source(7), source(0x84, 24), source(0)];

const dvmrp = (type: number, ...body: Part[]) => overIpv4(2, withChecksum(2, [u8(0x13, type), "0000 000e ff03", body]));
const msdp = (type: number, ...body: Part[]) => [u8(type), u16(3 + size(body)), body];
const active = [u8(2), RP, u32(32), GROUP, SOURCE, u32(24), GROUP, SOURCE];

export default {
  pim1: {
    packets: [
      ...[0x00, 0x10, 0x20, 0x30].map((mode) => pim1(0, u8(mode, 0), u16(105))),
      pim1(0),
      pim1(1, DATA),
      pim1(2, GROUP, SOURCE),
      pim1(3, joinPrune1(1, [u8(0, 0xe0), SOURCE], [u8(1, 0x18), SOURCE], [u8(2, 0x60), SOURCE])),
      pim1(3, RP, zeros(20), RP, zeros(2)),
      pim1(4, GROUP, "ffffff00", RP, u16(0, 90)),
      pim1(5, GROUP, HOST_MASK, SOURCE, u32(0x80000005, 20)),
      pim1(5, GROUP, "ffffff00", SOURCE, u32(5, 20)),
      pim1(6, joinPrune1(2, [u8(0, 0x20), SOURCE])),
      pim1(7, joinPrune1(0)),
      pim1(8, zeros(4)),
      pim1(9),
      overIpv4(2, "1402 0000 20000000 ef010203 c6336407"),
      overIpv4(
        2,
        withChecksum(2, "1403 0000 10000000 cb007101 000000d2 00000001 ef010203 ffffff00 0001 0000 0020 c6336407"),
      ),
    ],
  },
  pim2: {
    packets: [
      pim2(
        0,
        option(1, u16(105)),
        option(2, u16(0x81f4, 2500)),
        option(18),
        option(18, u32(4)),
        option(19, u32(1)),
        option(20, u32(0xabcd)),
      ),
      pim2(
        0,
        option(21, u8(1, 60, 0, 0)),
        option(21, u8(1, 0, 0, 7)),
        option(22),
        option(24, unicast, unicast6),
        option(65001, unicast),
        option(99, "0102"),
      ),
      pim2(0, option(1, "00")),
      pim2(0, option(2, "00"), option(18, "00")),
      pim2(1, u32(0), DATA),
      pim2(1, u32(0x80000000), ipv6(17, udp(1, 2, "00"))),
      pim2(1, u32(0x40000000), "00", DATA.slice(1)),
      pim2(1, u32(0), "50"),
      pim2(2, group(1, 24), unicast),
      pim2(3, joinPrune(210)),
      pim2(3, joinPrune(0xffff)),
      pim2(
        4,
        u16(0x1234),
        u8(30, 64),
        unicast,
        group(),
        u8(2, 2, 0, 0),
        unicast,
        u16(150),
        u8(1, 0),
        unicast6,
        u16(15),
        u8(2, 0),
      ),
      pim2(5, group(), unicast, u32(0x80000005, 20)),
      pim2(6, joinPrune(0)),
      pim2(7, joinPrune(0)),
      pim2(8, u8(2, 192), u16(150), unicast, group(), group(0, 8)),
      pim2(9, unicast, group(), unicast, u16(180)),
      ...[1, 2, 3, 4, 5].map((subtype) =>
        overIpv4(103, [u8(0x2a, subtype << 4, 0, 0), unicast, u32(1, 2), unicast, u32(3, 4), u16(1000)])
      ),
      pim2(11),
      pim2(2, "0300 0020", GROUP, unicast),
      overIpv4(103, [u8(0x22, 4, 0, 1), u8(0, 32), GROUP, SOURCE]),
      overIpv6(103, [u8(0x22, 0, 0, 1), u8(2, 0, 0, 128), address("ff0e::1"), unicast6]),
      overIpv4(103, "30000000"),
    ],
  },
  auto_rp: {
    packets: [
      overUdp(496, u8(0x11, 1), u16(181), u32(0), RP, u8(3, 2), u8(0, 8), GROUP, u8(0x83, 24), GROUP),
      overUdp(496, u8(0x12, 3), u16(0), u32(0), RP, u8(0, 0), RP, u8(0x41, 0), RP, u8(2, 0)),
      overUdp(496, u8(0x13, 0), u16(1), u32(0)),
    ],
  },
  dvmrp: {
    packets: [
      dvmrp(1, u32(77), SOURCE, RP),
      dvmrp(1, u32(77)),
      dvmrp(2, "ffff00 c63364 01 cb0071 82", "000000 0a a0"),
      dvmrp(3),
      dvmrp(4, RP, u8(1, 16, 2), SOURCE, GROUP),
      dvmrp(5),
      dvmrp(6, RP, u8(1, 16, 0, 2), SOURCE, GROUP, RP, u8(1, 16, 0xff, 1), SOURCE),
      dvmrp(7, SOURCE, GROUP, u32(7200)),
      dvmrp(8, SOURCE, GROUP),
      dvmrp(9, SOURCE, GROUP),
      dvmrp(10),
    ],
  },
  msdp: {
    packets: [
      overTcp(639, msdp(4), msdp(1, active), msdp(3, active)),
      overTcp(639, msdp(1, active, DATA)),
      overTcp(639, msdp(2, "00", GROUP), msdp(2, "00", GROUP, "00")),
      overTcp(639, msdp(4, "00")),
      overTcp(639, msdp(5, "0102"), msdp(6), msdp(7), msdp(9)),
      overTcp(639, msdp(9, "00")),
    ],
  },
} satisfies Recipes;
