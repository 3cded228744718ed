/**
 * The ciphers that `node:crypto` lacks, from OpenSSL's libcrypto. Its low-level functions need no provider module and
 * take only buffers, so they keep working after the FFI permission has been revoked.
 */

import { IS_DARWIN } from "./libc.ts";

const LIBRARY_NAMES = IS_DARWIN
  ? [3, 4].flatMap((major) =>
    ["", "/opt/homebrew/lib/", "/usr/local/lib/"].map((folder) => `${folder}libcrypto.${major}.dylib`)
  )
  : ["libcrypto.so.3", "libcrypto.so.4", "libcrypto.so.1.1", "libcrypto.so"];

const SET_KEY = { parameters: ["buffer", "i32", "buffer"], result: "void" } as const;
const CBC = { parameters: ["buffer", "buffer", "isize", "buffer", "buffer", "i32"], result: "void" } as const;
const SYMBOLS = {
  BF_set_key: SET_KEY,
  BF_cbc_encrypt: CBC,
  CAST_set_key: SET_KEY,
  CAST_cbc_encrypt: CBC,
  AES_set_decrypt_key: SET_KEY,
  AES_cbc_encrypt: CBC,
} as const;

/** Room for the largest key schedule, which is Blowfish's, even with 64-bit words. */
const SCHEDULE_SIZE = 8 * (18 + 4 * 256);
const DECRYPT = 0;

type NativeCipher = "blowfish" | "cast128" | "aes192";
export type Decrypt = (iv: Uint8Array, ciphertext: Uint8Array) => Uint8Array;
type Library = Deno.DynamicLibrary<typeof SYMBOLS>;

/** The library stays open for the life of the process, which may lose the right to open it again. */
let library: Library | undefined;

export function openLibcrypto<const Symbols extends Deno.ForeignLibraryInterface>(
  symbols: Symbols,
  names: readonly string[] = LIBRARY_NAMES,
): Deno.DynamicLibrary<Symbols> {
  const failures: unknown[] = [];
  for (const name of names) {
    try {
      return Deno.dlopen(name, symbols);
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      failures.push(error);
    }
  }
  throw new Error(
    "Blowfish, CAST-128 and AES-192 need OpenSSL's libcrypto: install the package libssl3 (Debian, Ubuntu) or openssl",
    { cause: new AggregateError(failures) },
  );
}

/** Decryption in CBC mode. The caller sees to it that the key suits the cipher, and that all else is whole blocks. */
export function nativeDecryptor(cipher: NativeCipher, key: Uint8Array): Decrypt {
  const { symbols } = library ??= openLibcrypto(SYMBOLS);
  const schedule = new Uint8Array(SCHEDULE_SIZE), keyBytes = new Uint8Array(key);
  if (cipher === "aes192") symbols.AES_set_decrypt_key(keyBytes, 8 * key.length, schedule);
  else (cipher === "blowfish" ? symbols.BF_set_key : symbols.CAST_set_key)(schedule, key.length, keyBytes);
  const run = { blowfish: symbols.BF_cbc_encrypt, cast128: symbols.CAST_cbc_encrypt, aes192: symbols.AES_cbc_encrypt };
  return (iv, ciphertext) => {
    const text = new Uint8Array(ciphertext);
    run[cipher](text, text, BigInt(text.length), schedule, new Uint8Array(iv), DECRYPT);
    return text;
  };
}
