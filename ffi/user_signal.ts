/**
 * Takes SIGUSR1 away from Deno, which would answer it by opening its inspector to every local user.
 *
 * No JavaScript can run in a signal handler, so the handlers are functions of libc that take the signal's number.
 */

import { cString, FOREVER, IS_DARWIN, openLibc, PIPE_SYMBOLS, POLLIN } from "./libc.ts";

const SIGUSR1 = IS_DARWIN ? 30 : 10;
/** `_IONBF`. */
const UNBUFFERED = 2;
/** `O_NONBLOCK | O_CLOEXEC` on Linux. A handler must not wait for room in the pipe, however many signals come. */
const PIPE_FLAGS = 0o4000 | 0o2000000;
const PIPE_CAPACITY = 1 << 16;

const SIGNAL = { parameters: ["i32", "pointer"], result: "pointer" } as const;

/** Makes the signal do nothing. Unlike "ignore", a handler is not passed on to the programs that we start. */
export function muteUserSignal(): void {
  const { symbols } = openLibc({ signal: SIGNAL, abs: { type: "pointer" } });
  // Deno installs its handler once, for whoever asks first. Asking now keeps it from replacing ours later.
  Deno.addSignalListener("SIGUSR1", () => {});
  symbols.signal(SIGUSR1, symbols.abs);
}

/**
 * Gives a function that waits, without using the processor, until the signal has come since it last returned.
 *
 * This is the self-pipe trick with `putchar` as the handler: libc's `stdout`, which Deno does not use, is made an
 * unbuffered stream on the pipe.
 */
export function watchUserSignal(): () => Promise<void> {
  const { symbols: libc } = openLibc({
    signal: SIGNAL,
    putchar: { type: "pointer" },
    stdout: { name: IS_DARWIN ? "__stdoutp" : "stdout", type: "pointer" },
    ...PIPE_SYMBOLS,
    pipe2: { parameters: ["buffer", "i32"], result: "i32", optional: true },
    fdopen: { parameters: ["i32", "buffer"], result: "usize" },
    setvbuf: { parameters: ["usize", "pointer", "i32", "usize"], result: "i32" },
    memcpy: { parameters: ["pointer", "buffer", "usize"], result: "pointer" },
  });
  const ends = new Int32Array(2);
  const status = libc.pipe2 && !IS_DARWIN ? libc.pipe2(ends, PIPE_FLAGS) : libc.pipe(ends);
  const [readEnd, writeEnd] = ends;
  const stream = status === 0 ? libc.fdopen(writeEnd, cString("w")) : 0n;
  if (stream === 0n) throw new Error("Too many open files");
  libc.setvbuf(stream, null, UNBUFFERED, 0n);
  libc.memcpy(libc.stdout, BigUint64Array.of(stream), BigInt(BigUint64Array.BYTES_PER_ELEMENT));
  muteUserSignal();
  libc.signal(SIGUSR1, libc.putchar);

  const pollSet = Int32Array.of(readEnd, POLLIN);
  const arrivals = new Uint8Array(PIPE_CAPACITY);
  return async () => {
    // Any signal may interrupt the wait.
    while (await libc.poll(pollSet, 1, FOREVER) <= 0);
    libc.read(readEnd, arrivals, BigInt(arrivals.length));
  };
}
