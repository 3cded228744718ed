/** The record of one request. docs/requests.md gives the meaning of each key. */

import type { Address } from "../../dissect/addresses.ts";
import { secondsBetween } from "../../fields/time.ts";
import { decodedString } from "../../fields/values.ts";
import { type Ending, MAX_TEXT_LENGTH, type TrackedRequest, type Transfer } from "../../streams/request.ts";
import { type IsoTime, IsoTimes } from "../../text/calendar.ts";
import { routeOf } from "./route.ts";

export type RequestRecord = {
  readonly time: IsoTime;
  readonly stream: number;
  readonly src: Address;
  readonly srcport: number;
  readonly dst: Address;
  readonly dstport: number;
  readonly protocol: string;
  readonly version: string | null;
  readonly encrypted: boolean;
  readonly host: string | null;
  readonly operation: string | null;
  readonly target: string | null;
  readonly status: string | null;
  readonly failed: boolean | null;
  readonly error: string | null;
  readonly wait: number | null;
  readonly duration: number | null;
  readonly request_bytes: number | null;
  readonly response_bytes: number | null;
  readonly ended: Ending;
};

// deno-fmt-ignore
export const REQUEST_COLUMNS: readonly (keyof RequestRecord)[] = [
  "time", "stream", "src", "srcport", "dst", "dstport", "protocol", "version", "encrypted", "host", "operation", "target",
  "status", "failed", "error", "wait", "duration", "request_bytes", "response_bytes", "ended",
];

/** A route is no column, but requests can be grouped and selected by it. */
export type RequestKey = keyof RequestRecord | "route";

export function cellOf(record: RequestRecord, key: RequestKey): RequestRecord[keyof RequestRecord] {
  return key === "route" ? routeOf(record.protocol, record.target) : record[key];
}

/** Makes the records of one run. */
export class RequestRecords {
  readonly #times = new IsoTimes();

  of(request: TrackedRequest): RequestRecord {
    const { question, answer, status, ending, expectsAnswer } = request, parties = request.parties!;
    const last = expectsAnswer ? answer : question, isWhole = request.isFinished && last?.isBroken === false;
    const hasNoAnswer = ending === "unanswered" || !expectsAnswer;
    return {
      time: this.#times.of(question.first.seconds, question.first.nanoseconds),
      stream: parties.stream,
      src: parties.source,
      srcport: parties.sourcePort,
      dst: parties.destination,
      dstport: parties.destinationPort,
      protocol: request.protocol,
      version: text(request.version),
      encrypted: parties.isDecrypted,
      host: text(request.host),
      operation: text(request.operation),
      target: text(request.target),
      status: text(status),
      failed: status !== undefined
        ? request.hasFailed
        : ending === "partial" && expectsAnswer
        ? null
        : ending === "unanswered",
      error: text(request.error),
      wait: answer === undefined || answer.lacksStart ? null : waitBetween(question, answer),
      duration: isWhole ? Math.max(0, secondsBetween(question.first, last.last)) : null,
      request_bytes: question.isBroken ? null : question.bytes,
      response_bytes: hasNoAnswer ? 0 : isWhole ? last.bytes : null,
      ended: ending,
    };
  }
}

/** A server that answers before the request has ended has made nobody wait. */
function waitBetween(question: Transfer, answer: Transfer): number {
  return Math.max(0, secondsBetween(question.last, answer.first));
}

function text(wire: string | undefined): string | null {
  if (wire === undefined) return null;
  if (wire.length <= MAX_TEXT_LENGTH) return decodedString(wire);
  // A cut inside a character of UTF-8 would make the whole text pass for Latin-1.
  return decodedString(wire.slice(0, MAX_TEXT_LENGTH).replace(/[\xc0-\xff][\x80-\xbf]{0,2}$/, ""));
}
