import { text } from "./_bytes.ts";
import {
  ACK,
  FIN,
  FROM_SERVER,
  overIpv4,
  overIpv6,
  overTcp,
  replyOverTcp,
  RST,
  SYN,
  tcp,
  type TcpSettings,
} from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const client = (settings: TcpSettings, payload = "") => overIpv4(6, tcp(40000, 9000, text(payload), settings));
const server = (settings: TcpSettings, payload = "") =>
  overIpv4(6, tcp(9000, 40000, text(payload), settings), FROM_SERVER);

const OPTIONS = [
  "020405b4 0402 080a0000000100000000 01 030307",
  "0101 080a ffffffff 00000002",
  "020605b4aabb",
  "0505aabbcc",
  "060600000001 070600000002",
  "0b0600000001 0c0600000002 0d0600000003",
  `1312 ${"ab".repeat(16)}`,
  "1404abab 1c048005",
  "1d060102aabb",
  "2202 2206aabbccdd 2203aa",
  "fe04f989 fe08f989aabbccdd fe06aabbccdd",
  "6304aabb 6302",
  "6308aabb",
];

export default {
  tcp: {
    flags: ["-S", "-M secret"],
    packets: [
      client({ flags: SYN, seq: 0xfffffffe, ack: 0 }),
      server({ flags: SYN | ACK, seq: 500, ack: 0xffffffff }),
      client({ flags: ACK, seq: 0xffffffff, ack: 501 }),
      client({ seq: 0xffffffff, ack: 501, options: "0101 050a 000001f6 00000200" }, "wraps"),
      server({ flags: FIN | ACK, seq: 501, ack: 4 }),
      client({ flags: RST, seq: 4 }, "no such\nconnection"),
      client({ flags: 0xff }),
      client({ flags: 0 }),
      overIpv6(6, tcp(1, 1, "abcd")),
      overIpv6(6, tcp(1, 1, "abcd", { seq: 2000, ack: 1002 }), { src: "2001:db8::2", dst: "2001:db8::1" }),
      client({}).fill(0x40, 46, 47),
      client({}).fill(0x80, 46, 47),
      ...OPTIONS.map((options) => client({ flags: SYN, options })),
      cut(62, client({ flags: SYN, options: OPTIONS[0] })),
    ],
  },
  http: {
    packets: [
      overTcp(
        80,
        text("GET /index.html?q=1 HTTP/1.1\r\nHost: example.com\r\nUser-Agent: curl/8.5.0\r\nAccept: */*\r\n\r\n"),
      ),
      replyOverTcp(
        80,
        text("HTTP/1.1 200 OK\r\nServer: nginx\r\nContent-Type: text/plain\r\nContent-Length: 5\r\n\r\nhello"),
      ),
      overTcp(8080, text("post /\x1b[2J HTTP/1.1\r\n")),
      overTcp(80, text("the middle of a body\n")),
      overTcp(80, text("HTTP/1.1\t200 OK\r\n")),
    ],
  },
  ftp: {
    packets: [replyOverTcp(21, text("220 ready\r\n")), overTcp(21, text("USER anonymous\r\n")), overTcp(21, "fff4")],
  },
  smtp: {
    packets: [
      overTcp(25, text("EHLO client.example\r\n")),
      replyOverTcp(25, text("250-mail.example\r\n250 SIZE\r\n")),
      overTcp(25, text("QUI")),
    ],
  },
  ssh: {
    packets: [
      overTcp(22, text("SSH-2.0-OpenSSH_9.6\r\n")),
      overTcp(22, "0000000c0a15"),
      overTcp(22, text("SSH-2.0")),
      overTcp(22, text("SSH-2.0-a\tb\r\n")),
    ],
  },
} satisfies Recipes;
