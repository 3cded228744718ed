import type { NativeAlgorithms } from "../../../../ffi/tls_crypto.ts";

/** Those of libcrypto's algorithms that are in use. They give the same results as `node:crypto`'s, and keep no state. */
export const NATIVE: NativeAlgorithms = {};

/**
 * Decrypts with libcrypto from now on, where that is allowed. Only the program calls this, since Deno fails a user's
 * test that leaves a native library open.
 */
export async function preferNativeCrypto(): Promise<void> {
  Object.assign(NATIVE, (await import("../../../../ffi/tls_crypto.ts")).nativeAlgorithms());
}
