/** The reasons why a summary or report does not cover the whole capture. */

import { visible } from "../../output/cells.ts";
import { counted } from "../../report/units.ts";
import type { Run } from "../sink.ts";

/** A sentence for each reason. `packets` is how many were taken, and `failure` is what cut the run short. */
export function omissions(
  { settings, stop, counts, inputMayPause, caveats }: Run,
  packets: number,
  failure: unknown,
): string[] {
  const { skip, limit, live, stopBytes } = settings;
  const dropped = [...counts?.().values() ?? []].reduce(
    (sum, own) => sum + own.droppedByKernel + own.droppedByInterface,
    0,
  );
  return [
    failure instanceof Error && `Reading ended with an error: ${visible(failure.message)}.`,
    !live && stop.interrupted.aborted && `A signal stopped the reading${inputMayPause ? "" : " before the end"}.`,
    skip > 0 && `It leaves out the first ${counted(skip, "packet")} (--skip).`,
    packets >= limit && `Reading stopped after ${counted(limit, "packet")} (-c).`,
    !live && stopBytes !== undefined && stop.requested.aborted && !stop.interrupted.aborted &&
    "Reading stopped at the size of --stop-after.",
    dropped > 0 && `The kernel or the interface dropped ${counted(dropped, "packet")}.`,
    ...caveats.map((caveat) => `${caveat}.`),
  ].filter((sentence) => sentence !== false);
}
