import { LinkType } from "../../src/packet/link_types.ts";
import { padded, type Part, size, text, u16le, u32, u32le, u8, zeros } from "./_bytes.ts";
import { ethernet, MAC_A, MAC_B } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";
import { FRAME, IP, IP6, ramp, SNAP_IP } from "./_payloads.ts";

const ADDRESSES = [MAC_B, MAC_A], ROUTED = [MAC_B, "820000000001"];
const tagged = (tag: Part) => [ADDRESSES, tag, "0800", IP];
const BROADCOM_TAGS = ["00ab2045", "20970102"];
const DSA_TAGS = ["05141123", "7fffffff", "85140123", "c5100123", "e5140123"];
const attribute = (type: number, value: Part) => padded(4, u16le(4 + size(value), type), value);
const pflog = (
  family: number,
  action: number,
  subrule: number,
  packet: Part,
) => [u8(61, family, action, action), text("em0", 16), text("set", 16), u32(5, subrule), zeros(16), "01000000", packet];
const pktap = (
  record: number,
  dlt: number,
  packet: Part,
) => [u32le(108, record, dlt), text("en0", 24), zeros(16), u32le(42), text("curl", 20), zeros(32), packet];
const VSOCK_ENDS = u32le(3, 0, 2, 0, 1024, 1234);

export default {
  fddi: {
    linkType: LinkType.FDDI,
    flags: ["-e -q"],
    packets: [["50", ADDRESSES, SNAP_IP], ...["41", "c2", "d1", "00"].map((control) => [control, ADDRESSES, "abcd"])],
  },
  token_ring: {
    linkType: LinkType.IEEE802,
    packets: [
      ["1040", ADDRESSES, SNAP_IP],
      ...["0630 0011 0020", "c2b0", "8400 0011"].map((route) => ["1040", ROUTED, route, SNAP_IP]),
      ["1000", ADDRESSES, "abcd"],
    ],
  },
  arcnet: {
    linkType: LinkType.ARCNET,
    packets: [
      ...["d4000001", "d4030001", "d4020001", "d4ffffff d4000001", "f0"].map((header) => ["0102", header, IP]),
      "0102 80 abcd",
      "0102 d400",
    ],
  },
  arcnet_linux: { linkType: LinkType.ARCNET_LINUX, packets: [["01020000 c4000001", IP6], ["01020000 f0", IP]] },
  ip_over_fc: { linkType: LinkType.IP_OVER_FC, packets: [[ramp(16), SNAP_IP]] },
  ip_over_1394: {
    linkType: LinkType.APPLE_IP_OVER_IEEE1394,
    packets: [[ramp(16), "0800", IP], [ramp(16), "1234 abcd"]],
  },
  ip_over_ib: { linkType: LinkType.IPOIB, packets: [[zeros(40), "08000000", IP], [zeros(40), "12340000 abcd"]] },
  broadcom_tag: { linkType: LinkType.DSA_TAG_BRCM, packets: BROADCOM_TAGS.map(tagged) },
  broadcom_prepended: { linkType: LinkType.DSA_TAG_BRCM_PREPEND, packets: BROADCOM_TAGS.map((tag) => [tag, FRAME]) },
  dsa: { linkType: LinkType.DSA_TAG_DSA, packets: DSA_TAGS.map(tagged) },
  edsa: { linkType: LinkType.DSA_TAG_EDSA, packets: [tagged(["dada0000", DSA_TAGS[0]])] },
  arista: {
    packets: [
      ethernet(0xd28b, "0001 0110 5c000000 00000102 0800", IP),
      ethernet(0xd28b, "0001 0021 0102 ffffffff 1234 abcd"),
      ethernet(0xd28b, "0002 abcd"),
    ],
  },
  realtek: {
    packets: ["0100", "0180", "0101", "0182", "0105", "0200", "2300", "0400", "9000", "5500"]
      .map((start) => ethernet(0x8899, start, ramp(16))),
  },
  nflog: {
    linkType: LinkType.NFLOG,
    flags: ["-e -q", "-x"],
    packets: [
      ["02000102", attribute(1, "08000100"), attribute(10, text("in\0")), attribute(9, IP)],
      ["0a000001", attribute(9, IP6)],
      ["07000001", attribute(9, "abcd")],
      "02010001",
    ],
  },
  pflog: { linkType: LinkType.PFLOG, packets: [pflog(2, 0, -1, IP), pflog(24, 1, 3, IP6), pflog(7, 3, -1, "abcd")] },
  symantec: {
    linkType: LinkType.SYMANTEC_FIREWALL,
    packets: [[zeros(6), "0800", zeros(36), IP], [zeros(6), "0010", zeros(36), "abcd"]],
  },
  enc: {
    linkType: LinkType.ENC,
    packets: [[u32le(2), u32(7), u32le(0xc00), IP], [u32(24, 7, 0), IP6], [u32(2, 7, 0x2400), IP]],
  },
  ipnet: {
    linkType: LinkType.IPNET,
    packets: [["01020000", u32(30, 3, 4, 5, 6), IP], ["01070000", u32(2, 3, 4, 5, 6), "abcd"]],
  },
  pktap: {
    linkType: LinkType.PKTAP,
    packets: [pktap(1, 1, FRAME), pktap(1, 12, IP), pktap(0, 1, ""), pktap(1, 147, "abcd")],
  },
  netanalyzer: { linkType: LinkType.NETANALYZER, packets: [[zeros(4), FRAME]] },
  vsock: {
    linkType: LinkType.VSOCK,
    packets: [
      [VSOCK_ENDS, u16le(4, 2, 44, 0), VSOCK_ENDS, u32le(2), u16le(1, 5), u32le(0x10, 4096, 7), "6162"],
      [VSOCK_ENDS, u16le(1, 1, 0, 0)],
    ],
  },
  usb: {
    linkType: LinkType.USB_LINUX,
    packets: ["5302", "4303", "5301", "4500", "4109"].map((event) => [zeros(8), event, "8105 0300", zeros(34)]),
  },
  bluetooth: { linkType: LinkType.BLUETOOTH_HCI_H4_WITH_PHDR, packets: ["00000000 01030c00", "00000001 040e"] },
} satisfies Recipes;
