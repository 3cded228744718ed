import { canUseLibc } from "../../ffi/libc.ts";
import { interceptUserSignal } from "../../ffi/user_signal.ts";

const STOP_SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];
const USER_SIGNAL_CHECK_MILLISECONDS = 250;

/** The requests that reach a run from outside. Handlers last as long as the process. */
export interface Signals {
  /** SIGINT, SIGTERM or SIGHUP. */
  onStop(handler: (signal: Deno.Signal) => void): void;
  /** SIGUSR1. */
  onReport(handler: () => void): void;
  /** SIGUSR2. */
  onFlush(handler: () => void): void;
}

export class ProcessSignals implements Signals {
  readonly #userSignalArrived = canUseLibc() ? interceptUserSignal() : undefined;

  onStop(handler: (signal: Deno.Signal) => void): void {
    for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, () => handler(signal));
  }

  onReport(handler: () => void): void {
    const arrived = this.#userSignalArrived;
    if (arrived) Deno.unrefTimer(setInterval(() => arrived() && handler(), USER_SIGNAL_CHECK_MILLISECONDS));
  }

  onFlush(handler: () => void): void {
    if (Deno.build.os !== "windows") Deno.addSignalListener("SIGUSR2", handler);
  }
}
