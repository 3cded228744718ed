import { Batch } from "../packet/batch.ts";
import type { CaptureInterface } from "../packet/packet.ts";
import { AddressMap } from "./address_map.ts";
import { LINKS } from "./links.ts";
import { PacketCopy } from "./packet_copy.ts";
import { transport } from "./transport.ts";

/**
 * Makes anonymous copies of batches. Records and interfaces are made anew, field by field, so that nothing else that a
 * capture says of them can come along.
 */
export class Anonymizer {
  /** The link types met that are not understood, whose packets keep no byte. */
  readonly unknownLinkTypes: Set<number> = new Set();
  readonly #addresses: AddressMap;
  readonly #interfaces = new WeakMap<CaptureInterface, CaptureInterface>();
  readonly #batch = new Batch();

  constructor(key: Uint8Array) {
    this.#addresses = new AddressMap(key);
  }

  interfaceFor(origin: CaptureInterface): CaptureInterface {
    const { linkType, snapLength, bigEndian, timeDigits } = origin;
    if (!this.#interfaces.has(origin)) this.#interfaces.set(origin, { linkType, snapLength, bigEndian, timeDigits });
    return this.#interfaces.get(origin)!;
  }

  /** The result is lent until the next call. */
  copy({ records, count, bytes }: Batch): Batch {
    const batch = this.#batch;
    let size = 0, offset = 0;
    for (let index = 0; index < count; index++) size += records[index].capturedLength;
    batch.reset(size > batch.bytes.length ? new Uint8Array(2 * size) : batch.bytes.fill(0, 0, size));
    for (let index = 0; index < count; index++) {
      const original = records[index], { linkType } = original.interface, walk = LINKS.get(linkType);
      const input = bytes.subarray(original.offset, original.offset + original.capturedLength);
      const output = batch.bytes.subarray(offset, offset + input.length);
      const copy = new PacketCopy(input, output, original.length, this.#addresses, transport);
      if (walk) walk(copy, 0);
      else this.unknownLinkTypes.add(linkType);
      const record = batch.add();
      record.number = original.number;
      record.offset = offset;
      record.capturedLength = copy.length;
      record.length = original.length;
      record.seconds = original.seconds;
      record.nanoseconds = original.nanoseconds;
      record.interface = this.interfaceFor(original.interface);
      offset += copy.length;
    }
    return batch;
  }
}
