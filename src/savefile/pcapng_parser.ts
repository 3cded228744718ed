import type { Batch, MetadataBlock, PacketRecord } from "../packet/batch.ts";
import { ALIGNMENT, END_OF_OPTIONS, Option, padded } from "../packet/options.ts";
import { linkTypeFromDlt } from "../packet/link_types.ts";
import { type CaptureInterface, interfaceKey, TIME_DIGITS } from "../packet/packet.ts";
import { SavefileError } from "./error.ts";
import { MAX_RECORD_LENGTH, oversized, type Parser, type SavefileHeader, usableSnapLength } from "./format.ts";
import type { InputWindow } from "./input_window.ts";
import { Clock } from "./pcapng_clock.ts";
import {
  Block,
  BlockType,
  BYTE_ORDER_MAGIC,
  EnhancedPacket,
  InterfaceDescription,
  InterfaceOption,
  ObsoletePacket,
  SectionHeader,
  SimplePacket,
  VERSION,
} from "./pcapng_layout.ts";
import { addDropCount, keyLogOf, PacketOptionReader, readMetadata, type SectionInterface } from "./pcapng_metadata.ts";
import { INTERFACE_NUMBERS, packOptions, readOptions } from "./pcapng_options.ts";

/** These bound the memory that interface descriptions can take, in one section and in the whole file. */
const MAX_INTERFACES = 1 << 16, MAX_NAME_LENGTH = 256, MAX_OPTION_BYTES = 16 << 20;
/** A writer makes these options anew. */
const REMADE: readonly number[] = [InterfaceOption.NAME, InterfaceOption.TIME_RESOLUTION, InterfaceOption.TIME_OFFSET];
const UNREADABLE: MetadataBlock = { kind: "unreadable", after: 0, data: new Uint8Array(0) };

export class PcapngParser implements Parser {
  readonly header: SavefileHeader;
  readonly interfaces: CaptureInterface[] = [];
  readonly unit = "block";
  /** Files that were joined end to end describe the same interfaces again and again. */
  readonly #distinct = new Map<string, CaptureInterface>();
  #section: SectionInterface[] = [];
  #sectionOptions: Uint8Array | undefined;
  #optionBytes = 0;
  readonly #packetOptions = new PacketOptionReader();
  #little = true;
  #packetCount = 0;

  /** The window must hold the fixed part of the first section header. */
  constructor(window: InputWindow) {
    this.#readByteOrder(window);
    this.header = { format: "pcapng", version: this.#readVersion(window), bigEndian: !this.#little };
  }

  parse(window: InputWindow, batch: Batch): number {
    const { view } = window;
    while (window.available >= Block.MIN_SIZE) {
      const at = window.start;
      const type = view.getUint32(at + Block.TYPE, this.#little);
      if (type === BlockType.SECTION_HEADER) this.#readByteOrder(window);
      const size = view.getUint32(at + Block.LENGTH, this.#little);
      if (size > MAX_RECORD_LENGTH) throw oversized(this.unit, size, window.offset);
      if (size < Block.MIN_SIZE || size % ALIGNMENT !== 0) {
        throw corrupt(window, `a block of impossible length ${size}`);
      }
      if (size > window.available) return size;
      const bodyEnd = size - Block.TRAILER_SIZE;
      if (view.getUint32(at + bodyEnd, this.#little) !== size) {
        throw corrupt(window, "a block whose two lengths differ");
      }

      switch (type) {
        case BlockType.ENHANCED_PACKET:
        case BlockType.OBSOLETE_PACKET:
          this.#readPacket(window, bodyEnd, type, batch);
          break;
        case BlockType.SIMPLE_PACKET:
          this.#readSimplePacket(window, bodyEnd, batch);
          break;
        case BlockType.INTERFACE_DESCRIPTION:
          this.#readInterface(window, bodyEnd, batch);
          break;
        case BlockType.SECTION_HEADER:
          if (bodyEnd < SectionHeader.OPTIONS) throw corrupt(window, "a section header that is too short");
          this.#readVersion(window);
          this.#section = [];
          this.#sectionOptions = packOptions(
            readOptions(window.bytes.subarray(at + SectionHeader.OPTIONS, at + bodyEnd), this.#little),
          );
          break;
        case BlockType.CUSTOM_NOT_TO_BE_COPIED:
          break;
        default:
          this.#readMetadata(window, bodyEnd, type, batch);
      }
      window.start += size;
    }
    return Block.MIN_SIZE;
  }

  #readByteOrder(window: InputWindow): void {
    const at = window.start + SectionHeader.BYTE_ORDER;
    this.#little = window.view.getUint32(at, true) === BYTE_ORDER_MAGIC;
    if (window.view.getUint32(at, this.#little) !== BYTE_ORDER_MAGIC) {
      throw corrupt(window, "a section header without a byte-order mark");
    }
  }

  #readVersion({ view, start, offset }: InputWindow): SavefileHeader["version"] {
    const major = view.getUint16(start + SectionHeader.MAJOR, this.#little);
    const minor = view.getUint16(start + SectionHeader.MINOR, this.#little);
    if (major !== VERSION.major) throw new SavefileError(`unsupported pcapng version ${major}.${minor}`, offset);
    return { major, minor };
  }

  #readInterface(window: InputWindow, bodyEnd: number, batch: Batch): void {
    if (bodyEnd < InterfaceDescription.OPTIONS) throw corrupt(window, "an interface description that is too short");
    if (Math.max(this.#section.length, this.interfaces.length) === MAX_INTERFACES) {
      throw corrupt(window, "too many interfaces");
    }
    const { view, bytes, start } = window;
    const little = this.#little;
    let name: string | undefined;
    let resolution: number = TIME_DIGITS.micro;
    let offsetSeconds = 0;

    for (let at = start + InterfaceDescription.OPTIONS; at < start + bodyEnd;) {
      const code = view.getUint16(at + Option.CODE, little);
      const length = view.getUint16(at + Option.LENGTH, little);
      const value = at + Option.VALUE;
      if (code === END_OF_OPTIONS) break;
      at = value + padded(length);
      if (at > start + bodyEnd) throw corrupt(window, "an option that overruns its interface description");
      if (code === InterfaceOption.NAME) {
        name =
          new TextDecoder().decode(bytes.subarray(value, value + Math.min(length, MAX_NAME_LENGTH))).split("\0")[0] ||
          undefined;
      } else if (code === InterfaceOption.TIME_RESOLUTION && length === 1) {
        resolution = bytes[value];
      } else if (code === InterfaceOption.TIME_OFFSET && length === BigInt64Array.BYTES_PER_ELEMENT) {
        offsetSeconds = Number(view.getBigInt64(value, little));
      }
    }

    const list = bytes.subarray(start + InterfaceDescription.OPTIONS, start + bodyEnd);
    const options = packOptions(
      readOptions(list, little, INTERFACE_NUMBERS).filter(([code]) => !REMADE.includes(code)),
    );
    const sectionOptions = this.#sectionOptions;
    const fits = this.#optionBytes + sizeOf({ options, sectionOptions }) <= MAX_OPTION_BYTES;
    if (!fits) noteUnreadable(batch);
    const origin = this.#share({
      linkType: linkTypeFromDlt(view.getUint16(start + InterfaceDescription.LINK_TYPE, little)),
      snapLength: usableSnapLength(view.getUint32(start + InterfaceDescription.SNAP_LENGTH, little)),
      id: this.#section.length,
      name,
      bigEndian: !little,
      // Times are read to the nanosecond, whether the clock is finer or binary.
      ...resolution !== TIME_DIGITS.micro && { timeDigits: Math.min(resolution, TIME_DIGITS.nano) },
      ...fits && options && { options },
      ...fits && sectionOptions && { sectionOptions },
    });
    this.#section.push({ origin, clock: new Clock(resolution, offsetSeconds) });
  }

  /** The object for this interface: the one from an earlier section, if that had the same in the same place. */
  #share(origin: CaptureInterface): CaptureInterface {
    const key = interfaceKey(origin);
    const known = this.#distinct.get(key);
    if (known) return known;
    this.#distinct.set(key, origin);
    this.#optionBytes += sizeOf(origin);
    this.interfaces.push(origin);
    return origin;
  }

  #readPacket(window: InputWindow, bodyEnd: number, type: number, batch: Batch): void {
    if (bodyEnd < EnhancedPacket.DATA) throw corrupt(window, "a packet block that is too short");
    const { view, start } = window;
    const little = this.#little;
    const index = type === BlockType.ENHANCED_PACKET
      ? view.getUint32(start + EnhancedPacket.INTERFACE, little)
      : view.getUint16(start + EnhancedPacket.INTERFACE, little);
    const { origin, clock } = this.#interface(window, index);
    const capturedLength = view.getUint32(start + EnhancedPacket.CAPTURED_LENGTH, little);
    if (EnhancedPacket.DATA + capturedLength > bodyEnd) throw corrupt(window, "a packet longer than its block");

    const record = this.#addPacket(batch, origin, start + EnhancedPacket.DATA, capturedLength);
    record.length = view.getUint32(start + EnhancedPacket.LENGTH, little);
    const time = start + EnhancedPacket.TIME;
    clock.stamp(record, view.getUint32(time, little), view.getUint32(time + Uint32Array.BYTES_PER_ELEMENT, little));
    const options = EnhancedPacket.DATA + padded(capturedLength);
    if (options < bodyEnd) this.#packetOptions.read(record, window.bytes, start + options, start + bodyEnd, little);
    if (type === BlockType.ENHANCED_PACKET) return;
    const drops = view.getUint16(start + ObsoletePacket.DROPS, little);
    if (drops > 0 && drops !== ObsoletePacket.UNKNOWN_DROPS) addDropCount(record, drops);
  }

  #readSimplePacket(window: InputWindow, bodyEnd: number, batch: Batch): void {
    if (bodyEnd < SimplePacket.DATA) throw corrupt(window, "a packet block that is too short");
    const { origin } = this.#interface(window, 0);
    const length = window.view.getUint32(window.start + SimplePacket.LENGTH, this.#little);
    const capturedLength = Math.min(length, origin.snapLength, bodyEnd - SimplePacket.DATA);
    const record = this.#addPacket(batch, origin, window.start + SimplePacket.DATA, capturedLength);
    record.length = length;
    record.seconds = record.nanoseconds = 0;
  }

  #readMetadata({ bytes, start }: InputWindow, bodyEnd: number, type: number, batch: Batch): void {
    const content = readMetadata(type, bytes.subarray(start, start + bodyEnd), this.#little, this.#section);
    if (content === undefined) return noteUnreadable(batch);
    const block = { ...content, after: this.#packetCount }, keyLog = keyLogOf(block);
    (batch.blocks ??= []).push(block);
    if (keyLog !== undefined) batch.keyLogs.push(keyLog);
  }

  #addPacket(batch: Batch, origin: CaptureInterface, offset: number, capturedLength: number): PacketRecord {
    const record = batch.add();
    record.number = ++this.#packetCount;
    record.interface = origin;
    record.offset = offset;
    record.capturedLength = capturedLength;
    record.comment = record.options = undefined;
    return record;
  }

  #interface(window: InputWindow, index: number): SectionInterface {
    if (index >= this.#section.length) throw corrupt(window, `a packet from undescribed interface ${index}`);
    return this.#section[index];
  }
}

function noteUnreadable(batch: Batch): void {
  if ((batch.blocks ??= []).at(-1) !== UNREADABLE) batch.blocks.push(UNREADABLE);
}

function sizeOf({ options, sectionOptions }: Partial<CaptureInterface>): number {
  return (options?.length ?? 0) + (sectionOptions?.length ?? 0);
}

function corrupt(window: InputWindow, what: string): SavefileError {
  return new SavefileError(`corrupt file: ${what}`, window.offset);
}
