/** Packets as tcpdump's lines of text. */

import { TextPrinter } from "../../output/text_printer.ts";
import { FaultCount } from "../faults.ts";
import type { Run, Sink } from "../sink.ts";
import { print, usesColor } from "../terminal.ts";

const WRITE_THRESHOLD = 256 << 10;

export function textSink({ settings, terminal, network, interrupted }: Run): Sink {
  const { output } = terminal;
  const { sampling, live } = settings;
  const eager = live || settings.lineBuffered || settings.packetBuffered || output.isTerminal;
  const faults = new FaultCount();

  const printer = new TextPrinter({
    dissect: settings.dissect,
    timestampStyle: settings.timestampStyle,
    precision: settings.precision,
    packetNumbers: settings.packetNumbers,
    lengths: settings.lengths,
    interfaceNames: settings.interfaces.length > 1 && live,
    color: usesColor(settings.color, terminal),
    names: !settings.numeric &&
      { stripDomain: settings.stripDomain, localOnly: settings.localNamesOnly, wait: !live, network },
    onFault: faults.note,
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
        faults.report(terminal);
      }
    },
  };
}
