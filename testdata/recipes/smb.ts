import { address, bytes, type Part, size, text, u16, u16le, u24, u32, u32le, u64, u8, zeros } from "./_bytes.ts";
import { ethernet, ieee8023, overTcp, overUdp, replyOverTcp, replyOverUdp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const u64le = (value: bigint | number) => u64(value).reverse();
const wide = (value: string) => u16le(...Array.from(value, (character) => character.charCodeAt(0)));
const name = (value: string, type: number) => [text(value.padEnd(15)), u8(type)];
const encoded = (value: string, type: number) => [
  u8(32, ...[...bytes(name(value, type))].flatMap((byte) => [0x41 + (byte >> 4), 0x41 + (byte & 15)]), 0),
];

const REPLY = { flags: 0x80 }, UNICODE = 0xc001;
/** 2024-01-01 12:00:00 UTC. */
const NT_TIME = u64le(133485840000000000n);
const block = (words: Part, content: Part = "") => [u8(size(words) / 2), words, u16le(size(content)), content];
const smb = (command: number, blocks: Part, { flags = 0, flags2 = 0, status = 0 } = {}) => [
  text("\xffSMB"),
  u8(command),
  u32le(status),
  u8(flags),
  u16le(flags2),
  zeros(12),
  u16le(1, 2, 3, 4),
  blocks,
];
const smb2 = (command: number, body: Part, { flags = 0, status = 0, next = 0 } = {}) => [
  text("\xfeSMB"),
  u16le(64, 1),
  u32le(status),
  u16le(command, 8),
  u32le(flags, next),
  u64le(5),
  u32le(0xfeff, 9),
  u64le(0xabc),
  zeros(16),
  body,
];
const framed = (message: Part, type = 0) => [u8(type), u24(size(message)), message];
const request = (...messages: Part[]) => overTcp(445, messages.map((message) => framed(message)));
const reply = (message: Part) => replyOverTcp(445, framed(message));

const browse = (frame: Part) =>
  smb(
    0x25,
    block([u16le(0, size(frame)), zeros(18), u16le(size(frame), 86, 3, 1, 1, 2)], [
      text("\\MAILSLOT\\BROWSE\0"),
      frame,
    ]),
  );
const announcement = browse([
  u8(1, 0),
  u32le(60000),
  text("DESK", 16),
  u8(6, 1),
  u32le(3),
  u16le(0x10f, 0xaa55),
  text("Hall\0"),
]);
const datagram = (message: Part) =>
  overUdp(
    138,
    u8(0x11, 2),
    u16(7),
    address("192.0.2.1"),
    u16(138, 68 + size(message), 0),
    encoded("DESK", 0),
    encoded("HOME", 0x1d),
    message,
  );
const netbeui = (control: Part, command: number, addresses: Part, payload: Part = "") =>
  ieee8023("f0f0", control, u16le(12 + size(addresses), 0xefff), u8(command, 0), u16le(0, 1, 2), addresses, payload);
const ipx = (socket: number, payload: Part) =>
  ethernet(0x8137, u16(0xffff, 30 + size(payload), 4), zeros(10), u16(socket), zeros(10), u16(socket), payload);
const create = (path: string) => [u16le(57), zeros(42), u16le(120, 2 * path.length), zeros(8), wide(path)];

export default {
  netbios: {
    beyondTcpdump: true,
    packets: [
      overUdp(137, u16(1, 0x0110, 1, 0, 0, 0), encoded("FILES", 0x20), u16(0x20, 1)),
      overUdp(
        137,
        u16(2, 0x2910, 1, 0, 0, 1),
        encoded("DESK", 0),
        u16(0x20, 1, 0xc00c, 0x20, 1, 0, 300, 6, 0),
        address("192.0.2.1"),
      ),
      replyOverUdp(
        137,
        u16(3, 0x8400, 0, 1, 0, 0),
        encoded("*", 0),
        u16(0x21, 1, 0, 0, 19),
        u8(1),
        name("HOME", 0),
        u16(0x8400),
      ),
      datagram(announcement),
      datagram(browse([u8(0x0a, 2), u32le(1), text("ONE\0TWO\0")])),
      overTcp(139, framed([encoded("FILES", 0x20), encoded("DESK", 0)], 0x81)),
      replyOverTcp(139, framed(u8(0x82), 0x83)),
      overTcp(139, framed(smb(0x71, block("")))),
      netbeui("03", 0x0a, [name("FILES", 0x20), name("DESK", 0)]),
      netbeui("0202", 0x16, u8(1, 2), smb(0x04, block(u16le(7, 0, 0)))),
      ipx(0x0550, smb(0x71, block(""))),
    ],
  },
  smb: {
    beyondTcpdump: true,
    packets: [
      request(smb(0x72, block("", text("\x02LANMAN2.1\0\x02NT LM 0.12\0")))),
      reply(
        smb(
          0x72,
          block([u16le(1), u8(3), u16le(50, 1), u32le(4356, 65536, 0, 0xe3fd), NT_TIME, u16le(0), u8(0)]),
          REPLY,
        ),
      ),
      request(smb(0x73, [
        block([u8(0x75, 0), u16le(61, 4356, 50, 0), zeros(16)]),
        block(u16le(0xff, 0, 0, 1), text("\0\\\\FILES\\PUBLIC\0A:\0")),
      ])),
      request(smb(0xa2, block([u16le(0xff, 0), zeros(44)], [u8(0), wide("\\café\x1b.txt\0")]), { flags2: UNICODE })),
      reply(smb(0xa2, block(""), { ...REPLY, flags2: UNICODE, status: 0xc0000022 })),
      request(smb(0x07, block(u16le(0x16), text("\x04OLD\0\x04NEW\0")))),
      reply(smb(0x07, block(""), { ...REPLY, status: 0x00020001 })),
      request(smb(0x32, block([zeros(18), u16le(14, 65, 0, 0, 1, 1)], [u16le(0x16, 10, 6, 260, 0, 0), text("*\0")]))),
      reply(smb(0x32, block([zeros(6), u16le(10, 55, 0, 0, 0, 0, 0)], u16le(1, 0, 1, 0, 0)), REPLY)),
      request(smb(0x2e, block(u16le(0x2e, 32, 7, 0, 0, 512, 0, 0, 0, 0)))),
      request(smb(0x99, block(u16le(255), text("unknown to all")))),
      overTcp(445, text("the middle of a long write")),
    ],
  },
  smb2: {
    beyondTcpdump: true,
    packets: [
      request(smb2(0, [u16le(36, 2), zeros(32), u16le(0x0210, 0x0311)])),
      reply(smb2(0, u16le(65, 1, 0x0311), { flags: 1 })),
      request(smb2(3, [u16le(9, 0, 72, 28), wide("\\\\FILES\\PUBLIC")])),
      request([smb2(5, create("note"), { next: 128 }), smb2(8, [u16le(49, 0), u32le(512), u64le(4096)], { flags: 4 })]),
      reply(smb2(5, u32le(9), { flags: 3, status: 0x103 })),
      request(smb2(5, create("a")), smb2(5, create("b"))),
      request([text("\xfdSMB"), zeros(32), u32le(100), u16le(0, 1), u64le(0xabc), u32(1)]),
      request([text("\xfcSMB"), u32le(4096), u16le(2, 0), u32le(0)]),
    ],
  },
} satisfies Recipes;
