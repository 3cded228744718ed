/** Traffic that is made to cost as much time or memory as it can. Each kind gives frames, and grows with `count`. */

import { deflateRawSync, gzipSync, zstdCompressSync } from "node:zlib";
import { CLIENT, datagram, ipFrame, MSS, SERVER, TcpPeers, TlsPeers } from "../scripts/support/peers.ts";
import { bytes, type Part, size, text, u16, u24, u32, u32le, u8, zeros } from "../testdata/recipes/_bytes.ts";
import { KEY_LOG, Quic, stream, varint } from "../tests/support/quic.ts";

/** `client` numbers the only or the first client. */
export type Traffic = (count: number, client?: number) => Iterable<Uint8Array>;

export const KEYS = `${TlsPeers.keyLog}\n${KEY_LOG}`;
const UDP = 17, MORE_FRAGMENTS = 0x2000, LARGEST_SEGMENT = 65_000;

export const repeated = (count: number, ...parts: Part[]): Uint8Array => bytes(Array<Part>(count).fill(bytes(parts)));
export const frame = (type: number, flags: number, id: number, ...payload: Part[]): Uint8Array =>
  bytes(u24(size(payload)), u8(type, flags), u32(id), payload);
const header = (
  name: string,
  value: string,
): Part => ["00", u8(name.length), text(name), u8(value.length), text(value)];
const ber = (tag: number, ...content: Part[]): Uint8Array => bytes(u8(tag, 0x84), u32(size(content)), content);
const nested = (depth: number, wrap: (inner: Uint8Array) => Part): Uint8Array =>
  Array.from({ length: depth }).reduce((inner: Uint8Array) => bytes(wrap(inner)), zeros(0));

const GET = text("GET / HTTP/1.1\r\nHost: a\r\n\r\n"), OK = text("HTTP/1.1 204 No Content\r\n\r\n");
export const PREFACE = bytes(text("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"), frame(4, 0, 0));
const grpcCall = (encoding: string): Uint8Array =>
  bytes(
    PREFACE,
    frame(1, 4, 1, "838684", header("content-type", "application/grpc"), header("grpc-encoding", encoding)),
  );
const GRPC_CALL = grpcCall("gzip");
const UPGRADE = text("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n\r\n");
const POSTGRES_START = bytes(u32(16, 0x30000), text("user\0a\0\0"));
const SERVER_HELLO = bytes("160303 002a 02 000026 0303", zeros(32), "00 c02f 00");
const GZIP_BOMB = gzipSync(zeros(16 << 20));
const put = (encoding: string, body: Uint8Array): Uint8Array =>
  bytes(text(`PUT / HTTP/1.1\r\nContent-Encoding: ${encoding}\r\nContent-Length: ${body.length}\r\n\r\n`), body);
const grpcMessage = (flag: number, message: Uint8Array): Uint8Array =>
  frame(0, 0, 1, u8(flag), u32(message.length), message);

/** A TLS record with one certificate, compressed with zstd: RFC 8879 section 4. */
function compressedCertificate(der: Uint8Array): Uint8Array {
  const message = bytes("00", u24(der.length + 5), u24(der.length), der, "0000"), sent = zstdCompressSync(message);
  const body = bytes("0003", u24(message.length), u24(sent.length), sent);
  return bytes("160303", u16(body.length + 4), "19", u24(body.length), body);
}

interface Shape {
  readonly segmentLength?: number;
  readonly side?: number;
  readonly Peers?: typeof TcpPeers;
}

/** One connection, on which a side says `start` and then `count` times `unit`. A server is asked a GET first. */
export function endless(port: number, start: Part, unit: Part | ((index: number) => Part), shape: Shape = {}): Traffic {
  const { segmentLength = MSS, side = CLIENT, Peers = TcpPeers } = shape,
    same = typeof unit === "function" ? undefined : bytes(unit);
  return function* (count, client = 0) {
    const peers = new Peers(client, port);
    yield* peers.open();
    if (side === SERVER) yield* peers.send(CLIENT, GET);
    yield* peers.send(side, bytes(start));
    for (let index = 0; index < count; index++) {
      yield* peers.send(side, same ?? bytes((unit as (index: number) => Part)(index)), segmentLength);
    }
  };
}

/** An HTTP/3 connection whose encoder stream says `instructions`, and whose `count` further packets have these frames. */
function overQuic(instructions: Part, frames: (index: number, offset: number) => Part): Traffic {
  return function* (count) {
    const quic = new Quic(), start = bytes("02 3fe1ff03", instructions);
    yield* [...quic.hellos(), quic.client(stream(2, 0, start))];
    for (let index = 0; index < count; index++) yield quic.client(frames(index, start.length));
  };
}

const BYTEWISE = { segmentLength: 1 }, LETTERS = text("a".repeat(1000));
/** HPACK's and QPACK's integer 4,000 after a prefix of 7 bits, and then as many letters. */
const LONG_VALUE = ["7fa11e", repeated(4, LETTERS)];

/** What one connection can do. Each comes with a count that takes about a second. */
export const STREAMS: Readonly<Record<string, readonly [Traffic, number]>> = {
  "an endless HTTP head": [endless(80, text("GET / HTTP/1.1\r\n"), repeated(200, text("A: b\r\n"))), 20_000],
  "an endless head inside TLS": [endless(443, text("GET / HTTP/1.1\r\nA: "), LETTERS, { Peers: TlsPeers }), 5000],
  "a head, a byte a segment": [endless(80, text("GET / HTTP/1.1\r\nA: "), LETTERS, BYTEWISE), 100],
  "a chunk's line, a byte a segment": [
    endless(80, text("PUT / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1;"), LETTERS, BYTEWISE),
    100,
  ],
  "a Redis line, a byte a segment": [endless(6379, text("PING\r\nGET "), LETTERS, BYTEWISE), 100],
  "a Redis key, a byte a segment": [endless(6379, text("*9\r\n$4\r\nEVAL\r\n$250000\r\n"), LETTERS, BYTEWISE), 60],
  "a memcached line, a byte a segment": [endless(11211, text("get a\r\nget "), LETTERS, BYTEWISE), 100],
  "a TLS hello, a byte a record": [endless(443, "160301 0006 01 01ffff 0303", repeated(200, "160301 0001 00")), 150],
  "a QPACK entry, a byte a frame": [
    overQuic(["5f81fa01", repeated(32, LETTERS), "7f81f901"], (index, offset) => stream(2, offset + index, "61")),
    7000,
  ],
  "4 GB of HTTP": [endless(80, text("PUT / HTTP/1.1\r\nContent-Length: 4294967296\r\n\r\n"), LETTERS), 50_000],
  "4 GB of Redis": [endless(6379, text("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$4294967296\r\n"), LETTERS), 50_000],
  "4 GB of WebSocket": [endless(80, [UPGRADE, "827f 00000001 00000000"], LETTERS, { side: SERVER }), 50_000],
  "4 GB of gRPC": [endless(80, [GRPC_CALL, frame(0, 0, 1, "00 ffffffff")], frame(0, 0, 1, LETTERS)), 50_000],
  "1 GB of PostgreSQL": [endless(5432, [POSTGRES_START, "51 3fffffff"], LETTERS), 50_000],
  "2 GB of LDAP": [endless(389, "3084 7fffffff 020101 6384 7ffffff0", LETTERS), 50_000],
  "256 MB of MQTT": [endless(1883, "100d 00044d515454 0402003c 000161 30ffffff7f 000174", LETTERS), 50_000],
  "requests never answered": [endless(80, [], repeated(50, GET)), 5000],
  "HTTP/2 requests never answered": [endless(80, PREFACE, (index) => frame(1, 5, 2 * index + 1, "828684")), 50_000],
  "GOAWAY among open streams": [
    endless(80, [
      PREFACE,
      Array.from({ length: 4096 }, (_, index) => frame(1, 5, 2 * index + 1, "828684")),
    ], repeated(80, frame(7, 0, 0, zeros(8)))),
    200,
  ],
  "a flood of CONTINUATION": [
    endless(80, [PREFACE, frame(1, 1, 1, "828684")], repeated(100, frame(9, 0, 1, "90"))),
    5000,
  ],
  "CONTINUATION, a byte a segment": [
    endless(80, PREFACE, [frame(1, 1, 1, "828684"), repeated(250, frame(9, 0, 1, "90")), frame(9, 4, 1)], BYTEWISE),
    20,
  ],
  "an HPACK bomb": [
    endless(
      80,
      [PREFACE, frame(1, 5, 1, "828684 400161", LONG_VALUE)],
      repeated(200, frame(1, 5, 3, "828684", repeated(300, "be"))),
      { segmentLength: LARGEST_SEGMENT },
    ),
    2,
  ],
  "a QPACK bomb": [
    overQuic(
      ["4161", LONG_VALUE],
      (index) => stream(4 * index, 0, ["01", varint(1004), "0200 d1c1", repeated(1000, "80")], true),
    ),
    50,
  ],
  "gzip bombs in HTTP": [
    endless(80, [], put("gzip", GZIP_BOMB)),
    100,
  ],
  "zstd bombs in HTTP": [
    endless(80, [], repeated(500, put("zstd", zstdCompressSync(zeros(1e6)))), { segmentLength: LARGEST_SEGMENT }),
    10,
  ],
  "zstd bombs in gRPC": [
    endless(
      80,
      grpcCall("zstd"),
      repeated(1000, grpcMessage(1, zstdCompressSync(bytes("0801 12 90a10f", zeros(250_000))))),
      { segmentLength: LARGEST_SEGMENT },
    ),
    10,
  ],
  "zstd bombs in TLS": [
    endless(443, SERVER_HELLO, repeated(1000, compressedCertificate(zeros(100_000))), {
      segmentLength: LARGEST_SEGMENT,
    }),
    10,
  ],
  "gzip bombs in gRPC": [
    endless(80, GRPC_CALL, repeated(200, grpcMessage(1, gzipSync(zeros(250_000)))), { segmentLength: LARGEST_SEGMENT }),
    2,
  ],
  "deflate bombs in WebSocket": [
    endless(80, UPGRADE, repeated(60, ((sent) => ["c17e", u16(sent.length), sent])(deflateRawSync(zeros(1e6)))), {
      side: SERVER,
      segmentLength: LARGEST_SEGMENT,
    }),
    1,
  ],
  "nested RESP": [
    endless(
      6379,
      text("*1\r\n$4\r\nPING\r\n*2\r\n$3\r\nGET\r\n$1\r\nk\r\n*3\r\n$3\r\nGET\r\n$1\r\nk\r\n"),
      repeated(300, text("*1\r\n")),
    ),
    2000,
  ],
  "nested BSON": [
    endless(
      27017,
      [],
      ((body) => [u32le(21 + body.length, 1, 0, 2013, 0), "00", body])(
        nested(2000, (inner) => inner.length === 0 ? "0500000000" : [u32le(inner.length + 8), "036100", inner, "00"]),
      ),
    ),
    1000,
  ],
  "nested BER": [
    endless(
      389,
      [],
      ber(
        0x30,
        "020101",
        ber(0x63, "0400 0a0100 0a0100 020100 020100 010100", nested(2000, (inner) => ber(0xa2, inner)), "3000"),
      ),
    ),
    1000,
  ],
  "nested protobuf": [
    endless(
      80,
      GRPC_CALL,
      grpcMessage(0, nested(2000, (inner) => ["0a", u8(inner.length | 0x80, inner.length >> 7), inner])),
    ),
    1000,
  ],
  "bytes in reverse order": [function* (count) {
    const peers = new TcpPeers(0, 80);
    yield* [...peers.open(), ...peers.send(CLIENT, GET)];
    for (let left = count; left > 0; left--) {
      peers.next[CLIENT] = 100 + 2 * left;
      yield peers.segment(CLIENT, LETTERS.subarray(0, 1));
    }
  }, 100_000],
};

/** Each kind has clients of its own, so that they can be mixed. */
function flood(kind: number, frames: (client: number) => Iterable<Uint8Array>): Traffic {
  return function* (count, first = 0) {
    for (let index = first; index < first + count; index++) yield* frames(kind << 22 | index);
  };
}

/** The template with the client's number written into it. */
function marked(template: Uint8Array, at: number, client: number): Uint8Array {
  template.set(text(client.toString(36)), at);
  return template;
}

function* talk(peers: TcpPeers, ...turns: Uint8Array[]): Generator<Uint8Array> {
  yield* peers.open();
  for (const [index, turn] of turns.entries()) yield* peers.send(index % 2, turn);
}

const LONG_QUESTION = bytes(u16(1, 0x100, 1, 0, 0, 0), repeated(4, "3d", LETTERS.subarray(0, 61)), "00", u16(1, 1));
const LONG_HOST = text(`GET / HTTP/1.1\r\nHost: ${"a".repeat(250)}\r\n\r\n`);
const LONG_TARGET = text(`GET /${"x".repeat(8000)} HTTP/1.1\r\nHost: ${"a".repeat(8000)}\r\n\r\n`);
const FAILURE = text(`HTTP/1.1 500 ${"e".repeat(8000)}\r\nContent-Length: 0\r\n\r\n`);
const HALF_A_HEAD = text(`GET / HTTP/1.1\r\nCookie: ${"a".repeat(500)}`), PIPELINE = repeated(50, GET);
const LARGE_HEAD = text(`GET /a/target/of/some/length HTTP/1.1\r\nHost: ${"a".repeat(60_000)}\r\n\r\n`);
const TABLE = bytes(PREFACE, frame(1, 5, 1, "828684", repeated(100, "40 026162 026364")));
const SEGMENT = zeros(MSS), FRAGMENT = zeros(8);

/** What many clients can do. Each comes with a count that is well past its limit. */
export const FLOODS: Readonly<Record<string, readonly [Traffic, number]>> = {
  "answered connections": [
    flood(0, (client) => talk(new TcpPeers(client, 80), marked(LONG_HOST, 22, client), OK)),
    1_050_000,
  ],
  "long DNS names": [
    flood(1, (client) => [datagram(client, CLIENT, 53, marked(LONG_QUESTION, 13, client))]),
    1_050_000,
  ],
  "half messages": [flood(2, (client) => talk(new TcpPeers(client, 80), HALF_A_HEAD)), 300_000],
  "unanswered requests": [flood(3, (client) => talk(new TcpPeers(client, 80), PIPELINE)), 20_000],
  "long unanswered requests": [flood(4, (client) => talk(new TcpPeers(client, 80), LARGE_HEAD)), 10_000],
  "long failures": [
    flood(5, (client) => talk(new TcpPeers(client, 80), marked(LONG_TARGET, 5, client), marked(FAILURE, 13, client))),
    20_000,
  ],
  "HPACK tables": [flood(6, (client) => talk(new TcpPeers(client, 80), TABLE)), 50_000],
  "TLS sessions": [flood(7, (client) => talk(new TlsPeers(client, 443), GET)), 30_000],
  "QUIC handshakes": [
    flood(8, (client) => {
      const [hello] = QUIC_HELLOS;
      return [datagram(client, CLIENT, 443, hello.subarray(42))];
    }),
    30_000,
  ],
  "early segments": [
    flood(9, function* (client) {
      const peers = new TcpPeers(client, 80);
      yield* talk(peers, GET);
      peers.next[CLIENT]++;
      for (let count = 0; count < 100; count++) yield peers.segment(CLIENT, client % 2 ? SEGMENT : FRAGMENT);
    }),
    10_000,
  ],
  "lone fragments": [
    flood(10, (client) => [ipFrame(client >> 16, CLIENT, UDP, [], FRAGMENT, client << 16 | MORE_FRAGMENTS)]),
    300_000,
  ],
};
const QUIC_HELLOS = new Quic().hellos();

const ROUNDS = 1000, ENOUGH_TO_FILL = 650_000;

/** All floods at once, so that every store is full together. They share one budget, so a part of each is enough. */
export function* allFloods(scale: number = 0.1): Generator<Uint8Array> {
  for (let round = 0; round < ROUNDS; round++) {
    for (const [frames, count] of Object.values(FLOODS)) {
      const share = Math.ceil(scale * count / ROUNDS);
      yield* frames(share, round * share);
    }
  }
}

/** Flows take all that they can of the budget, then the other stores take the rest, and then come the bombs. */
export function* tableFirst(): Generator<Uint8Array> {
  yield* FLOODS["answered connections"][0](ENOUGH_TO_FILL, ENOUGH_TO_FILL);
  yield* allFloods(0.03);
  let client = -1;
  for (const [title, [traffic, count]] of Object.entries(STREAMS)) {
    if (title.includes("bomb")) yield* traffic(count, client--);
  }
}
