/** What wiredump prints, without starting a process. */

import { parseArguments } from "../../src/cli/options/parse.ts";
import { rethrow } from "../../src/dissect/packet_dissector.ts";
import { type TextOptions, TextPrinter } from "../../src/output/text_printer.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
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
  const settings = parseArguments(flags.split(" ").filter(Boolean));
  return {
    ...settings,
    precision: settings.precision ?? "micro",
    interfaceNames: false,
    color: settings.color === "always",
    names: false,
    onFault: rethrow,
    tables: ALL_PROTOCOLS,
  };
}
