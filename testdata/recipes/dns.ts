import { address, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { overTcp, overUdp, replyOverUdp } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const name = (written: string): Part => written.split(".").map((label) => [u8(label.length), text(label)]);
const NAME = name("www.example."), POINTER = "c00c";
const question = (type: number, queryClass = 1): Part => [NAME, u16(type, queryClass)];
const record = (
  type: number,
  data: Part,
  recordClass = 1,
): Part => [POINTER, u16(type, recordClass), u32(3670), u16(size(data)), data];
const option = (code: number, value: Part): Part => [u16(code, size(value)), value];
const opt = (...options: Part[]): Part => ["00", u16(41, 1232), "01008000", u16(size(options)), options];

function message(flags: number, ...sections: Part[][]): Part {
  return [u16(7, flags, ...[0, 1, 2, 3].map((index) => sections[index]?.length ?? 0)), sections];
}

const QUERY = message(0x0110, [question(28)]);
const RESPONSE = message(
  0x85a0,
  [question(255)],
  [
    record(1, address("192.0.2.7")),
    record(28, address("2001:db8::7")),
    record(5, ["0161", POINTER]),
    record(15, ["000a", POINTER]),
    record(16, "02 6869 02 1b80", 3),
    record(33, [u16(1, 2, 443), POINTER]),
    record(38, ["40 0000000000000001", POINTER]),
    record(256, [u16(1, 2), text("https://example/")]),
  ],
  [record(6, [POINTER, POINTER, u32(1, 2, 3, 4, 5)])],
  [record(250, [name("hmac."), "000000000001 012c 0002 abcd 0007 0000 0000"], 255)],
);

export default {
  dns: {
    flags: ["-x"],
    packets: [
      overUdp(53, QUERY),
      replyOverUdp(53, RESPONSE),
      cut(100, replyOverUdp(53, RESPONSE)),
      replyOverUdp(53, message(0x8200, [question(1), question(2)], [], [], [opt()])),
      overUdp(
        53,
        message(0x2840, [question(6)], [], [], [
          opt(option(8, "0001 1800 c00002"), option(10, "0102030405060708"), option(5, "080dfd"), option(9, u32(60))),
          opt(option(11, u16(105)), option(12, "0000"), option(13, NAME), option(14, u16(1, 2)), option(99, "ab")),
        ]),
      ),
      overUdp(53, message(0, [[POINTER, u16(1, 1)]])),
      overUdp(53, message(0, [["41 0c abcd 00", u16(12, 1)]])),
      overUdp(53, "0007"),
      overUdp(5353, message(0, [question(12, 0x8001)], [record(12, POINTER, 0x8001)])),
      overTcp(53, u16(size(QUERY)), QUERY),
      overTcp(53, u16(500), QUERY),
      replyOverUdp(53, "0007 8181 0000 0000 0000 0001", "00 0029 1000 01000000 0000"),
      cut(-13, replyOverUdp(53, "0008 8180 0000 0001 0000 0000", "016100 0001 0001 00000001 0004 c0000201")),
      overUdp(53, "0009 0000 0000 0000 0000 0001", "00 0029 1000 00000000 000b", "0008 0007 0001 1900 c00002"),
      cut(55, overTcp(53, "000c", zeros(12))),
      replyOverUdp(53, "000a 8182 0000 0000 0000 0001", "00 0029 1000 01000000 0000"),
      overUdp(53, "000b 0000 0000 0000 0000 0001", "00 0029 1000 00000000 000b", "0008 0007 0001 0900 c00002"),
    ],
  },
} satisfies Recipes;
