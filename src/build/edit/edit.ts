/** Changes a packet's addresses, ports or payload. */

import { clonePacket } from "../../library/packets/clone.ts";
import { LinkType } from "../../packet/link_types.ts";
import type { Packet } from "../../packet/packet.ts";
import { EtherType } from "../../protocols/link/ether_type.ts";
import { shown } from "../settings.ts";
import { join, u32 } from "../wire.ts";
import {
  type Edits,
  editsOf,
  isSame,
  type PacketChanges,
  refuse,
  touchesAddresses,
  touchesTransport,
  writeAddresses,
} from "./changes.ts";
import { editDatagram } from "./ip.ts";
import { type LinkLayout, linkLayoutOf, MAC_SIZE } from "./link.ts";

const MIN_FRAME_LENGTH = 60, CHECK_SEQUENCE_LENGTH = 4;
/** Offsets in ARP for IPv4 over links with MAC addresses. */
const Arp = { FORM: 2, srcMac: 8, SRC: 14, dstMac: 18, DST: 24, LENGTH: 28 } as const;
const ARP_FORM = Uint8Array.of(0x08, 0x00, MAC_SIZE, 4);

/**
 * A copy of a packet with other addresses, ports or payload, and with its lengths and checksums mended.
 *
 * ```ts
 * import { dissect, editPacket, openSavefile } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/sample.pcap");
 * const [query] = await Array.fromAsync(file);
 * console.log(`${dissect(editPacket(query, { dst: "10.0.0.53", srcport: 1053 }))}`);
 * ```
 *
 * @throws {PacketEditError} If the packet lacks what is to be changed, or could not be made valid.
 * @throws {TypeError | RangeError} If a key is unknown or a value does not fit.
 */
export function editPacket(packet: Packet, changes: PacketChanges): Packet<ArrayBuffer> {
  if (!(packet?.data instanceof Uint8Array)) throw new TypeError(`editPacket: expected a packet, not ${shown(packet)}`);
  const edits = editsOf(changes), missing = Math.max(0, packet.length - packet.data.length);
  const isChecked = missing === 0 && hasCheckSequence(packet);
  const frame = new Uint8Array(isChecked ? packet.data.subarray(0, -CHECK_SEQUENCE_LENGTH) : packet.data);
  const link = linkLayoutOf(frame, packet.linkType), isArp = link.type === EtherType.ARP;
  editMacs(frame, link, edits);
  let data = frame;
  if (isArp && touchesTransport(edits)) refuse("it is ARP, which has no ports and no payload");
  if (isArp && touchesAddresses(edits)) editArp(frame.subarray(link.network), edits);
  else if (touchesAddresses(edits) || touchesTransport(edits)) data = editIp(frame, missing, link, edits);
  const isPadded = packet.linkType === LinkType.EN10MB && frame.length === MIN_FRAME_LENGTH && missing === 0;
  if ((isChecked || isPadded) && data.length < MIN_FRAME_LENGTH) {
    data = join([data, new Uint8Array(MIN_FRAME_LENGTH - data.length)]);
  }
  if (isChecked) data = join([data, checkSequenceOf(data)]);
  return clonePacket(packet, { data, length: data.length + (edits.payload ? 0 : missing) });
}

function checkSequenceOf(frame: Uint8Array): Uint8Array {
  return Uint8Array.from(u32(process.getBuiltinModule("node:zlib").crc32(frame))).reverse();
}

/** A packet does not say whether its frame check sequence was captured, but a right one is no accident. */
function hasCheckSequence({ data, linkType }: Packet): boolean {
  return linkType === LinkType.EN10MB && data.length >= MIN_FRAME_LENGTH + CHECK_SEQUENCE_LENGTH &&
    isSame(data.subarray(-CHECK_SEQUENCE_LENGTH), checkSequenceOf(data.subarray(0, -CHECK_SEQUENCE_LENGTH)));
}

const hasUsualForm = (arp: Uint8Array): boolean => isSame(arp.subarray(Arp.FORM, Arp.FORM + ARP_FORM.length), ARP_FORM);

/** Where ARP repeats one of the frame's addresses, it goes on doing so. */
function editMacs(frame: Uint8Array, link: LinkLayout, edits: Edits): void {
  const arp = frame.subarray(link.network), isArp = link.type === EtherType.ARP && hasUsualForm(arp);
  for (const key of ["srcMac", "dstMac"] as const) {
    const mac = edits[key], at = link[key];
    if (mac === undefined) continue;
    if (at === undefined) refuse(`its link header has no ${key === "srcMac" ? "source" : "destination"} MAC address`);
    if (at + MAC_SIZE > frame.length) refuse("its link header is cut");
    const repeated = arp.subarray(Arp[key], Arp[key] + MAC_SIZE);
    if (isArp && isSame(repeated, frame.subarray(at, at + MAC_SIZE))) repeated.set(mac);
    frame.set(mac, at);
  }
}

function editArp(arp: Uint8Array, edits: Edits): void {
  if (arp.length < Arp.LENGTH) refuse("its ARP message is cut");
  if (!hasUsualForm(arp)) refuse("its ARP message is not about IPv4 and MAC addresses");
  writeAddresses(arp, edits, Arp.SRC, Arp.DST, 4);
}

function editIp(
  frame: Uint8Array,
  missing: number,
  { type, network }: LinkLayout,
  edits: Edits,
): Uint8Array<ArrayBuffer> {
  if (type === undefined) refuse("its link header is cut");
  if (type !== EtherType.IPV4 && type !== EtherType.IPV6) {
    refuse(`its link header is followed by type 0x${type.toString(16).padStart(4, "0")}, not by IP or ARP`);
  }
  const rest = frame.subarray(network), { data, oldEnd } = editDatagram(rest, rest.length + missing, edits);
  // Zeros after the datagram are padding for its old length. Anything else there is a trailer that some device added.
  const trailer = rest.subarray(oldEnd), isStale = edits.payload && (missing > 0 || !trailer.some(Boolean));
  return join([frame.subarray(0, network), data, isStale ? [] : trailer]);
}
