/** Changes an IP datagram and what it carries, and mends their lengths and checksums. */

import { viewOf } from "../../packet/options.ts";
import { fillChecksum, pseudoHeaderSum, sumOf, UDP, writeChecksum } from "../checksums.ts";
import { IPV4_CHECKSUM, IPV4_LENGTH, IPV6_LENGTH } from "../ip.ts";
import { UDP_LENGTH } from "../transport.ts";
import { fitting, join, u16 } from "../wire.ts";
import {
  type Edits,
  isSame,
  PacketEditError,
  refuse,
  touchesPorts,
  touchesTransport,
  writeAddresses,
} from "./changes.ts";
import { type DatagramLayout, EXTENSIONS, layoutOf } from "./datagram.ts";
import { type Transport, TRANSPORTS } from "./transports.ts";

const AUTHENTICATION_HEADER = 51, PORTS_LENGTH = 4, UDP_LENGTH_FIELD = 4, QUOTE = 8;
const MAX_DATAGRAM = IPV6_LENGTH + 0xffff;

interface EditedDatagram {
  /** As much as was captured, or all of it if it has a new payload. */
  readonly data: Uint8Array;
  /** Where the original ended on the wire. */
  readonly oldEnd: number;
}

/** `bytes` begin with the datagram, and the wire had `length` from there on. They are left as they are. */
export function editDatagram(bytes: Uint8Array, length: number, edits: Edits, isQuote = false): EditedDatagram {
  const layout = layoutOf(bytes, length), { addresses, addressSize, transport: at, end } = layout;
  const original = bytes.subarray(0, end), transport = TRANSPORTS.get(layout.protocol), { payload } = edits;
  if (layout.protocol === AUTHENTICATION_HEADER && !isQuote) refuse("IPsec's authentication header signs all of it");
  if (touchesTransport(edits)) checkTransport(original.subarray(at), layout, transport, edits);
  const data = join(
    payload ? [original.subarray(0, at + transport!.headerLength!(original.subarray(at))), payload] : [original],
  );
  writeAddresses(data, edits, addresses, addresses + addressSize, addressSize);
  if (edits.srcport !== undefined) data.set(u16(edits.srcport), at);
  if (edits.dstport !== undefined) data.set(u16(edits.dstport), at + 2);
  if (payload) writeLengths(data, layout);
  else if (!isQuote && !layout.fragmentOffset && transport?.isError?.(data[at])) {
    editQuote(original, data, layout, edits);
  }
  if (transport) mendTransport(original, data, layout, transport, { hasNewPayload: payload !== undefined, isQuote });
  if (addressSize === 4) fillChecksum(data.subarray(0, at), IPV4_CHECKSUM);
  return { data, oldEnd: end };
}

function checkTransport(
  message: Uint8Array,
  layout: DatagramLayout,
  transport: Transport | undefined,
  edits: Edits,
): void {
  const { protocol, fragmentOffset } = layout, name = transport?.name ?? `IP protocol ${protocol}`;
  if (fragmentOffset) refuse("it is a later fragment, without a transport header; reassemble it with a Defragmenter");
  if (layout.addressSize === 16 && EXTENSIONS.includes(protocol)) refuse("its IPv6 extension headers are cut");
  if (touchesPorts(edits) && !transport?.hasPorts) refuse(`it carries ${name}, which has no ports that can be changed`);
  if (touchesPorts(edits) && message.length < PORTS_LENGTH) refuse(`its ${name} ports are cut`);
  if (edits.payload === undefined) return;
  if (!transport?.headerLength) refuse(`it carries ${name}; only TCP, UDP and ICMP have a payload to replace`);
  if (fragmentOffset !== undefined) {
    refuse("it is a fragment, with part of a payload; reassemble it with a Defragmenter");
  }
  if (layout.isJumbogram) refuse("the payload of a jumbogram cannot be replaced");
  if (message.length < transport.headerLength(message)) refuse(`its ${name} header is cut`);
}

function writeLengths(data: Uint8Array, { addressSize, protocol, transport }: DatagramLayout): void {
  if (addressSize === 4) data.set(u16(fitting("editPacket", data.length)), 2);
  else data.set(u16(fitting("editPacket", data.length - IPV6_LENGTH)), 4);
  if (protocol === UDP) data.set(u16(data.length - transport), transport + UDP_LENGTH_FIELD);
}

/** An ICMP error quotes a packet that went the other way. Its addresses follow those of the error, as through a NAT. */
function editQuote(original: Uint8Array, data: Uint8Array, layout: DatagramLayout, { src, dst }: Edits): void {
  const { addresses, addressSize: size } = layout, quote = data.subarray(layout.transport + QUOTE);
  const headerLength = size === 4 ? Math.max(IPV4_LENGTH, 4 * (quote[0] & 0xf)) : IPV6_LENGTH;
  if (quote[0] >> 4 !== data[0] >> 4 || quote.length < headerLength) return;
  const address = (from: Uint8Array, index: number) => from.subarray(addresses + index * size).subarray(0, size);
  const edits = {
    src: isSame(address(quote, 0), address(original, 1)) ? dst : undefined,
    dst: isSame(address(quote, 1), address(original, 0)) ? src : undefined,
  };
  try {
    if (edits.src ?? edits.dst) quote.set(editDatagram(quote, MAX_DATAGRAM, edits, true).data);
  } catch (error) {
    // An error may well be about a malformed packet, which is then quoted as it was.
    if (!(error instanceof PacketEditError)) throw error;
  }
}

/**
 * A whole message gets a new checksum, which also mends one that was left to the network card. In any other, the
 * checksum is adjusted by the difference of the bytes that are there: RFC 1624.
 */
function mendTransport(
  original: Uint8Array,
  data: Uint8Array,
  layout: DatagramLayout,
  { name, checksum: field, hasPseudoHeader, headerLength, avoidsZero = false }: Transport,
  { hasNewPayload, isQuote }: { hasNewPayload: boolean; isQuote: boolean },
): void {
  const { protocol, transport: at, source, destination, addressSize: size, fragmentOffset } = layout;
  const isSplit = fragmentOffset ? fragmentOffset <= field : fragmentOffset === 0 && at + field >= layout.end;
  if (isSplit) refuse(`its ${name} header is split between fragments; reassemble it with a Defragmenter`);
  if (fragmentOffset || at + field >= data.length) return;
  if (at + field + 1 === data.length) refuse(`its ${name} checksum is cut`);
  const stored = viewOf(data).getUint16(at + field), isFragment = fragmentOffset !== undefined;
  const available = (hasNewPayload ? data.length : layout.end) - at;
  const length = protocol === UDP && !isFragment ? udpLength(data, at, available) : available;
  // What follows the start of a quote may be padding or an extension, and not the rest of it: RFC 4884.
  const message = data.subarray(at, at + length), isWhole = !isFragment && !isQuote && message.length === length;
  // UDP may go without a checksum, but over IPv6 only in some tunnels: RFC 6935.
  if (protocol === UDP && stored === 0 && (size === 4 || !isWhole)) return;
  const pseudoHeader = (from: Uint8Array): number => {
    if (hasPseudoHeader?.(size === 16, message) === false) return 0;
    if (destination === undefined) refuse("its checksum covers an address in a routing header of an unknown form");
    const address = (at: number) => from.subarray(at, at + size);
    return pseudoHeaderSum(address(source), address(destination), protocol, length);
  };
  if (isWhole && headerLength) return fillChecksum(message, field, pseudoHeader(data), avoidsZero);
  const before = sumOf(original.subarray(at, at + length), pseudoHeader(original)),
    after = sumOf(message, pseudoHeader(data));
  if (before !== after) {
    writeChecksum(message, field, sumOf(Uint8Array.from(u16(stored ^ 0xffff, before ^ 0xffff, after))), avoidsZero);
  }
}

/** UDP may end before its datagram does. In a jumbogram its length is zero: RFC 2675. */
function udpLength(data: Uint8Array, at: number, available: number): number {
  const length = viewOf(data).getUint16(at + UDP_LENGTH_FIELD);
  if (length === 0 && available > 0xffff) return available;
  if (length < UDP_LENGTH || length > available) {
    refuse(`its UDP header claims ${length} bytes, where there are ${available}`);
  }
  return length;
}
