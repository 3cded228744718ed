/** write(2) on standard output, which unlike `Deno.stdout` says exactly how much it wrote. */

import { openLibc } from "./libc.ts";

const STANDARD_OUTPUT = 1;

/** Gives the number of bytes written, or -1. */
export interface NativeOutput {
  write(bytes: Uint8Array): number;
  /** The same on another thread, so that signals and timers are served while a reader dawdles. */
  writeInBackground(bytes: Uint8Array): Promise<number>;
}

export function nativeOutput(): NativeOutput {
  const write = { name: "write", parameters: ["i32", "buffer", "usize"], result: "isize" } as const;
  const { symbols } = openLibc({ write, writeInBackground: { ...write, nonblocking: true } });
  const whole = (bytes: Uint8Array) =>
    [STANDARD_OUTPUT, bytes as Uint8Array<ArrayBuffer>, BigInt(bytes.length)] as const;
  return {
    write: (bytes) => Number(symbols.write(...whole(bytes))),
    writeInBackground: async (bytes) => Number(await symbols.writeInBackground(...whole(bytes))),
  };
}
