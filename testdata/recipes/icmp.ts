import { address, padded, type Part, u16, u32, u8, zeros } from "./_bytes.ts";
import { ipv4, overIpv4, udp, withChecksum } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const QUOTE = ipv4(17, udp(1024, 33434, "6869")), ROUTER = address("192.0.2.254");
const icmp = (type: number, code: number, ...body: Part[]): Part =>
  overIpv4(1, withChecksum(2, [u8(type, code), u16(0), body]));
const extension = (...objects: Part[]): Part => [padded(128, QUOTE), withChecksum(2, ["20000000", objects])];

export default {
  icmp: {
    flags: ["-x"],
    packets: [
      ...[0, 8, 10, 13, 15, 17, 99].map((type) => icmp(type, 0, u16(1, 2))),
      overIpv4(1, "0800 1234 0001 0002"),
      ...[0, 2, 3, 4, 13, 99].map((code) => icmp(3, code, u32(1400), QUOTE)),
      icmp(4, 0, u32(0), QUOTE),
      icmp(5, 1, ROUTER, QUOTE),
      icmp(9, 0, "0102 0708", ROUTER, u32(5)),
      icmp(11, 0, u32(0), extension("0008 0101 03e81140")),
      icmp(11, 1, "00200000", extension("000c 0209", u32(3, 1500))),
      icmp(12, 0, "14000000", QUOTE),
      icmp(14, 0, u16(1, 2), u32(1000, 3723004, 86399999)),
      icmp(18, 0, u16(1, 2), "ffffff00"),
      icmp(3, 1, u32(0), ipv4(17, udp(1, 2, zeros(101)))),
      icmp(11, 0, u32(0), extension(zeros(8))),
      cut(54, icmp(11, 0, u32(0), QUOTE)),
    ],
  },
} satisfies Recipes;
