/** The C library. Each user opens just the symbols that it needs. */

export const IS_DARWIN = Deno.build.os === "darwin";

export const POLLIN = 1;
/** As the time limit of `poll`. */
export const FOREVER = -1;

/** What it takes to wait on a pipe of our own, on another thread. */
export const PIPE_SYMBOLS = {
  pipe: { parameters: ["buffer"], result: "i32" },
  poll: { parameters: ["buffer", "u32", "i32"], result: "i32", nonblocking: true },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
} as const;

/** Whether native code may be called without asking. */
export function canUseLibc(): boolean {
  return Deno.build.os !== "windows" && Deno.permissions.querySync({ name: "ffi" }).state === "granted";
}

export function openLibc<const Symbols extends Deno.ForeignLibraryInterface>(
  symbols: Symbols,
): Deno.DynamicLibrary<Symbols> {
  return Deno.dlopen(IS_DARWIN ? "libSystem.B.dylib" : "libc.so.6", symbols);
}

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** The text in a buffer, up to its first NUL. */
export function textIn(buffer: Uint8Array): string {
  const end = buffer.indexOf(0);
  return new TextDecoder().decode(end < 0 ? buffer : buffer.subarray(0, end));
}
