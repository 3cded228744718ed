/** Frames between a numbered client and one server, made quickly enough for millions. Their checksums are left zero. */

import { createCipheriv } from "node:crypto";
import { TcpFlag } from "../../src/connections/tcp_flags.ts";
import { LinkType } from "../../src/packet/link_types.ts";
import { nonceOf } from "../../src/protocols/security/tls/aead.ts";
import { expandLabel } from "../../src/protocols/security/tls/key_schedule.ts";
import { bytes, u16 } from "../../testdata/recipes/_bytes.ts";
import { KEY_LOG, RECORDS } from "../../testdata/recipes/_rfc8448.ts";
import { encodePcap } from "./pcap.ts";

export const CLIENT = 0, SERVER = 1, MSS = 1460;
const { ACK, FIN, SYN } = TcpFlag;
const TCP = 6, UDP = 17, IP_AT = 14, TRANSPORT_AT = 34, FIRST_CLIENT = 0x0a000000, SERVER_ADDRESS = 0xc0000202;
const CLIENT_PORT = 40000, NOTHING = new Uint8Array(0);

/** Each of `words` is 32 bits of the transport's header. `fragment` is IPv4's identification, flags and offset. */
export function ipFrame(
  client: number,
  side: number,
  protocol: number,
  words: readonly number[],
  payload: Uint8Array,
  fragment: number = 0,
): Uint8Array {
  const frame = new Uint8Array(TRANSPORT_AT + 4 * words.length + payload.length);
  const ends = [FIRST_CLIENT + client, SERVER_ADDRESS];
  const ip = [0x4500 << 16 | frame.length - IP_AT, fragment, (64 << 8 | protocol) << 16, ends[side], ends[side ^ 1]];
  let at = IP_AT - 4;
  for (const word of [0x0800, ...ip, ...words]) {
    for (let shift = 24; shift >= 0; shift -= 8) frame[at++] = word >> shift;
  }
  frame.set(payload, at);
  return frame;
}

const ports = (side: number, port: number): number =>
  side === CLIENT ? CLIENT_PORT << 16 | port : port << 16 | CLIENT_PORT;

export function datagram(client: number, side: number, port: number, payload: Uint8Array): Uint8Array {
  return ipFrame(client, side, UDP, [ports(side, port), 8 + payload.length << 16], payload);
}

export class TcpPeers {
  /** Each side's next sequence number. */
  readonly next: number[] = [0, 0];

  constructor(private readonly client: number, private readonly port: number) {}

  open(): Uint8Array[] {
    return [this.segment(CLIENT, NOTHING, SYN), this.segment(SERVER, NOTHING, SYN | ACK)];
  }

  close(): Uint8Array[] {
    return [this.segment(CLIENT, NOTHING, FIN | ACK), this.segment(SERVER, NOTHING, FIN | ACK), this.segment(CLIENT)];
  }

  segment(side: number, payload: Uint8Array = NOTHING, flags: number = ACK): Uint8Array {
    const { next } = this,
      words = [ports(side, this.port), next[side], next[side ^ 1], 5 << 28 | flags << 16 | 0xffff, 0];
    next[side] += payload.length + Number((flags & (SYN | FIN)) !== 0);
    return ipFrame(this.client, side, TCP, words, payload);
  }

  *send(side: number, data: Uint8Array, segmentLength: number = MSS): Generator<Uint8Array> {
    for (let at = 0; at < data.length; at += segmentLength) {
      yield this.segment(side, data.subarray(at, at + segmentLength));
    }
  }
}

const MAX_RECORD_LENGTH = 1 << 14, TAG_LENGTH = 16;
export const HANDSHAKE = 22, APPLICATION_DATA = 23;

/** The handshake of RFC 8448, which its key log opens, and then any plain text. */
export class TlsPeers extends TcpPeers {
  static readonly keyLog: string = KEY_LOG;
  static readonly #handshake = RECORDS.slice(0, 4).map(([side, record]) => ({ side, record: bytes(record) }));
  static readonly #keys = ["CLIENT", "SERVER"].map((side) => {
    const secret = bytes(new RegExp(`${side}_TRAFFIC_SECRET_0 \\w+ (\\w+)`).exec(KEY_LOG)![1]);
    return { key: expandLabel("sha256", secret, "key", 16), iv: expandLabel("sha256", secret, "iv", 12) };
  });
  readonly #numbers = [0, 0];

  override open(): Uint8Array[] {
    const send = ({ side, record }: { side: string; record: Uint8Array }) =>
      this.segment(side === "client" ? CLIENT : SERVER, record);
    return [...super.open(), ...TlsPeers.#handshake.map(send)];
  }

  /** Each segment's worth of plain text is a record. */
  override *send(
    side: number,
    data: Uint8Array,
    length: number = MSS,
    type: number = APPLICATION_DATA,
  ): Generator<Uint8Array> {
    const { key, iv } = TlsPeers.#keys[side], step = Math.min(length, MAX_RECORD_LENGTH);
    for (let at = 0; at < data.length; at += step) {
      const content = bytes(data.subarray(at, at + step), Uint8Array.of(type));
      const header = bytes("170303", u16(content.length + TAG_LENGTH));
      const cipher = createCipheriv("aes-128-gcm", key, nonceOf(iv, this.#numbers[side]++)).setAAD(header);
      yield* super.send(side, bytes(header, cipher.update(content), cipher.final(), cipher.getAuthTag()), 2 * MSS);
    }
  }
}

const CHUNK = 1 << 20, RECORD_HEADER = 16, FIRST_SECOND = 1_700_000_000;

/** A pcap stream of these frames, made as it is read. */
export function* pcapOf(
  frames: Iterable<Uint8Array>,
  microsecondsApart: number = 1,
  firstSecond: number = FIRST_SECOND,
): Generator<Uint8Array> {
  yield encodePcap(LinkType.EN10MB, []);
  let chunk = new Uint8Array(CHUNK), view = new DataView(chunk.buffer), end = 0, microseconds = 0;
  for (const frame of frames) {
    if (end + RECORD_HEADER + frame.length > CHUNK) {
      yield chunk.subarray(0, end);
      view = new DataView((chunk = new Uint8Array(CHUNK)).buffer);
      end = 0;
    }
    microseconds += microsecondsApart;
    const header = [firstSecond + Math.floor(microseconds / 1e6), microseconds % 1e6, frame.length, frame.length];
    header.forEach((value, index) => view.setUint32(end + 4 * index, value, true));
    chunk.set(frame, end += RECORD_HEADER);
    end += frame.length;
  }
  yield chunk.subarray(0, end);
}
