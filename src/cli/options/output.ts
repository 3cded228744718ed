/** The options that say what becomes of the packets. */

import type { PortRule } from "../../protocols/decode_as.ts";
import { decodableNames, PACKET_TYPES } from "../../protocols/registry.ts";
import { didYouMean } from "../../text/suggest.ts";
import type { Option } from "./option.ts";
import { fileSize, integer, oneOf, onlyFile } from "./values.ts";

const PRECISIONS = ["micro", "nano"] as const;
const COLOR_MODES = ["auto", "always", "never"] as const;
const DECODABLE = [...decodableNames(), "all"];

export const SAVING_OPTIONS: readonly Option[] = [
  {
    short: "w",
    value: "FILE",
    help: "Save packets; .pcapng, .gz and .zst choose the form; - is standard output",
    apply: (s, path) => s.writePath = onlyFile(s, "-w", s.writePath, path),
  },
  { long: "pcapng", help: "Save pcapng whatever the name", apply: (s) => s.pcapng = true },
  {
    long: "anonymize",
    since: 2,
    value: "KEYFILE",
    optional: true,
    help: "Save only headers, with addresses mapped by this key or a random one",
    apply(s, path) {
      s.anonymize = true;
      if (path !== "") s.anonymizeKeyPath = path;
    },
  },
  {
    short: "U",
    long: "packet-buffered",
    help: "Write packets out as soon as they are read",
    apply: (s) => s.packetBuffered = true,
  },
  {
    short: "C",
    value: "SIZE",
    help: "Start a new file after this many million bytes, or 512k, 10m, 1g",
    apply: (s, text) => s.rotateBytes = fileSize(text, `invalid file size ${text}`),
  },
  {
    short: "G",
    value: "SECONDS",
    help: "Start a new file this often; the name is a strftime pattern",
    apply: (s, text) => s.rotateSeconds = integer(text, `invalid number of seconds ${text}`, 0) || undefined,
  },
  {
    short: "W",
    value: "COUNT",
    help: "With -C keep this many files; with -G alone stop after this many",
    apply: (s, text) => s.fileLimit = integer(text, `invalid number of output files ${text}`),
  },
  {
    short: "z",
    value: "COMMAND",
    help: "Run this on each finished file",
    apply: (s, command) => s.postRotateCommand = command,
  },
];

export const PRINTING_OPTIONS: readonly Option[] = [
  { long: "print", help: "Print packets even with -w", apply: (s) => s.print = true },
  {
    long: "print-sampling",
    value: "NTH",
    help: "Print only every nth packet; implies --print and -S",
    apply(s, text) {
      s.sampling = integer(text, `invalid print sampling ${text}`);
      s.print = s.dissect.absoluteSequence = true;
    },
  },
  { long: "count", help: "Print only the number of packets", apply: (s) => s.count = true },
  { short: "v", help: "Say more; -vv and -vvv more still", apply: (s) => s.dissect.verbosity++ },
  { short: "q", help: "Say less", apply: (s) => s.dissect.quiet = true },
  { short: "e", help: "Show link-level headers", apply: (s) => s.dissect.linkHeaders = true },
  {
    short: "g",
    long: "ip-oneline",
    help: "Keep a verbose IPv4 header on the packet's line",
    apply: (s) => s.dissect.oneLineIp = true,
  },
  { short: "A", help: "Dump packets as ASCII", apply: (s) => s.dissect.asciiDump++ },
  { short: "x", help: "Dump packets in hex; -xx with the link-level header", apply: (s) => s.dissect.hexDump++ },
  { short: "X", help: "Dump packets in hex and ASCII; -XX likewise", apply: (s) => s.dissect.hexAsciiDump++ },
  { short: "#", long: "number", help: "Number the packets", apply: (s) => s.packetNumbers = true },
  { long: "lengths", help: "Show captured and original lengths", apply: (s) => s.lengths = true },
  {
    short: "t",
    help: "No time; -tt epoch, -ttt since previous, -tttt with date, -ttttt since first",
    apply: (s) => s.timestampStyle++,
  },
  {
    long: "time-stamp-precision",
    value: "UNIT",
    choices: PRECISIONS,
    help: "Print and save times in micro or nano",
    apply: (s, text) => s.precision = oneOf(text, PRECISIONS, "unsupported time stamp precision"),
  },
  { long: "micro", help: "Microseconds, the default", apply: (s) => s.precision = "micro" },
  { long: "nano", help: "Nanoseconds", apply: (s) => s.precision = "nano" },
  { short: "n", help: "Leave addresses and ports as numbers", apply: (s) => s.numeric = true },
  { short: "N", help: "Show host names without their domain", apply: (s) => s.stripDomain = true },
  { short: "f", help: "Look up names for the local network only", apply: (s) => s.localNamesOnly = true },
  { short: "l", help: "Print packets as soon as they are read", apply: (s) => s.lineBuffered = true },
  {
    long: "color",
    value: "WHEN",
    choices: COLOR_MODES,
    help: "Colour the text: auto, always or never",
    apply: (s, text) => s.color = oneOf(text, COLOR_MODES, `invalid colour mode ${text}`),
  },
];

export const DECODING_OPTIONS: readonly Option[] = [
  {
    short: "S",
    long: "absolute-tcp-sequence-numbers",
    help: "Show TCP sequence numbers as sent",
    apply: (s) => s.dissect.absoluteSequence = true,
  },
  {
    short: "K",
    long: "dont-verify-checksums",
    help: "Leave checksums unchecked",
    apply: (s) => s.dissect.verifyChecksums = false,
  },
  {
    short: "T",
    value: "TYPE",
    choices: PACKET_TYPES,
    help: "Read payloads as this protocol",
    apply: (s, text) => s.dissect.packetType = oneOf(text, PACKET_TYPES, `unknown packet type \`${text}'`),
  },
  {
    long: "decode",
    value: "NAMES",
    choices: DECODABLE,
    help: `Also print what tcpdump does not: ${DECODABLE.join(", ")}`,
    apply: (s, names) => s.dissect.decode = [...s.dissect.decode, ...names.toLowerCase().split(",").map(decodable)],
  },
  {
    long: "decode-as",
    since: 2,
    value: "RULE",
    help: "Read one port as this protocol, such as tcp:7000=redis",
    apply: (s, text) => s.portRules.push(portRule(text)),
  },
  {
    long: "plugin",
    since: 2,
    value: "FILE",
    help: "Run this script, and read the protocols that it defines",
    apply: (s, path) => s.pluginPaths.push(path),
  },
  {
    short: "E",
    value: "SECRETS",
    help: "Decrypt IPsec with 'SPI@ADDRESS ALGORITHM:SECRET,...' or 'file NAME'",
    apply: (s, list) => s.secretLists.push(list),
  },
  {
    long: "keylog",
    value: "FILE",
    help: "Decrypt TLS and QUIC with the secrets in this SSLKEYLOGFILE",
    apply: (s, path) => s.keyLogPaths.push(path),
  },
  {
    long: "embed-keys",
    help: "Store the secrets of the saved connections in the pcapng file of -w",
    apply: (s) => s.embedKeys = true,
  },
  {
    short: "M",
    value: "SECRET",
    help: "Check TCP-MD5 and other signatures with this secret",
    apply: (s, secret) => s.dissect.signatureSecret = secret,
  },
  {
    short: "m",
    value: "MODULE",
    help: "Name SNMP objects from this MIB module, a file or a name; may be repeated",
    apply: (s, module) => s.mibModules.push(module),
  },
  { short: "R", help: "Leave out the sequence numbers of AH and ESP", apply: (s) => s.dissect.oldIpsec = true },
  { short: "b", help: "Show AS numbers in ASDOT notation", apply: (s) => s.dissect.asDot = true },
  { short: "H", help: "Look for 802.11s draft mesh headers", apply: (s) => s.dissect.meshHeaders = true },
  { short: "u", help: "Leave NFS handles undecoded", apply: (s) => s.dissect.rawNfsHandles = true },
];

function decodable(name: string): string {
  return oneOf(name, DECODABLE, [`cannot decode '${name}'`, didYouMean(name, DECODABLE) ?? []].flat().join("; "));
}

function portRule(text: string): PortRule {
  const [, transport, port, name] = /^(tcp|udp):(\d{1,5})=(\S+)$/.exec(text.toLowerCase()) ?? [];
  if (name === undefined || Number(port) > 0xffff) {
    throw new Error(`invalid rule ${text} (write tcp:PORT=NAME or udp:PORT=NAME)`);
  }
  return { transport: transport as PortRule["transport"], port: Number(port), name };
}
