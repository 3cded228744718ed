import { type Part, size, text, u32, u8, zeros } from "./_bytes.ts";
import { overIpv4, overUdp, replyOverUdp, udp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const control = (first: number, flags: number, ...authentication: Part[]) => [
  u8(first, flags, 3, 24 + size(authentication)),
  u32(1, 2, 1000000, 50000, 0),
  authentication,
];
const authenticated = (type: number, ...value: Part[]) =>
  overUdp(3784, control(0x20, 0xc4, u8(type, 3 + size(value), 9), value));

export default {
  bfd: {
    packets: [
      ...[0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((diagnostic) => overUdp(3784, control(0x20 | diagnostic, diagnostic << 6))),
      overUdp(4784, control(0x20, 0xfb)),
      overUdp(6784, control(0x20, 0xc0)),
      overUdp(3784, control(0, 0xff)),
      overUdp(4784, control(0, 0)),
      overUdp(3784, control(0x40, 0)),
      overUdp(3785, zeros(8)),
      ...[3784, 3785, 4784, 6784].map((port) => replyOverUdp(port, control(0x20, 0xc0))),
      authenticated(1, text("secret")),
      ...[2, 3].map((type) => authenticated(type, "00", u32(5, 1, 2, 3, 4))),
      ...[4, 5].map((type) => authenticated(type, "00", u32(5, 1, 2, 3, 4, 5))),
      ...[0, 1, 2, 4, 6].map((type) => authenticated(type, zeros(20))),
    ],
  },
  seamless_bfd: {
    beyondTcpdump: true,
    packets: [
      overUdp(7784, control(0x20, 0x42)),
      replyOverUdp(7784, control(0x20, 0xc0)),
      overIpv4(17, udp(49152, 3784, control(0x20, 0xc0))),
    ],
  },
} satisfies Recipes;
