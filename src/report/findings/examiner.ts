/** Works out what failed or was slow in a run, in bounded memory. It knows nothing of how that is shown. */

import { ConnectionFlows, FLOW_NEEDS } from "../../analysis/flows/connection_flows.ts";
import type { ConnectionRow } from "../../analysis/flows/row.ts";
import type { Inspection } from "../../analysis/inspector.ts";
import type { InspectorOptions } from "../../analysis/needs.ts";
import { type RequestRecord, RequestRecords } from "../../analysis/requests/record.ts";
import type { Tracker } from "../../analysis/tracker.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import { among } from "../../fields/field.ts";
import { clockOf } from "../../fields/time.ts";
import { shownText } from "../flow_records.ts";
import { ConnectionFindings } from "./connection_findings.ts";
import type { Finding } from "./finding.ts";
import { requestFindings } from "./request_findings.ts";
import { isAlert, Routes } from "./routes.ts";
import { LastSecond } from "./tallies.ts";
import { tlsFields, type Troubles, TroubleWatch } from "./troubles.ts";

/** What the inspector must provide. */
export function examinerNeeds(catalogue: Catalogue): InspectorOptions {
  return { ...FLOW_NEEDS, requests: true, locates: true, wants: among(Object.values(tlsFields(catalogue))) };
}

/** About the most memory that routes, findings and the totals beside them take. */
export const FINDINGS_BYTES = 64 << 20;

export class Examiner {
  readonly routes: Routes = new Routes();
  readonly #connections = new ConnectionFindings();
  readonly #unanswered = new LastSecond();
  readonly #watch: TroubleWatch;
  readonly #flows: ConnectionFlows;
  /** The requests that one packet has ended on a connection that nothing has been selected of. It may be the first. */
  #pending: { readonly slot: number; readonly frame: number; readonly records: RequestRecord[] } | undefined;
  #end = -Infinity;

  /** `onConnection` hears of each connection as it ends. */
  constructor(
    catalogue: Catalogue,
    tracker: Tracker,
    onConnection?: (row: ConnectionRow, troubles: Troubles, slot: number) => void,
  ) {
    const watch = this.#watch = new TroubleWatch(catalogue, tracker.table), records = new RequestRecords();
    this.#flows = new ConnectionFlows(tracker, (row, slot) => {
      const troubles = watch.troublesOf(slot, row);
      this.#connections.add(row, troubles);
      onConnection?.(row, troubles, slot);
    });
    tracker.streams!.context.requestListeners.push((request) => {
      const { slot } = request.parties!, { frame } = (request.answer ?? request.question).last;
      if (watch.hasSeen(slot)) return this.#addRequest(slot, records.of(request));
      if (this.#pending?.frame !== frame) this.#pending = { slot, frame, records: [] };
      this.#pending.records.push(records.of(request));
    });
  }

  /** Takes a selected packet. The requests of a connection count from its first such packet on. */
  add(inspection: Inspection): void {
    const { log } = inspection, pending = this.#pending, time = clockOf(log);
    if (time > this.#end) this.#end = time;
    this.#flows.add(inspection);
    this.#watch.add(inspection);
    this.#pending = undefined;
    if (pending?.frame !== log.position + 1) return;
    for (const record of pending.records) this.#addRequest(pending.slot, record);
  }

  /** The serious ones come first. Every connection must have ended by now. */
  findings(): Finding[] {
    const requests = requestFindings(this.routes.all(), this.#unanswered.caveat(this.#end));
    const all = [...this.#connections.findings(this.#end), ...requests];
    return all.sort((left, right) => Number(right.isSerious) - Number(left.isSerious));
  }

  #addRequest(slot: number, record: RequestRecord): void {
    this.routes.add(record);
    if (record.ended === "unanswered") this.#unanswered.add(record.time);
    if (!isAlert(record)) return;
    const source = record.error?.startsWith("alert from") ? record.error.slice("alert".length) : "";
    this.#watch.noteAlert(slot, shownText(record.status + source));
  }
}
