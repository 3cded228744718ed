/** From the settings to an open capture. */

import { NativeLibraries } from "../../../ffi/pcap/library.ts";
import { Capture } from "../../live/capture.ts";
import { listInterfaces } from "../../live/interfaces.ts";
import type { LiveOptions } from "../../live/options.ts";
import { LinkType, linkTypeName } from "../../packet/link_types.ts";
import { PROGRAM } from "../program.ts";
import type { Settings } from "../settings.ts";
import type { Run } from "../sink.ts";
import { type Terminal, warn } from "../terminal.ts";

/** The names that `-i` gives, directly or by their numbers in `-D`, or else the first of that list. */
export function chooseInterfaces({ interfaces }: Settings): string[] {
  if (interfaces.length === 0) {
    const [first] = listInterfaces();
    if (!first) throw new Error("no interfaces available for capture");
    return [first.name];
  }
  return interfaces.map((given) => {
    if (!/^\d+$/.test(given)) return given;
    const names = listInterfaces().map(({ name }) => name);
    const name = names.includes(given) ? given : names[Number(given) - 1];
    if (name === undefined) throw new Error("Invalid adapter index");
    return name;
  });
}

export async function openCapture(
  names: readonly string[],
  settings: Settings,
  terminal: Terminal,
  extra: LiveOptions = {},
): Promise<Capture> {
  const { snapLength, promiscuous, monitorMode, immediate, bufferSize, direction, linkType, timestampType } = settings;
  const options = { snapLength, promiscuous, monitorMode, immediate, bufferSize, direction, linkType, timestampType };
  const capture = await Capture.open(names, { ...options, ...extra, onWarning: (message) => warn(terminal, message) });
  const chosen = linkType ?? capture.interfaces.find((origin) => origin.linkType === LinkType.LINUX_SLL2)?.linkType;
  if (chosen !== undefined && !settings.query) terminal.report(`${PROGRAM}: data link type ${linkTypeName(chosen)}\n`);
  return capture;
}

/** Opens a capture with the run's filter, if it has one. */
export async function openFiltered(
  names: readonly string[],
  settings: Settings,
  terminal: Terminal,
  extra: LiveOptions,
): Promise<Capture> {
  if (!settings.filtering) return openCapture(names, settings, terminal, extra);
  const { liveProgram, readExpression, refuseIfRejectsAll } = await import("../filter.ts");
  const expression = { ...await readExpression(settings, terminal), ...extra };
  await using cleanup = new AsyncDisposableStack();
  const capture = cleanup.use(await openCapture(names, settings, terminal, expression));
  refuseIfRejectsAll(capture.interfaces.map((origin) => liveProgram(expression, origin)), settings);
  cleanup.move();
  return capture;
}

/** The network that `-f` calls local. */
export function localNetwork(name: string, terminal: Terminal): Run["network"] {
  using native = new NativeLibraries();
  const network = native.network(name);
  if (typeof network !== "string") return network;
  warn(terminal, `foreign (-f) flag used but: ${network}`);
}
