/** Reads the packets of one capture in order. What follows from earlier packets cannot wait until it is asked for. */

import { Inspector } from "../../analysis/inspector.ts";
import { limitsReached } from "../../analysis/limits_reached.ts";
import type { StreamLimits } from "../../connections/limits.ts";
import { FaultCount, PluginFault } from "../../dissect/faults.ts";
import { among, type Field, type FieldTest } from "../../fields/field.ts";
import { StoredKeyLogs } from "../../packet/key_logs.ts";
import type { Packet } from "../../packet/packet.ts";
import { Decoding } from "../functions/decoding.ts";
import type { DecodingOptions } from "../functions/options.ts";
import { InspectedPacket } from "./inspected_packet.ts";
import { recordOf, type Snapshot } from "./snapshot.ts";
import { LoneReader } from "./lone_reader.ts";
import { HISTORY_FIELDS, isUsual, readingOf, type ReadingOptions, testOf } from "./reading.ts";

const SCRATCH_SIZE = 1 << 16;
const isHistory = among(HISTORY_FIELDS);

export class CaptureReader {
  readonly #decoding: Decoding;
  readonly #options: ReadingOptions;
  readonly #newKeyLogs = StoredKeyLogs.follow();
  readonly #faults = new FaultCount();
  readonly #lone: LoneReader;
  readonly #listed: { readonly inspector: Inspector; readonly has: FieldTest } | undefined;
  #whole: Inspector | undefined;
  /** Where each packet in turn is read, if nothing that is kept points into it. */
  #scratch: Uint8Array | undefined;
  #count = 0;

  /** With `names`, it reads only those fields. It reads any key log at once. */
  constructor(given: StreamLimits & DecodingOptions, names?: readonly string[]) {
    const { catalogue, dissect, keyLogFiles } = this.#decoding = new Decoding(given);
    for (const file of keyLogFiles) file.loadNow();
    const fields = names?.map((name) => catalogue.get(name));
    const options = this.#options = { limits: given, dissect, onFault: this.#noteFault };
    this.#lone = new LoneReader(catalogue, options, (field) => isUsual(field) && !isHistory(field));
    if (fields === undefined) this.widen();
    else {
      const has = testOf(fields, catalogue.fields.values());
      this.#listed = { inspector: new Inspector(catalogue, { ...options, wants: has, locates: true }), has };
    }
  }

  /** Stops keeping a copy of each packet. The caller promises to ask only for the listed fields until `widen`. */
  keepNoBytes(): void {
    const has = this.#listed?.has ?? (() => true);
    const pointsIntoPacket = (field: Field) => has(field) && (field.type === "bytes" || field.type === "protocol");
    if (!this.#decoding.catalogue.fields.values().some(pointsIntoPacket)) this.#scratch = new Uint8Array(SCRATCH_SIZE);
  }

  /** Starts reading all fields. The added ones are as they would be in a capture that began with the next packet. */
  widen(): void {
    if (this.#whole !== undefined) return;
    this.#scratch = undefined;
    const has = this.#listed?.has;
    const wants = has && ((field: Field) => isUsual(field) && !(isHistory(field) && has(field)));
    this.#whole = new Inspector(this.#decoding.catalogue, { ...this.#options, wants, tracking: true });
  }

  dissect(packet: Packet): InspectedPacket {
    const keyLogs = this.#newKeyLogs(packet);
    for (let index = 0; index < keyLogs.length; index++) this.#decoding.keyLog.addText(keyLogs[index]);
    const scratch = this.#scratch, { data } = packet, number = ++this.#count;
    if (scratch === undefined || data.length > scratch.length) {
      const snapshot = this.#lone.snapshots.take(packet, number);
      return this.#read(packet, snapshot, snapshot.bytes);
    }
    scratch.set(data);
    return this.#read(packet, { record: recordOf(packet, number), bytes: data }, scratch);
  }

  warnings(): string[] {
    const tracker = (this.#whole ?? this.#listed?.inspector)?.tracker;
    const limits = limitsReached(tracker ? [tracker.table.slots] : []);
    return [...limits, ...this.#faults.warnings(), ...this.#decoding.keyLog.warnings()];
  }

  /** The first error of each plugin is told at once, since a reader has no end at which to tell of it. */
  readonly #noteFault = (error: unknown, label: string): void => {
    const known = this.#faults.warnings().length, { warn } = this.#decoding;
    this.#faults.note(error, label);
    if (error instanceof PluginFault) this.#faults.warnings().slice(known).forEach((warning) => warn(warning));
  };

  #read(packet: Packet, snapshot: Snapshot, bytes: Uint8Array): InspectedPacket {
    const { record } = snapshot, some = this.#listed;
    const listed = some && readingOf(some.inspector.inspect(record, bytes).log, some.has);
    return new InspectedPacket(packet, snapshot, this.#lone, {
      listed,
      whole: this.#whole?.inspect(record, bytes).log,
    });
  }
}
