/** The report: one page that needs no network. */

import { visible } from "../../output/cells.ts";
import type { Contents } from "../contents.ts";
import type { Selection } from "../filters/row_filters.ts";
import type { Shares, Summary } from "../summary.ts";
import { amountText, counted, countText, durationText, timeText } from "../units.ts";
import { trafficSection } from "./chart.ts";
import { connectionSection, offerDialog } from "./connections.ts";
import { findingSection } from "./findings.ts";
import { type Content, Html, linkTo, markup, section } from "./html.ts";
import { listedRoutes, requestSections } from "./requests.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";
import { addressMarkup } from "./table.ts";

interface ReportSubject {
  /** The files or interfaces that were read. */
  readonly sources: readonly string[];
  readonly filters: readonly string[];
  /** A sentence for each reason why it covers only a part of the capture. */
  readonly missing: readonly string[];
  readonly selection: Selection;
}

const SHOWN_SHARES = 10, SHOWN_SOURCES = 3;

export function reportPage(contents: Contents, subject: ReportSubject): string {
  const { summary } = contents, { sources, selection } = subject;
  const names = sources.slice(0, SHOWN_SOURCES).map((path) => path === "-" ? "standard input" : path.split("/").at(-1));
  const title = visible(names.join(", ")) +
    (sources.length > SHOWN_SOURCES ? ` and ${sources.length - SHOWN_SOURCES} more` : "");
  const { first, last } = summary.timeline, isEmpty = summary.totals.packets === 0;
  const period = isEmpty ? "No packets" : first > last ? "No plausible times" : periodText(first, last);
  // Should escaping ever fail, the policy still lets no other script run and nothing be fetched.
  const policy = `default-src 'none'; style-src '${digest(STYLE)}'; script-src '${digest(SCRIPT)}'`;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: traffic report</title>
<style>${new Html(STYLE)}</style>
<header><div><h1>${title}</h1><p>${period}</p></div>${isEmpty ? "" : figures(summary)}</header>
${caveats(contents, subject)}
${isEmpty ? "" : sections(contents, selection)}
${offerDialog(selection)}
<footer>Made by wiredump. Bytes are as on the wire, link headers included.</footer>
<script>${new Html(SCRIPT)}</script>
</html>
`.markup;
}

/** The second date is left out if it is the first. */
function periodText(first: number, last: number): string {
  const start = timeText(first), [date] = start.split(" ");
  return `${start} to ${timeText(last).replace(`${date} `, "")} UTC`;
}

function digest(text: string): string {
  return `sha256-${process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("base64")}`;
}

function figures({ totals, timeline }: Summary): Html {
  const seconds = Math.max(0, timeline.last - timeline.first) / 1000;
  const list = [
    ["Packets", countText(totals.packets)],
    ["Bytes", amountText(totals.bytes, "B")],
    ["Duration", durationText(seconds)],
    ["Mean rate", seconds > 0 ? amountText(8 * totals.bytes / seconds, "bit/s") : "–"],
    ["Connections", countText(totals.connections)],
  ];
  return markup`<dl>${list.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** What a reader must know before trusting the rest. */
function caveats({ snapped, evicted }: Contents, { filters, missing }: ReportSubject): Content {
  const codes = filters.map((filter, index) => markup`${index > 0 ? " and " : ""}<code>${visible(filter)}</code>`);
  return [
    missing.length > 0 && markup`<strong>This report is partial.</strong> ${missing.join(" ")}`,
    filters.length > 0 &&
    markup`<strong>This report is filtered.</strong> It covers only the packets that match ${codes}.`,
    snapped > 0 && `The snapshot length cut ${counted(snapped, "packet")} short, so requests may be missing.`,
    evicted > 0 &&
    `To stay within the limits on flows, ${counted(evicted, "connection")} ended early, and may count twice.`,
  ].map((text) => text === false ? "" : markup`<p class="caveat">${text}</p>`);
}

function sections(contents: Contents, selection: Selection): Content {
  const { examiner, summary: { totals, timeline, protocols, talkers, tcp } } = contents;
  const findings = examiner.findings(), routes = examiner.routes.all(), listed = listedRoutes(routes, findings);
  const talker = (address: string): Html =>
    markup`<code>${linkTo("connections", address, addressMarkup(address))}</code>`;
  return [
    findingSection(findings, listed, tcp.connections > 0),
    timeline.first > timeline.last ? "" : trafficSection(timeline),
    requestSections(routes, listed, timeline.first),
    markup`<div class="pair">${[
      section(
        "protocols",
        "Protocol mix",
        ["By transport and application. ", shareScope(protocols)],
        shareTable(protocols, totals.bytes, String),
      ),
      section(
        "talkers",
        "Top talkers",
        ["Sent and received. ", shareScope(talkers)],
        shareTable(talkers, totals.bytes, talker),
      ),
    ]}</div>`,
    connectionSection(contents, findings, selection),
  ];
}

function shareScope({ size, hasForgotten }: Shares): string {
  return size <= SHOWN_SHARES ? "" : `The largest ${SHOWN_SHARES} of ${hasForgotten ? "over " : ""}${countText(size)}.`;
}

function shareTable(shares: Shares, total: number, label: (name: string) => Content): Html {
  const rows = shares.largest(SHOWN_SHARES).map(({ name, bytes, packets }) => {
    const percent = `${(100 * bytes / Math.max(1, total)).toFixed(1)}%`;
    return markup`<tr><td class="word">${label(name)}</td>
      <td class="bar"><svg aria-hidden="true"><rect class="traffic" width="${percent}" height="10" rx="2"/></svg></td>
      <td class="number">${percent}</td><td class="number">${amountText(bytes, "B")}</td>
      <td class="number">${countText(packets)}</td></tr>`;
  });
  const heads = ["Share", "Bytes", "Packets"].map((title) => markup`<th class="number">${title}</th>`);
  return markup`<div class="scroll"><table><thead><tr><th colspan="2"></th>${heads}</tr></thead><tbody>${rows}</tbody></table></div>`;
}
