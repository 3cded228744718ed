import { requestLog } from "../../analysis/requests/log.ts";
import { REQUEST_NEEDS, selectRequests } from "../../analysis/requests/selection.ts";
import { JsonWriter, neededForSelection } from "../../output/json.ts";
import { RowBuffer } from "../../output/row_buffer.ts";
import { Analysis } from "./analysis.ts";
import type { CaptureInput } from "./input.ts";
import type { AnalysisOptions } from "./options.ts";
import { type JsonValue, recordOf, type RequestRecord } from "./records.ts";

/** How {@link requests} reads. Its `where` sees the record's keys as `request.status` and so on, and both messages. */
export interface RequestOptions<Name extends string = string> extends AnalysisOptions {
  /** Fields of the request and its answer to add to each record, such as `http.user_agent`. */
  readonly fields?: readonly Name[];
}

/**
 * Each request of a capture with its answer, as it ends. The records are those of `--requests --json`.
 *
 * ```ts
 * import { requests } from "@wiredump/wiredump";
 *
 * for await (const request of requests("testdata/tls13.pcap", { keyLog: "testdata/tls13.keys" })) {
 *   console.log(request.operation, request.target, request.status, request.duration);
 * }
 * ```
 */
export async function* requests<const Name extends string = never>(
  source: CaptureInput,
  options: RequestOptions<Name> = {},
): AsyncGenerator<RequestRecord & Readonly<Record<Name, JsonValue>>, void> {
  const analysis = await Analysis.open(source, options, ["fields"]), { fields: names = [] } = options;
  const fields = names.map((name) => analysis.catalogue.get(name));
  const inspector = analysis.inspector({ ...REQUEST_NEEDS, wants: neededForSelection(fields) }, fields);
  const out = new RowBuffer(), json = new JsonWriter(out), decoder = new TextDecoder();
  const ready: (RequestRecord & Record<Name, JsonValue>)[] = [];
  selectRequests(inspector.tracker!, analysis, (request, record) => {
    if (record === undefined) return;
    ready.push(recordOf(record));
    if (fields.length === 0) return;
    json.writeSelection(requestLog(request, record, fields), fields, names);
    Object.assign(ready.at(-1)!, JSON.parse(decoder.decode(out.take())));
  });
  for await (const _ of analysis.steps(inspector, {})) for (const record of ready.splice(0)) yield record;
}
