/** This machine's names for interface indexes, which Linux cooked headers carry. */

import { nativeInterfaceNamer } from "../../ffi/interface_names.ts";
import { canUseLibc } from "../../ffi/libc.ts";

const INTERFACES = "/sys/class/net";
/** Interfaces come and go, but a capture from another machine must not cause a scan for every packet. */
const RESCAN_MILLISECONDS = 1000;

export function interfaceNamer(): (index: number) => string | undefined {
  return canUseLibc() ? nativeInterfaceNamer() : scanningInterfaceNamer();
}

/** It holds no library open, and names nothing without leave to read the list of interfaces. */
export function scanningInterfaceNamer(): (index: number) => string | undefined {
  let names = new Map<number, string>(), scannedAt = -Infinity;
  return (index) => {
    if (!names.has(index) && performance.now() - scannedAt > RESCAN_MILLISECONDS) {
      names = scan();
      scannedAt = performance.now();
    }
    return names.get(index);
  };
}

function scan(): Map<number, string> {
  const names = new Map<number, string>();
  if (Deno.permissions.querySync({ name: "read", path: INTERFACES }).state !== "granted") return names;
  try {
    for (const { name, isFile } of Deno.readDirSync(INTERFACES)) {
      if (!isFile) names.set(Number(Deno.readTextFileSync(`${INTERFACES}/${name}/ifindex`)), name);
    }
  } catch {
    // Not Linux, or an interface has just gone: the rest go unnamed.
  }
  return names;
}
