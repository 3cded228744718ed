/** `--summary`: one screen about the whole run. */

import { Examiner, examinerNeeds, FINDINGS_BYTES } from "../../report/findings/examiner.ts";
import { summaryScreen } from "../../report/screen.ts";
import { Summary } from "../../report/summary.ts";
import { formatText } from "../inputs.ts";
import { linkLabel } from "../link_label.ts";
import { usesColor } from "../terminal.ts";
import { omissions } from "./omissions.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

export function summaryPlan({ run, catalogue, out, budget }: OutputContext): OutputPlan {
  budget.reserve(FINDINGS_BYTES);
  const { settings, terminal, inputPaths, interfaces, header } = run, format = header ? formatText(header) : "live";
  return {
    ...examinerNeeds(catalogue),
    start({ tracker }) {
      const summary = new Summary(), examiner = new Examiner(catalogue, tracker!, (row) => summary.addConnection(row));
      let cutPackets = 0;
      return {
        take(inspection, { capturedLength, length }) {
          examiner.add(inspection);
          summary.addPacket(inspection);
          cutPackets += Number(capturedLength < length);
        },
        close(_, failure) {
          const links = [...new Set(interfaces.map(linkLabel))].join("; ");
          const source = `${inputPaths.length > 1 ? `${inputPaths.length} files, the first ` : ""}${format}, ${links}`;
          const notes = omissions(run, summary.totals.packets, failure), color = usesColor(settings.color, terminal);
          out.unicode(summaryScreen(summary, examiner, { source, notes, cutPackets, color }));
        },
      };
    },
  };
}
