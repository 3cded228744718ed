/** The protection of Initial packets, whose keys anyone can work out: RFC 9001 section 5 and RFC 9369 section 3.3. */

import type { Version } from "./versions.ts";

const SECRET_LENGTH = 32, KEY_LENGTH = 16, IV_LENGTH = 12, TAG_LENGTH = 16;
const SAMPLE_LENGTH = 16, MAX_NUMBER_LENGTH = 4;
/** The bits of a long header's first byte that are masked, and those among them that size the packet number. */
const PROTECTED_BITS = 0x0f, NUMBER_LENGTH_BITS = 0x03;

export interface PacketKeys {
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly headerKey: Uint8Array;
}

const nodeCrypto = () => process.getBuiltinModule("node:crypto");

function hmac(key: Uint8Array, message: Uint8Array): Uint8Array {
  return nodeCrypto().createHmac("sha256", key).update(message).digest();
}

/** RFC 8446 section 7.1, for no context and at most one block of output. */
function expandLabel(secret: Uint8Array, label: string, length: number): Uint8Array {
  const name = new TextEncoder().encode(`tls13 ${label}`);
  return hmac(secret, Uint8Array.of(0, length, name.length, ...name, 0, 1)).subarray(0, length);
}

/** `connectionId` is the destination of the client's first packet. */
export function initialKeys(
  { salt, labelPrefix }: Version,
  connectionId: Uint8Array,
  side: "client" | "server",
): PacketKeys {
  const secret = expandLabel(hmac(Uint8Array.fromHex(salt), connectionId), `${side} in`, SECRET_LENGTH);
  return {
    key: expandLabel(secret, `${labelPrefix} key`, KEY_LENGTH),
    iv: expandLabel(secret, `${labelPrefix} iv`, IV_LENGTH),
    headerKey: expandLabel(secret, `${labelPrefix} hp`, KEY_LENGTH),
  };
}

export interface OpenedPacket {
  readonly number: number;
  readonly frames: Uint8Array;
}

/** Opens a packet whose number is at `numberAt`, or gives nothing if these are not its keys. */
export function openPacket(packet: Uint8Array, numberAt: number, keys: PacketKeys): OpenedPacket | undefined {
  const sampleAt = numberAt + MAX_NUMBER_LENGTH, tagAt = packet.length - TAG_LENGTH;
  if (sampleAt + SAMPLE_LENGTH > packet.length) return undefined;
  const { createCipheriv, createDecipheriv } = nodeCrypto();
  const mask = createCipheriv("aes-128-ecb", keys.headerKey, null).update(
    packet.subarray(sampleAt, sampleAt + SAMPLE_LENGTH),
  );
  const first = packet[0] ^ mask[0] & PROTECTED_BITS, numberLength = (first & NUMBER_LENGTH_BITS) + 1;
  const header = new Uint8Array(packet.subarray(0, numberAt + numberLength)), nonce = new Uint8Array(keys.iv);
  header[0] = first;
  // So few Initial packets are sent that the number on the wire is the whole number.
  let number = 0;
  for (let index = 0; index < numberLength; index++) {
    const byte = header[numberAt + index] ^= mask[1 + index];
    nonce[IV_LENGTH - numberLength + index] ^= byte;
    number = number * 0x100 + byte;
  }
  const decipher = createDecipheriv("aes-128-gcm", keys.key, nonce).setAAD(header).setAuthTag(packet.subarray(tagAt));
  const frames = decipher.update(packet.subarray(header.length, tagAt));
  try {
    decipher.final();
  } catch {
    return undefined;
  }
  return { number, frames };
}
