import { address, padded, type Part, size, text, u16, u8, zeros } from "./_bytes.ts";
import { overIpv4, overIpv6, udp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const ROUTER = address("192.0.2.1"), PEER = address("192.0.2.2"), MASK = "ffffff00", GIGABIT = "4cee6b28";
const V6 = address("2001:db8::1"), PREFIX = "20 19 0005 20010db8";

const packet = (
  type: number,
  body: Part,
  authentication: Part = zeros(10),
) => [u8(2, type), u16(24 + size(body)), ROUTER, "00000001 0000", authentication, body];
const ospf = (type: number, ...body: Part[]) => overIpv4(89, packet(type, body));
const lsaHeader = (
  type: number,
  id: Part,
  length: number,
) => ["0001", u16(type), id, ROUTER, "80000001 1234", u16(length)];
const lsa = (type: number, id: Part, ...body: Part[]) => [lsaHeader(type, id, 20 + size(body)), body];
const update = (...lsas: Part[]) => ospf(4, u16(0, lsas.length), lsas);
const tlv = (type: number, ...value: Part[]) => [u16(type, size(value)), padded(4, value)];
const link = (...subTlvs: Part[]) => update(lsa(10, "01000005", tlv(2, subTlvs)));
const hello = (options: string) => [MASK, "000a", options, "01 00000028", ROUTER, PEER, PEER];
const SIGNALLING = ["1234 0009", tlv(1, "00000003"), tlv(2, "00000007", zeros(16))];

const packet3 = (
  type: number,
  ...body: Part[]
) => [u8(3, type), u16(16 + size(body)), ROUTER, "00000001 0000 0100", body];
const ospf3 = (type: number, ...body: Part[]) => overIpv6(89, packet3(type, body));
const update3 = (...lsas: Part[]) => ospf3(4, u16(0, lsas.length), lsas);
const hello3 = (options: string) => packet3(1, "00000005 01", options, "000a 0028", ROUTER, PEER, PEER);
const TRAILER = ["0001 0014 0000 0001 00000000 00000009 abcdef01"];

export default {
  ospf: {
    packets: [
      ospf(1, hello("02")),
      overIpv4(89, packet(1, hello("02"), ["0001", text("secret", 8)])),
      overIpv4(89, [packet(1, hello("12"), "0002 0000 01 10 00000009"), zeros(16), SIGNALLING]),
      ospf(2, "05dc 42 07 00001234", lsaHeader(1, ROUTER, 36)),
      ospf(3, "00000001", ROUTER, PEER, "0000000a 01000005", PEER),
      update(lsa(0x2201, ROUTER, "0300 0002", PEER, ROUTER, "01 01 000a 0200 0014", ROUTER, MASK, "03 00 0001")),
      update(lsa(1, ROUTER, "0400 0002", PEER, ROUTER, "02 00 000a", PEER, ROUTER, "04 00 0001")),
      update(lsa(2, ROUTER, MASK, ROUTER, PEER), lsa(3, PEER, MASK, "0000000a"), lsa(4, PEER, zeros(4), "0100000a")),
      update(lsa(5, PEER, MASK, "80000014", ROUTER, "00000007"), lsa(7, PEER, MASK, "00ffffff", zeros(8))),
      update(lsa(6, "e0000101", "00000001", ROUTER, "00000002", PEER)),
      update(lsa(9, "03000000", tlv(1, "00000078"), tlv(2, "01"), tlv(3, ROUTER), tlv(9, "01"))),
      update(lsa(10, "04000000", tlv(1, "f0000000"), tlv(8, "00")), lsa(11, "07000001", "01020304")),
      update(lsa(10, "01000000", tlv(1, ROUTER), tlv(9, "01020304"))),
      link(tlv(1, "01"), tlv(2, PEER), tlv(3, ROUTER), tlv(4, PEER), tlv(5, "0000000a"), tlv(6, GIGABIT)),
      link(tlv(8, GIGABIT.repeat(8)), tlv(9, "00000001"), tlv(11, "00000001 00000002"), tlv(14, "02000000")),
      link(tlv(15, "01 02 0000", GIGABIT.repeat(8)), tlv(16, "00000001 00000002")),
      update(lsa(10, "01000005", tlv(2, tlv(1, "02"))), lsa(2, ROUTER, MASK, ROUTER)),
      link(tlv(17, "01000000", GIGABIT, GIGABIT), tlv(99, "01")),
      ospf(5, lsaHeader(1, ROUTER, 36), "0000"),
    ],
  },
  ospf3: {
    packets: [
      overIpv6(89, hello3("000013")),
      overIpv6(89, [hello3("000613"), "1234 0003", tlv(1, "00000001"), TRAILER]),
      ospf3(2, "00000013 05dc 00 07 00001234", lsaHeader(0x2001, zeros(4), 40)),
      overIpv6(89, [packet3(3, "0000 2001", PEER, ROUTER), TRAILER]),
      update3(
        lsa(0x2001, zeros(4), "03000013", [1, 2, 4].map((type) => [u8(type), "00 000a 00000005 00000006", PEER])),
      ),
      update3(lsa(0x2002, PEER, "00000013", ROUTER, PEER), lsa(0x2003, PEER, "0000000a", PREFIX)),
      update3(lsa(0x2004, PEER, "00000013 0000000a", PEER)),
      update3(lsa(0x4005, PEER, "07000014", PREFIX, V6, "00000007", PEER)),
      update3(
        lsa(0x0008, PEER, "01000013", V6, "00000001", PREFIX),
        lsa(0x2009, PEER, "0001 2001", PEER, ROUTER, PREFIX),
      ),
      update3(lsa(0x000b, PEER, tlv(1, "00000078"), tlv(2, "01")), lsa(0xa00a, PEER, tlv(1, ROUTER))),
      ospf3(5, lsaHeader(0x2001, zeros(4), 40)),
    ],
  },
  ah: {
    packets: [
      overIpv4(51, ["11 04 0000 00000100 00000007", "ab".repeat(12), udp(1, 2, "00")]),
      overIpv6(51, ["59 04 0001 00000100 00000007", "ab".repeat(12), hello3("000013")]),
    ],
  },
} satisfies Recipes;
