/** QUIC connections built from the frames that each side sends, with a key log that opens them. */

import { createCipheriv } from "node:crypto";
import { nonceOf } from "../../src/protocols/security/tls/aead.ts";
import { TLS_13_SUITES } from "../../src/protocols/security/tls/cipher_suites.ts";
import { initialKeys, PacketKeys } from "../../src/protocols/security/quic/protection.ts";
import { versionOf } from "../../src/protocols/security/quic/versions.ts";
import { bytes, counted, type Part, size, text, u16, u24, u32, u8 } from "../../testdata/recipes/_bytes.ts";
import { FROM_SERVER, overIpv4, udp } from "../../testdata/recipes/_frames.ts";
import { Folder } from "./folder.ts";
import { runOnPackets, timed } from "./packets.ts";

type Side = "client" | "server";

const RANDOM = "ab".repeat(32), SECRETS = { client: "01".repeat(32), server: "02".repeat(32), early: "03".repeat(32) };
export const KEY_LOG = `CLIENT_TRAFFIC_SECRET_0 ${RANDOM} ${SECRETS.client}
SERVER_TRAFFIC_SECRET_0 ${RANDOM} ${SECRETS.server}
CLIENT_EARLY_TRAFFIC_SECRET ${RANDOM} ${SECRETS.early}\n`;

export const varint = (value: number) =>
  value < 64 ? u8(value) : value < 0x4000 ? u16(0x4000 | value) : u32(2 ** 31 + value);
const vector = (...parts: Part[]) => [u16(size(parts)), parts];
const message = (type: number, ...body: Part[]) => bytes(u8(type), u24(size(body)), body);
const NAME = ["0000", vector(vector("00", vector(text("shop.example"))))], ALPN = ["0010", vector(vector("026833"))];
export const CLIENT_HELLO = message(1, "0303", RANDOM, "00", vector("1301"), "0100", vector(NAME, ALPN));
const SERVER_HELLO = message(2, "0303", RANDOM, "00 1301 00", vector());

export const crypto = (
  data: Uint8Array,
  from = 0,
  to = data.length,
) => ["06", varint(from), varint(to - from), data.slice(from, to)];
export const stream = (
  id: number,
  offset: number,
  data: Part,
  isLast = false,
) => [isLast ? "0f" : "0e", [id, offset, size(data)].map(varint), data];
export const ack = (first: number, last: number) => ["02", varint(last), "0000", varint(last - first)];

/** Its methods give Ethernet frames. A packet that is made and left out of the capture is lost. */
export class Quic {
  readonly numbers = { client: 0, server: 0 };
  readonly keys;
  readonly ids;
  readonly #initials = { client: 0, server: 0 };
  readonly #version;

  constructor(public clientPort = 40000, readonly versionNumber = 1, tag = "00") {
    this.#version = versionOf(versionNumber)!;
    this.ids = { client: `c1c2c3${tag}`, server: `5152535455${tag}` };
    const keysOf = (secret: string) => new PacketKeys(this.#version, TLS_13_SUITES.get(0x1301)!, bytes(secret));
    this.keys = { client: keysOf(SECRETS.client), server: keysOf(SECRETS.server), early: keysOf(SECRETS.early) };
  }

  hellos() {
    return [this.initial("client", crypto(CLIENT_HELLO)), this.initial("server", crypto(SERVER_HELLO))];
  }

  initial(side: Side, ...frames: Part[]) {
    const keys = initialKeys(this.#version, bytes(this.ids.server), side === "client");
    return this.datagram(side, this.#long("initial", side, keys, this.#initials[side]++, frames));
  }

  early(...frames: Part[]) {
    return this.datagram("client", this.#long("0-rtt", "client", this.keys.early, this.numbers.client++, frames));
  }

  client(...frames: Part[]) {
    return this.datagram("client", this.short("client", frames));
  }

  server(...frames: Part[]) {
    return this.datagram("server", this.short("server", frames));
  }

  short(side: Side, frames: Part) {
    const keys = this.keys[side];
    return seal([keys.phase ? "44" : "40", this.ids[other(side)]], keys, this.numbers[side]++, frames);
  }

  datagram(side: Side, ...packets: Part[]) {
    const [from, to] = side === "client" ? [this.clientPort, 4433] : [4433, this.clientPort];
    return overIpv4(17, udp(from, to, bytes(packets)), side === "client" ? {} : FROM_SERVER);
  }

  #long(type: "initial" | "0-rtt", side: Side, keys: PacketKeys, number: number, frames: Part) {
    const first = u8(0xc0 | this.#version.types.indexOf(type) << 4),
      ids = [other(side), side].map((end) => counted(this.ids[end]));
    return seal(
      [first, u32(this.versionNumber), ids, type === "initial" ? "00" : [], varint(size(frames) + 20)],
      keys,
      number,
      frames,
    );
  }
}

const other = (side: Side): Side => side === "client" ? "server" : "client";

/** The packet number takes one byte, so three of padding make room for the sample. */
function seal(start: Part, keys: PacketKeys, number: number, frames: Part) {
  const header = bytes(start, u8(number % 256));
  const cipher = createCipheriv("aes-128-gcm", keys.key, nonceOf(keys.iv, number)).setAAD(header);
  const body = bytes(cipher.update(bytes("000000", frames)), cipher.final(), cipher.getAuthTag());
  const masker = createCipheriv("aes-128-ecb", keys.headerKey, null), mask = masker.update(body.subarray(3, 19));
  masker.final();
  header[0] ^= mask[0] & (header[0] & 0x80 ? 0x0f : 0x1f);
  header[header.length - 1] ^= mask[1];
  return bytes(header, body);
}

/** Runs the program with a key log, and gives its JSON rows and its warnings. */
export async function decrypted(frames: (Uint8Array | number)[], args: string[], keyLog = KEY_LOG) {
  using folder = new Folder();
  const keys = folder.write("keys", keyLog);
  const { lines, stderr } = await runOnPackets(timed(...frames), ["--keylog", keys, "--json", ...args]);
  return { rows: lines.map((line) => JSON.parse(line)), warnings: stderr.match(/(?<=wiredump: ).*/g) ?? [] };
}
