import type { Batch } from "../packet/batch.ts";
import { LinkType, linkTypeFromDlt } from "../packet/link_types.ts";
import type { Sieve, Tally } from "../packet/matching.ts";
import { type CaptureInterface, NANOSECONDS_PER_MICROSECOND, TIME_DIGITS } from "../packet/packet.ts";
import { joinedFiles } from "./damage.ts";
import { SavefileError } from "./error.ts";
import {
  MAX_RECORD_LENGTH,
  oversized,
  type Parser,
  type SavefileHeader,
  type SieveMaker,
  usableSnapLength,
} from "./format.ts";
import { beginsCapture } from "./identify.ts";
import type { InputWindow } from "./input_window.ts";
import {
  FileHeader,
  isPcapMagic,
  LINK_TYPE_MASK,
  Magic,
  MODIFIED_RECORD_HEADER_SIZE,
  RecordHeader,
  VERSION,
} from "./pcap_layout.ts";

// The engine folds a module's own constants into the code, and not those that it imports.
const { SECONDS, FRACTION, CAPTURED_LENGTH, LENGTH } = RecordHeader, LONGEST_RECORD = MAX_RECORD_LENGTH;
const ETHERNET_HEADER_LENGTH = 14;
/** Before this minor version the two lengths of a record could stand in either order. */
const FIRST_ORDERED_MINOR = 4;

/** A second file's header would pass for a record of no length, since that is where it has a field of zeros. */
function isFileHeader({ buffer, byteOffset }: DataView, at: number): boolean {
  return beginsCapture(new Uint8Array(buffer, byteOffset + at, RecordHeader.SIZE));
}

/** A pcap file's interface, with what a faithful copy of the file must repeat. */
export interface PcapInterface extends CaptureInterface {
  readonly linkTypeFlags?: number;
}

export class PcapParser implements Parser {
  readonly header: SavefileHeader;
  readonly interfaces: readonly PcapInterface[];
  readonly unit = "packet record";
  readonly #recordHeaderSize: number;
  readonly #nanosecondsPerTick: number;
  readonly #tally: Tally = { packets: 0 };
  #sieve: Sieve | undefined;

  /** Consumes the file header, which the window must hold. */
  constructor(window: InputWindow) {
    const { view, start } = window;
    const little = isPcapMagic(view.getUint32(start, true));
    const magic = view.getUint32(start, little);
    const major = view.getUint16(start + FileHeader.MAJOR, little);
    const minor = view.getUint16(start + FileHeader.MINOR, little);
    if (major !== VERSION.major) throw new SavefileError(`unsupported pcap savefile version ${major}.${minor}`);

    const linkField = view.getUint32(start + FileHeader.LINK_TYPE, little);
    const linkType = linkTypeFromDlt(linkField & LINK_TYPE_MASK);
    const linkTypeFlags = linkField & ~LINK_TYPE_MASK;
    let snapLength = usableSnapLength(view.getUint32(start + FileHeader.SNAP_LENGTH, little));
    // The patched library made up an Ethernet header after it had cut the packet.
    if (magic === Magic.MODIFIED && linkType === LinkType.EN10MB) snapLength += ETHERNET_HEADER_LENGTH;

    this.header = { format: "pcap", version: { major, minor }, bigEndian: !little };
    this.interfaces = [{
      linkType,
      snapLength,
      bigEndian: !little,
      ...linkTypeFlags !== 0 && { linkTypeFlags },
      ...magic === Magic.NANOSECONDS && { timeDigits: TIME_DIGITS.nano },
    }];
    this.#recordHeaderSize = magic === Magic.MODIFIED ? MODIFIED_RECORD_HEADER_SIZE : RecordHeader.SIZE;
    this.#nanosecondsPerTick = magic === Magic.NANOSECONDS ? 1 : NANOSECONDS_PER_MICROSECOND;
    window.start += FileHeader.SIZE;
  }

  sift(sieveFor: SieveMaker): void {
    const { version, bigEndian } = this.header, headerSize = this.#recordHeaderSize;
    const layout = {
      headerSize,
      capturedLengthAt: CAPTURED_LENGTH,
      lengthAt: LENGTH,
      littleEndian: !bigEndian,
      isFileHeader,
    };
    if (version.minor >= FIRST_ORDERED_MINOR) this.#sieve = sieveFor(this.interfaces[0], layout);
  }

  parse(window: InputWindow, batch: Batch): number {
    const { view, end } = window, sieve = this.#sieve, tally = this.#tally;
    const little = !this.header.bigEndian;
    const unordered = this.header.version.minor < FIRST_ORDERED_MINOR;
    const headerSize = this.#recordHeaderSize;
    const nanosecondsPerTick = this.#nanosecondsPerTick;
    const origin = this.interfaces[0];

    for (let at = window.start;;) {
      window.start = at = sieve === undefined ? at : sieve(view, at, end, tally);
      if (at + headerSize > end) return headerSize;
      const first = view.getInt32(at + CAPTURED_LENGTH, little) >>> 0;
      const second = view.getInt32(at + LENGTH, little) >>> 0;
      const isSwapped = unordered && first > second;
      const capturedLength = isSwapped ? second : first, length = isSwapped ? first : second;
      if (capturedLength > LONGEST_RECORD) throw oversized(this.unit, capturedLength, window.offset);
      if (second === 0 && isFileHeader(view, at)) throw joinedFiles(window.offset);
      const header = at, offset = at + headerSize;
      if ((at = offset + capturedLength) > end) return headerSize + capturedLength;

      const record = batch.add();
      record.number = ++tally.packets;
      record.offset = offset;
      record.capturedLength = capturedLength;
      record.length = length;
      record.seconds = view.getInt32(header + SECONDS, little) >>> 0;
      record.nanoseconds = (view.getInt32(header + FRACTION, little) >>> 0) * nanosecondsPerTick;
      // Storing an object costs more than comparing it.
      if (record.interface !== origin) record.interface = origin;
    }
  }
}
