/** Every sink, in order, and when each is wanted. A run loads only those that it uses. */

import type { Settings } from "./settings.ts";
import type { Run, Sink } from "./sink.ts";

interface Part {
  wanted(settings: Settings): boolean;
  load(run: Run): Promise<Sink>;
}

/** Every sink that saves packets is loaded through this, so that `--anonymize` covers it. */
function saving(load: Part["load"]): Part["load"] {
  return async (run) =>
    run.settings.anonymize ? (await import("./sinks/anonymize.ts")).anonymizingSink(run, load) : load(run);
}

export const SINKS: readonly Part[] = [
  {
    wanted: (settings) => settings.dedupeSeconds !== undefined,
    load: async (run) => (await import("./sinks/duplicates.ts")).dedupeSink(run),
  },
  {
    wanted: ({ dedupeSeconds, inspect: { flows, summary, reportPath } }) =>
      dedupeSeconds === undefined && (flows?.length === 0 || summary || reportPath !== undefined),
    load: async (run) => (await import("./sinks/duplicates.ts")).duplicateWarningSink(run),
  },
  {
    wanted: (settings) => settings.inspect.contextSeconds !== undefined,
    load: async (run) => (await import("./sinks/context.ts")).contextSink(run),
  },
  {
    wanted: ({ inspect }) => inspect.replacesText || inspect.writesFiles || inspect.selection !== undefined,
    load: async (run) => (await import("./inspect/load.ts")).inspectionSink(run),
  },
  {
    wanted: (settings) => settings.live && settings.writesPcapng,
    load: async () => (await import("./sinks/interface_names.ts")).interfaceNamesSink(),
  },
  {
    wanted: (settings) => settings.saves && !settings.rotating,
    load: saving(async (run) => (await import("./sinks/savefile.ts")).savefileSink(run)),
  },
  {
    wanted: (settings) => settings.writePath !== undefined && settings.rotating,
    load: saving(async (run) => new (await import("./sinks/rotation.ts")).RotatingSink(run)),
  },
  {
    wanted: (settings) => settings.printing,
    load: async (run) => (await import("./sinks/text.ts")).textSink(run),
  },
  {
    wanted: (settings) => settings.count,
    load: async (run) => (await import("./sinks/count.ts")).countSink(run),
  },
  {
    wanted: (settings) => settings.process,
    load: async (run) => (await import("./sinks/processes.ts")).unknownProcessesSink(run),
  },
];
