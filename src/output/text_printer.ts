/** Packets as tcpdump's lines of text. */

import type { Bytes } from "../dissect/bytes.ts";
import { Emitter } from "../dissect/emitter.ts";
import { dumpAscii } from "../text/hex_dump.ts";
import { Style } from "../dissect/line_writer.ts";
import type { DissectOptions } from "../dissect/options.ts";
import { type FaultHandler, PacketDissector, UNKNOWN_LINK, WAS_POSTPONED } from "../dissect/packet_dissector.ts";
import type { Tables } from "../dissect/tables.ts";
import { interfaceNamer } from "../names/interfaces.ts";
import { type NameOptions, SystemNames } from "../names/system_names.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { DEFAULT_SNAP_LENGTH, type TimestampPrecision } from "../packet/packet.ts";
import { fastPathFor } from "../protocols/fast_path/fast_path.ts";
import { spliceNames } from "./splice_names.ts";
import { TimestampWriter } from "./timestamps.ts";

export interface TextOptions {
  readonly dissect: DissectOptions;
  /** How many times `-t` was given. */
  readonly timestampStyle: number;
  readonly precision: TimestampPrecision;
  /** `-#` */
  readonly packetNumbers: boolean;
  /** `--lengths` */
  readonly lengths: boolean;
  /** Whether each line names the capturing interface. */
  readonly interfaceNames: boolean;
  readonly color: boolean;
  /** False with `-n`. */
  readonly names: false | NameOptions;
  /** A better way than the default to name the interface indexes in Linux cooked headers. */
  readonly interfaceName?: (index: number) => string | undefined;
  /** What to end a packet's text with, ahead of any dump. It has one character a byte. */
  readonly suffix?: (comment: string | undefined) => string;
  readonly onFault: FaultHandler;
  readonly tables: Tables;
  readonly usesFastPath: boolean;
}

const LINE_FEED = 0x0a;
const NUMBER_COLUMNS = 5, INTERFACE_COLUMNS = 5;

export class TextPrinter {
  /** Whether the last packet was postponed, and waits for {@link TextPrinter.resume}. */
  isWaiting = false;
  readonly #out: Emitter;
  readonly #dissector: PacketDissector;
  readonly #timestamps: TimestampWriter;
  readonly #names: SystemNames | undefined;
  readonly #dumps: boolean;

  constructor(private readonly options: TextOptions) {
    const { dissect, color, names, tables, interfaceName = interfaceNamer() } = options;
    this.#names = names ? new SystemNames(names) : undefined;
    this.#out = new Emitter(tables, dissect, { color, names: this.#names, interfaceName });
    this.#dissector = new PacketDissector(
      this.#out,
      options.onFault,
      options.usesFastPath ? fastPathFor(this.#out) : undefined,
    );
    this.#timestamps = new TimestampWriter(options.timestampStyle, options.precision);
    this.#dumps = dissect.hexDump + dissect.hexAsciiDump + dissect.asciiDump > 0;
  }

  /** How many bytes of text are waiting. */
  get size(): number {
    return this.#out.end;
  }

  /** Adds the text of one packet, which `-#` calls `number`. False if it was postponed after its time was printed. */
  print(record: PacketRecord, bytes: Uint8Array, number: number): boolean {
    const out = this.#out, { options } = this, { capturedLength, length } = record;
    out.packetStart = out.end;
    if (options.packetNumbers) out.text(String(number).padStart(NUMBER_COLUMNS)).text("  ");
    if (options.lengths) out.print`caplen ${capturedLength} len ${length} `;
    if (capturedLength === 0 || length < capturedLength || length > DEFAULT_SNAP_LENGTH) {
      out.problem`[Invalid header: ${recordFaults(record).join(", ")}]`;
      out.char(LINE_FEED);
      return true;
    }
    if (options.color) out.style(Style.FAINT);
    this.#timestamps.write(out, record);
    if (options.color) out.style(Style.PLAIN);
    if (options.interfaceNames) out.print`${(record.interface.name ?? "?").padEnd(INTERFACE_COLUMNS)} `;
    return this.resume(record, bytes);
  }

  /** Adds what follows a packet's time. */
  resume(record: PacketRecord, bytes: Uint8Array): boolean {
    const out = this.#out, dissector = this.#dissector;
    const linkHeaderLength = dissector.dissect(record, bytes);
    this.isWaiting = linkHeaderLength === WAS_POSTPONED;
    if (this.isWaiting) return false;
    if (linkHeaderLength === UNKNOWN_LINK) out.text("UNSUPPORTED").hexAsciiDump(dissector.viewOf(record, bytes));
    if (this.options.suffix !== undefined) out.print`${this.options.suffix(record.comment)}`;
    if (this.#dumps) this.#dump(dissector.viewOf(record, bytes), Math.max(0, linkHeaderLength));
    out.char(LINE_FEED);
    return true;
  }

  /** The text so far, with the names that arrive in time. It is lent until the next {@link TextPrinter.print}. */
  take(): Uint8Array | Promise<Uint8Array> {
    const text = this.takePlain(), marks = this.#out.nameMarks.splice(0);
    if (this.#names === undefined || marks.length === 0) return text;
    return this.#names.settled().then(() => spliceNames(text, marks));
  }

  /** The text so far, for a printer that looks up no names. */
  takePlain(): Uint8Array {
    const text = this.#out.bytes.subarray(0, this.#out.end);
    this.#out.end = 0;
    return text;
  }

  /** The next packet's layers are printed as if it were the first. */
  forget(): void {
    this.#out.forget();
  }

  /** Starts no more look-ups. */
  close(): void {
    this.#names?.close();
  }

  /** One flag dumps what follows the link header, and two dump it too. */
  #dump(packet: Bytes, linkHeaderLength: number): void {
    const out = this.#out, { hexAsciiDump, hexDump, asciiDump } = this.options.dissect;
    const data = (hexAsciiDump || hexDump || asciiDump) > 1 ? packet : packet.from(linkHeaderLength);
    if (data.captured === 0) return;
    if (hexAsciiDump) out.hexAsciiDump(data);
    else if (hexDump) out.hexDump(data, "\n\t");
    else dumpAscii(out, data.capturedBytes());
  }
}

function recordFaults({ capturedLength, length }: PacketRecord): string[] {
  const faults = capturedLength === 0 ? ["caplen==0"] : [];
  if (length === 0) faults.push("len==0");
  else if (length < capturedLength) faults.push(`len(${length}) < caplen(${capturedLength})`);
  if (length > DEFAULT_SNAP_LENGTH) faults.push(`len(${length}) > ${DEFAULT_SNAP_LENGTH}`);
  return faults;
}
