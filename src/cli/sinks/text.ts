/** Packets as tcpdump's lines of text. */

import { FaultCount } from "../../dissect/faults.ts";
import { type TextOptions, TextPrinter } from "../../output/text_printer.ts";
import type { Batch, PacketRecord } from "../../packet/batch.ts";
import type { ProtocolLoader } from "../../protocols/loader.ts";
import { loadProtocols } from "../loading.ts";
import { isEager, type Run, type Sink } from "../sink.ts";
import { print, usesColor, warn } from "../terminal.ts";

const WRITE_THRESHOLD = 64 << 10;

export async function textSink(run: Run): Promise<Sink> {
  const suffix = run.settings.process ? (await import("./processes.ts")).processSuffix() : undefined;
  return new TextSink(run, await loadProtocols(run.settings, "everyday"), suffix);
}

class TextSink implements Sink {
  readonly #faults = new FaultCount();
  readonly #printer: TextPrinter;
  readonly #isEager: boolean;

  constructor(private readonly run: Run, private readonly loader: ProtocolLoader, suffix: TextOptions["suffix"]) {
    const { settings, terminal, network } = run,
      { live, timestampStyle, precision = "micro", packetNumbers, lengths } = settings;
    const names = !settings.numeric &&
      { stripDomain: settings.stripDomain, localOnly: settings.localNamesOnly, wait: !live, network };
    const interfaceNames = settings.interfaces.length > 1 && live, color = usesColor(settings.color, terminal);
    const dissect = { ...settings.dissect, forTerminal: terminal.output.isTerminal };
    const options = { dissect, timestampStyle, precision, packetNumbers, lengths, interfaceNames, color, names };
    this.#printer = new TextPrinter({
      ...options,
      suffix,
      usesFastPath: settings.usesFastPath,
      tables: loader.tables,
      onFault: this.#faults.note,
    });
    this.#isEager = isEager(run);
  }

  async write(batch: Batch, firstNumber: number): Promise<void> {
    for (let index = 0; (index = this.#printSome(batch, index, firstNumber)) < batch.count;) {
      if (this.#printer.isWaiting) await this.#resume(batch.records[index++], batch.bytes);
      else await this.flush();
    }
    if (this.#isEager) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.#printer.size > 0) await this.run.terminal.output.write(await this.#printer.take());
  }

  async close(): Promise<void> {
    const { settings, terminal, stop } = this.run;
    try {
      await this.flush();
      // As tcpdump does, to move past the ^C on a terminal.
      if (stop.interrupted.aborted && settings.live && settings.writePath === undefined) await print(terminal, [""]);
    } finally {
      this.#printer.close();
      for (const warning of this.#faults.warnings()) warn(terminal, warning);
    }
  }

  /** Stops where it must wait. It is a plain function, so that the hot loop is compiled apart from the waiting. */
  #printSome({ records, bytes, count }: Batch, index: number, firstNumber: number): number {
    const printer = this.#printer, { sampling } = this.run.settings;
    for (; index < count && printer.size < WRITE_THRESHOLD; index++) {
      const number = firstNumber + index;
      if ((sampling === 1 || number % sampling === 0) && !printer.print(records[index], bytes, number)) break;
    }
    return index;
  }

  async #resume(record: PacketRecord, bytes: Uint8Array): Promise<void> {
    do await this.loader.loadAsked(); while (!this.#printer.resume(record, bytes));
  }
}
