/** Reads the packets of one capture in order. What follows from earlier packets cannot wait until it is asked for. */

import { Inspector } from "../../analysis/inspector.ts";
import { limitsReached } from "../../analysis/limits_reached.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import { among, type Field, type FieldTest } from "../../fields/field.ts";
import type { Packet } from "../../packet/packet.ts";
import { InspectedPacket } from "./inspected_packet.ts";
import { recordOf, type Snapshot } from "./snapshot.ts";
import { LoneReader } from "./lone_reader.ts";
import { HISTORY_FIELDS, ignoreFault, isUsual, readingOf, type ReadingOptions, testOf } from "./reading.ts";

const SCRATCH_SIZE = 1 << 16;
const isHistory = among(HISTORY_FIELDS);

export class CaptureReader {
  readonly #lone: LoneReader;
  readonly #listed: { readonly inspector: Inspector; readonly has: FieldTest } | undefined;
  #whole: Inspector | undefined;
  /** Where each packet in turn is read, if nothing that is kept points into it. */
  #scratch: Uint8Array | undefined;
  #count = 0;

  /** With `fields`, it reads only those. */
  constructor(
    private readonly catalogue: Catalogue,
    private readonly options: ReadingOptions,
    fields?: readonly Field[],
  ) {
    this.#lone = new LoneReader(catalogue, options, (field) => isUsual(field) && !isHistory(field));
    if (fields === undefined) this.widen();
    else {
      const has = testOf(fields, catalogue.fields.values());
      this.#listed = {
        inspector: new Inspector(catalogue, { onFault: ignoreFault, ...options, wants: has, locates: true }),
        has,
      };
    }
  }

  /** Stops keeping a copy of each packet. The caller promises to ask only for the listed fields until `widen`. */
  keepNoBytes(): void {
    const has = this.#listed?.has ?? (() => true);
    const pointsIntoPacket = (field: Field) => has(field) && (field.type === "bytes" || field.type === "protocol");
    if (!this.catalogue.fields.values().some(pointsIntoPacket)) this.#scratch = new Uint8Array(SCRATCH_SIZE);
  }

  /** Starts reading all fields. The added ones are as they would be in a capture that began with the next packet. */
  widen(): void {
    if (this.#whole !== undefined) return;
    this.#scratch = undefined;
    const has = this.#listed?.has;
    const wants = has && ((field: Field) => isUsual(field) && !(isHistory(field) && has(field)));
    this.#whole = new Inspector(this.catalogue, { onFault: ignoreFault, ...this.options, wants, tracking: true });
  }

  dissect(packet: Packet): InspectedPacket {
    const scratch = this.#scratch, { data } = packet, number = ++this.#count;
    if (scratch === undefined || data.length > scratch.length) {
      const snapshot = this.#lone.snapshots.take(packet, number);
      return this.#read(packet, snapshot, snapshot.bytes);
    }
    scratch.set(data);
    return this.#read(packet, { record: recordOf(packet, number), bytes: data }, scratch);
  }

  limitsReached(): string[] {
    const tracker = (this.#whole ?? this.#listed?.inspector)?.tracker;
    return limitsReached(tracker ? [tracker.table.slots] : []);
  }

  #read(packet: Packet, snapshot: Snapshot, bytes: Uint8Array): InspectedPacket {
    const { record } = snapshot, some = this.#listed;
    const listed = some && readingOf(some.inspector.inspect(record, bytes).log, some.has);
    return new InspectedPacket(packet, snapshot, this.#lone, {
      listed,
      whole: this.#whole?.inspect(record, bytes).log,
    });
  }
}
