/** `--requests`: each request with its answer, as a line, a record, chosen fields or a part of a group. */

import { cellOrder } from "../../analysis/flows/ranking.ts";
import type { Grouping } from "../../analysis/groups/groups.ts";
import { requestLog } from "../../analysis/requests/log.ts";
import { cellOf, REQUEST_COLUMNS, type RequestKey, type RequestRecord } from "../../analysis/requests/record.ts";
import { checkRequestProtocols, REQUEST_NEEDS, selectRequests } from "../../analysis/requests/selection.ts";
import type { Inspector } from "../../analysis/inspector.ts";
import { compareTimes } from "../../fields/time.ts";
import { RequestLines } from "../../report/request_line.ts";
import type { TrackedRequest } from "../../streams/request.ts";
import { usesColor } from "../terminal.ts";
import { groupWriter } from "./groups.ts";
import type { OutputContext, OutputPlan } from "./output.ts";
import { fieldsWriter } from "./packets.ts";
import { checkColumn, rankedWriter, recordWriter, type RowWriter } from "./records.ts";

const REQUEST_GROUPING: Grouping<RequestRecord> = {
  keys: [...REQUEST_COLUMNS, "route"],
  defaultSort: "count",
  timeOf: ({ time }) => time,
  keysOf: (record, names) => [names.map((name) => cellOf(record, name as RequestKey))],
  measure: ({ failed, duration, request_bytes, response_bytes }) => ({
    hasFailed: failed === true,
    seconds: duration,
    bytes: (request_bytes ?? 0) + (response_bytes ?? 0),
  }),
};

export function requestsPlan(context: OutputContext): OutputPlan {
  const { requests = [], fields: names } = context.run.settings.inspect;
  checkRequestProtocols(context.catalogue, requests);
  if (names !== undefined) {
    const { fields, wants, begin } = fieldsWriter(context, names);
    return {
      ...REQUEST_NEEDS,
      wants,
      start(inspector) {
        const write = begin();
        onRequest(context, inspector, (request, record) => record && write(requestLog(request, record, fields)));
        return {};
      },
    };
  }
  const writer = requestWriter(context);
  return {
    ...REQUEST_NEEDS,
    start(inspector) {
      const write = writer.begin();
      onRequest(
        context,
        inspector,
        (request, record) => record && write(context.processes?.addToRequest(record, request) ?? record),
      );
      return writer;
    },
  };
}

/** The listener is called for every request as it ends, and gets the record of each that the command line selects. */
export function onRequest(
  { run, where }: OutputContext,
  { tracker }: Inspector,
  listener: (request: TrackedRequest, record: RequestRecord | undefined) => void,
): void {
  selectRequests(tracker!, { protocols: run.settings.inspect.requests, where }, listener);
}

function requestWriter(context: OutputContext): RowWriter<RequestRecord> {
  const { out, run: { settings, terminal } } = context, { json, csv, by, ranks, sort = "duration" } = settings.inspect;
  const { processes } = context, columns = [...REQUEST_COLUMNS, ...processes?.columns ?? []];
  if (by !== undefined) return groupWriter(context, by, processes?.grouping(REQUEST_GROUPING) ?? REQUEST_GROUPING);
  checkColumn(sort, columns, "sort");
  const order = cellOrder(sort), key = sort as keyof RequestRecord;
  const lines = new RequestLines(out, usesColor(settings.color, terminal), key);
  const writer: RowWriter<RequestRecord> = json || csv || context.parquet
    ? recordWriter(context, columns)
    : { begin: () => (record) => lines.write(record) };
  if (!ranks) return writer;
  return rankedWriter(
    context,
    writer,
    (left, right) => order(left[key], right[key]) || compareTimes(left.time, right.time),
  );
}
