/** The cipher suites that can be decrypted. How the key was agreed makes no difference to one who has the secret. */

import type { Hash } from "./key_schedule.ts";

export type AeadCipher = "aes-128-gcm" | "aes-256-gcm" | "chacha20-poly1305";

export interface AeadSuite {
  readonly cipher: AeadCipher;
  readonly keyLength: number;
  /** For deriving keys. */
  readonly hash: Hash;
  readonly mac?: undefined;
}

export interface CbcSuite {
  readonly cipher: "aes-128-cbc" | "aes-256-cbc";
  readonly keyLength: number;
  readonly hash: Hash;
  readonly mac: Hash;
}

export type Suite = AeadSuite | CbcSuite;

const AES_128_GCM: AeadSuite = { cipher: "aes-128-gcm", keyLength: 16, hash: "sha256" };
const AES_256_GCM: AeadSuite = { cipher: "aes-256-gcm", keyLength: 32, hash: "sha384" };
const CHACHA20: AeadSuite = { cipher: "chacha20-poly1305", keyLength: 32, hash: "sha256" };
const AES_128_CBC: CbcSuite = { cipher: "aes-128-cbc", keyLength: 16, hash: "sha256", mac: "sha1" };
const AES_256_CBC: CbcSuite = { cipher: "aes-256-cbc", keyLength: 32, hash: "sha256", mac: "sha1" };

/** The suites of TLS 1.3, and so of QUIC. */
export const TLS_13_SUITES: ReadonlyMap<number, AeadSuite> = new Map([
  [0x1301, AES_128_GCM],
  [0x1302, AES_256_GCM],
  [0x1303, CHACHA20],
]);

/** Each line has the numbers for RSA, DHE, ECDH, ECDHE, anonymous and pre-shared keys, as IANA lists them. */
const EARLIER: readonly (readonly [Suite, string])[] = [
  [AES_128_GCM, "009c 009e 00a0 00a2 00a4 00a6 00a8 00aa 00ac c02b c02d c02f c031 d001"],
  [AES_256_GCM, "009d 009f 00a1 00a3 00a5 00a7 00a9 00ab 00ad c02c c02e c030 c032 d002"],
  [CHACHA20, "cca8 cca9 ccaa ccab ccac ccad ccae"],
  [AES_128_CBC, "002f 0030 0031 0032 0033 0034 008c 0090 0094 c004 c009 c00e c013 c018 c01d c01e c01f c035"],
  [AES_256_CBC, "0035 0036 0037 0038 0039 003a 008d 0091 0095 c005 c00a c00f c014 c019 c020 c021 c022 c036"],
  [{ ...AES_128_CBC, mac: "sha256" }, "003c 003e 003f 0040 0067 006c 00ae 00b2 00b6 c023 c025 c027 c029 c037"],
  [{ ...AES_256_CBC, mac: "sha256" }, "003d 0068 0069 006a 006b 006d"],
  [{ ...AES_256_CBC, hash: "sha384", mac: "sha384" }, "00af 00b3 00b7 c024 c026 c028 c02a c038"],
];

/** The suites of TLS 1.0 to 1.2. */
export const TLS_12_SUITES: ReadonlyMap<number, Suite> = new Map(
  EARLIER.flatMap(([suite, numbers]) => numbers.split(" ").map((number) => [parseInt(number, 16), suite])),
);
