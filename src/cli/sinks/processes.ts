/** What `--process` adds to text, and to the end of a run. */

import { wireString } from "../../fields/values.ts";
import { byComment, labelOf } from "../../process/process.ts";
import type { Run, Sink } from "../sink.ts";
import { packets, warn } from "../terminal.ts";

/** Such as ` curl[4711] > nginx[812]`. */
export function processSuffix(): (comment: string | undefined) => string {
  return byComment((ends) => {
    const labels = ends.flatMap((process) => (process && labelOf(process)) ?? []);
    return labels.length === 0 ? "" : wireString(` ${labels.join(" > ")}`);
  });
}

/** Counts the packets that have no known process at either end. */
export function unknownProcessesSink({ settings: { writePath, writesPcapng }, terminal }: Run): Sink {
  const isUnknown = byComment((ends) => ends.every((process) => process?.pid === undefined));
  let unknown = 0;
  if (writePath !== undefined && !writesPcapng) {
    warn(terminal, "a pcap file has no room for processes; end its name in .pcapng, or add --pcapng");
  }
  return {
    write({ records, count }) {
      for (let index = 0; index < count; index++) unknown += Number(isUnknown(records[index].comment));
    },
    close: () => terminal.report(`${packets(unknown)} of unknown process\n`),
  };
}
