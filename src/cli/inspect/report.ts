/** `--report`: one HTML page about the whole run. */

import { Contents, CONTENTS_BYTES } from "../../report/contents.ts";
import type { Selection } from "../../report/filters/row_filters.ts";
import { examinerNeeds } from "../../report/findings/examiner.ts";
import { reportPage } from "../../report/page/page.ts";
import { withFile } from "../errors.ts";
import type { Run } from "../sink.ts";
import { openSink } from "../sinks/open_output.ts";
import { encode } from "../terminal.ts";
import { omissions } from "./omissions.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

export function reportPlan({ run, catalogue, budget }: OutputContext, path: string): OutputPlan {
  budget.reserve(CONTENTS_BYTES);
  const { expression, filterPath, inspect: { where } } = run.settings;
  const sources = run.settings.live ? run.interfaces.map(({ name }) => name ?? "?") : run.inputPaths;
  const filters = [filterPath === undefined ? expression.join(" ") : `-F ${filterPath}`, where ?? ""].filter(Boolean);
  return {
    ...examinerNeeds(catalogue),
    async start({ tracker }) {
      // Opened now, so that a wrong path fails before the work and not after it.
      const file = await withFile(path, () => openSink(run, path));
      const contents = new Contents(catalogue, tracker!);
      return {
        take: (inspection, record) => contents.add(inspection, record),
        close: (_, failure) =>
          withFile(path, async () => {
            try {
              const missing = omissions(run, contents.summary.totals.packets, failure);
              await file.write(
                encode(reportPage(contents, { sources, filters, missing, selection: selectionOf(run) })),
              );
            } finally {
              await file.close();
            }
          }),
      };
    },
  };
}

function selectionOf({ settings, inputPaths }: Run): Selection {
  const { expression, filterPath, skip, limit, live, inspect } = settings;
  return {
    capture: filterPath === undefined ? expression.join(" ") : undefined,
    where: inspect.where,
    isCut: skip > 0 || limit < Infinity || settings.stopBytes !== undefined,
    isLive: live,
    isOneFile: inputPaths.length === 1,
    separates: inspect.separate !== undefined,
  };
}
