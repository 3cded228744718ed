/** The options that say which packets a run gets. */

import { linkTypeFromName } from "../../packet/link_types.ts";
import { DEFAULT_SNAP_LENGTH } from "../../packet/packet.ts";
import type { Option } from "./option.ts";
import { duration, fileSize, integer, oneOf, onlyFile } from "./values.ts";

const DIRECTIONS = ["in", "out", "inout"] as const;
const TIMESTAMP_TYPES = ["host", "host_lowprec", "host_hiprec", "host_hiprec_unsynced", "adapter", "adapter_unsynced"];
/** Long enough for a queue in a switch or bridge, and shorter than any timer that sends a packet again. */
export const DEDUPE_SECONDS = 0.01;
const KIB = 1024;
/** libpcap takes the size in bytes as a C int. */
const MAX_BUFFER_KIB = 2 ** 31 / KIB - 1;

export const CAPTURE_OPTIONS: readonly Option[] = [
  {
    short: "i",
    long: "interface",
    value: "INTERFACE",
    help: 'Capture here: a name, a number or "any"',
    note: "May be repeated",
    apply: (s, name) => s.interfaces.push(name),
  },
  { short: "D", long: "list-interfaces", help: "List the interfaces", apply: (s) => s.query = "interfaces" },
  {
    long: "duration",
    value: "TIME",
    help: "Stop after this long: 30s, 5m, 1h30m",
    apply: (s, text) => s.durationSeconds = duration(text, `invalid duration ${text} (write it as 30s, 5m or 2h)`),
  },
  {
    long: "while",
    since: 2,
    value: "COMMAND",
    help: "Capture while this runs, and decrypt its TLS",
    apply(s, command) {
      if (command.trim() === "") throw new Error("--while needs a command");
      s.command = command;
    },
  },
  { long: "process", since: 2, help: "Show the local process behind each packet", apply: (s) => s.process = true },
  {
    long: "netns",
    since: 2,
    value: "NAME|PID|PATH",
    help: "Capture in a container's network namespace",
    note: "Takes a name from ip netns, a process ID or a path",
    apply(s, name) {
      if (name === "") throw new Error("--netns needs a name, a process ID or a path");
      s.namespace = name;
    },
  },
  {
    short: "s",
    long: "snapshot-length",
    value: "BYTES",
    help: "Keep this many bytes of each packet",
    note: "Applies to copies of files too",
    apply(s, text) {
      const complaint = `invalid snaplen ${text} (must be >= 0 and <= ${DEFAULT_SNAP_LENGTH})`;
      s.snapLength = integer(text, complaint, 0, DEFAULT_SNAP_LENGTH) || undefined;
    },
  },
  {
    short: "p",
    long: "no-promiscuous-mode",
    help: "Stay out of promiscuous mode",
    apply: (s) => s.promiscuous = false,
  },
  {
    short: "Q",
    long: "direction",
    value: "WAY",
    choices: DIRECTIONS,
    help: "Capture packets going in, out or inout",
    apply: (s, text) => s.direction = oneOf(text, DIRECTIONS, `unknown capture direction \`${text}'`),
  },
  {
    short: "B",
    long: "buffer-size",
    value: "KIB",
    help: "Set the size of the kernel's buffer",
    apply: (s, text) => s.bufferSize = KIB * integer(text, `invalid packet buffer size ${text}`, 1, MAX_BUFFER_KIB),
  },
  { long: "immediate-mode", help: "Deliver each packet as it arrives", apply: (s) => s.immediate = true },
  {
    short: "I",
    long: "monitor-mode",
    help: "Put a Wi-Fi interface in monitor mode",
    apply: (s) => s.monitorMode = true,
  },
  {
    short: "y",
    long: "linktype",
    value: "TYPE",
    help: "Use this link type",
    note: "With -d, compile the filter for it",
    apply: (s, name) => s.linkType = linkTypeFromName(name),
  },
  {
    short: "L",
    long: "list-data-link-types",
    help: "List the interface's link types",
    apply: (s) => s.query = "linkTypes",
  },
  {
    short: "j",
    long: "time-stamp-type",
    value: "TYPE",
    choices: TIMESTAMP_TYPES,
    help: "Take timestamps from this clock",
    apply: (s, text) => s.timestampType = oneOf(text, TIMESTAMP_TYPES, `invalid time stamp type ${text}`),
  },
  {
    short: "J",
    long: "list-time-stamp-types",
    help: "List the interface's clocks",
    apply: (s) => s.query = "timestampTypes",
  },
  {
    short: "Z",
    long: "relinquish-privileges",
    value: "USER",
    help: "Drop root once the input is open",
    apply: (s, name) => s.user = name,
  },
];

export const READING_OPTIONS: readonly Option[] = [
  {
    short: "r",
    value: "FILE",
    help: "Read a pcap or pcapng file; - is stdin",
    note: "It may be compressed with gzip or zstd",
    apply(s, path) {
      if (s.readPath !== undefined && s.readPath !== path) s.earlierReadPaths.push(s.readPath);
      s.readPath = path;
    },
  },
  {
    short: "V",
    value: "FILE",
    help: "Read each file named in this list",
    apply: (s, path) => s.listPath = onlyFile(s, "-V", s.listPath, path),
  },
  {
    long: "merge",
    since: 2,
    help: "Merge the files of -r or -V in time order",
    apply: (s) => s.merge = true,
  },
];

export const SELECTION_OPTIONS: readonly Option[] = [
  {
    long: "where",
    value: "EXPR",
    help: "Keep what matches a Wireshark display filter",
    note: "For example, 'http.host contains \"example\"'",
    apply: ({ inspect }, text) =>
      inspect.where = inspect.where === undefined ? text : `(${inspect.where}\n) && (${text}\n)`,
  },
  {
    long: "context",
    since: 2,
    value: "TIME",
    help: "Also keep this much time around each match",
    note: "Needs --where",
    apply: (s, text) =>
      s.inspect.contextSeconds = duration(text, `invalid time ${text} (write it as 500ms, 10s or 2m)`),
  },
  {
    long: "context-memory",
    since: 2,
    value: "SIZE",
    help: "Limit the memory of --context (256m)",
    apply: (s, text) => s.inspect.contextBytes = fileSize(text, `invalid size ${text}`),
  },
  {
    short: "F",
    value: "FILE",
    help: "Read the filter expression from a file",
    apply: (s, path) => s.filterPath = onlyFile(s, "-F", s.filterPath, path),
  },
  {
    short: "c",
    value: "COUNT",
    help: "Stop after this many packets",
    apply: (s, text) => s.limit = integer(text, `invalid packet count ${text}`),
  },
  {
    long: "skip",
    value: "COUNT",
    help: "Skip this many packets first",
    apply: (s, text) => s.skip = integer(text, `invalid packet skip count ${text}`, 0),
  },
  {
    long: "stop-after",
    since: 2,
    value: "SIZE",
    help: "Stop after this much data: 512k, 10m, 1g",
    note: "A plain number is millions of bytes",
    apply: (s, text) => s.stopBytes = fileSize(text, `invalid size ${text} (write it as 512k, 10m or 1g)`),
  },
  {
    long: "dedupe",
    since: 2,
    value: "TIME",
    optional: true,
    help: "Drop duplicates within this time (10ms)",
    apply: (s, text) =>
      s.dedupeSeconds = text === "" ? DEDUPE_SECONDS : duration(text, `invalid time ${text} (write it as 50ms)`),
  },
  {
    short: "d",
    help: "Show the compiled filter; also -dd, -ddd",
    note: "-dd shows it as C, and -ddd as numbers",
    apply: (s) => s.dumpFilter++,
  },
  { short: "O", long: "no-optimize", help: "Do not optimize the filter", apply: (s) => s.optimize = false },
];
