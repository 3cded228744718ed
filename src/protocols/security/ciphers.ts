/** The ciphers of ESP and IKE, all in CBC mode: RFC 2405, 2410, 2451 and 3602. */

import { type Decrypt, nativeDecryptor } from "../../../ffi/libcrypto.ts";
import { Bytes, type Emitter, runState } from "../../dissect/mod.ts";
import type { CipherName, Secret } from "../../dissect/secrets.ts";

interface Cipher {
  /** The size of a block, which is also that of the initialization vector. The null cipher has neither. */
  readonly blockSize: number;
  readonly keySizes: readonly [least: number, most: number];
}

export const CIPHERS: Readonly<Record<CipherName, Cipher>> = {
  none: { blockSize: 0, keySizes: [0, 0] },
  des: { blockSize: 8, keySizes: [8, 8] },
  "3des": { blockSize: 8, keySizes: [24, 24] },
  blowfish: { blockSize: 8, keySizes: [5, 56] },
  cast128: { blockSize: 8, keySizes: [5, 16] },
  aes128: { blockSize: 16, keySizes: [16, 16] },
  aes192: { blockSize: 16, keySizes: [24, 24] },
  aes256: { blockSize: 16, keySizes: [32, 32] },
};

const DECRYPTORS = runState(() => new Map<Secret, Decrypt>());

/** Loads whatever the cipher needs, and throws if that is missing. */
export function decryptorFor({ cipher, key }: Secret): Decrypt {
  switch (cipher) {
    case "none":
      return (_, text) => text;
    case "des":
      // Triple DES with the same key three times is single DES.
      return builtInDecryptor("des-ede3-cbc", Uint8Array.of(...key, ...key, ...key));
    case "3des":
      return builtInDecryptor("des-ede3-cbc", key);
    case "aes128":
    case "aes256":
      return builtInDecryptor(`aes-${8 * key.length}-cbc`, key);
    default:
      return nativeDecryptor(cipher, key);
  }
}

function builtInDecryptor(algorithm: string, key: Uint8Array): Decrypt {
  const { createDecipheriv } = process.getBuiltinModule("node:crypto");
  return (iv, ciphertext) => {
    const decipher = createDecipheriv(algorithm, key, iv).setAutoPadding(false);
    const plaintext = new Uint8Array(ciphertext.length), first = decipher.update(ciphertext);
    plaintext.set(first);
    plaintext.set(decipher.final(), first.length);
    return plaintext;
  };
}

/** Opens an initialization vector, ciphertext and integrity check, if all were captured and have sizes that fit. */
export function decrypt(sealed: Bytes, out: Emitter, secret: Secret): Bytes | undefined {
  const { blockSize } = CIPHERS[secret.cipher], length = sealed.length - blockSize - secret.checkLength;
  const fits = length > 0 && length % (blockSize || 1) === 0;
  const outcome = !sealed.isComplete ? "cut" : fits ? "opened" : "misshapen";
  secret.outcomes[outcome]++;
  if (outcome !== "opened") return undefined;
  const decryptors = out.state(DECRYPTORS), decryptor = decryptors.get(secret) ?? decryptorFor(secret);
  decryptors.set(secret, decryptor);
  return Bytes.of(decryptor(sealed.array(0, blockSize), sealed.array(blockSize, length)));
}
