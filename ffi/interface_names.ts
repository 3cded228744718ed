/** if_indextoname(3), which answers for the network namespace that we are in. /sys may show another. */

import { openLibc, textIn } from "./libc.ts";

const IF_NAMESIZE = 16;
/** Bounds what a damaged capture, with a new index in every packet, can make us remember. */
const MAX_REMEMBERED = 4096;

export function nativeInterfaceNamer(): (index: number) => string | undefined {
  const { symbols } = openLibc({ if_indextoname: { parameters: ["u32", "buffer"], result: "pointer" } });
  const buffer = new Uint8Array(IF_NAMESIZE);
  const names = new Map<number, string | undefined>();
  return (index) => {
    if (!names.has(index)) {
      if (names.size === MAX_REMEMBERED) names.clear();
      names.set(index, symbols.if_indextoname(index, buffer) ? textIn(buffer) : undefined);
    }
    return names.get(index);
  };
}
