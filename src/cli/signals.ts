import { canUseLibc } from "../../ffi/libc.ts";
import { muteUserSignal, watchUserSignal } from "../../ffi/user_signal.ts";

const STOP_SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];
/** The status that a shell reports for a process killed by SIGUSR1 on Linux. */
const KILLED_BY_USER_SIGNAL = 138;

/** The requests that reach a run from outside. Handlers last as long as the process. */
export interface Signals {
  /** SIGINT, SIGTERM or SIGHUP. */
  onStop(handler: (signal: Deno.Signal) => void): void;
  /** SIGUSR1. Call it while native code may still be bound. */
  onReport(handler: () => void): void;
  /** SIGUSR2. */
  onFlush(handler: () => void): void;
}

export class ProcessSignals implements Signals {
  constructor() {
    if (canUseLibc()) muteUserSignal();
    // Without libc, only dying keeps Deno from serving its inspector. tcpdump, reading a file, dies of it too.
    else if (Deno.build.os !== "windows") Deno.addSignalListener("SIGUSR1", () => Deno.exit(KILLED_BY_USER_SIGNAL));
  }

  onStop(handler: (signal: Deno.Signal) => void): void {
    for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, () => handler(signal));
  }

  onReport(handler: () => void): void {
    // The permission may have been granted at a prompt since the start.
    if (canUseLibc()) repeat(watchUserSignal(), handler);
  }

  onFlush(handler: () => void): void {
    if (Deno.build.os !== "windows") Deno.addSignalListener("SIGUSR2", handler);
  }
}

async function repeat(wait: () => Promise<void>, handler: () => void): Promise<never> {
  while (true) {
    await wait();
    handler();
  }
}
