/** AES-GCM, ChaCha20-Poly1305 and HMAC from libcrypto, where a call costs a fraction of what it does in `node:crypto`. */

import { canUseLibc } from "./libc.ts";
import { openLibcrypto } from "./libcrypto.ts";

const ALGORITHM = { parameters: [], result: "pointer" } as const;
const SYMBOLS = {
  EVP_aes_128_gcm: ALGORITHM,
  EVP_aes_256_gcm: ALGORITHM,
  EVP_chacha20_poly1305: ALGORITHM,
  EVP_sha256: ALGORITHM,
  EVP_sha384: ALGORITHM,
  HMAC: { parameters: ["pointer", "buffer", "i32", "buffer", "usize", "buffer", "pointer"], result: "pointer" },
  EVP_CIPHER_CTX_new: { parameters: [], result: "pointer" },
  EVP_CIPHER_CTX_ctrl: { parameters: ["pointer", "i32", "i32", "buffer"], result: "i32" },
  EVP_DecryptInit_ex: { parameters: ["pointer", "pointer", "pointer", "buffer", "buffer"], result: "i32" },
  EVP_DecryptUpdate: { parameters: ["pointer", "buffer", "buffer", "buffer", "i32"], result: "i32" },
  EVP_DecryptFinal_ex: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
} as const;

const CIPHERS = {
  "aes-128-gcm": { symbol: "EVP_aes_128_gcm", keyLength: 16 },
  "aes-256-gcm": { symbol: "EVP_aes_256_gcm", keyLength: 32 },
  "chacha20-poly1305": { symbol: "EVP_chacha20_poly1305", keyLength: 32 },
} as const;
const NONCE_LENGTH = 12, TAG_LENGTH = 16, SET_TAG = 0x11;
/** Texts share blocks of this size, since memory of its own would cost a short one more than its decryption. */
const BLOCK_SIZE = 64 << 10;

/** Opens ciphertext that ends with a tag of 16 bytes. Gives nothing unless it is authentic. */
export type Opener = (
  key: Uint8Array,
  nonce: Uint8Array,
  associated: Uint8Array,
  sealed: Uint8Array,
) => Uint8Array | undefined;

export type Mac = (key: Uint8Array, message: Uint8Array) => Uint8Array;

type Cipher = keyof typeof CIPHERS;
type Symbols = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

/** An algorithm is absent where libcrypto is not to be had, or refuses it. */
export type NativeAlgorithms = Partial<Record<Cipher, Opener> & Record<"sha256" | "sha384", Mac>>;

/** They keep working after the FFI permission has been revoked. */
export function nativeAlgorithms(): NativeAlgorithms {
  if (!canUseLibc()) return {};
  let symbols: Symbols;
  try {
    ({ symbols } = openLibcrypto(SYMBOLS));
  } catch {
    return {};
  }
  return {
    ...Object.fromEntries((Object.keys(CIPHERS) as Cipher[]).map((cipher) => [cipher, openerOf(cipher, symbols)])),
    sha256: macOf(symbols.EVP_sha256(), 32, symbols),
    sha384: macOf(symbols.EVP_sha384(), 48, symbols),
  };
}

function macOf(hash: Deno.PointerValue, length: number, { HMAC }: Symbols): Mac {
  const digest = new Uint8Array(new ArrayBuffer(length));
  return (key, message) => {
    const isDone = HMAC(hash, key, key.length, message, BigInt(message.length), digest, null) !== null;
    if (!isDone) throw new Error("libcrypto refused to compute an HMAC");
    return digest.slice();
  };
}

/** Nothing, if this libcrypto refuses the cipher, as it does ChaCha20 in FIPS mode. */
function openerOf(cipher: Cipher, symbols: Symbols): Opener | undefined {
  const { EVP_CIPHER_CTX_ctrl: control, EVP_DecryptInit_ex: begin, EVP_DecryptUpdate: update } = symbols;
  const { symbol, keyLength } = CIPHERS[cipher], context = symbols.EVP_CIPHER_CTX_new();
  if (context === null || begin(context, symbols[symbol](), null, null, null) !== 1) return undefined;
  // The copies make sure that libcrypto reads no further than an array goes.
  const own = new Uint8Array(new ArrayBuffer(keyLength + NONCE_LENGTH));
  const ownKey = own.subarray(0, keyLength),
    ownNonce = own.subarray(keyLength),
    count = new Int32Array(new ArrayBuffer(4));
  let block = new Uint8Array(0), used = 0;
  return (key, nonce, associated, sealed) => {
    const length = sealed.length - TAG_LENGTH;
    if (length < 0) return undefined;
    if (used + length >= block.length) [block, used] = [new Uint8Array(Math.max(BLOCK_SIZE, length + 1)), 0];
    const text = block.subarray(used, used + length);
    ownKey.set(key);
    ownNonce.set(nonce);
    const isAuthentic = begin(context, null, null, ownKey, ownNonce) === 1 &&
      update(context, null, count, associated, associated.length) === 1 &&
      (length === 0 || update(context, text, count, sealed, length) === 1) &&
      control(context, SET_TAG, TAG_LENGTH, sealed.subarray(length)) === 1 &&
      symbols.EVP_DecryptFinal_ex(context, text, count) === 1;
    if (!isAuthentic) return undefined;
    used += length;
    return text;
  };
}
