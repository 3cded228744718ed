/** From the secrets in a key log to the keys of records: RFC 8446 section 7 and RFC 5246 section 5. */

import { nodeCrypto } from "../node_crypto.ts";
import { NATIVE } from "./native_crypto.ts";

export type Hash = "md5" | "sha1" | "sha256" | "sha384";
export const HASH_LENGTHS: Readonly<Record<Hash, number>> = { md5: 16, sha1: 20, sha256: 32, sha384: 48 };

/** This is also HKDF-Extract, with the salt as the key. */
export function hmac(hash: Hash, key: Uint8Array, ...parts: readonly Uint8Array[]): Uint8Array {
  const native = hash === "sha256" || hash === "sha384" ? NATIVE[hash] : undefined;
  if (native !== undefined && parts.length === 1) return native(key, parts[0]);
  return parts.reduce((state, part) => state.update(part), nodeCrypto().createHmac(hash, key)).digest();
}

/** HKDF-Expand-Label, for no context and at most one block of output, which is all that keys and updates need. */
export function expandLabel(hash: Hash, secret: Uint8Array, label: string, length: number): Uint8Array {
  const name = Array.from(`tls13 ${label}`, (character) => character.charCodeAt(0));
  return hmac(hash, secret, Uint8Array.of(0, length, name.length, ...name, 0, 1)).subarray(0, length);
}

/** The pseudorandom function of TLS 1.2. The seed begins with the label. */
export function prf(hash: Hash, secret: Uint8Array, seed: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  for (let at = 0, link = seed; at < length; at += HASH_LENGTHS[hash]) {
    link = hmac(hash, secret, link);
    output.set(hmac(hash, secret, link, seed).subarray(0, length - at), at);
  }
  return output;
}

/**
 * The pseudorandom function of TLS 1.0 and 1.1, which gives half of the secret to each of two hashes: RFC 2246 section
 * 5.
 */
export function legacyPrf(secret: Uint8Array, seed: Uint8Array, length: number): Uint8Array {
  const half = secret.length / 2, mask = prf("sha1", secret.subarray(half), seed, length);
  return prf("md5", secret.subarray(0, half), seed, length).map((byte, index) => byte ^ mask[index]);
}
