/** For functions that tell their caller whether to go on: each prints the fault and gives false. */

import type { Emitter } from "../../dissect/mod.ts";

export function refuse(out: Emitter, message?: string): false {
  out.invalid(message);
  return false;
}

/** Where tcpdump calls an item truncated because its declared length is too small. */
export function cutShort(out: Emitter): false {
  out.truncated();
  return false;
}
