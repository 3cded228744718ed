import type * as crypto from "node:crypto";

let loaded: typeof crypto | undefined;

/** Importing the module costs 40 ms, which a run that meets no certificate and has no key should not pay. */
export function nodeCrypto(): typeof crypto {
  return loaded ??= process.getBuiltinModule("node:crypto");
}
