import { address, padded, type Part, size, text, u16, u32, u64, u8, zeros } from "./_bytes.ts";
import { overIpv4, overIpv6, tcp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const SYN = 0x02, ACK = 0x10;

const chunk = (type: number, flags: number, ...body: Part[]) => padded(4, u8(type, flags), u16(4 + size(body)), body);
const data = (protocol: number, ...payload: Part[]) => chunk(0, 3, u32(7), u16(1, 2), u32(protocol), payload);
const association = (...chunks: Part[]) => [u16(2905, 2906), u32(9, 0), chunks];
const sctp = (...chunks: Part[]) => overIpv4(132, association(chunks));
const m3ua = (kind: string, ...parameters: Part[]) =>
  sctp(data(3, "0100", kind, u32(8 + size(parameters)), parameters));

function dccp(type: number, extension: Part, options: Part = "", coverage = 0): Part {
  const rest = padded(4, extension, options);
  return [
    u16(5001, 5002),
    u8(4 + rest.length / 4, coverage, 0, 1, type << 1 | 1, 0),
    "000100000005",
    rest,
    text("payload!"),
  ];
}
const ACKNOWLEDGED = u64(7);

const multipath = (flags: number, ...value: Part[]) =>
  overIpv4(6, tcp(1, 2, "", { flags, options: [u8(30, 2 + size(value)), value] }));

export default {
  sctp: {
    flags: ["-vvq"],
    packets: [
      sctp(chunk(1, 0, u32(1, 65535), u16(10, 20), u32(5), "0005 0008 c0000201")),
      overIpv6(132, association(chunk(2, 0, u32(1, 65535), u16(10, 20), u32(5)))),
      sctp(chunk(3, 0, u32(100, 4096), u16(1, 1, 2, 3), u32(99)), data(18, text("hello")), chunk(4, 0, "0001 0004")),
      sctp(...[5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 192, 193, 194, 64].map((type) => chunk(type, 0))),
      overIpv4(132, [u16(6704, 1), u32(9, 0), chunk(11, 0)]),
      m3ua("0101", "0200 0008 00000001", "0006 0008 00000002", "0210 0005 01000000"),
      m3ua("0304"),
      sctp(data(3, "0100 0901", u32(99))),
    ],
  },
  dccp: {
    packets: [
      overIpv4(33, dccp(0, u32(42), "2004 0102 2205 050002 01 02")),
      overIpv6(33, dccp(1, [ACKNOWLEDGED, u32(42)], "2404 abcd 2503 01 2603 00")),
      overIpv4(33, dccp(2, "", "2906 00000001 2a08 00000001 0002 2b04 0003 2c06 01020304 c006 00000009", 2)),
      ...[3, 4, 5, 6, 8, 9, 10].map((type) => overIpv4(33, dccp(type, ACKNOWLEDGED))),
      overIpv4(33, dccp(7, [ACKNOWLEDGED, "02000000"])),
      overIpv4(33, [u16(5001, 5002), "0500 0001 06 000005 00000007 00000000"]),
    ],
  },
  mptcp: {
    packets: [
      multipath(SYN, "0101"),
      multipath(SYN | ACK, "0081", u64(1)),
      multipath(ACK, "0101", u64(1, 2), u16(5)),
      multipath(SYN, "1105", u32(1, 2)),
      multipath(SYN | ACK, "1005", u64(1), u32(2)),
      multipath(ACK, "1000", zeros(20)),
      multipath(ACK, "2001", u32(1)),
      multipath(ACK, "201f", u64(1, 2), u32(3), u16(4, 5)),
      multipath(ACK, "3401", address("192.0.2.9"), u16(80)),
      multipath(ACK, "3001", address("2001:db8::9"), u64(1)),
      multipath(ACK, "40 0102"),
      multipath(ACK, "5105"),
      multipath(ACK, "6000", u64(1)),
      multipath(ACK, "7000", u64(1)),
      multipath(ACK, "8001"),
      multipath(ACK, "2003", u32(1)),
    ],
  },
} satisfies Recipes;
