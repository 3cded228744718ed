import { padded, type Part, size, text, u16, u32, u64, u8 } from "./_bytes.ts";
import { overIpv4 } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const tlv = (type: number, ...value: Part[]) => padded(4, u16(type, 4 + size(value)), value);
const ilv = (id: number, ...value: Part[]) => padded(4, u32(id, 8 + size(value)), value);
const overSctp = (payload: Part) =>
  overIpv4(132, [u16(40000, 6704), u32(9, 0), u16(3, 16 + size(payload)), u32(7, 0, 21), payload]);
const header = (
  type: number,
  length: number,
  flags = 0xf8400000,
  source = 0x40000001,
  destination = 2,
) => [u8(0x10, type), u16(length / 4), u32(source, destination), u64(3), u32(flags)];
const message = (type: number, ...body: Part[]) => overSctp([header(type, 24 + size(body)), body]);
const select = (...operations: Part[]) => tlv(0x1000, u32(2, 1), operations);
const path = (flags: number, ids: number[], ...content: Part[]) =>
  tlv(0x110, u16(flags, ids.length), u32(...ids), content);
const FULL = tlv(0x112, text("value")), RESULT = tlv(0x114, u32(0));
const SPARSE = tlv(0x113, ilv(1, u32(5)), ilv(2, "01"));
const configure = (...content: Part[]) => message(3, select(tlv(1, path(0, [1], content))));

export default {
  forces: {
    flags: ["-vvvv"],
    packets: [
      ...[0, 0x47a80001, 0x80d00000, 0xc0180000].map((flags) =>
        overSctp(header(15, 24, flags, flags, flags | 0x3ffffffd))
      ),
      message(1),
      message(1, select(tlv(11, path(0, [1], FULL)))),
      message(0x11, tlv(0x10, u32(1))),
      message(2, tlv(0x11, u32(1))),
      message(4, select(tlv(7, path(0, [1, 2]), path(0, [3])))),
      message(0x13, select(tlv(3, path(0, [1], RESULT)), tlv(13, RESULT))),
      message(3, select(tlv(12), tlv(14))),
      configure(FULL),
      message(0x14, [9, 10].map((type) => select(tlv(type, [FULL, RESULT, SPARSE].map((end) => path(0, [1], end)))))),
      message(0x13, select(tlv(3, path(0, [1], path(0, [2], RESULT), path(0, [3], path(0, [4], RESULT)))))),
      configure(SPARSE),
      configure(path(0, [2], FULL), path(0, [3], FULL), path(0, [4], FULL)),
      configure(tlv(0x114, u32(0x30000000))),
      configure(tlv(0x999, u32(1))),
      message(4, select(tlv(7, path(1, [1], tlv(0x111, u32(1), FULL))))),
      message(4, select(tlv(7, path(2, [1], tlv(0x117, u32(1, 5)))))),
      message(4, select(tlv(7, path(4, [1], FULL)))),
      message(5, select(tlv(11, path(0, [1], FULL)))),
      message(6, tlv(1, tlv(0x115, ilv(1, u32(5)), ilv(2, u32(6))), tlv(0x116, text("a packet")))),
      message(6, tlv(1, tlv(0x999, text("a longer unknown value")))),
      message(3, select(tlv(15, u32(1)))),
      message(3, select(tlv(1, FULL))),
      message(3, tlv(0x999, u32(1))),
      message(3, tlv(0x10, u32(1))),
      message(3),
      message(15, select(tlv(7, path(0, [1])))),
      message(7),
      overSctp(header(15, 28)),
    ],
  },
} satisfies Recipes;
