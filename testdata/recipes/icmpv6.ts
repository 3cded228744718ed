import { address, padded, type Part, u16, u32, u8 } from "./_bytes.ts";
import { ipv6, overIpv4, overIpv6, udp, withChecksum } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const HOST = address("2001:db8::9"), GROUP = address("ff02::fb"), QUOTE = ipv6(17, udp(1024, 33434, "6869"));
const GROUP4 = address("224.0.0.251"), HOST4 = address("192.0.2.9");
const NAME = "04686f7374 076578616d706c65 00", NONCE = "0102030405060708", LINK_ADDRESS = "0101 020000000001";
const icmp = (type: number, code: number, ...body: Part[]): Part => overIpv6(58, [u8(type, code), u16(0), body]);
const igmp = (...message: Part[]): Part => overIpv4(2, withChecksum(2, message));

export default {
  icmpv6: {
    packets: [
      ...[0, 2, 4, 9].map((code) => icmp(1, code, u32(0), QUOTE)),
      ...[2, 3, 4].map((type) => icmp(type, 0, u32(1280), QUOTE)),
      ...[128, 129, 141, 144, 146, 250].map((type) => icmp(type, 0, u16(1, 2))),
      icmp(133, 0, u32(0), LINK_ADDRESS),
      icmp(134, 0, "40c8 0708", u32(0, 0), [
        ["0304 40c0 ffffffff 00000e10 00000000", HOST, "0501 0000 000005dc", "0701 0000 000003e8 0801 0000 0001 0002"],
        ["1802 3008 00000e10 20010db800010000", "1903 0000 0000003c", HOST, "1f03 0000 0000003c", NAME, "0000"],
        ["0e01 010203040506", LINK_ADDRESS],
      ]),
      icmp(135, 0, u32(0), HOST, LINK_ADDRESS),
      icmp(136, 0, "e0000000", HOST, "0201 020000000002"),
      icmp(137, 0, u32(0), HOST, HOST, "0401 000000000000"),
      icmp(130, 0, u16(1000, 0), GROUP),
      icmp(130, 0, u16(0x9000, 0), GROUP, "0a7d 0001", HOST),
      icmp(131, 0, u32(0), GROUP),
      icmp(143, 0, u16(0, 2), "01000001", GROUP, HOST, "04000000", GROUP),
      icmp(
        138,
        0,
        u32(1),
        "00c0 0064",
        u32(0),
        "0107 0030 0040 0000",
        HOST,
        "3010c080 ffffffff 00000e10 80000000",
        HOST,
      ),
      icmp(139, 0, u16(3, 0x22), NONCE, HOST),
      icmp(139, 1, u16(2, 0), NONCE, NAME),
      icmp(140, 0, u16(2, 1), NONCE, u32(60), NAME),
      icmp(140, 0, u16(3, 0x21), NONCE, u32(60), HOST),
      icmp(145, 0, u16(1, 0), HOST),
      icmp(147, 0, u16(1, 0x8000), LINK_ADDRESS),
      icmp(155, 1, "0100 0100 8801 0000", HOST, "00 0402abcd"),
      icmp(155, 2, "01c0 0003", HOST, "0502abcd"),
      icmp(155, 3, "0100 0300"),
      icmp(137, 0, u32(0), HOST, HOST, "0201 020000000002", "0408 000000000000", padded(8, QUOTE)),
      icmp(139, 0, u32(0)),
      icmp(139, 0, NONCE),
      icmp(140, 0, "0003 0000", NONCE, u32(0xffffffff), HOST),
    ],
  },
  igmp: {
    packets: [
      igmp("11000000", u32(0)),
      igmp("110a0000", GROUP4),
      igmp("11ff0000", GROUP4, "027d 0001", HOST4),
      ...["12", "16", "17", "30"].map((type) => igmp(type, "000000", GROUP4)),
      igmp("22000000 00000002", "01000001", GROUP4, HOST4, "04000000", GROUP4),
      igmp("1f200000", GROUP4, HOST4, HOST4, GROUP4, "40000007"),
      overIpv4(2, ["16001234", GROUP4]),
      overIpv4(2, "13010000"),
    ],
  },
} satisfies Recipes;
