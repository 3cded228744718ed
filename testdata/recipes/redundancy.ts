import { address, text, u16, u32, u64, u8, zeros } from "./_bytes.ts";
import { overIpv4, overIpv6, overUdp, replyOverUdp, withChecksum } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const VIRTUAL = [address("192.0.2.10"), address("192.0.2.11")];
const vrrp2 = (authentication: number) => [u8(0x21, 7, 100, 2, authentication, 1), u16(0), VIRTUAL, text("secret", 8)];
const carp = (first: number) => [u8(first, 7, 100, 7, 0, 1), u16(0), u64(0x0102030405060708n), zeros(20)];
const hsrp = (version: number, operation: number, state: number, reserved = 0) =>
  overUdp(1985, u8(version, operation, state, 3, 100, 110, 5, reserved), text("cisco", 8), VIRTUAL[0]);

export default {
  vrrp: {
    packets: [
      ...[0, 1, 2, 3].map((authentication) => overIpv4(112, withChecksum(6, vrrp2(authentication)), { ttl: 255 })),
      overIpv4(112, vrrp2(0)),
      overIpv4(112, [u8(0x31, 7, 100, 2), u16(0x1064, 1), VIRTUAL], { ttl: 255 }),
      overIpv6(112, [u8(0x31, 7, 100, 1), u16(100, 1), address("fe80::1")], { ttl: 255 }),
      overIpv6(112, vrrp2(1)),
      overIpv4(112, [u8(0x22), zeros(7)]),
      overIpv4(112, [u8(0x41), zeros(7)]),
    ],
  },
  carp: {
    flags: ["-T carp", "-T carp -v"],
    packets: [
      overIpv4(112, withChecksum(6, carp(0x21)), { ttl: 255 }),
      overIpv4(112, carp(0x21)),
      overIpv6(112, carp(0x21)),
      overIpv4(112, carp(0x22)),
      overIpv4(112, carp(0x31)),
    ],
  },
  hsrp: {
    packets: [
      ...[0, 1, 2, 3, 4, 8, 16, 17].map((state) => hsrp(0, 0, state)),
      ...[1, 2, 3].map((operation) => hsrp(0, operation, 16, 9)),
      hsrp(1, 0, 0),
      overUdp(1985, u32(0x00030000), zeros(12)),
      replyOverUdp(1985, zeros(20)),
    ],
  },
} satisfies Recipes;
