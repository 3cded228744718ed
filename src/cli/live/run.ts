/** A run on live traffic. */

import type { LiveCapture } from "../../live/capture.ts";
import { OutputClosed } from "../errors.ts";
import { linkLabel } from "../link_label.ts";
import { Pipeline } from "../pipeline.ts";
import { revokeUnneeded } from "../privileges.ts";
import { PROGRAM } from "../program.ts";
import type { Settings } from "../settings.ts";
import { Stop } from "../stop.ts";
import { packets, reportError, type Terminal } from "../terminal.ts";
import { after } from "../timer.ts";
import { chooseInterfaces, localNetwork, openFiltered } from "./open.ts";

const PROGRESS_MILLISECONDS = 1000;

/** Captures until told to stop, and gives the exit status. */
export async function captureLive(settings: Settings, terminal: Terminal): Promise<number> {
  const stop = new Stop(settings);
  const names = chooseInterfaces(settings);
  const network = settings.localNamesOnly ? localNetwork(names[0], terminal) : undefined;
  using processes = settings.process ? await (await import("./processes.ts")).watchProcesses(settings, terminal) : null;
  await using capture = await openFiltered(names, settings, terminal, {
    netmask: network?.mask ?? 0,
    signal: stop.requested,
  });
  const { interfaces } = capture;
  await using command = settings.command === undefined
    ? undefined
    : new (await import("./command.ts")).WatchedCommand(settings, stop);
  const pipeline = await Pipeline.load({
    settings,
    terminal,
    interfaces,
    network,
    stop,
    inputMayPause: true,
    inputPaths: [],
    caveats: [],
    counts: () => new Map(interfaces.map((origin) => [origin, capture.statistics(origin.name)])),
  });
  terminal.stopOnSignal?.(stop);

  let listening = false;
  let status = 0;
  try {
    await pipeline.operate(async () => {
      using timers = new DisposableStack();
      terminal.signals?.onReport(() => terminal.report(`${PROGRAM}: ${countLines(pipeline, capture).join(", ")}\n`));
      if (terminal.signals) revokeUnneeded(settings);
      announce(capture, settings, terminal);
      listening = true;
      command?.start();
      if (settings.durationSeconds !== undefined) timers.defer(after(settings.durationSeconds, () => stop.request()));
      if (settings.dissect.verbosity > 0 && settings.writePath !== undefined && !settings.printing) {
        timers.adopt(
          setInterval(() => terminal.report(`Got ${pipeline.selected}\r`), PROGRESS_MILLISECONDS),
          clearInterval,
        );
      }
      if (processes) await pipeline.consume(processes.label(capture.batches()));
      else await pipeline.consume(capture.batches(), () => capture.nextReady());
    });
  } catch (error) {
    if (!listening || error instanceof OutputClosed) throw error;
    reportError(terminal, error);
    status = 1;
  }
  terminal.report(`${countLines(pipeline, capture).join("\n")}\n`);
  if (command === undefined) return status;
  await capture.close();
  return await command.status() || status;
}

function announce({ interfaces }: LiveCapture, settings: Settings, terminal: Terminal): void {
  const terse = settings.dissect.verbosity === 0 && settings.writePath === undefined && !settings.inspect.active;
  const lines = interfaces.map((origin) =>
    `${terse ? "" : `${PROGRAM}: `}listening on ${origin.name}, ${linkLabel(origin)} bytes\n`
  );
  if (terse) lines.unshift(`${PROGRAM}: verbose output suppressed, use -v[v]... for full protocol decode\n`);
  terminal.report(lines.join(""));
}

function countLines(pipeline: Pipeline, capture: LiveCapture): string[] {
  const { received, droppedByKernel, droppedByInterface } = capture.statistics();
  return [
    `${packets(pipeline.selected)} captured`,
    `${packets(received)} received by filter`,
    `${packets(droppedByKernel)} dropped by kernel`,
    ...(droppedByInterface > 0 ? [`${packets(droppedByInterface)} dropped by interface`] : []),
  ];
}
