/** For each type of `-T`, a frame that is not read as that type without it, and what `-v` then prints. */

import { pdu, snmp } from "../../testdata/recipes/_ber.ts";
import { bytes, counted, size, text, u16, u32, zeros } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, overTcp, overUdp } from "../../testdata/recipes/_frames.ts";

const ZMTP_FRAME = counted("00", text("hi"));
const pgmData = (content: Uint8Array) =>
  overUdp(9, u16(1, 2), "0400 0000", zeros(6), u16(content.length), u32(5, 1), content);

export const PACKET_TYPES: Record<string, [frame: Uint8Array, brings: RegExp]> = {
  aodv: [overUdp(9, "04 00"), /aodv rrep-ack/],
  carp: [overIpv4(112, ["2107 6407 0001", zeros(30)]), /CARPv2-advertise/],
  cnfp: [overUdp(9, u16(5, 0), zeros(20)), /NetFlow v5/],
  domain: [overUdp(9, u16(7, 0x0100, 1, 0, 0, 0), counted(text("a")), "00", u16(1, 1)), /7\+ A\? a\./],
  lmp: [overUdp(9, "1000 0004 0008 0000"), /LMPv1, msg-type: Hello/],
  pgm: [pgmData(ZMTP_FRAME), /1 > 2: PGM, length 4/],
  pgm_zmtp1: [pgmData(bytes(u16(0), ZMTP_FRAME)), /frame flags\+body/],
  ptp: [overUdp(9, "0002", zeros(42)), /PTPv2, .*sync msg/],
  quic: [overUdp(9, "e0 00000001 00 00 14", zeros(20)), /quic, handshake/],
  radius: [overUdp(9, "0107 0014", zeros(16)), /RADIUS, length: 20/],
  resp: [overTcp(9, text("+OK\r\n")), /RESP "OK"/],
  rpc: [overUdp(9, u32(1, 0, 2, 100000, 2, 0, 0, 0, 0, 0)), / null/],
  rtcp: [overUdp(9, "80c9 0001", u32(7)), / rr/],
  rtp: [overUdp(9, "8008 0001", u32(160, 7), zeros(4)), /udp\/rtp 4 c8 /],
  snmp: [overUdp(9, snmp(0, pdu(0)).subarray(size(overUdp(9)))), /GetRequest/],
  someip: [overUdp(9, u16(1, 2), u32(8), u16(3, 4), "01010000"), /SOMEIP, service 1,/],
  tftp: [overUdp(9, u16(4, 7)), /ACK block 7/],
  vat: [overUdp(9, u16(0, 7), u32(160), zeros(4)), /udp\/vat 4 c7 160/],
  vxlan: [overUdp(9, "0800 0000 0000 0700", overUdp(9)), /VXLAN, .*vni 7/],
  wb: [overUdp(9, zeros(10), "0300", zeros(20)), / wb-/],
  zmtp1: [overTcp(9, ZMTP_FRAME), /ZMTP\/1\.0/],
};
