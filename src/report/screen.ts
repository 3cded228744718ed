/** What a capture holds, on one screen of a terminal. */

import { Style } from "../dissect/line_writer.ts";
import { sparkline } from "./bars.ts";
import type { Examiner } from "./findings/examiner.ts";
import type { Finding } from "./findings/finding.ts";
import type { Route } from "./findings/routes.ts";
import type { Share, Summary } from "./summary.ts";
import type { Timeline } from "./timeline.ts";
import { amountText, counted, countText, durationText, percentText, timeText } from "./units.ts";

const LABEL_WIDTH = 11, CHART_WIDTH = 60, SHARE_COUNT = 5, CASE_COUNT = 2;

interface ScreenOptions {
  /** Where the packets came from, in a few words. */
  readonly source: string;
  /** Why it may not cover the whole capture. */
  readonly notes: readonly string[];
  /** How many were cut short by the snapshot length. */
  readonly cutPackets: number;
  readonly color: boolean;
}

export function summaryScreen(
  summary: Summary,
  examiner: Examiner,
  { source, notes, cutPackets, color }: ScreenOptions,
): string {
  const { totals: { packets, bytes, connections }, timeline } = summary, findings = examiner.findings();
  const amounts = [counted(packets, "packet"), amountText(bytes, "B"), counted(connections, "connection")];
  const sections = {
    Capture: [source, ...notes],
    Time: timeLines(timeline),
    Traffic: [
      amounts.join(", ") + (cutPackets > 0 ? `; ${countText(cutPackets)} cut short by the snapshot length` : ""),
    ],
    Rate: rateLines(timeline, bytes),
    Protocols: shareLines(summary.protocols.largest(SHARE_COUNT), bytes),
    Talkers: shareLines(summary.talkers.largest(SHARE_COUNT), bytes),
    Requests: requestLines(examiner.routes.all()),
    Findings: findings.length === 0 && packets > 0
      ? ["Nothing was seen to fail or to be slow."]
      : findings.flatMap((finding) => findingLines(finding, color)),
  };
  return Object.entries(sections).flatMap(([label, lines]) =>
    lines.map((line, index) => `${(index === 0 ? label : "").padEnd(LABEL_WIDTH)}${line}\n`)
  ).join("");
}

function timeLines({ first, last }: Timeline): string[] {
  if (first > last) return [];
  return [`${timeText(first)} to ${timeText(last)} UTC, ${durationText((last - first) / 1000)}`];
}

function rateLines(timeline: Timeline, bytes: number): string[] {
  const { first, last, width } = timeline, intervals = timeline.intervals();
  if (intervals.length < 2) return [];
  const merged = Math.ceil(intervals.length / CHART_WIDTH),
    amounts = new Array(Math.ceil(intervals.length / merged)).fill(0);
  for (const [index, interval] of intervals.entries()) amounts[Math.floor(index / merged)] += interval.bytes;
  const rate = (amount: number, milliseconds: number) => amountText(8000 * amount / milliseconds, "bit/s");
  const step = merged * width, peak = rate(Math.max(...amounts), step);
  return [
    `${rate(bytes, last - first)} on average, ${peak} in the busiest ${durationText(step / 1000)}`,
    sparkline(amounts),
  ];
}

function shareLines(shares: readonly Share[], total: number): string[] {
  return shares.map(({ name, bytes }) =>
    `${percentText(bytes, total).padStart(6)}  ${amountText(bytes, "B").padStart(7)}  ${name}`
  );
}

function requestLines(routes: readonly Route[]): string[] {
  const counts = new Map<string, number>();
  for (const { protocol, count } of routes) counts.set(protocol, (counts.get(protocol) ?? 0) + count);
  const parts = [...counts].sort(([, left], [, right]) => right - left).map(([name, count]) =>
    `${countText(count)} ${name}`
  );
  return parts.length === 0 ? [] : [parts.join(", ")];
}

function findingLines({ headline, isSerious, cases }: Finding, color: boolean): string[] {
  return [
    color && isSerious ? Style.PROBLEM + headline + Style.PLAIN : headline,
    ...cases.slice(0, CASE_COUNT).map(({ subject, text }) => `  ${subject}: ${text}`),
  ];
}
