/** The helper thread. It leaves holes where text depends on earlier packets, or on a rare protocol. */

import { Holes } from "../../dissect/holes.ts";
import { PacketRecord } from "../../packet/batch.ts";
import { bindHousekeeping } from "../../protocols/bindings/housekeeping.ts";
import { createEverydayTables } from "../../protocols/everyday.ts";
import { type TextOptions, TextPrinter } from "../text_printer.ts";
import { COUNT, HOLES_END, Job, JobState, PRINTED, RETURNED, STATE, TEXT_LENGTH } from "./job.ts";

/** The one message that a helper gets. */
export interface Briefing {
  readonly memories: readonly SharedArrayBuffer[];
  readonly options: Omit<TextOptions, "onFault" | "tables">;
}

/** Takes the jobs in turn until it is told to stop. */
export function serve({ memories, options }: Briefing, announce: () => void): void {
  const jobs = memories.map((memory) => new Job(memory)), holes = new Holes(new Int32Array(jobs[0].holes.length));
  const tables = createEverydayTables();
  bindHousekeeping(tables);
  const printer = new TextPrinter({ ...options, tables, holes, onFault() {} });
  announce();
  for (let turn = 0;; turn = (turn + 1) % jobs.length) {
    const job = jobs[turn];
    for (let { state } = job; state !== JobState.POSTED; { state } = job) {
      if (state === JobState.STOP) return;
      job.awaitChange(state);
    }
    printJob(job, printer, holes);
    // A job that the main thread has given up on stays that way.
    Atomics.compareExchange(job.control, STATE, JobState.POSTED, JobState.DONE);
    Atomics.notify(job.control, STATE);
  }
}

/** It stops early if the text or the holes would not fit. */
function printJob(job: Job, printer: TextPrinter, holes: Holes): void {
  const record = new PacketRecord(), count = job.control[COUNT];
  record.interface = job.interface;
  let printed = holes.end = 0, returned = 0;
  for (; printed < count && !holes.isFull; printed++) {
    const textBefore = printer.size, holesBefore = holes.end;
    job.read(printed, record);
    const isWhole = printer.print(record, job.packets, 0), fits = printer.size <= job.text.length;
    if (isWhole && fits) continue;
    printer.discardFrom(textBefore);
    holes.end = holesBefore;
    if (!fits) break;
    holes.addPacket(textBefore, printed);
    returned++;
  }
  job.control[PRINTED] = printed;
  job.control[RETURNED] = returned;
  job.control[TEXT_LENGTH] = printer.size;
  job.control[HOLES_END] = holes.end;
  job.holes.set(holes.words.subarray(0, holes.end));
  job.text.set(printer.takePlain());
}
