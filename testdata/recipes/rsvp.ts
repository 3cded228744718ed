import { createHmac } from "node:crypto";
import { address, bytes, padded, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { overIpv4 } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const A = address("198.51.100.1"), B = address("198.51.100.2");
const A6 = address("2001:db8::a"), B6 = address("2001:db8::b");
/** 12.5 million as a float: 100 Mbit/s in bytes. */
const RATE = "4b3ebc20";

const message = (type: number, ...body: Part[]) => [u8(0x11, type), u16(0x1234), u8(64, 0), u16(8 + size(body)), body];
const object = (kind: number, type: number, ...value: Part[]) => [u16(4 + size(value)), u8(kind, type), value];
const rsvp = (type: number, ...objects: Part[]) => overIpv4(46, message(type, objects));
const words = (first: number, ...value: Part[]) => [u8(first, 0x80), u16(size(value) / 4), value];
const services = (...all: Part[]) => [u16(0, size(all) / 4), all];
const subobject = (type: number, subtype: number, ...value: Part[]) => [u16(4 + size(value)), u8(type, subtype), value];
const TIME = object(5, 1, u32(30000));
const senders = (kind: number) => [
  object(kind, 1, A, u16(0, 5)),
  object(kind, 2, A6, u16(0, 5)),
  object(kind, 3, A6, u32(5)),
  object(kind, 7, A, u16(0, 5)),
  object(kind, 8, A6, u16(0, 5)),
  object(kind, 12, A, u16(0, 5), B, u16(0, 6)),
  object(kind, 13, A6, u16(0, 5), B6, u16(0, 6)),
];

function signed(secret: string): Part {
  const whole = bytes(message(1, object(4, 1, u32(0, 1, 2, 3), zeros(16)), TIME));
  whole.set(createHmac("md5", secret).update(whole.slice().fill(0, 2, 4)).digest(), 28);
  return overIpv4(46, whole);
}

export default {
  rsvp: {
    flags: ["-v -M secret"],
    packets: [
      rsvp(
        1,
        object(1, 1, A, u8(17, 1), u16(5)),
        object(1, 2, A6, u8(17, 1), u16(5)),
        [7, 11, 13].map((type) => object(1, type, A, u16(1, 5), B)),
        [8, 14].map((type) => object(1, type, A6, u16(1, 5), B6)),
      ),
      rsvp(
        1,
        object(3, 1, A, u32(1)),
        object(3, 2, A6, u32(1)),
        object(3, 3, A, u32(1, 2)),
        object(3, 4, A6, u32(1, 2)),
        TIME,
      ),
      rsvp(1, senders(11)),
      rsvp(2, senders(10)),
      rsvp(
        2,
        object(8, 1, u32(0x12)),
        object(15, 1, A),
        object(15, 2, A6),
        object(7, 1, A, B),
        object(7, 2, A6),
        object(195, 1, A),
        object(50, 1, A),
        object(50, 2, A6),
      ),
      rsvp(
        2,
        object(16, 1, u32(16, 17)),
        object(35, 2, u32(16)),
        object(129, 3, u32(1, 2, 3)),
        object(34, 1, u32(1)),
        object(36, 1, u32(1, 2, 3)),
        object(36, 2, u32(1, 2, 3)),
      ),
      rsvp(
        1,
        object(19, 1, u32(0x800)),
        object(19, 2, u32(0x800, 0x80010002, 0x30004)),
        object(19, 3, u32(0x800, 0x01000002, 0x01000003)),
        object(19, 4, u8(2, 100), u16(33)),
      ),
      rsvp(
        1,
        object(20, 1, "0108", A, "2000 8108", B, "2003 0308 0101", u32(16), "0214", A6, "8000 2004 0064"),
        object(21, 1, "0108", A, "200f"),
      ),
      rsvp(1, object(207, 7, u8(7, 6, 0x1f, 5), padded(4, text("route"))), object(207, 1, u32(1, 2, 3, 0))),
      rsvp(
        1,
        object(12, 2, services(words(1, words(127, RATE, RATE, "7f800000", u32(20, 1500)), words(130, RATE, u32(5))))),
        object(9, 2, services(words(5))),
      ),
      rsvp(
        1,
        object(
          13,
          2,
          services(
            words(1, words(4, u32(1)), words(6, RATE), words(8, u32(2)), words(10, u32(1500))),
            words(
              2,
              [133, 134, 135, 136, 99].map((id) => words(id, u32(3))),
            ),
          ),
        ),
      ),
      rsvp(
        3,
        [24, 28, 29, 30, 25, 1].map((code) => object(6, 1, A, u8(1, code), u16(2))),
        object(6, 2, A6, u8(1, 24), u16(2)),
        object(6, 3, A, u32(0)),
        object(6, 4, A6, u32(0)),
      ),
      rsvp(
        1,
        object(205, 1, u8(7, 6, 5, 1), RATE, u32(1, 2, 3)),
        object(205, 7, u8(7, 6, 5, 1), RATE, u32(1, 2)),
        object(63, 7, A, B),
        object(66, 1, u32(9)),
        object(125, 1, u32(1)),
      ),
      rsvp(
        20,
        object(22, 1, u32(1, 2)),
        object(22, 2, u32(1, 2)),
        object(131, 1, u32(3, 4)),
        object(134, 1, u32(0x1f)),
      ),
      rsvp(15, object(23, 1, u32(0x01000002, 3)), object(24, 2, u32(2, 3)), object(25, 1, u32(2, 3, 4))),
      rsvp(
        1,
        object(
          229,
          1,
          subobject(1, 1, A),
          subobject(2, 2, A6),
          subobject(3, 1, A),
          subobject(4, 1, u32(0x01000000, 1, 2)),
          subobject(5, 1, u32(1)),
        ),
      ),
      rsvp(
        1,
        object(204, 1, u16(1, 2), "0104 0001 0208 0000", u32(1)),
        object(196, 1, u32(0x80000007)),
        object(37, 1, u32(1)),
        object(99, 1, u32(1)),
        object(250, 9, u32(1)),
        object(130, 9, u32(1)),
      ),
      rsvp(1, object(4, 1, u8(1, 0), "010203040506", u32(1, 2), zeros(16)), TIME),
      rsvp(12, message(1, TIME), message(13, TIME), message(99, TIME)),
      signed("secret"),
      rsvp(99, TIME),
      rsvp(1, "0006 0501 0000"),
      rsvp(1, "0000 0501"),
      rsvp(1, "0010 0501", u32(1)),
      rsvp(1, object(5, 1), TIME),
      rsvp(1, object(20, 1, "0100 0000"), object(20, 1, "0104 0000"), object(20, 1, "0108", A, "2100")),
      overIpv4(46, "20010000 40000008"),
      overIpv4(46, [
        "1001 0000 4000 002c",
        "0024 0c02 00000007 01000006 7f000005",
        "7793e93a".repeat(3),
        u32(20, 1500),
      ]),
    ],
  },
} satisfies Recipes;
