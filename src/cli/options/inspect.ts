/** The options for fields and streams, which tcpdump does not have. */

import type { Separator } from "../../connections/networks.ts";
import type { InspectSettings } from "../inspect/settings.ts";
import type { Settings } from "../settings.ts";
import type { Conflict, Option } from "./option.ts";
import { duration, fieldNames, fileSize, integer } from "./values.ts";

const SEPARATORS: readonly Separator[] = ["vlan", "vni"];

export const ANALYSIS_OPTIONS: readonly Option[] = [
  {
    long: "summary",
    since: 2,
    help: "Sum up the capture and its problems",
    apply: (s) => s.inspect.summary = true,
  },
  {
    long: "requests",
    since: 2,
    value: "PROTOCOLS",
    optional: true,
    help: "List requests with their status and latency",
    note: "The value keeps only some protocols, such as http,dns",
    apply: (s, text) => s.inspect.requests = text === "" ? [] : fieldNames(text.toLowerCase()),
  },
  {
    long: "flows",
    value: "NAMES",
    optional: true,
    help: "List connections, or group packets by fields",
    apply: (s, text) => s.inspect.flows = text === "" ? [] : [...new Set(fieldNames(text))],
  },
  {
    long: "by",
    since: 2,
    value: "KEYS",
    choices: ["route", "target", "host", "status", "operation", "protocol", "src", "dst", "dstport", "application"],
    help: "Group requests or flows: route,status",
    note: "Each group has its count, failures and percentiles",
    apply: ({ inspect }, text) => inspect.by = [...new Set([...inspect.by ?? [], ...fieldNames(text)])],
  },
  {
    long: "interval",
    since: 2,
    value: "TIME",
    help: "Group them by time: 100ms, 1s, 5m",
    apply({ inspect }, text) {
      const complaint = `invalid interval ${text} (write 100ms, 1s or 5m, in whole milliseconds)`;
      const milliseconds = Number((duration(text, complaint) * 1000).toPrecision(12));
      if (!Number.isSafeInteger(milliseconds)) throw new Error(complaint);
      inspect.interval = milliseconds / 1000;
      inspect.by ??= [];
    },
  },
  {
    long: "sort",
    value: "COLUMN",
    choices: [
      "bytes",
      "packets",
      "first",
      "last",
      "duration",
      "stream",
      "name",
      "rtt",
      "retransmissions",
      "server_time",
      "loss_time",
      "window_time",
      "wait",
      "count",
      "failures",
      "p99",
    ],
    help: "Sort by a column: bytes, duration, p99",
    apply: (s, column) => s.inspect.sort = column,
  },
  {
    long: "top",
    value: "COUNT",
    help: "Show only this many rows",
    apply: (s, text) => s.inspect.top = integer(text, `invalid number of flows ${text}`),
  },
  {
    long: "follow",
    value: "STREAM",
    help: "Print a stream: 3, 3:client, udp:3, tls:3",
    note: "3:client and 3:server print one side, and tls:3 the decrypted text",
    apply: (s, text) => s.inspect.follow = followed(text),
  },
  {
    long: "grep",
    since: 2,
    value: "PATTERN",
    help: "Search payloads for a regular expression",
    note: "Prints each matching line with its connection",
    apply({ inspect }, pattern) {
      if (pattern === "") throw new Error("--grep needs a pattern");
      inspect.grep = inspect.grep === undefined ? pattern : `(?:${inspect.grep})|(?:${pattern})`;
    },
  },
  {
    long: "detail",
    since: 2,
    help: "Show each packet as a tree of fields",
    apply: (s) => s.inspect.detail = true,
  },
  {
    long: "export",
    since: 2,
    value: "FOLDER",
    help: "Save HTTP bodies and certificates as files",
    note: "An index lists the request of each",
    apply: (s, path) => s.inspect.exportPath = path,
  },
  {
    long: "report",
    value: "FILE",
    help: "Write an HTML report",
    note: "It has findings, traffic, requests and connections",
    apply: (s, path) => s.inspect.reportPath = path,
  },
];

export const FIELD_OPTIONS: readonly Option[] = [
  {
    long: "fields",
    value: "NAMES",
    help: "Print fields as columns: ip.src,tcp.dstport",
    note: "Tabs separate the columns",
    apply: ({ inspect }, text) => inspect.fields = [...inspect.fields ?? [], ...fieldNames(text)],
  },
  {
    long: "json",
    help: "Print JSON, one object per line",
    note: "Works for packets, flows and requests",
    apply: (s) => s.inspect.json = true,
  },
  { long: "csv", help: "Print fields, flows or requests as CSV", apply: (s) => s.inspect.csv = true },
  { long: "header", help: "Begin --fields with a row of names", apply: (s) => s.inspect.header = true },
  {
    long: "list-fields",
    value: "PROTOCOL",
    optional: true,
    help: "List the fields and their types",
    apply(s, protocol) {
      s.query = "fields";
      if (protocol !== "") s.expression.push(protocol);
    },
  },
];

export const TRACKING_OPTIONS: readonly Option[] = [
  {
    long: "separate",
    since: 2,
    value: "TAGS",
    choices: SEPARATORS,
    help: "Tell connections apart by tag: vlan,vni",
    apply: ({ inspect }, text) => inspect.separate = [...inspect.separate ?? [], ...separators(text)],
  },
  {
    long: "tcp-idle",
    value: "TIME",
    help: "End idle TCP connections after this (live: 5m)",
    apply: (s, text) => s.inspect.limits.tcpIdleSeconds = duration(text, `invalid idle time ${text}`),
  },
  {
    long: "idle",
    value: "TIME",
    help: "End other idle flows after this (live: 1m)",
    apply: (s, text) => s.inspect.limits.idleSeconds = duration(text, `invalid idle time ${text}`),
  },
  {
    long: "max-flows",
    value: "COUNT",
    help: "Limit the number of active flows (1000000)",
    apply: (s, text) => s.inspect.limits.maxStreams = integer(text, `invalid number of flows ${text}`),
  },
  {
    long: "fragment-memory",
    value: "SIZE",
    help: "Limit the memory for IP fragments (32m)",
    apply: (s, text) => s.inspect.limits.fragmentBytes = fileSize(text, `invalid size ${text}`),
  },
  {
    long: "reassembly-memory",
    value: "SIZE",
    help: "Limit the memory for out-of-order TCP (256m)",
    apply: (s, text) => s.inspect.limits.reassemblyBytes = fileSize(text, `invalid size ${text}`),
  },
];

export const INSPECT_CONFLICTS: readonly Conflict[] = [
  [({ inspect: i }) => !!i.contextSeconds && i.where === undefined, "--context needs --where"],
  [({ inspect: i }) => !!i.contextBytes && !i.contextSeconds, "--context-memory needs --context"],
  [
    ({ inspect: i }) => !!i.contextSeconds && i.selectsRequests,
    "--context keeps packets, and with --requests or --export, --where selects requests; save with -w first",
  ],
  [({ inspect: i }) => i.json && i.csv, "--json and --csv are mutually exclusive"],
  [({ inspect: i }) => i.csv && !i.fields && !i.flows && !i.requests, "--csv needs --fields, --flows or --requests"],
  [
    ({ inspect: i }) => i.header && (i.json || (!i.fields && !i.flows && !i.requests)),
    "--header needs --fields, without --json",
  ],
  [
    ({ inspect: i }) => !!i.fields && !!i.flows,
    "--fields and --flows are mutually exclusive; to group, use --flows=NAMES",
  ],
  ...["--follow", "--detail", "--summary", "--grep"].map((view) =>
    [
      ({ inspect: i }: Settings) =>
        i.views.includes(view) && (i.views.length > 1 || !!(i.json || i.fields || i.flows || i.requests)),
      `${view} takes all of standard output`,
    ] as const
  ),
  [
    ({ inspect: i }) => i.follow?.protocol === "tls" && i.writesFiles,
    "--follow tls:N reads no other stream, so --report and --export need a run of their own",
  ],
  [({ inspect: i }) => !i.flows && !i.requests && !!i.interval, "--interval needs --flows or --requests"],
  [
    ({ inspect: i }) => !!i.separate && !i.active,
    "--separate needs connections, as of --flows, --requests or --follow",
  ],
  [({ inspect: i }) => !!i.flows && !!i.requests, "--flows and --requests are mutually exclusive"],
  [({ inspect: i }) => !i.flows && !i.requests && i.ranks, "--top, --sort and --by need --flows or --requests"],
  [({ inspect: i }) => !!i.fields && i.ranks, "--top, --sort and --by do not apply to --fields"],
  [
    ({ inspect: i }) => !!i.by && !!i.flows?.length,
    "--by groups connections, and --flows=NAMES groups packets; give one",
  ],
  [
    ({ inspect: i, writePath, count, print }) =>
      i.selectsRequests && i.where !== undefined &&
      ((writePath ?? i.reportPath) !== undefined || count || print || (i.replacesText && !i.requests)),
    "with --requests or --export, --where selects requests, and so cannot choose packets for another output",
  ],
  [
    ({ inspect: i, writePath }) =>
      Number(i.printsResults) + Number(i.reportPath === "-") + Number(writePath === "-") > 1,
    "only one of -w -, --report -, and fields, flows, requests or a stream can go to standard output",
  ],
];

function separators(text: string): Separator[] {
  return text.split(",").map((word) => {
    const separator = SEPARATORS.find((name) => name === word.trim().toLowerCase());
    if (separator === undefined) throw new Error(`cannot separate by '${word}' (write vlan, vni or vlan,vni)`);
    return separator;
  });
}

function followed(text: string): InspectSettings["follow"] {
  const [, protocol = "tcp", stream, side] = /^(?:(tcp|udp|tls):)?(\d+)(?::(client|server))?$/.exec(text) ?? [];
  if (stream === undefined) {
    throw new Error(
      `invalid stream ${text} (write N, N:client or N:server, after udp: for UDP or tls: for plain text)`,
    );
  }
  return {
    protocol: protocol as "tcp" | "udp" | "tls",
    stream: Number(stream),
    side: side as "client" | "server" | undefined,
  };
}
