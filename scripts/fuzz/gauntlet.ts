/** Puts one packet through every kind of output, and throws if any misbehaves. */

import { ConnectionFlows } from "../../src/analysis/flows/connection_flows.ts";
import { Inspector } from "../../src/analysis/inspector.ts";
import { inspect } from "../../src/library/packets/inspected_packet.ts";
import { StreamAssembler } from "../../src/streams/assembler.ts";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { rethrow } from "../../src/dissect/packet_dissector.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import type { PacketLog } from "../../src/fields/log.ts";
import { JsonWriter } from "../../src/output/json.ts";
import { terminalSafeJson } from "../../src/output/json_values.ts";
import { RowBuffer } from "../../src/output/row_buffer.ts";
import { UNSAFE_CHARACTERS } from "../../src/output/cells.ts";
import { TextPrinter } from "../../src/output/text_printer.ts";
import { PacketRecord } from "../../src/packet/batch.ts";
import { DEFAULT_SNAP_LENGTH, type Packet } from "../../src/packet/packet.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";

/** Output beyond this is far larger than its packet. Hexadecimal dumps and lists of flags come to about a tenth of it. */
const OUTPUT_ALLOWANCE = 16 << 10, OUTPUT_PER_BYTE = 1000;
const CONTROL_OR_NON_ASCII = /[^\t\n -~]/;
/** What a slip prints in this language, where others would crash. RSVP's rates and sizes may have exponents. */
const LEAKED_VALUE = /\bundefined\b|NaN|Infinity|\[object [A-Z]|\de\+\d\d(?! Mbps| bytes)/;
/** Small, so that the paths that make room are taken too. */
const LIMITS = { maxStreams: 500, fragmentBytes: 1 << 16, reassemblyBytes: 1 << 16 };
const NEIGHBOUR_LENGTH = 64;

export class Gauntlet {
  readonly #catalogue = new Catalogue(ALL_PROTOCOLS);
  readonly #printers = new Map<string, TextPrinter>();
  readonly #decoder = new TextDecoder();
  readonly #rows = new RowBuffer();
  readonly #json = new JsonWriter(this.#rows);
  readonly #inspector = new Inspector(this.#catalogue, { tracking: true, limits: LIMITS, onFault: rethrow });
  readonly #flows = new ConnectionFlows(this.#inspector.tracker!, (row) => checkJson(terminalSafeJson(row)));
  readonly #assembler = new StreamAssembler<undefined>(this.#inspector.tracker!.table, () => {});

  constructor(private readonly usesFastPath: boolean = true) {}

  /** With `neighbour`, the packet lies between bytes of that value, as it would between other packets. */
  text({ data, length, timestamp, linkType }: Packet, flags: string, neighbour?: number): string {
    const offset = neighbour === undefined ? 0 : NEIGHBOUR_LENGTH, bytes = new Uint8Array(data.length + 2 * offset);
    bytes.fill(neighbour ?? 0).set(data, offset);
    const origin = { linkType, snapLength: DEFAULT_SNAP_LENGTH }, printer = this.#printer(flags);
    const record = Object.assign(new PacketRecord(), timestamp, {
      offset,
      capturedLength: data.length,
      length,
      interface: origin,
    });
    printer.print(record, bytes, 1);
    const text = checkSize(this.#decoder.decode(printer.takePlain()), data);
    if (CONTROL_OR_NON_ASCII.test(text)) throw new Error(`a control character in the text of ${flags}`);
    const [leak] = LEAKED_VALUE.exec(text) ?? [];
    if (leak && !this.#decoder.decode(data).includes(leak)) {
      throw new Error(`"${leak}" in the text: ${text.slice(0, 300)}`);
    }
    return text;
  }

  /** As fields, as part of a flow, and as part of a reassembled stream. Gives its JSON. */
  fields(packet: Packet): string {
    const inspection = inspect(this.#inspector, packet, 1);
    checkTypes(inspection.log);
    this.#flows.add(inspection);
    this.#assembler.add(inspection.connection, undefined);
    this.#json.writePacket(inspection.log);
    return checkJson(checkSize(this.#decoder.decode(this.#rows.take()), packet.data).trimEnd());
  }

  #printer(flags: string): TextPrinter {
    let printer = this.#printers.get(flags);
    if (printer !== undefined) return printer;
    const settings = parseArguments(flags.split(" ")), { tables } = this.#catalogue;
    settings.dissect.forTerminal = true;
    printer = new TextPrinter({
      ...settings,
      interfaceNames: false,
      color: false,
      names: false,
      precision: settings.precision ?? "micro",
      onFault: rethrow,
      tables,
      usesFastPath: this.usesFastPath,
    });
    this.#printers.set(flags, printer);
    return printer;
  }
}

function checkSize(output: string, { length }: Uint8Array): string {
  if (output.length > OUTPUT_ALLOWANCE + OUTPUT_PER_BYTE * length) {
    throw new Error(`${output.length} characters from ${length} bytes`);
  }
  return output;
}

export function checkTypes(log: PacketLog): void {
  for (let entry = log.first; entry !== undefined; entry = entry.next) {
    const { field: { name, type }, value } = entry;
    const isWhole = Number.isSafeInteger(value) && (type === "int" || Number(value) >= 0);
    if (value === undefined || ((type === "uint" || type === "int") && !isWhole)) {
      throw new Error(`${name} is ${value}, not a ${type}`);
    }
  }
}

export function checkJson(line: string): string {
  JSON.parse(line);
  if (line.search(UNSAFE_CHARACTERS) >= 0) throw new Error("a control character in JSON");
  return line;
}
