/** Every stage and sink, in order, and when each is wanted. A run loads only those that it uses. */

import type { Settings } from "./settings.ts";
import type { Run, Sink, Stage } from "./sink.ts";

export interface Part<Product> {
  wanted(settings: Settings): boolean;
  load(run: Run): Promise<Product>;
}

export const STAGES: readonly Part<Stage>[] = [
  {
    wanted: (settings) => settings.filtering && !settings.live,
    load: async (run) => (await import("./filter.ts")).filterStage(run),
  },
];

export const SINKS: readonly Part<Sink>[] = [
  {
    wanted: (settings) => settings.inspect.active,
    load: async (run) => (await import("./inspect/sink.ts")).inspectionSink(run),
  },
  {
    wanted: (settings) => settings.writePath !== undefined && !settings.rotating,
    load: async (run) => (await import("./sinks/savefile.ts")).savefileSink(run),
  },
  {
    wanted: (settings) => settings.writePath !== undefined && settings.rotating,
    load: async (run) => new (await import("./sinks/rotation.ts")).RotatingSink(run),
  },
  {
    wanted: (settings) => settings.printing,
    load: async (run) => (await import("./sinks/text.ts")).textSink(run),
  },
  {
    wanted: (settings) => settings.count,
    load: async (run) => (await import("./sinks/count.ts")).countSink(run),
  },
];
