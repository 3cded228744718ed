/** What becomes of an error in a user's protocol. */

import { PluginFault } from "../dissect/faults.ts";
import { visible } from "../output/cells.ts";
import { Signal } from "../packet/signals.ts";

const MAX_SHOWN = 60, MAX_MESSAGE = 300;

/** A wrong value, for a message. */
export function shown(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? `'${visible(value.slice(0, MAX_SHOWN))}'` : String(value);
}

/** One line about whatever a plugin threw, with the line of its file if that is known. It may quote a packet. */
export function describeThrown(error: unknown, file?: URL): string {
  if (!(error instanceof Error)) return `it threw ${shown(error)}`;
  const line = file && /^\d+/.exec(error.stack?.split(`${file.href}:`)[1] ?? "")?.[0];
  return visible(String(error.message).split("\n", 1)[0].slice(0, MAX_MESSAGE)) + (line ? ` (line ${line})` : "");
}

/** Runs some of a plugin's code. */
export type Guard = <Result>(action: () => Result) => Result;

/** The file that a plugin came from. */
export interface Origin {
  /** As the user wrote it. */
  readonly path: string;
  readonly url: URL;
}

/** Makes a guard whose errors name the plugin. */
export function guardFor(name: string, origin: Origin | undefined): Guard {
  const plugin = origin === undefined ? `'${name}'` : `'${name}' of ${origin.path}`;
  return (action) => {
    try {
      return action();
    } catch (error) {
      throw error instanceof Signal
        ? error
        : new PluginFault(plugin, describeThrown(error, origin?.url), { cause: error });
    }
  };
}
