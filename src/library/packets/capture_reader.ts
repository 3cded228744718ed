/** Reads the packets of one capture in order. What follows from earlier packets cannot wait until it is asked for. */

import { Inspector } from "../../analysis/inspector.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import { among, type Field, type FieldTest } from "../../fields/field.ts";
import type { Packet } from "../../packet/packet.ts";
import { InspectedPacket } from "./inspected_packet.ts";
import { LoneReader } from "./lone_reader.ts";
import { carryOn, HISTORY_FIELDS, isUsual, readingOf, type ReadingOptions, testOf } from "./reading.ts";

const isHistory = among(HISTORY_FIELDS);

export class CaptureReader {
  readonly #lone: LoneReader;
  readonly #listed: { readonly inspector: Inspector; readonly has: FieldTest } | undefined;
  #whole: Inspector | undefined;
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
        inspector: new Inspector(catalogue, { onFault: carryOn, ...options, wants: has, locates: true }),
        has,
      };
    }
  }

  /** From here on it reads the other fields too, as in a capture that begins here. */
  widen(): void {
    if (this.#whole !== undefined) return;
    const has = this.#listed?.has;
    const wants = has && ((field: Field) => isUsual(field) && !(isHistory(field) && has(field)));
    this.#whole = new Inspector(this.catalogue, { onFault: carryOn, ...this.options, wants, tracking: true });
  }

  dissect(packet: Packet): InspectedPacket {
    const snapshot = this.#lone.snapshots.take(packet, ++this.#count), { record, bytes } = snapshot;
    const listed = this.#listed && readingOf(this.#listed.inspector.inspect(record, bytes).log, this.#listed.has);
    return new InspectedPacket(packet, snapshot, this.#lone, {
      listed,
      whole: this.#whole?.inspect(record, bytes).log,
    });
  }
}
