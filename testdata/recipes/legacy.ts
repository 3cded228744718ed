import { LinkType } from "../../src/packet/link_types.ts";
import { bytes, type Part, size, text, u16, u16le, u8, zeros } from "./_bytes.ts";
import { ethernet, ieee8023, MAC_A, MAC_B, overUdp, snap } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";
import { ramp } from "./_payloads.ts";

const ipx = (socket: number, ...payload: Part[]) =>
  bytes("ffff", u16(30 + size(payload)), "0004 00000001", MAC_B, u16(socket), "00000002", MAC_A, "4001", payload);
const SERVER = ["0004", text("FILES", 48), "00000007", MAC_A, "0451 0001"];

const decnet = (...packet: Part[]) => ethernet(0x6003, u16le(size(packet)), packet);
const nsp = (flags: string, rest: Part = "") => decnet("02 0104 0208 03", flags, "0100 0200", rest);

const ddp = (type: number, ...payload: Part[]) =>
  bytes(u16(13 + size(payload), 0), "0102 0003 05 06 02 fd", u8(type), payload);
const NAME = "026162 0163 012a";

export default {
  ipx: {
    packets: [
      ...[
        ipx(0x453, "0001 ffffffff 0001 0002"),
        ipx(0x453, "0002 00000005 0001 0002 00000006 0003 0004"),
        ipx(0x452, "0003 0004"),
        ipx(0x452, "0002", SERVER, SERVER),
        ipx(0x451, "abcd"),
      ].map((packet) => ethernet(0x8137, packet)),
      ieee8023("e0e003", ipx(0x455)),
      ieee8023(ipx(0x1234)),
    ],
  },
  decnet: {
    packets: [
      decnet("01 0104 07 4002 020000 0a00 00"),
      decnet("03 0104 02 6162"),
      decnet("05 0104 02 aaaa"),
      decnet("07 0104 00 0200 0100 2104 0000"),
      decnet("09 0104 00 0200 0100 2104 0000"),
      decnet("0b 020000 aa0004000104 22 4002 40 00 0a00 00 08", zeros(8)),
      decnet("0d 020000 aa0004000104 03 4002 00", zeros(8), "aa0004000208 1e00 00 0a", ramp(10)),
      decnet("81 3e 0000aa0004000104 0000aa0004000208 00030000 24 0100 0000"),
      nsp("60", "0380 04b0 0500 61"),
      nsp("30", "0390 0500 61"),
      ...["0205", "0405", "0305", "0805"].map((message) => nsp("10", ["0380 04a0 0500", message])),
      nsp("04", "0380 04a0"),
      nsp("14", "0390 04b0"),
      nsp("18", "05 01 4002 00"),
      nsp("28", "09 02 4002 02 6162"),
      nsp("38", "0900 02 6162"),
      nsp("48", "2a00"),
      nsp("0c"),
    ],
  },
  appletalk: {
    packets: [
      ...[
        ddp(2, "2107 0003 06 fd 00", NAME),
        ddp(2, "1207 0102 05 fd 01", NAME),
        ddp(2, "3207 0003 06 fd 01", NAME, "0102 05 fc 02", NAME),
        ...["4001", "60ff", "7805", "9002", "a802", "f801", "0001"].map((start) => ddp(3, start, "0102 00000001 6162")),
        ddp(4, "abcd"),
      ].map((packet) => snap(0x080007, 0x809b, packet)),
      ...[1, 2, 3, 4].map((opcode) =>
        ethernet(0x80f3, "0001809b0604", u16(opcode), MAC_A, "00010203", MAC_B, "00040506")
      ),
      overUdp(200, "050602", ddp(4, "ab")),
      overUdp(200, "050601 0007 02fd04"),
    ],
  },
  localtalk: { linkType: LinkType.LTALK, packets: ["050601 0007 02fd04 abcd", ["050602", ddp(1, "ab")], "050681"] },
} satisfies Recipes;
