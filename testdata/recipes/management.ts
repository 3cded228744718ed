import { integer, sequence, tagged } from "./_ber.ts";
import { address, bytes, padded, type Part, size, text, u16, u32, u64, u8, zeros } from "./_bytes.ts";
import { ethernet, ipv4, overIpv4, overTcp, overUdp, replyOverTcp, tcp, udp } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const upTo = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);
const rising = (count: number) => u8(...upTo(count, 1));
const words = (count: number) => u32(...upTo(count, 1));

const radius = (code: number, ...attributes: Part[]) =>
  overUdp(1812, u8(code, 7), u16(20 + size(attributes)), rising(16), attributes);
const attribute = (type: number, ...value: Part[]) => [u8(type, 2 + size(value)), value];
const NTP_TIME = u64(0xe000000080000000n);

const kerberos4 = (type: number, ...body: Part[]) => overUdp(750, u8(4, type), body);
const PRINCIPAL = text("user\0admin\0EXAMPLE\0");
const member = (tag: number, ...value: Part[]) => tagged(0xa0 + tag, value);
const generalString = (value: string) => tagged(0x1b, text(value));
const principal = (...parts: string[]) =>
  sequence(member(0, integer(1)), member(1, sequence(parts.map(generalString))));
const REALM = generalString("EXAMPLE.COM"), SERVICE = principal("krbtgt", "EXAMPLE.COM");
const AS_REQUEST = tagged(
  0x6a,
  sequence(member(4, sequence(member(1, principal("user")), member(2, REALM), member(3, SERVICE)))),
);

const item = (format: number, ...content: Part[]) => [u32(format, size(content)), content];
const sflow = (...samples: Part[]) =>
  overUdp(6343, u32(5, 1), address("192.0.2.7"), u32(6, 7, 8, samples.length), samples);
const flowSample = (...records: Part[]) => item(1, u32(1, 0x12000003), words(5), u32(records.length), records);
const counterSample = (...records: Part[]) => item(2, u32(1, 0x02000003, records.length), records);
const sampled = (kind: number, packet: Uint8Array, kept: number) =>
  item(1, u32(kind, packet.length + 4, 4, kept), padded(4, packet.subarray(0, kept)));

const flow = (length: number, source: string) =>
  bytes(
    address(source),
    address("198.51.100.2"),
    address("192.0.2.254"),
    u16(1, 2),
    u32(10, 1500, 1000, 2500),
    u16(40000, 80),
    u8(0, 0x1b, 6, 0),
    u16(0x1b00, 64501),
    u8(24, 16, 14, 18),
    zeros(length - 48),
  );
const netflow = (version: number, count: number, ...rest: Part[]) =>
  overUdp(2055, u16(version, count), u32(3000, 1700000000, 5), rest);

const ptp = (type: number, version = 2, flags = 0x0208) => [
  [u8(type, version), u16(64), u8(3, 0), u16(flags), rising(8), u32(0), rising(8), u16(1, 2), u8(type % 7, 0xfe)],
  rising(30),
];

const lwres = (opcode: number, flags: number, ...body: Part[]) =>
  overUdp(921, u32(28 + size(body)), u16(0, flags), u32(17, opcode, 0, 4096), u16(0, 0), body);
const name = (value: string) => [u16(value.length), text(value), "00"];
const HOST = name("host.example"), IPV4 = [u32(1), u16(4), address("192.0.2.7")];

export default {
  radius: {
    flags: ["-q -T radius"],
    packets: [
      ...[2, 3, 4, 5, 11, 12, 13, 40, 41, 42, 43, 44, 45, 99, 255].map((code) => radius(code)),
      radius(1, upTo(131).map((type) => attribute(type, u32(type % 5 + 1)))),
      radius(1, [
        [attribute(1, text("user\x80")), attribute(8, "fffffffe"), attribute(14, "ffffffff"), attribute(4, "01")],
        [attribute(27, u32(65)), attribute(28, u32(3661)), attribute(56, "31000005"), attribute(58, text("2staff"))],
        [attribute(65, "01000006"), attribute(66, text("host")), attribute(69, "01000141"), attribute(101, u32(404))],
        [attribute(70, rising(16)), attribute(71, rising(14)), attribute(84, rising(8)), attribute(95, rising(16))],
        [attribute(97, "0020 20010db8"), attribute(124, u64(0x10000000003n)), attribute(125, "40", rising(16))],
        [attribute(126, text("1example")), attribute(127, "00010100", NTP_TIME, NTP_TIME, text("GPS"))],
        [attribute(129, "8000", NTP_TIME, text("note")), attribute(79, "02010009 01", text("user"))],
        [attribute(26, u32(9), attribute(1, text("a=b")), "0209"), attribute(26, u32(9), "0101"), "0101"],
      ]),
      radius(1, "0109 41"),
      cut(-2, radius(1, attribute(1, text("user")))),
    ],
  },
  kerberos: {
    packets: [
      kerberos4(2, PRINCIPAL, u32(1), u8(3), text("krbtgt\0EXAMPLE\0")),
      ...[4, 5].map((type) => kerberos4(type, PRINCIPAL, rising(12))),
      kerberos4(6, u8(7), text("EXAMPLE\0"), u8(8, 9)),
      ...[8, 11].map((error) => kerberos4(10, PRINCIPAL, u32(1), u16(error, 0), text("no\0"))),
      ...[8, 12, 14, 16, 18, 126].map((type) => kerberos4(type)),
      kerberos4(2, text("us")),
      overUdp(88, "03"),
      overUdp(88, AS_REQUEST),
      overUdp(88, tagged(0x7e, sequence(member(6, integer(25)), member(9, REALM), member(10, SERVICE)))),
      overTcp(88, u32(size(AS_REQUEST)), AS_REQUEST),
    ],
  },
  syslog: {
    packets: ["<0>a", "<13>one\ntwo", "<191>1 - host", "<999>a", "<1234>", "plain", "<1"].map((line) =>
      overUdp(514, text(line))
    ),
  },
  sflow: {
    packets: [
      sflow(
        flowSample(sampled(1, overIpv4(6, tcp(1, 80, zeros(99))), 40), item(2, words(6)), item(1001, words(4))),
        flowSample(
          sampled(11, ipv4(17, udp(7, 9, zeros(99))), 32),
          item(1002, words(1)),
          item(9, words(1)),
          item(0x1001),
        ),
        item(3, words(10), u32(0)),
        item(5, words(2)),
      ),
      sflow(
        counterSample(item(1, words(22)), item(2, words(13)), item(3), item(4, words(20)), item(5, words(7))),
        item(4, words(3), u32(3), item(1001, words(7)), item(2000, words(1)), item(4300 << 12 | 5, words(7))),
        counterSample(item(1, words(2))),
      ),
      overUdp(6343, u32(5, 2), address("2001:db8::7"), words(3), u32(0)),
      overUdp(6343, u32(4, 1), words(5)),
      overUdp(6343, u32(5, 1)),
    ],
  },
  netflow: {
    // tcpdump misreads the number of records, and the size of those of version 5.
    beyondTcpdump: true,
    packets: [
      netflow(1, 1, flow(48, "203.0.113.1")),
      netflow(5, 2, u32(77, 0), flow(48, "203.0.113.1"), flow(48, "203.0.113.2")),
      netflow(6, 2, u32(77, 0), flow(52, "203.0.113.1")),
      netflow(9, 0),
    ],
  },
  ptp: {
    flags: ["-q -T ptp"],
    packets: [
      ...[0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13].map((type) => overUdp(319, ptp(type))),
      ethernet(0x88f7, ptp(0x10, 2, 0xffff)),
      ...[0x18c0, 0x1880, 0x88c0].map((flags) => overUdp(320, ptp(4, 2, flags))),
      ...[1, 0x12].map((version) => overUdp(320, ptp(0, version))),
      overUdp(319, "0002"),
    ],
  },
  timed: {
    packets: [
      ...[0, 1, 5, 22, 23, 24, 25].map((type) => overUdp(525, u8(type, 1), u16(3), u32(5, 6), text("host", 8))),
      ...[[-5, 6], [-1, 5], [5, -6]].map((time) => overUdp(525, u8(1, 1), u16(3), u32(...time), text("host"))),
    ],
  },
  lwres: {
    packets: [
      lwres(0, 0, u16(0)),
      ...[1, 2, 7].map((families) => lwres(0x10001, 0, u32(0, families), HOST)),
      lwres(0x10001, 1, u32(0), u16(1, 2), HOST, name("alias"), IPV4, u32(2), u16(16), address("2001:db8::7")),
      lwres(0x10002, 0, u32(0), IPV4),
      lwres(0x10002, 0, u32(0, 7), u16(2), "0102"),
      lwres(0x10002, 1, u32(0), u16(1), HOST, name("alias")),
      lwres(0x10003, 0, u32(0), u16(9, 999), HOST),
      lwres(0x10003, 1, u32(0), u16(3, 1), u32(3700), u16(1, 1), HOST, u16(2), "0102", u16(1), "03"),
      lwres(5, 0xfffe, "00"),
      overUdp(921, u32(99), zeros(24)),
    ],
  },
  whois: {
    packets: [overTcp(43, text("example.com\r\n")), replyOverTcp(43, text("domain: EXAMPLE.COM\nstatus: ACTIVE\n"))],
  },
} satisfies Recipes;
