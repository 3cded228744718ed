import { address, bytes, text } from "./_bytes.ts";
import { ethernet, ipv4, ipv6, overIpv4, overIpv6, udp } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const DATAGRAM = udp(1, 2, text("hi")), UNCHECKED = "0001 0002 000a 0001 6869";
/** Its checksum is for the destination in the header, and so is wrong under a source route. */
const CHECKED = ipv4(17, DATAGRAM).subarray(20);
const HOP = address("2001:db8::99");

const IPV4_OPTIONS = [
  "01010100",
  "070b08 01020304 05060708",
  "070705 01020304",
  "830704 01020304",
  "440c0500 00000001 00000002",
  "440c0d11 01020304 00000002",
  "440c0502 01020304 00000002",
  "94040000",
  "94040001",
  "9904aabb",
  "9908aabb",
];

export default {
  ipv4: {
    flags: ["-vK", "-A"],
    packets: [
      overIpv4(17, DATAGRAM, { tos: 0xb9, df: true }),
      overIpv4(17, DATAGRAM, { ttl: 0, mf: true }),
      overIpv4(17, DATAGRAM, { offset: 40 }),
      overIpv4(17, DATAGRAM, { length: 100 }),
      overIpv4(17, DATAGRAM, { length: 10 }),
      overIpv4(17, DATAGRAM).fill(1, 24, 26),
      overIpv4(200, "abcd"),
      overIpv4(58, "abcd"),
      overIpv4(4, ipv4(17, DATAGRAM)),
      overIpv4(41, ipv6(17, DATAGRAM)),
      ethernet(0x0800, ipv6(17, DATAGRAM)),
      ...IPV4_OPTIONS.map((options) => overIpv4(17, CHECKED, { options })),
      cut(36, overIpv4(17, DATAGRAM, { options: IPV4_OPTIONS[1] })),
      overIpv4(77, "0102"),
      overIpv4(17, udp(1, 2, text("a\rb"))),
    ],
  },
  ipv6: {
    packets: [
      overIpv6(17, DATAGRAM),
      overIpv6(17, DATAGRAM, { src: "fe80::1:0:0:1", dst: "::ffff:c000:201" }).fill(0x61, 14, 18),
      overIpv6(17, DATAGRAM, { src: "::", dst: "1:0:1:0:1:0:1:0", length: 100 }),
      overIpv6(59, ""),
      overIpv6(1, "abcd"),
      overIpv6(143, overIpv4(17, DATAGRAM)),
      overIpv6(0, ["1100 00 05020000 00", UNCHECKED]),
      overIpv6(0, ["1100 c20400010000", UNCHECKED], { length: 0 }),
      overIpv6(0, ["1100 c20400000010", UNCHECKED], { length: 0 }),
      overIpv6(60, ["1102 c910", HOP, "63020000", UNCHECKED]),
      overIpv6(60, ["0000 010400000000 1100 010400000000", UNCHECKED]),
      overIpv6(44, ["1100 0001 00000007", UNCHECKED]),
      overIpv6(44, ["1100 0009 00000007", UNCHECKED]),
      overIpv6(43, ["1102 0001 00000000", HOP, UNCHECKED]),
      overIpv6(43, ["1104 0401 01 05 0007", HOP, address("2001:db8::2"), UNCHECKED]),
      overIpv6(43, ["1100 0301 00000000", UNCHECKED]),
      overIpv6(60, ["1102 c914", HOP, "00 0101 00", DATAGRAM]),
      overIpv6(60, ["1100 010400000000", DATAGRAM], { length: 0 }),
    ],
  },
  udp: {
    packets: [
      overIpv4(17, DATAGRAM),
      overIpv4(17, DATAGRAM).fill(0, 40, 42),
      ...[UNCHECKED, "0001 0002 0028 0001 6869", "0001 0002 0004 0001", "0001 0002"].map((datagram) =>
        overIpv4(17, bytes(datagram))
      ),
    ],
  },
} satisfies Recipes;
