/** The protection of packets: RFC 9001 sections 5 and 6, and RFC 9369 section 3.3. */

import { Bytes } from "../../../dissect/mod.ts";
import { nodeCrypto } from "../node_crypto.ts";
import { NONCE_LENGTH, nonceOf, openAead } from "../tls/aead.ts";
import { type AeadCipher, type AeadSuite, TLS_13_SUITES } from "../tls/cipher_suites.ts";
import { expandLabel, HASH_LENGTHS, hmac } from "../tls/key_schedule.ts";
import { LONG_HEADER } from "./packets.ts";
import type { Version } from "./versions.ts";

const INITIAL_SUITE = TLS_13_SUITES.get(0x1301)!;
const SAMPLE_LENGTH = 16, MAX_NUMBER_LENGTH = 4, ZEROS = new Uint8Array(1 + MAX_NUMBER_LENGTH);
/** The bits of the first byte that are masked in each form of header, and two kinds among them. */
const LONG_BITS = 0x0f, SHORT_BITS = 0x1f, KEY_PHASE = 0x04, NUMBER_LENGTH_BITS = 0x03;

export class PacketKeys {
  readonly cipher: AeadCipher;
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly headerKey: Uint8Array;
  /** It changes with each update. */
  readonly phase: boolean;
  #next: PacketKeys | undefined;

  constructor(
    readonly version: Version,
    private readonly suite: AeadSuite,
    private readonly secret: Uint8Array,
    previous?: PacketKeys,
  ) {
    this.cipher = suite.cipher;
    this.key = this.#expand("key", suite.keyLength);
    this.iv = this.#expand("iv", NONCE_LENGTH);
    this.headerKey = previous?.headerKey ?? this.#expand("hp", suite.keyLength);
    this.phase = previous?.phase === false;
  }

  /** The keys after an update. */
  get next(): PacketKeys {
    return this.#next ??= new PacketKeys(this.version, this.suite, this.#expand("ku", this.secret.length), this);
  }

  #expand(label: string, length: number): Uint8Array {
    return expandLabel(this.suite.hash, this.secret, `${this.version.labelPrefix} ${label}`, length);
  }
}

/** `connectionId` is the destination of the client's first packet, or of its first after a Retry. */
export function initialKeys(version: Version, connectionId: Uint8Array, isClient: boolean): PacketKeys {
  const { hash } = INITIAL_SUITE, common = hmac(hash, Uint8Array.fromHex(version.salt), connectionId);
  const secret = expandLabel(hash, common, isClient ? "client in" : "server in", HASH_LENGTHS[hash]);
  return new PacketKeys(version, INITIAL_SUITE, secret);
}

export interface OpenedPacket {
  readonly number: number;
  readonly frames: Bytes;
  readonly keys: PacketKeys;
}

/** A packet whose header has been unmasked. Nothing in it is to be trusted until it opens. */
export class UnmaskedPacket {
  private constructor(private readonly header: Uint8Array, private readonly sealed: Uint8Array) {}

  /** Undefined if the packet is too short. */
  static of(packet: Uint8Array, numberAt: number, keys: PacketKeys): UnmaskedPacket | undefined {
    const sampleAt = numberAt + MAX_NUMBER_LENGTH;
    if (sampleAt + SAMPLE_LENGTH > packet.length) return undefined;
    const mask = maskOf(keys, packet.subarray(sampleAt, sampleAt + SAMPLE_LENGTH));
    const first = packet[0] ^ mask[0] & (packet[0] & LONG_HEADER ? LONG_BITS : SHORT_BITS);
    const header = new Uint8Array(packet.subarray(0, numberAt + (first & NUMBER_LENGTH_BITS) + 1));
    header[0] = first;
    for (let at = numberAt; at < header.length; at++) header[at] ^= mask[1 + at - numberAt];
    return new UnmaskedPacket(header, packet.subarray(header.length));
  }

  /** Only a short header has one. */
  get keyPhase(): boolean {
    return (this.header[0] & (LONG_HEADER | KEY_PHASE)) === KEY_PHASE;
  }

  /** How far apart the packet numbers are that end in the same bytes. */
  get window(): number {
    return 0x100 ** this.#numberLength;
  }

  /** The header has only the last bytes of the packet's number: RFC 9000 section 17.1. */
  numberNear(expected: number): number {
    const low = this.header.subarray(-this.#numberLength).reduce((value, byte) => value * 0x100 + byte, 0);
    return low + this.window * Math.max(0, Math.round((expected - low) / this.window));
  }

  /** Undefined unless both the keys and the number are right. */
  open(keys: PacketKeys, number: number): OpenedPacket | undefined {
    const frames = openAead(keys, nonceOf(keys.iv, number), this.header, this.sealed);
    return frames && { number, frames: Bytes.of(frames), keys };
  }

  get #numberLength(): number {
    return (this.header[0] & NUMBER_LENGTH_BITS) + 1;
  }
}

/** Opens a packet whose number is at `numberAt` and near `expected`, or gives undefined if these are not its keys. */
export function openPacket(
  packet: Uint8Array,
  numberAt: number,
  keys: PacketKeys,
  expected: number = 0,
): OpenedPacket | undefined {
  const unmasked = UnmaskedPacket.of(packet, numberAt, keys);
  return unmasked?.open(keys, unmasked.numberNear(expected));
}

function maskOf({ cipher, headerKey }: PacketKeys, sample: Uint8Array): Uint8Array {
  const { createCipheriv } = nodeCrypto(), isChaCha = cipher === "chacha20-poly1305";
  // In counter mode, the first block of the key stream is the encrypted sample.
  const masker = createCipheriv(isChaCha ? "chacha20" : cipher.replace("gcm", "ctr"), headerKey, sample);
  const mask = masker.update(ZEROS);
  masker.final();
  return mask;
}
