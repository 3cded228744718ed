/** `--context`. It tests `--where` on a dissection of its own, so later outputs see what a reader of the saved file would. */

import { ContextWindow } from "../../analysis/context_window.ts";
import { InspectSettings } from "../inspect/settings.ts";
import { inspectionSink } from "../inspect/load.ts";
import { Settings } from "../settings.ts";
import { type Run, type Sink, UNLIMITED } from "../sink.ts";
import { warn } from "../terminal.ts";

const DEFAULT_MEMORY = 256 << 20;

export async function contextSink(run: Run): Promise<Sink> {
  const { where, limits, contextSeconds, contextBytes = DEFAULT_MEMORY } = run.settings.inspect;
  const inspect = Object.assign(new InspectSettings(), { where, limits });
  const matcher = await inspectionSink({ ...run, settings: Object.assign(new Settings(), run.settings, { inspect }) });
  const window = new ContextWindow(contextSeconds!, contextBytes);
  return {
    start: () => matcher.start?.(),
    async select(batch) {
      const records = batch.records.slice(0, batch.count), wasWhole = window.shortened === 0;
      await matcher.select!(batch, UNLIMITED);
      const kept = window.select({ records, bytes: batch.bytes }, new Set(batch.records.slice(0, batch.count)));
      if (wasWhole && window.shortened > 0) {
        warn(run.terminal, "the packets before a match did not all fit; raise --context-memory, or lower -s");
      }
      return kept;
    },
    write() {},
    close: () => matcher.close(),
  };
}
