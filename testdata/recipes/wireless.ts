import { LinkType } from "../../src/packet/link_types.ts";
import { bytes, type Part, size, u16le, u32le, u8, zeros } from "./_bytes.ts";
import { MAC_A, MAC_B, overUdp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";
import { FRAME, ramp, SNAP_IP, upTo } from "./_payloads.ts";

const MAC_C = "020000000003";
const header = (control: string) => bytes(control, "3a01", MAC_A, MAC_B, MAC_C, "3012");
const ELEMENTS = "00026162 010482840b6c 030106 050400010000", ACK = ["d4000000", MAC_A];
const radiotap = (
  present: number,
  fields: Part,
  frame: Part = ACK,
) => ["0000", u16le(8 + size(fields)), u32le(present), fields, frame];

/** Short addresses and one PAN identifier. `control` adds to the frame control field. */
const wpan = (control: number, ...rest: Part[]) => bytes(u16le(0x8840 | control), "07 cdab 0201 0403", rest);
const headerElement = (id: number, content: Part = "") => [u16le(id << 7 | size(content)), content];
const element = (descriptor: number, content: Part = "") => [u16le(descriptor | size(content)), content];
const DATA = 0x1001, SECURED = 0x0008, WITH_ELEMENTS = 0x2201;

export default {
  wlan: {
    linkType: LinkType.IEEE802_11,
    flags: ["-e -v", "-H -e", "-x"],
    packets: [
      [header("0000"), "01000a00", ELEMENTS],
      [header("1000"), "1100110001c0", ELEMENTS],
      [header("2000"), "01000a00", MAC_C, ELEMENTS],
      [header("4000"), ELEMENTS],
      [header("5000"), ramp(8), "64001100", ELEMENTS],
      [header("803c"), ramp(8), "64000200", ELEMENTS],
      [header("8000"), ramp(8), "64000100 000161 0105"],
      header("9000"),
      header("6000"),
      [header("a000"), "0800"],
      [header("b000"), "000001000000"],
      [header("b000"), "010002000000 10026162"],
      [header("c000"), "0700"],
      [header("c040"), ramp(8)],
      ...["0300", "0d01", "7f09", "0900"].map((action) => [header("d000"), action]),
      ...upTo(10).map((index) => [u8(6 + index << 4 | 4, 0), "3a01", MAC_A, MAC_B, ramp(4)]),
      ...["0800", "1801", "2802"].map((control) => [header(control), SNAP_IP]),
      [header("8803"), MAC_A, "0001 01 05 01000000", MAC_C, SNAP_IP],
      [header("0841"), "01000020 abcd"],
      [header("c801"), "0000"],
      "0c00",
    ],
  },
  radiotap: {
    linkType: LinkType.IEEE802_11_RADIO,
    packets: [
      radiotap(0x7fff, [ramp(8), "0f 0b 6c09a000 0102 e0 a0 0300 0400 05 06 07 08 09 00 0000"]),
      radiotap(0x40008, "6c09a000 40410200 3c142400"),
      radiotap(0x80008, "6c098004 3f3d07"),
      radiotap(0x80000, "070021"),
      radiotap(0x300000, [zeros(8), "4400 04 04 92310000 02 000000"]),
      radiotap(0xc0000020, "010000a0 20000000 e0 00 001122 01 0200 aabb e2"),
      radiotap(0x800020, "e0 00"),
      radiotap(0x2, "30", [header("8801"), "0000 0000", SNAP_IP, ramp(4)]),
      radiotap(0x1, "01"),
      ["0000 0b00 00000800 06 04 07", "d400 0000 020000000001"],
    ],
  },
  prism: {
    linkType: LinkType.PRISM_HEADER,
    packets: [["44000000 90000000", zeros(136), ACK], ["80211001 00000008", ACK]],
  },
  ppi: {
    linkType: LinkType.PPI,
    packets: [["00000800 69000000", ACK], ["00000c00 01000000 00000000", FRAME], "00000800 93000000 abcd"],
  },
  wpan: {
    linkType: LinkType.IEEE802_15_4,
    flags: ["-vvvv"],
    packets: [
      wpan(DATA, "6162 2a4d"),
      ["31dc 07 cdab", ramp(8), "3412", ramp(8), "6162"],
      ["41ec 07", ramp(16), "6162"],
      "020007",
      wpan(0x1000, "ffcf 81 01 010203 11 0102", ramp(8), "6162"),
      ...["01ff", "02341200", "0301", "04", "0801020304050607", "0931", "13ab"].map((command) => wpan(0x1003, command)),
      ...["05", "0d", "16", "1f"].map((security) => wpan(DATA | SECURED, security, "01000000", ramp(27))),
      wpan(
        WITH_ELEMENTS,
        headerElement(0, ramp(5)),
        headerElement(0x1a, ramp(6)),
        headerElement(0x1e, "ff8f"),
        headerElement(0x7f),
        "61",
      ),
      wpan(WITH_ELEMENTS, headerElement(0x1c, ["ffcf00 01", ramp(10), "0100 aa"]), headerElement(0x1b, ramp(4))),
      wpan(
        WITH_ELEMENTS,
        headerElement(0x7e),
        element(0x8800, [
          element(0x1a00, ramp(6)),
          element(0x1b00, "01 01650001 020003000f"),
          element(0x1c00, ramp(25)),
          element(0xc800, "01 02 0300 01020304 0200 0b000c00 0500"),
        ]),
        element(0x9800, "0a00 0102 0304 05"),
        element(0xa800, ramp(3)),
        element(0xf800),
        "61",
      ),
      ["fd01 07 cdab", ramp(16), "6162"],
      "a5 07 0201 0403 6162",
      "0600",
    ],
  },
  wpan_tap: {
    linkType: LinkType.IEEE802_15_4_TAP,
    packets: [["00000c00 00000100 01000000", wpan(DATA, "6162")], "01000400"],
  },
  zep: {
    packets: [
      overUdp(17754, "4558 01 0b 0102 01 ff", zeros(7), "0b", wpan(DATA, "6162")),
      overUdp(17754, "4558 02 01 0b 0102 00 ff e0000000 80000000 00000005", zeros(10), "0b", wpan(DATA, "6162")),
      overUdp(17754, "4558 02 02 00000005"),
      overUdp(17754, "4559 02 02 00000005"),
    ],
  },
} satisfies Recipes;
