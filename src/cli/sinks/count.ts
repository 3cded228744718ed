import type { Run, Sink } from "../sink.ts";
import { packets, print } from "../terminal.ts";

/** `--count`. */
export function countSink({ terminal }: Run): Sink {
  const tally = { packets: 0 };
  return {
    tally,
    write(batch) {
      tally.packets += batch.count;
    },
    close: () => print(terminal, [packets(tally.packets)]),
  };
}
