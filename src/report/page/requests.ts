/** The report's tables of routes, and of requests that failed or were slow. */

import type { Finding } from "../findings/finding.ts";
import { type Example, HISTOGRAM_EDGES, MAX_ROUTES, type Route } from "../findings/routes.ts";
import { endpointText } from "../flow_records.ts";
import { counted, countText, durationText } from "../units.ts";
import { endKeys } from "./connections.ts";
import { type Content, type Html, linkTo, markup, section } from "./html.ts";
import { durationColumn, endColumns, searchableTable, startColumn } from "./table.ts";

const MAX_LISTED_ROUTES = 200;
const BAR_WIDTH = 13, BAR_HEIGHT = 18, HISTOGRAM_WIDTH = BAR_WIDTH * (HISTOGRAM_EDGES.length + 1);
const AXIS_SECONDS = [0.001, 0.03, 1];

/** The routes that the page has room for: the findings' own, then others in trouble, and then the busiest. */
export function listedRoutes(routes: readonly Route[], findings: readonly Finding[]): Route[] {
  const named = findings.flatMap(({ cases }) => cases.flatMap(({ route }) => route ?? []));
  const trouble = new Map(routes.map((route) => [route, route.failures + route.slowCount]));
  const order = (left: Route, right: Route) => trouble.get(right)! - trouble.get(left)! || right.count - left.count;
  return [...new Set([...named, ...routes.toSorted(order)])].slice(0, MAX_LISTED_ROUTES).sort(order);
}

export function routeKey(listed: readonly Route[], route: Route): string {
  return `route:${listed.indexOf(route) + 1}`;
}

/** `start` is the time of the first packet, in milliseconds. */
export function requestSections(all: readonly Route[], listed: readonly Route[], start: number): Content {
  return all.length === 0 ? "" : [routeSection(all, listed), exampleSection(all, listed, start)];
}

function routeSection(all: readonly Route[], listed: readonly Route[]): Html {
  const troubleCount = (title: string, kind: string, countOf: (route: Route) => number) => ({
    title,
    kind: "number" as const,
    cell: (route: Route) =>
      countOf(route) === 0
        ? ""
        : linkTo("requests", `is:${kind} ${routeKey(listed, route)}`, countText(countOf(route))),
    order: countOf,
  });
  const table = searchableTable(listed, {
    columns: [
      { title: "Protocol", kind: "word", cell: ({ protocol }) => protocol },
      { title: "Route", kind: "text", cell: ({ name }) => name },
      { title: "Requests", kind: "number", cell: ({ count }) => countText(count), order: ({ count }) => count },
      troubleCount("Failed", "failed", ({ failures }) => failures),
      troubleCount("Slow", "slow", ({ slowCount }) => slowCount),
      { title: "Latency", kind: "chart", head: histogramAxis(), cell: histogram },
      ...[50, 95, 99].map((percent) =>
        durationColumn<Route>(`p${percent}`, ({ durations }) => durations.percentile(percent))
      ),
      durationColumn("Max", ({ durations }) => durations.maximum),
      {
        title: "Failures",
        kind: "trouble",
        cell: ({ statuses }) => String(statuses),
        order: ({ failures }) => failures || null,
      },
    ],
    placeholder: "Protocol, route or status",
    keys: (route) => [routeKey(listed, route), ...String(route.statuses).split(/,? /)],
    words: (
      { protocol, name, statuses, failures, slowCount },
    ) => [protocol, name, String(statuses), failures > 0 ? "failed failures" : "", slowCount > 0 ? "slow" : ""],
  });
  const requests = counted(all.reduce((sum, { count }) => sum + count, 0), "request");
  const routes = all.length > MAX_ROUTES ? `over ${counted(MAX_ROUTES, "route")}` : counted(all.length, "route");
  const scope = listed.length === all.length
    ? `${requests} on ${routes}, trouble first.`
    : markup`<strong class="cut">This table has ${listed.length} of ${routes}:</strong> those in trouble, and the busiest. In all there are ${requests}.`;
  return section("routes", "Requests by route", [
    scope,
    " The bars show how long they took.",
  ], table);
}

function exampleSection(all: readonly Route[], listed: readonly Route[], start: number): Content {
  const rows = listed.flatMap((route) =>
    route.examples.map((example) => ({ ...example, route, isSlow: isSlow(example, route) }))
  )
    .sort((left, right) => left.time.seconds - right.time.seconds || left.time.nanoseconds - right.time.nanoseconds);
  if (rows.length === 0) return "";
  type Row = typeof rows[number];
  const table = searchableTable(rows, {
    columns: [
      startColumn(start, ({ time }) => time),
      {
        title: "Stream",
        kind: "label",
        cell: (row) => linkTo("connections", `stream:${row.stream} ${endpointText(row.src, row.srcport)}`, row.stream),
        order: ({ stream }) => stream,
      },
      ...endColumns<Row>("Client", rows, ({ src, srcport }) => [src, srcport]),
      ...endColumns<Row>("Server", rows, ({ dst, dstport }) => [dst, dstport]),
      { title: "Request", kind: "text", cell: ({ text }) => text },
      durationColumn("Wait", ({ wait }) => wait),
      durationColumn("Duration", ({ duration }) => duration),
      {
        title: "Status",
        kind: "text",
        cell: ({ status, error, hasFailed }) =>
          markup`<span class="${hasFailed ? "bad" : ""}">${status}</span> <span class="faint">${error}</span>`,
      },
    ],
    placeholder: "Address, port, request or status",
    keys(row) {
      const kinds = [row.hasFailed ? "is:failed" : "", row.isSlow ? "is:slow" : ""];
      return [...endKeys(row), routeKey(listed, row.route), row.status, ...kinds];
    },
    words({ route, text, status, error, hasFailed, isSlow }) {
      return [route.protocol, text, status, error, hasFailed ? "failed failures" : "", isSlow ? "slow" : ""];
    },
  });
  const failed = rows.filter((row) => row.hasFailed).length, slow = rows.filter((row) => row.isSlow).length;
  return section("requests", "Failed and slow requests", exampleScope(all, failed, slow), table);
}

/** Says how much of the trouble a table shows that has this many failed and slow requests. */
function exampleScope(all: readonly Route[], failed: number, slow: number): Content {
  const parts = [
    { word: "failed", shown: failed, total: all.reduce((sum, { failures }) => sum + failures, 0) },
    { word: "slow", shown: slow, total: all.reduce((sum, { slowCount }) => sum + slowCount, 0) },
  ].filter(({ total }) => total > 0);
  if (parts.every(({ shown, total }) => shown === total)) return "All of them, in the order of time.";
  const shares = parts.map(({ word, shown, total }) => `${countText(shown)} of ${countText(total)} ${word}`);
  const cut = markup`<strong class="cut">This table has ${shares.join(" and ")} requests:</strong>`;
  return markup`${cut} each route's first failures and its slowest. <code>--requests</code> lists them all.`;
}

function isSlow({ duration }: Example, route: Route): boolean {
  return duration !== null && duration >= route.slowSeconds;
}

function histogramAxis(): Html {
  const labels = AXIS_SECONDS.map((seconds) => {
    const x = BAR_WIDTH * (HISTOGRAM_EDGES.indexOf(seconds) + 1);
    return markup`<text x="${x}" y="11" text-anchor="middle">${
      durationText(seconds)
    }</text><line x1="${x}" x2="${x}" y1="14" y2="18"/>`;
  });
  return markup`<svg width="${HISTOGRAM_WIDTH}" height="${BAR_HEIGHT}">${labels}</svg>`;
}

function histogram({ histogram, slowSeconds }: Route): Content {
  const most = Math.max(...histogram);
  const bars = histogram.map((count, index) => {
    if (count === 0) return "";
    const height = Math.max(2, Math.round(BAR_HEIGHT * count / most)),
      from = HISTOGRAM_EDGES[index - 1] ?? 0,
      to = HISTOGRAM_EDGES[index];
    const span = to === undefined ? `${durationText(from)} or more` : `${durationText(from)} to ${durationText(to)}`;
    return markup`<rect class="${from >= slowSeconds ? "slow" : "traffic"}" x="${index * BAR_WIDTH}" y="${
      BAR_HEIGHT - height
    }" width="${BAR_WIDTH - 1}" height="${height}"><title>${span}: ${countText(count)}</title></rect>`;
  });
  return most === 0
    ? ""
    : markup`<svg width="${HISTOGRAM_WIDTH}" height="${BAR_HEIGHT}" role="img" aria-label="Latency"><line x2="100%" y1="${BAR_HEIGHT}" y2="${BAR_HEIGHT}"/>${bars}</svg>`;
}
