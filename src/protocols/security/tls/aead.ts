/** Authenticated decryption, as TLS and QUIC share it: RFC 8446 section 5.3. */

import type { CipherGCMTypes } from "node:crypto";
import type { Opener } from "../../../../ffi/tls_crypto.ts";
import { nodeCrypto } from "../node_crypto.ts";
import type { AeadCipher } from "./cipher_suites.ts";
import { NATIVE } from "./native_crypto.ts";

export const NONCE_LENGTH = 12, TAG_LENGTH = 16;

/** The nonce of the record or packet with this number. */
export function nonceOf(iv: Uint8Array, number: number): Uint8Array {
  const nonce = new Uint8Array(iv);
  for (let at = NONCE_LENGTH - 1; number > 0; at--, number = Math.floor(number / 0x100)) nonce[at] ^= number % 0x100;
  return nonce;
}

/** Opens ciphertext that ends with its tag. Gives undefined unless the key, nonce and associated data are all right. */
export function openAead(
  { cipher, key }: { readonly cipher: AeadCipher; readonly key: Uint8Array },
  nonce: Uint8Array,
  associated: Uint8Array,
  sealed: Uint8Array,
): Uint8Array | undefined {
  return (NATIVE[cipher] ?? builtInOpener(cipher))(key, nonce, associated, sealed);
}

export function builtInOpener(cipher: AeadCipher): Opener {
  const { createDecipheriv } = nodeCrypto();
  return (key, nonce, associated, sealed) => {
    const tagAt = sealed.length - TAG_LENGTH;
    if (tagAt < 0) return undefined;
    const decipher = createDecipheriv(cipher as CipherGCMTypes, key, nonce, { authTagLength: TAG_LENGTH });
    const text = decipher.setAAD(associated).setAuthTag(sealed.subarray(tagAt)).update(sealed.subarray(0, tagAt));
    try {
      decipher.final();
    } catch {
      return undefined;
    }
    return new Uint8Array(text.buffer, text.byteOffset, text.length);
  };
}
