import type { Run, Sink } from "../sink.ts";
import { packets, print } from "../terminal.ts";

/** `--count`. */
export function countSink({ terminal }: Run): Sink {
  let count = 0;
  return {
    write(batch) {
      count += batch.count;
    },
    close: () => print(terminal, [packets(count)]),
  };
}
