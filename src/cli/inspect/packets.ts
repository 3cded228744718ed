/** `--fields`, `--json` and `--detail`: the fields of each packet. */

import { among, type Field, type FieldTest } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { writeFields, writeRow } from "../../output/columns.ts";
import { JsonWriter, LEFT_OUT_OF_JSON, neededForSelection } from "../../output/json.ts";
import { isUsual } from "../../output/located_json.ts";
import type { RowBuffer } from "../../output/row_buffer.ts";
import { TreeWriter } from "../../output/tree.ts";
import { usesColor } from "../terminal.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

export function packetsPlan(context: OutputContext): OutputPlan {
  const { run, catalogue, out } = context, names = run.settings.inspect.fields;
  if (names === undefined) {
    const omitted = new Set<Field>(LEFT_OUT_OF_JSON.map((name) => catalogue.get(name)));
    const wants = (field: Field) => !omitted.has(field) && field.type !== "protocol" && !field.computation;
    if (!run.settings.inspect.detail) return { wants, allLayers: true, ...wholeJson(out, omitted) };
    const color = usesColor(run.settings.color, run.terminal);
    const writer = new TreeWriter(out, { titles: catalogue.titles, shows: wants, color });
    return { wants, allLayers: true, start: () => ({ take: ({ log }) => writer.writePacket(log) }) };
  }
  const { wants, begin } = fieldsWriter(context, names);
  return {
    wants,
    locates: true,
    start() {
      const write = begin();
      return { take: ({ log }) => write(log) };
    },
  };
}

function wholeJson(out: RowBuffer, omitted: Iterable<Field>): OutputPlan {
  const writer = new JsonWriter(out, omitted);
  return {
    readsHeaders: isUsual,
    start: ({ tracker }) => ({
      take({ log, connection: { headers } }, record) {
        if (log.isLocated) writer.writeLocated(log, record, headers, tracker!);
        else writer.writePacket(log);
      },
    }),
  };
}

interface FieldsWriter {
  readonly fields: readonly Field[];
  readonly wants: FieldTest;
  /** Gives the function that writes one line. */
  readonly begin: () => (log: PacketLog) => void;
}

export function fieldsWriter({ run, catalogue, out, parquet }: OutputContext, names: readonly string[]): FieldsWriter {
  const { json, csv, header } = run.settings.inspect;
  const fields = names.map((name) => catalogue.get(name)), add = parquet?.fields(names);
  if (add) return { fields, wants: among(fields), begin: () => add };
  if (json) {
    const writer = new JsonWriter(out);
    return {
      fields,
      wants: neededForSelection(fields),
      begin: () => (log) => writer.writeSelection(log, fields, names),
    };
  }
  return {
    fields,
    wants: among(fields),
    begin() {
      if (header) writeRow(out, names, csv);
      return (log) => writeFields(out, log, fields, csv);
    },
  };
}
