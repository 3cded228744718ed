/** Reads packets each on its own, and no further than the fields that have been asked of any. */

import { Inspector } from "../../analysis/inspector.ts";
import { protocolTest } from "../../analysis/needs.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import type { Field, FieldTest } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { isStreamProtocol } from "../../streams/protocol.ts";
import { LonePrinter } from "./printer.ts";
import { ignoreFault, isUsual, type Reading, readingOf, type ReadingOptions, testOf } from "./reading.ts";
import { type Snapshot, Snapshots } from "./snapshot.ts";

/** Once this many fields have been asked for, reading all fields costs little more. */
const MAX_ASKED = 48;

/** What a reader remembers changes only its speed, so one can be shared between callers. */
export class LoneReader {
  readonly snapshots: Snapshots = new Snapshots();
  readonly #asked: Field[] = [];
  #partial: { readonly inspector: Inspector; readonly has: FieldTest } | undefined;
  #whole: Inspector | undefined;
  #printer: LonePrinter | undefined;

  /** `wants` says which fields a whole log has. */
  constructor(
    readonly catalogue: Catalogue,
    private readonly options: ReadingOptions = {},
    private readonly wants: FieldTest = isUsual,
  ) {}

  /** A log that has this field, if that is quicker to make than a whole one. */
  readSome(snapshot: Snapshot, field: Field): Reading | undefined {
    if (this.#partial?.has(field) !== true && !this.#learn(field)) return undefined;
    const { inspector, has } = this.#partial!;
    return readingOf(readAlone(inspector, snapshot), has);
  }

  readAll(snapshot: Snapshot): PacketLog {
    return readAlone(this.#whole ??= this.#inspector(this.wants, false), snapshot);
  }

  lineOf(snapshot: Snapshot): string {
    return (this.#printer ??= new LonePrinter(this.catalogue.tables, this.options.dissect)).lineOf(snapshot);
  }

  #learn(field: Field): boolean {
    if (field.type === "group" || !this.wants(field)) return false;
    if (this.#asked.length === MAX_ASKED) {
      this.#partial = undefined;
      return false;
    }
    this.#asked.push(field);
    const { catalogue } = this, has = testOf(this.#asked, catalogue.fields.values());
    // The fast path leaves messages to the streams, which a lone packet does not have.
    const isWanted = protocolTest(catalogue, { wants: has });
    const wantsMessages = catalogue.tables.known.values().filter(isStreamProtocol)
      .some(({ name, stream }) => [name, ...stream.leadsTo ?? []].some(isWanted));
    this.#partial = { inspector: this.#inspector(has, !wantsMessages), has };
    return true;
  }

  #inspector(wants: FieldTest, locates: boolean): Inspector {
    return new Inspector(this.catalogue, { onFault: ignoreFault, ...this.options, wants, locates, tracking: false });
  }
}

function readAlone(inspector: Inspector, { record, bytes }: Snapshot): PacketLog {
  inspector.forget();
  return inspector.inspect(record, bytes).log;
}
