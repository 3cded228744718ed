/** What wiredump prints, without starting a process. */

import { DEFAULT_OPTIONS } from "../../src/dissect/options.ts";
import { rethrow } from "../../src/dissect/session.ts";
import { type TextOptions, TextPrinter } from "../../src/output/text_printer.ts";
import { openSavefile } from "../../src/savefile/reader.ts";

/** A dissector's own errors are thrown on. */
export async function wiredumpText(capture: Uint8Array, flags: string): Promise<string> {
  const printer = new TextPrinter(textOptions(flags));
  const decoder = new TextDecoder();
  let text = "";
  await using file = await openSavefile(capture);
  for await (const { records, count, bytes } of file.batches()) {
    for (const record of records.slice(0, count)) printer.print(record, bytes, record.number);
    text += decoder.decode(await printer.take());
  }
  return text;
}

function textOptions(flags: string): TextOptions {
  const value = (flag: string): string | undefined => new RegExp(`${flag}[ =](\\S+)`).exec(flags)?.[1];
  const letters = flags.replace(/--\S+|-[TME] \S+/g, "");
  const count = (letter: string): number => letters.split(letter).length - 1;
  return {
    dissect: {
      ...DEFAULT_OPTIONS,
      verbosity: count("v"),
      quiet: count("q") > 0,
      linkHeaders: count("e") > 0,
      absoluteSequence: count("S") > 0,
      verifyChecksums: count("K") === 0,
      hexDump: count("x"),
      hexAsciiDump: count("X"),
      asciiDump: count("A"),
      asDot: count("b") > 0,
      meshHeaders: count("H") > 0,
      rawNfsHandles: count("u") > 0,
      packetType: value("-T"),
      signatureSecret: value("-M"),
      decode: value("--decode")?.split(",") ?? [],
    },
    timestampStyle: count("t"),
    precision: "micro",
    packetNumbers: count("#") > 0,
    lengths: false,
    interfaceNames: false,
    color: false,
    names: false,
    onFault: rethrow,
  };
}
