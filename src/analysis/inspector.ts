import { Connection } from "../connections/connection.ts";
import type { Catalogue } from "../fields/catalogue.ts";
import { INFO_COLUMN } from "../fields/columns.ts";
import { InfoColumn } from "../fields/info_column.ts";
import { CONNECTION_FIELDS } from "../fields/derived.ts";
import type { Field } from "../fields/field.ts";
import type { PacketLog } from "../fields/log.ts";
import { blankLog, FieldReader } from "../fields/reader.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { Locator } from "./locator.ts";
import { type InspectorOptions, needsStreams } from "./needs.ts";
import { Tracker } from "./tracker.ts";

/** What is known of one packet. It is lent until the next. */
export interface Inspection {
  readonly log: PacketLog;
  /** Filled in where connections are kept. */
  readonly connection: Connection;
}

/** Dissects each packet once for everything that a run asks of it. Stages that the run does not need are left out. */
export class Inspector {
  /** Present if the run keeps connections. */
  readonly tracker: Tracker | undefined;
  readonly #reader: FieldReader;
  /** For a run without a tracker, which has its own. */
  readonly #locator: Locator | undefined;
  readonly #info: { readonly field: Field; readonly column: InfoColumn } | undefined;
  readonly #inspection = { log: blankLog(), connection: new Connection() };

  constructor(catalogue: Catalogue, options: InspectorOptions = {}) {
    const { wants, tracking } = options;
    const needsConnections = tracking ?? (wants !== undefined && (CONNECTION_FIELDS.some(wants) ||
      needsStreams(catalogue, options)));
    this.tracker = needsConnections ? new Tracker(catalogue, options, this.#inspection.connection) : undefined;
    this.#reader = this.tracker?.reader ?? new FieldReader(catalogue, options);
    this.#locator = needsConnections ? undefined : Locator.for(catalogue, options, this.#reader);
    const field = catalogue.get(INFO_COLUMN);
    this.#info = wants?.(field) ? { field, column: new InfoColumn(catalogue.tables, options.dissect) } : undefined;
  }

  /** In a run without connections, the next packet is read as if it were the first. */
  forget(): void {
    this.#reader.forget();
  }

  /** Throws `POSTPONED`, having only let time pass, if the packet needs a protocol that is not loaded. */
  inspect(record: PacketRecord, bytes: Uint8Array): Inspection {
    const log = this.tracker?.read(record, bytes) ??
      this.#locator?.read(record, bytes, this.#inspection.connection.headers) ?? this.#reader.read(record, bytes);
    if (this.#info) log.add(this.#info.field, this.#info.column.of(record, bytes), log.frame, undefined);
    this.#inspection.log = this.#reader.finish(log);
    return this.#inspection;
  }
}
