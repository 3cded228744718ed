/** Checks a message's HMAC-MD5 digest (RFC 2104) against the secret of `-M`. */

import { type Bytes, type Emitter, hexBytes } from "../../dissect/mod.ts";

export const HMAC_MD5_LENGTH = 16;

/**
 * `digest` lies within `message`. It counts as zero, and so does each `[offset, length]` in `cleared`, which is for
 * fields that change on the way. Returns the verdict as text, after the right digest if this one is wrong.
 */
export function checkHmacMd5(
  message: Bytes,
  out: Emitter,
  digest: Bytes,
  cleared: readonly (readonly [offset: number, length: number])[] = [],
): string {
  const secret = out.options.signatureSecret, digestAt = digest.start - message.start;
  if (secret === undefined || !message.isComplete || digestAt + HMAC_MD5_LENGTH > message.length) return " (unchecked)";
  const signed = Uint8Array.from(message.capturedBytes()).fill(0, digestAt, digestAt + HMAC_MD5_LENGTH);
  for (const [offset, length] of cleared) signed.fill(0, offset, offset + length);
  const expected = process.getBuiltinModule("node:crypto").createHmac("md5", secret).update(signed).digest();
  return expected.equals(digest.array(0, HMAC_MD5_LENGTH)) ? " (valid)" : `${hexBytes(expected)} (invalid)`;
}
