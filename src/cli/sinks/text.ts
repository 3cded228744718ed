/** Packets as tcpdump's lines of text. */

import { TextPrinter } from "../../output/text_printer.ts";
import { describeError } from "../errors.ts";
import type { Run, Sink } from "../sink.ts";
import { packets, print, warn } from "../terminal.ts";

const WRITE_THRESHOLD = 256 << 10;

export function textSink({ settings, terminal, network, interrupted }: Run): Sink {
  const { output } = terminal;
  const { sampling, live } = settings;
  const eager = live || settings.lineBuffered || settings.packetBuffered || output.isTerminal;
  let faults = 0;
  let firstFault = "";

  const printer = new TextPrinter({
    dissect: settings.dissect,
    timestampStyle: settings.timestampStyle,
    precision: settings.precision,
    packetNumbers: settings.packetNumbers,
    lengths: settings.lengths,
    interfaceNames: settings.interfaces.length > 1 && live,
    color: settings.color === "always" || (settings.color === "auto" && output.isTerminal && !Deno.noColor),
    names: !settings.numeric &&
      { stripDomain: settings.stripDomain, localOnly: settings.localNamesOnly, wait: !live, network },
    onFault(error, label) {
      if (faults++ === 0) firstFault = `${label}: ${describeError(error)}`;
    },
  });

  async function flush(): Promise<void> {
    if (printer.size > 0) await output.write(await printer.take());
  }

  return {
    async write({ records, bytes, count }, firstNumber) {
      // A plain function, so that the hot loop is compiled apart from the waiting.
      const printFrom = (index: number): number => {
        for (; index < count && printer.size < WRITE_THRESHOLD; index++) {
          const number = firstNumber + index;
          if (sampling === 1 || number % sampling === 0) printer.print(records[index], bytes, number);
        }
        return index;
      };
      for (let index = printFrom(0); index < count; index = printFrom(index)) await flush();
      if (eager) await flush();
    },
    flush,
    async close() {
      try {
        await flush();
        // As tcpdump does, to move past the ^C on a terminal.
        if (interrupted?.() && settings.writePath === undefined) await print(terminal, [""]);
      } finally {
        printer.close();
        if (faults > 0) {
          warn(terminal, `a bug in a dissector cut short ${packets(faults)}; the first was in ${firstFault}`);
        }
      }
    },
  };
}
