/** Processes in the outputs that are made from fields: on packets, and as the last keys of flows and requests. */

import type { Cell, ConnectionRow } from "../../analysis/flows/row.ts";
import type { Grouping } from "../../analysis/groups/groups.ts";
import type { Inspection } from "../../analysis/inspector.ts";
import type { RequestRecord } from "../../analysis/requests/record.ts";
import { ObjectColumn } from "../../connections/object_column.ts";
import type { ConnectionTable } from "../../connections/table.ts";
import { PROCESS_FIELDS, PROCESS_LABEL } from "../../fields/derived.ts";
import { Field, type FieldTest } from "../../fields/field.ts";
import type { ReaderOptions } from "../../fields/reader.ts";
import { wireString } from "../../fields/values.ts";
import type { TableColumn } from "../../output/table.ts";
import { valuesOf } from "../../process/fields.ts";
import { byComment, type Process } from "../../process/process.ts";
import { cellText } from "../../report/flow_records.ts";
import type { TrackedRequest } from "../../streams/request.ts";

/** This field is in no catalogue. It takes a packet's comment to the flow or request that the packet is part of. */
const COMMENT = new Field(PROCESS_LABEL.index, "process.comment", "string", "process");
/** The most processes that a flow names for each of its ends. */
const MAX_OWNERS = 8;

export class ProcessOutputs {
  readonly columns: readonly string[] = PROCESS_FIELDS.map(({ name }) => name);
  readonly tableColumn: TableColumn<ConnectionRow & { process?: Cell }> = {
    title: "Process",
    write: (out, { process = null }) => out.unicode(cellText(process)),
  };
  readonly #endsIn = byComment((ends) => ends);
  readonly #ofRows = new WeakMap<object, readonly Process[]>();

  /** Adds the wanted fields to each packet, among those of its frame. */
  annotator(wants: FieldTest): ReaderOptions["annotate"] {
    const wanted = PROCESS_FIELDS.filter(wants);
    const entriesIn = byComment((ends) =>
      wanted.flatMap((field) =>
        valuesOf(field, ends).map((value) => ({ field, value: typeof value === "string" ? wireString(value) : value }))
      )
    );
    return (log, { comment }) => {
      if (comment === undefined) return;
      log.add(COMMENT, comment, log.frame, undefined);
      for (const { field, value } of entriesIn(comment)) log.add(field, value, log.frame, log.frame);
    };
  }

  /** A request has the processes of its first packet. */
  addToRequest(record: RequestRecord, { question }: TrackedRequest): RequestRecord {
    const comment = question.first.entries?.find(({ field }) => field === COMMENT)?.value;
    return this.#extend(record, this.#endsIn(comment as string | undefined).filter((process) => process !== undefined));
  }

  /** A flow has every process that its packets had, the source's first. */
  flows(table: ConnectionTable): {
    take(inspection: Inspection): void;
    addToRow(row: ConnectionRow, slot: number): ConnectionRow;
  } {
    const owners = new ObjectColumn<Process[][]>(table.slots.records);
    table.onRelease((slot) => owners.get(slot) && owners.delete(slot));
    return {
      take: ({ log, connection: { slot, side } }) => {
        const comment = log.find(COMMENT)?.value;
        if (comment === undefined) return;
        if (owners.get(slot) === undefined) owners.set(slot, [[], []]);
        this.#endsIn(comment as string).forEach((process, end) =>
          process && note(owners.get(slot)![side ^ end], process)
        );
      },
      addToRow: (row, slot) => this.#extend(row, owners.get(slot)?.flat() ?? []),
    };
  }

  /** With these keys, a record counts once for each of its processes that differs in them. */
  grouping<Row extends object>(others: Grouping<Row>): Grouping<Row> {
    const byName = new Map(PROCESS_FIELDS.map((field) => [field.name, field]));
    return {
      ...others,
      keys: [...others.keys, ...this.columns],
      keysOf: (row, names) => {
        const processes = this.#ofRows.get(row)!;
        const keys = others.keysOf(row, names).flatMap((key) =>
          (processes.length > 0 ? processes : [undefined]).map((process) =>
            names.map((name, index) =>
              byName.has(name) ? valuesOf(byName.get(name)!, [process])[0] ?? null : key[index]
            )
          )
        );
        return [...new Map(keys.map((key) => [JSON.stringify(key.map(String)), key])).values()];
      },
    };
  }

  #extend<Row extends object>(row: Row, processes: readonly Process[]): Row {
    const cells = PROCESS_FIELDS.map((field) => {
      const values = valuesOf(field, processes);
      return [field.name, values.length > 1 ? values : values[0] ?? null];
    });
    this.#ofRows.set(row, processes);
    return Object.assign(row, Object.fromEntries(cells));
  }
}

/** A process that has changed its name or user is given as it was last. */
function note(owners: Process[], process: Process): void {
  const index = owners.findIndex(({ pid }) => pid === process.pid);
  if (index >= 0) owners[index] = process;
  else if (owners.length < MAX_OWNERS) owners.push(process);
}
