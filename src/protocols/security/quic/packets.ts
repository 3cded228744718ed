/** The headers of QUIC's packets: RFC 8999 and RFC 9000 section 17. The text is that of tcpdump after 4.99.3. */

import { type Bytes, Cursor, type Emitter, hex, hexBytes } from "../../../dissect/mod.ts";
import type { QuicFields } from "./fields.ts";
import { KNOWN, MAX_ID_LENGTH, type Ports } from "./known.ts";
import { varint } from "./varint.ts";
import {
  FIRST,
  isGrease,
  type PacketType,
  type Version,
  VERSION_1,
  VERSION_NEGOTIATION,
  versionOf,
} from "./versions.ts";

const HTTPS_PORT = 443;
export const LONG_HEADER = 0x80;
const FIXED_BIT = 0x40, SPIN_BIT = 0x20, TYPE_SHIFT = 4, TYPE_MASK = 3;
const VERSION_LENGTH = 4, RETRY_TAG_LENGTH = 16;

export interface LongPacket {
  readonly type: PacketType | "version negotiation";
  /** Undefined if we do not know it. */
  readonly version: Version | undefined;
  readonly destinationId: Uint8Array;
  readonly sourceId: Uint8Array;
  readonly hasToken: boolean;
  readonly data: Bytes;
  /** The offset of its packet number, if it has one. */
  readonly numberAt: number;
}

/** Takes each packet after its header has been read. */
interface PacketReader {
  long(packet: LongPacket): void;
  /** A short header has no length, so this is given the rest of the datagram, and returns the packet's size. */
  short?(data: Bytes): number;
}

export function dissectPackets(data: Bytes, out: Emitter, field: QuicFields, ports: Ports, reader: PacketReader): void {
  out.text("quic");
  for (let rest = data.slice(0, data.length); rest.length > 0;) {
    const packet = rest, isLong = (packet.u8(0) & LONG_HEADER) !== 0;
    let size = field.packet(() => {
      field.headerForm(Number(isLong));
      return isLong ? dissectLong(packet, out, field, ports, reader) : dissectShort(packet, out, field, reader);
    });
    // Some senders pad the datagram and not the packet.
    while (packet.has(size, 1) && packet.u8(size) === 0) size++;
    rest = packet.from(size);
  }
}

function usesHttpsPort({ sourcePort, destinationPort }: Ports): boolean {
  return sourcePort === HTTPS_PORT || destinationPort === HTTPS_PORT;
}

export function isQuic(data: Bytes, out: Emitter, ports: Ports): boolean {
  if (data.length < 1 || !data.has(0, 1)) return false;
  const first = data.u8(0), version = first & LONG_HEADER && data.has(1, VERSION_LENGTH + 1) ? data.u32(1) : undefined;
  if (version !== undefined && data.u8(1 + VERSION_LENGTH) <= MAX_ID_LENGTH) {
    if (versionOf(version) !== undefined || (first & FIXED_BIT && isGrease(version))) return true;
  }
  if (usesHttpsPort(ports) && (first & FIXED_BIT || version === VERSION_NEGOTIATION)) return true;
  // Peers may agree to clear the fixed bit: RFC 9287.
  if (version !== undefined && version !== VERSION_NEGOTIATION) return false;
  return out.state(KNOWN).hasPorts(ports) || out.state(KNOWN).ownerOf(data) !== undefined;
}

/** Returns the packet's size. */
function dissectLong(data: Bytes, out: Emitter, field: QuicFields, ports: Ports, reader: PacketReader): number {
  const header = new Cursor(data, 1), number = field.version(header.u32()), version = versionOf(number);
  const type = number === VERSION_NEGOTIATION
    ? "version negotiation"
    : (version ?? FIRST).types[field.packetType(data.u8(0) >> TYPE_SHIFT & TYPE_MASK)];
  out.print`, ${type}`;
  if (number !== VERSION_NEGOTIATION && number !== VERSION_1) out.print`, v${hex(number)}`;
  out.state(KNOWN).addPorts(ports);
  const destinationId = readId(header, out, "dcid", field), sourceId = readId(header, out, "scid", field);
  const take = (size: number, hasToken: boolean = false): number => {
    if (!out.recording) return size;
    reader.long({ type, version, destinationId, sourceId, hasToken, data: data.slice(0, size), numberAt: header.at });
    return size;
  };

  if (type === "version negotiation") {
    while (header.remaining > 0) out.print`, version 0x${hex(field.supportedVersion(header.u32()))}`;
    return take(data.length);
  }
  if (type === "retry") {
    out.print`, token ${hexBytes(field.retryToken(header.array(header.remaining - RETRY_TAG_LENGTH)))}`;
    return take(data.length);
  }
  const token = header.array(type === "initial" ? varint(header) : 0);
  if (token.length > 0) out.print`, token ${hexBytes(field.token(token))}`;
  const length = varint(header), size = header.at + length;
  if (!Number.isSafeInteger(size)) {
    out.invalid();
    return data.length;
  }
  field.length(length);
  out.print`, length ${length}`;
  data.need(0, take(size, token.length > 0));
  return size;
}

function readId(header: Cursor, out: Emitter, name: "dcid" | "scid", field: QuicFields): Uint8Array {
  const id = header.array(header.u8());
  if (id.length === 0) return id;
  out.print`, ${name} ${hexBytes(field[name](id))}`;
  out.state(KNOWN).addId(id);
  return id;
}

function dissectShort(data: Bytes, out: Emitter, field: QuicFields, reader: PacketReader): number {
  field.spinBit((data.u8(0) & SPIN_BIT) !== 0);
  out.text(", protected");
  const id = out.state(KNOWN).idOf(data);
  if (id !== undefined) out.print`, dcid ${hexBytes(field.dcid(id))}`;
  return reader.short?.(data) ?? data.length;
}
