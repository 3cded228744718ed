/** `--dedupe`, and the advice to use it. */

import { DuplicateFinder } from "../../analysis/duplicates.ts";
import { DEDUPE_SECONDS } from "../options/input.ts";
import type { Run, Sink } from "../sink.ts";
import { packets, warn } from "../terminal.ts";

/** A capture looks doubled if this share of its first packets are copies, and at least a few. */
const SAMPLE = 2000, SUSPECT_SHARE = 0.2, FEWEST_COPIES = 5;

export function dedupeSink({ settings, terminal }: Run): Sink {
  const finder = new DuplicateFinder(settings.dedupeSeconds!);
  let dropped = 0;
  return {
    select(batch) {
      dropped += batch.count;
      batch.retain((record, bytes) => !finder.isCopy(record, bytes));
      dropped -= batch.count;
      return Promise.resolve();
    },
    write() {},
    close: () => terminal.report(`${packets(dropped)} dropped as duplicates\n`),
  };
}

/** Warns of a capture that looks doubled, since copies pass for retransmissions in any account of TCP's trouble. */
export function duplicateWarningSink({ terminal, caveats }: Run): Sink {
  const finder = new DuplicateFinder(DEDUPE_SECONDS);
  let seen = 0, copies = 0;
  return {
    select({ records, bytes, count }) {
      for (let index = 0; index < count && seen < SAMPLE; index++, seen++) {
        copies += Number(finder.isCopy(records[index], bytes));
      }
      return Promise.resolve();
    },
    write() {},
    close() {
      if (copies < Math.max(FEWEST_COPIES, SUSPECT_SHARE * seen)) return;
      const advice = `${copies} of the first ${seen} packets look like copies, as from a mirror port or a bridge, ` +
        "and pass for retransmissions; --dedupe drops them";
      warn(terminal, advice);
      caveats.push(advice);
    },
  };
}
