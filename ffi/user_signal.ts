/**
 * Takes SIGUSR1 away from Deno, which would answer it by opening its inspector to every local user.
 *
 * No JavaScript can run in a signal handler, so the handler is libc's own `sigignore`: called with the signal's number,
 * it switches that signal to "ignore", and finding it so tells us that one arrived.
 */

import { IS_DARWIN, openLibc } from "./libc.ts";

const SIGUSR1 = IS_DARWIN ? 30 : 10;
const SIG_IGN = 1n;

/** Gives a function that says whether the signal has arrived since it was last called. */
export function interceptUserSignal(): () => boolean {
  const { symbols } = openLibc({
    signal: { parameters: ["i32", "usize"], result: "usize" },
    sigignore: { type: "pointer" },
  });
  // Deno installs its handler once, for whoever asks first. Asking now keeps it from replacing ours later.
  Deno.addSignalListener("SIGUSR1", () => {});
  const handler = Deno.UnsafePointer.value(symbols.sigignore);
  const rearm = () => symbols.signal(SIGUSR1, handler) === SIG_IGN;
  rearm();
  return rearm;
}
