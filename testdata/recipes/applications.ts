import { address, type Part, size, text, u16, u32, u64, u8, zeros } from "./_bytes.ts";
import { overIpv4, overIpv6, overTcp, overUdp, replyOverTcp, replyOverUdp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const lines = (...parts: string[]) => text(parts.map((line) => `${line}\r\n`).join(""));
const anyUdp = (...payload: Part[]) => overUdp(9999, payload);
const HOST = address("192.0.2.9"), NLA = [u16(1, 0), HOST], NLA6 = [u16(2, 0), address("2001:db8::9")];

const pgm = (type: number, body: Part, options: Part = "", data: Part = "") => [
  u16(1, 2),
  u8(type, size(options) ? 1 : 0),
  u16(0),
  text("source"),
  u16(size(data)),
  body,
  options,
  data,
];
const pgmOption = (type: number, value: Part = "") =>
  overIpv4(113, pgm(4, u32(1, 2), [u8(0, 4), u16(8 + size(value)), u8(0x80 | type, 4 + size(value), 0, 0), value]));

const PAGE = [HOST, u32(7)];
const wb = (type: number, ...body: Part[]) => overUdp(4567, u32(1, 5), u16(1), u8(type, 0), body);
const drawing = (type: number, time = 0) => [u32(time), u16(4), u8(0, type), u32(0)];

const notice = (kind: number, triple: string, ...body: string[]) =>
  overUdp(
    2103,
    text(
      [
        "ZEPH0.2",
        "0x11",
        `0x${kind}`,
        "0x1",
        "0x2",
        "0x0",
        "0x0",
        "",
        ...triple.split(" "),
        "me",
        "",
        "",
        "0x0",
        "",
        "0x1",
        ...body,
        "",
      ].join("\0"),
    ),
  );
const REPORT = u32(7, 0x01000002, 0x00030004, 5, 0x00068000, 0x00014000);

export default {
  telnet: {
    flags: ["-vvvX"],
    packets: [
      "fffd01 fffb03 fffc27 fffe63 41",
      "ffec fff1 fff9 ffff",
      "fffa 1800 787465726d2d323536636f6c6f72 fff0 fffa1f00500018fff0",
      "fffa2500020607fff0 fffa260102fff0",
      "fffa1800",
      "ff01",
      "6c730d0a",
    ].map((data) => overTcp(23, data)),
  },
  sip_rtsp: {
    packets: [
      overUdp(
        5060,
        lines("INVITE sip:b@example.org SIP/2.0", "i: 42@example.org", "From: <sip:a@example.org>", "", "v=0"),
      ),
      replyOverUdp(5060, lines("SIP/2.0 180 Ringing", "CSeq: 1 INVITE", "")),
      overUdp(5060, lines("")),
      overTcp(554, lines("SETUP rtsp://example.org/a RTSP/1.0", "Transport: RTP/AVP", "")),
      replyOverTcp(8554, lines("RTSP/1.0 200 OK", "Session: 7", "")),
      overTcp(554, "24000002aabb"),
    ],
  },
  rtp: {
    flags: ["-T rtp", "-v -T rtp"],
    packets: [
      anyUdp("80050001", u32(2, 3), text("audio")),
      anyUdp("909f0001", u32(2, 3), "00010001", u32(0, 0x12340000)),
      anyUdp("90050001", u32(2, 3), "00010009"),
      anyUdp("40df0001", u32(2), "81010000", u32(0x12340000)),
      anyUdp("40c50001", u32(2), "01000000"),
      anyUdp("80050001", u32(2)),
      anyUdp("8005"),
    ],
  },
  rtcp: {
    flags: ["-T rtcp", "-v -T rtcp"],
    packets: [
      anyUdp("81c8000c", u32(1, 2, 0x80000000, 4, 5, 6), REPORT),
      anyUdp("81c90007", u32(1), REPORT, "81ca0002", u32(1, 0), "81cb0001", u32(9), "80cc0001", u32(1)),
      anyUdp("81c90001", u32(1)),
    ],
  },
  vat_wb: {
    flags: ["-T vat", "-T wb"],
    packets: [
      ...["00000001 00000002 4142", "02850001 00000002", "40010001", "0001", "00"].map((data) => overUdp(3456, data)),
      wb(
        0,
        PAGE,
        u32(1, 18),
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13].map((type) => drawing(type)),
        drawing(14, 15),
        drawing(15, 17),
        drawing(2),
      ),
      wb(1, u32(3), PAGE, u32(4), PAGE, u16(2, 0), HOST, u32(9), HOST, u32(10), text("site\0")),
      wb(2, HOST, PAGE, u32(1, 2)),
      wb(3, HOST, PAGE, u32(1, 1), drawing(2)),
      wb(4),
      wb(5, PAGE, u32(3, 4)),
      wb(7, u32(1), u32(4), PAGE, u8(1, 0, 0, 0), HOST, u32(9)),
      wb(6),
      wb(0),
    ],
  },
  resp: {
    flags: ["-T resp"],
    packets: [
      lines("*3", "$3", "SET", "$1", "k", "$2", "\x01\xff"),
      lines("+OK", "-ERR no", ":-12", "$0", "", "$-1", "*-1", "*0", "*1", "*1", ":1"),
      lines("$-2", "$99999999999", "$x", "PING", "", "ECHO a"),
      lines("*2", "+a"),
      text("$5\r\nab"),
      text("$2\r\nab"),
    ].map((data) => overTcp(6379, data)),
  },
  zmtp: {
    flags: ["-T zmtp1", "-v -T zmtp1"],
    packets: ["00 0100 03014142 02ff41", ["ff", u64(3), "004142"], ["ff", u64(300), zeros(140)], "05"].map((data) =>
      overTcp(9999, data)
    ),
  },
  pgm: {
    flags: ["-v -T pgm", "-v -T pgm_zmtp1"],
    packets: [
      ...[
        pgm(0, [u32(1, 2, 3), NLA]),
        pgm(1, [u32(1), u16(2, 3), NLA6, u32(4, 5, 6)]),
        pgm(2, [u32(1), u16(2, 0)]),
        pgm(8, [u32(1), NLA, u16(1, 0), address("239.1.1.1")]),
        ...[8, 9, 10].map((type) => pgm(type, [u32(1), NLA, u16(1, 0), address("0.1.1.1")])),
        ...[11, 12, 13].map((type) => pgm(type, u32(1, 2))),
      ].map((message) => overIpv4(113, message)),
      overIpv6(113, pgm(0, [u32(1, 2, 3), NLA6])),
      ...["0000 020041", "ffff 4142", "0002 4142 020041", "0009 41"].map((data) => anyUdp(pgm(5, u32(1, 2), "", data))),
      ...[0, 1, 6, 11, 12, 13, 14, 15, 16, 17, 18].map((type) => pgmOption(type)),
      ...[3, 8, 9, 10].map((type) => pgmOption(type, u32(1))),
      ...[2, 4, 5].map((type) => pgmOption(type, u32(1, 2))),
      pgmOption(1, u32(1, 2, 3)),
      pgmOption(7, NLA),
      ...[18, 19].map((type) => pgmOption(type, [u32(1), NLA6])),
    ],
  },
  someip: {
    flags: ["-T someip"],
    packets: [
      ...[0, 1, 2, 0x20, 0x21, 0x22, 0x80, 0x81, 0xa0, 0xa1, 3].map((type, code) =>
        overUdp(30490, u16(1, code << 15 | 2), u32(8), u16(3, 4), u8(1, 2, type, 2 * code))
      ),
      overUdp(30490, "0001"),
    ],
  },
  beep: {
    packets: ["MSG 1", "MSG\0", "RPY 1", "ERR 1", "ANS 1", "NUL 1", "SEQ 1", "END\r\n", "END\0"].map((data) =>
      overTcp(10288, text(data))
    ),
  },
  zephyr: {
    packets: [
      ...[0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((kind) => notice(kind, "MESSAGE Personal PING", "LOST")),
      notice(5, "ZEPHYR_CTL CLIENT SUBSCRIBE", "SENT"),
      ...["SUBSCRIBE", "SUBSCRIBE_NODEFS", "UNSUBSCRIBE", "GIMME", "GIMMEDEFS", "CLEARSUB", "OTHER"].map((opcode) =>
        notice(2, `ZEPHYR_CTL CLIENT ${opcode}`, "class", "instance", "")
      ),
      ...[
        "USER_LOCATE you LOCATE",
        "USER_LOCATE you USER_HIDE",
        "ZEPHYR_ADMIN a HELLO",
        "ZEPHYR_CTL HM BOOT",
        "ZEPHYR_CTL REALM RLM_SUBSCRIBE",
        "HM_CTL A B",
        "HM_STAT HMST_CLIENT GIMMESTATS",
        "LOGIN me USER_FLUSH",
        "LOGIN me NET-VISIBLE",
      ].map((triple) => notice(2, triple)),
      overUdp(2104, text("ZEPH0.2\0")),
    ],
  },
} satisfies Recipes;
