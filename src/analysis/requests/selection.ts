/** Which requests a run reports. */

import type { Catalogue } from "../../fields/catalogue.ts";
import { isStreamProtocol } from "../../streams/protocol.ts";
import type { TrackedRequest } from "../../streams/request.ts";
import type { CompiledWhere } from "../../where/compile.ts";
import { PacketSubject } from "../../where/subject.ts";
import type { Tracker } from "../tracker.ts";
import { requestLog } from "./log.ts";
import { type RequestRecord, RequestRecords } from "./record.ts";

/** What the inspector must provide. */
export const REQUEST_NEEDS = { tracking: true, requests: true, locates: true } as const;

interface RequestSelection {
  /** With none, requests of all protocols pass. */
  readonly protocols?: readonly string[];
  readonly where: CompiledWhere | undefined;
}

/** The listener hears of every request as it ends, and gets the record of each that is selected. */
export function selectRequests(
  tracker: Tracker,
  { protocols = [], where }: RequestSelection,
  listener: (request: TrackedRequest, record: RequestRecord | undefined) => void,
): void {
  const records = new RequestRecords();
  let position = 0;
  tracker.streams!.context.requestListeners.push((request) => {
    const record = protocols.length === 0 || protocols.includes(request.protocol) ? records.of(request) : undefined;
    const subject = record && where &&
      new PacketSubject(requestLog(request, record, where.fields), records, position++);
    listener(request, !subject || where.test(subject) ? record : undefined);
  });
}

/** Throws unless each name is the `protocol` of some requests. */
export function checkRequestProtocols({ tables }: Catalogue, names: readonly string[]): void {
  const known = new Set(tables.known.values().filter(isStreamProtocol).flatMap(({ stream }) => stream.requests ?? []));
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined) {
    throw new Error(`no requests of '${unknown}' are read (choose from ${[...known].sort().join(", ")})`);
  }
}
