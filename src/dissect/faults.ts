import type { FaultHandler } from "./packet_dissector.ts";

/** An error in a user's protocol. Its message is safe to show. */
export class PluginFault extends Error {
  /** `plugin` names the protocol, and its file if it has one. */
  constructor(readonly plugin: string, message: string, options?: ErrorOptions) {
    super(message, options);
  }
}

/** Counts the packets that a bug in a dissector cut short, so that a capture can go on and report them at its end. */
export class FaultCount {
  /** By who is at fault. */
  readonly #tallies = new Map<string, { count: number; readonly first: string }>();

  readonly note: FaultHandler = (error, label) => {
    const isPlugin = error instanceof PluginFault, culprit = isPlugin ? `the plugin ${error.plugin}` : "a dissector";
    const message = error instanceof Error ? error.message : String(error), tally = this.#tallies.get(culprit);
    if (tally !== undefined) tally.count++;
    else this.#tallies.set(culprit, { count: 1, first: isPlugin ? `: ${message}` : ` in ${label}: ${message}` });
  };

  warnings(): string[] {
    return [...this.#tallies].map(([culprit, { count, first }]) =>
      `a bug in ${culprit} cut short ${count} packet${count === 1 ? "" : "s"}; the first was${first}`
    );
  }
}
