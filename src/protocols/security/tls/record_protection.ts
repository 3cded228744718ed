/** Opens protected records: RFC 8446 section 5.2, RFC 5246 section 6.2.3, and RFCs 5288, 7366 and 7905. */

import { nodeCrypto } from "../node_crypto.ts";
import { NONCE_LENGTH, nonceOf, openAead, TAG_LENGTH } from "./aead.ts";
import type { AeadSuite, CbcSuite, Suite } from "./cipher_suites.ts";
import { expandLabel, HASH_LENGTHS, hmac, legacyPrf, prf } from "./key_schedule.ts";
import { Version } from "./names.ts";
import { RECORD_HEADER_LENGTH } from "./record.ts";

const BLOCK_LENGTH = 16, NUMBER_LENGTH = 8, GCM_SALT_LENGTH = 4;

export interface Plaintext {
  readonly type: number;
  readonly text: Uint8Array;
}

/** The keys of one side, until it changes them. */
export interface RecordKeys {
  /** Takes a whole record and its sequence number. Gives undefined unless it is authentic. */
  open(record: Uint8Array, number: number): Plaintext | undefined;
  /** How much shorter than its body a record's text is, unless padding makes that vary. */
  readonly overhead?: number;
  /** In TLS 1.3, the keys that follow a Key Update. */
  updated?(): RecordKeys;
}

export function tls13Keys({ cipher, hash, keyLength }: AeadSuite, secret: Uint8Array): RecordKeys {
  const keys = { cipher, key: expandLabel(hash, secret, "key", keyLength) };
  const iv = expandLabel(hash, secret, "iv", NONCE_LENGTH);
  let isPadded = false;
  return {
    get overhead() {
      return isPadded ? undefined : 1 + TAG_LENGTH;
    },
    open(record, number) {
      const header = record.subarray(0, RECORD_HEADER_LENGTH);
      const padded = openAead(keys, nonceOf(iv, number), header, record.subarray(RECORD_HEADER_LENGTH));
      if (padded === undefined) return undefined;
      let end = padded.length - 1;
      while (end >= 0 && padded[end] === 0) end--;
      if (end < 0) return undefined;
      isPadded ||= end < padded.length - 1;
      return { type: padded[end], text: padded.subarray(0, end) };
    },
    updated: () => tls13Keys({ cipher, hash, keyLength }, expandLabel(hash, secret, "traffic upd", secret.length)),
  };
}

/** What the hellos of TLS 1.0 to 1.2 settle. */
interface Agreement {
  readonly version: number;
  readonly suite: Suite;
  readonly clientRandom: Uint8Array;
  readonly serverRandom: Uint8Array;
  readonly encryptsThenMacs: boolean;
}

interface KeyMaterial {
  readonly macKey: Uint8Array;
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
}

export function tls12Keys(agreement: Agreement, masterSecret: Uint8Array, isClient: boolean): RecordKeys {
  const { version, suite, clientRandom, serverRandom } = agreement, { mac, cipher, keyLength } = suite;
  const ivLength = mac ? BLOCK_LENGTH : cipher === "chacha20-poly1305" ? NONCE_LENGTH : GCM_SALT_LENGTH;
  const macLength = mac ? HASH_LENGTHS[mac] : 0, length = 2 * (macLength + keyLength + ivLength);
  const seed = Uint8Array.of(...new TextEncoder().encode("key expansion"), ...serverRandom, ...clientRandom);
  const block = version < Version.TLS_1_2
    ? legacyPrf(masterSecret, seed, length)
    : prf(suite.hash, masterSecret, seed, length);
  // The block holds pairs, each with the client's part first.
  let at = 0;
  const take = (size: number) => block.subarray((at += 2 * size) - (isClient ? 2 : 1) * size).subarray(0, size);
  const material = { macKey: take(macLength), key: take(keyLength), iv: take(ivLength) };
  return suite.mac ? cbcKeys(suite, material, agreement) : aeadKeys(suite, material);
}

/** What is authenticated along with a record's content: its number and its header, with the length of that content. */
function numberedHeader(record: Uint8Array, number: number, length: number): Uint8Array {
  const header = new Uint8Array(NUMBER_LENGTH + RECORD_HEADER_LENGTH), view = new DataView(header.buffer);
  view.setBigUint64(0, BigInt(number));
  header.set(record.subarray(0, RECORD_HEADER_LENGTH), NUMBER_LENGTH);
  view.setUint16(header.length - 2, length);
  return header;
}

function aeadKeys({ cipher }: AeadSuite, { key, iv }: KeyMaterial): RecordKeys {
  // GCM sends the rest of its nonce in each record.
  const sent = NONCE_LENGTH - iv.length, start = RECORD_HEADER_LENGTH + sent;
  return {
    overhead: sent + TAG_LENGTH,
    open(record, number) {
      const nonce = sent === 0 ? nonceOf(iv, number) : Uint8Array.of(...iv, ...record.subarray(start - sent, start));
      const header = numberedHeader(record, number, record.length - start - TAG_LENGTH);
      const text = openAead({ cipher, key }, nonce, header, record.subarray(start));
      return text && { type: record[0], text };
    },
  };
}

function cbcKeys({ cipher, mac }: CbcSuite, { macKey, key, iv }: KeyMaterial, agreement: Agreement): RecordKeys {
  /** The content of bytes that end with their MAC, if that is right. */
  function verified(signed: Uint8Array | undefined, record: Uint8Array, number: number): Uint8Array | undefined {
    const length = (signed?.length ?? 0) - HASH_LENGTHS[mac];
    if (signed === undefined || length < 0) return undefined;
    const content = signed.subarray(0, length),
      due = hmac(mac, macKey, numberedHeader(record, number, length), content);
    return due.every((byte, index) => byte === signed[length + index]) ? content : undefined;
  }

  function decrypted(sealed: Uint8Array | undefined, chained: Uint8Array): Uint8Array | undefined {
    const start = agreement.version === Version.TLS_1_0 ? 0 : BLOCK_LENGTH;
    if (sealed === undefined || sealed.length <= start || sealed.length % BLOCK_LENGTH !== 0) return undefined;
    const decipher = nodeCrypto().createDecipheriv(cipher, key, start === 0 ? chained : sealed.subarray(0, start));
    const padded = decipher.setAutoPadding(false).update(sealed.subarray(start));
    decipher.final();
    return new Uint8Array(padded.buffer, padded.byteOffset, Math.max(0, padded.length - 1 - padded.at(-1)!));
  }

  // TLS 1.0 sends no initialization vector, but goes on from the last block of the record before.
  let last: Uint8Array | undefined, nextIv = iv;
  return {
    open(record, number) {
      const body = record.subarray(RECORD_HEADER_LENGTH), { encryptsThenMacs } = agreement;
      const end = body.length - (encryptsThenMacs ? HASH_LENGTHS[mac] : 0);
      if (end < BLOCK_LENGTH) return undefined;
      if (record !== last) {
        [last, iv, nextIv] = [record, nextIv, new Uint8Array(body.subarray(end - BLOCK_LENGTH, end))];
      }
      const text = encryptsThenMacs
        ? decrypted(verified(body, record, number), iv)
        : verified(decrypted(body, iv), record, number);
      return text && { type: record[0], text };
    },
  };
}
