import { dataOf, HOLE_PACKET, HOLE_POSITION, HOLE_WORDS, NO_PACKET } from "../../dissect/holes.ts";
import { PacketRecord } from "../../packet/batch.ts";
import type { TextPrinter } from "../text_printer.ts";
import { COUNT, HOLES_END, type Job, PRINTED, TEXT_LENGTH } from "./job.ts";

/** Moves a job's text into the main printer, in order, filling its holes on the way. */
export class Splicer {
  readonly #holesEnd: number;
  readonly #textLength: number;
  #hole = 0;
  #position = 0;
  #unprinted: number;

  /** Unless the helper `finished` the job, all of its packets are still to be printed. */
  constructor(private readonly job: Job, finished: boolean) {
    this.#holesEnd = finished ? job.control[HOLES_END] : 0;
    this.#textLength = finished ? job.control[TEXT_LENGTH] : 0;
    this.#unprinted = finished ? job.control[PRINTED] : 0;
  }

  /** Goes on to the next packet that the helper left whole, which the caller must print, or else to the end. */
  next(printer: TextPrinter): { record: PacketRecord; bytes: Uint8Array } | undefined {
    const index = this.#copyUpToPacket(printer);
    if (index === NO_PACKET) return undefined;
    const record = new PacketRecord();
    this.job.read(index, record);
    record.interface = this.job.interface;
    const bytes = this.job.packets.slice(record.offset, record.offset + record.capturedLength);
    record.offset = 0;
    return { record, bytes };
  }

  #copyUpToPacket(printer: TextPrinter): number {
    const { holes, holeBytes, textView, control } = this.job;
    while (this.#hole < this.#holesEnd) {
      const hole = this.#hole, position = holes[hole + HOLE_POSITION];
      printer.append(textView, this.#position, position);
      this.#position = position;
      this.#hole += HOLE_WORDS;
      if (holes[hole + HOLE_PACKET] !== NO_PACKET) return holes[hole + HOLE_PACKET];
      printer.fill(holeBytes, dataOf(hole));
    }
    printer.append(textView, this.#position, this.#textLength);
    this.#position = this.#textLength;
    return this.#unprinted < control[COUNT] ? this.#unprinted++ : NO_PACKET;
  }
}
