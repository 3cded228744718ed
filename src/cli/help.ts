import type { Option } from "./options/option.ts";
import { OPTION_GROUPS } from "./options/table.ts";
import { PROGRAM, TCPDUMP_VERSION, USAGE, VERSION } from "./program.ts";

const HELP_COLUMN = 32;

export const EXAMPLES: readonly (readonly [args: string, purpose: string])[] = [
  ["-n -r web.pcap 'tcp port 80'", "Print the HTTP packets of a file"],
  ["-r web.pcap --summary", "See what a capture holds, and what went wrong"],
  ["-r web.pcap --requests --where request.failed", "List the requests that failed"],
  ["-r web.pcap --requests --by route --sort p99 --top 10", "Find the ten slowest routes"],
  ["-i any --process --flows --by process --duration 1m", "See which processes use the network"],
  ["-r web.pcap --follow 3:client", "Print what the client sent in TCP stream 3"],
  ["-r web.pcap --where dns --fields ip.src,dns.qry.name", "List who looked up which name"],
  ["-i any -w ring.pcap -C 100m -W 10 -Z nobody", "Keep the latest 1,000 MiB of traffic"],
  ["-r web.pcap --report web.html", "Write a page to attach to a ticket"],
];

export function versionLines(): string[] {
  const own = `wiredump version ${VERSION}`, theirs = `tcpdump version ${TCPDUMP_VERSION}`;
  return [...PROGRAM === "tcpdump" ? [theirs, own] : [own, `compatible with ${theirs}`], `Deno ${Deno.version.deno}`];
}

export function helpLines(): string[] {
  return [
    USAGE,
    ...OPTION_GROUPS.flatMap(({ title, options }) => ["", `${title}:`, ...options.flatMap(optionLines)]),
    "",
    "Examples:",
    ...EXAMPLES.flatMap(([args, purpose]) => [`  # ${purpose}`, `  ${PROGRAM} ${args}`]),
  ];
}

function optionLines({ short, long, value, optional, help }: Option): string[] {
  if (!help) return [];
  const names = [short && `-${short}`, long && `--${long}`].filter(Boolean).join(", ");
  const usage = `  ${short ? "" : "    "}${names}${optional ? `[=${value}]` : value ? ` ${value}` : ""}  `;
  if (usage.length <= HELP_COLUMN) return [usage.padEnd(HELP_COLUMN) + help];
  return [usage.trimEnd(), " ".repeat(HELP_COLUMN) + help];
}
