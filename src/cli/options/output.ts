/** The options that say what becomes of the packets. */

import type { PortRule } from "../../protocols/decode_as.ts";
import { decodableNames, PACKET_TYPES } from "../../protocols/registry.ts";
import { didYouMean } from "../../text/suggest.ts";
import type { Option } from "./option.ts";
import { fieldNames, fileSize, integer, oneOf, onlyFile } from "./values.ts";

const PRECISIONS = ["micro", "nano"] as const;
const COLOR_MODES = ["auto", "always", "never"] as const;
const DECODABLE = [...decodableNames(), "all"];

export const SAVING_OPTIONS: readonly Option[] = [
  {
    short: "w",
    value: "FILE",
    help: "Save packets to a file; - is stdout",
    note: "A name ending in .pcapng, .gz or .zst chooses the format",
    apply: (s, path) => s.writePath = onlyFile(s, "-w", s.writePath, path),
  },
  { long: "pcapng", help: "Save as pcapng, whatever the file's name", apply: (s) => s.pcapng = true },
  {
    long: "split",
    since: 2,
    value: "NAMES",
    help: "Save a file per value of a field: tcp.stream",
    note: "-w names the folder",
    apply: ({ inspect }, text) => inspect.split = [...inspect.split ?? [], ...fieldNames(text)],
  },
  {
    long: "anonymize",
    since: 2,
    value: "KEYFILE",
    optional: true,
    help: "Save only headers, with addresses disguised",
    note: "Addresses are mapped with this key, or with a random one",
    apply(s, path) {
      s.anonymize = true;
      if (path !== "") s.anonymizeKeyPath = path;
    },
  },
  {
    short: "U",
    long: "packet-buffered",
    help: "Write each packet out at once",
    apply: (s) => s.packetBuffered = true,
  },
  {
    short: "C",
    value: "SIZE",
    help: "Start a new file at this size: 512k, 10m, 1g",
    note: "A plain number is millions of bytes",
    apply: (s, text) => s.rotateBytes = fileSize(text, `invalid file size ${text}`),
  },
  {
    short: "G",
    value: "SECONDS",
    help: "Start a new file this often",
    note: "The name is a strftime pattern",
    apply: (s, text) => s.rotateSeconds = integer(text, `invalid number of seconds ${text}`, 0) || undefined,
  },
  {
    short: "W",
    value: "COUNT",
    help: "Keep this many files (-C), or stop there (-G)",
    note: "With both -C and -G, the newest files are kept",
    apply: (s, text) => s.fileLimit = integer(text, `invalid number of output files ${text}`),
  },
  {
    short: "z",
    value: "COMMAND",
    help: "Run this command on each finished file",
    apply: (s, command) => s.postRotateCommand = command,
  },
];

export const PRINTING_OPTIONS: readonly Option[] = [
  { short: "n", help: "Show addresses and ports as numbers", apply: (s) => s.numeric = true },
  { short: "v", help: "Show more detail; also -vv, -vvv", apply: (s) => s.dissect.verbosity++ },
  { short: "q", help: "Show less detail", apply: (s) => s.dissect.quiet = true },
  { short: "e", help: "Show link-level headers", apply: (s) => s.dissect.linkHeaders = true },
  { short: "A", help: "Dump packets as ASCII", apply: (s) => s.dissect.asciiDump++ },
  { short: "x", help: "Dump in hex; -xx adds the link header", apply: (s) => s.dissect.hexDump++ },
  { short: "X", help: "Dump in hex and ASCII; -XX adds the link header", apply: (s) => s.dissect.hexAsciiDump++ },
  {
    short: "t",
    help: "No time; -tt epoch; also -ttt, -tttt, -ttttt",
    note:
      "-tt is seconds since 1970, -ttt the time since the previous packet, -tttt the date and time, and -ttttt the time since the first packet",
    apply: (s) => s.timestampStyle++,
  },
  { short: "#", long: "number", help: "Number the packets", apply: (s) => s.packetNumbers = true },
  { short: "l", help: "Print each packet at once", apply: (s) => s.lineBuffered = true },
  {
    short: "S",
    long: "absolute-tcp-sequence-numbers",
    help: "Show absolute TCP sequence numbers",
    apply: (s) => s.dissect.absoluteSequence = true,
  },
  { long: "count", help: "Print only the number of packets", apply: (s) => s.count = true },
  { long: "print", help: "Print packets even with -w", apply: (s) => s.print = true },
  {
    long: "print-sampling",
    value: "NTH",
    help: "Print only every nth packet",
    note: "Implies --print and -S",
    apply(s, text) {
      s.sampling = integer(text, `invalid print sampling ${text}`);
      s.print = s.dissect.absoluteSequence = true;
    },
  },
  { long: "lengths", help: "Show captured and original lengths", apply: (s) => s.lengths = true },
  {
    short: "g",
    long: "ip-oneline",
    help: "Keep a verbose IPv4 header on one line",
    apply: (s) => s.dissect.oneLineIp = true,
  },
  { short: "N", help: "Show host names without their domain", apply: (s) => s.stripDomain = true },
  { short: "f", help: "Look up names for the local network only", apply: (s) => s.localNamesOnly = true },
  {
    long: "color",
    value: "WHEN",
    choices: COLOR_MODES,
    help: "Colour the text: auto, always or never",
    apply: (s, text) => s.color = oneOf(text, COLOR_MODES, `invalid colour mode ${text}`),
  },
  { long: "micro", help: "Use microseconds (the default)", apply: (s) => s.precision = "micro" },
  { long: "nano", help: "Use nanoseconds", apply: (s) => s.precision = "nano" },
  {
    long: "time-stamp-precision",
    value: "UNIT",
    choices: PRECISIONS,
    help: "Print and save times in micro or nano",
    apply: (s, text) => s.precision = oneOf(text, PRECISIONS, "unsupported time stamp precision"),
  },
];

export const DECRYPTION_OPTIONS: readonly Option[] = [
  {
    long: "keylog",
    value: "FILE",
    help: "Decrypt TLS and QUIC with this SSLKEYLOGFILE",
    apply: (s, path) => s.keyLogPaths.push(path),
  },
  {
    long: "embed-keys",
    help: "Store the TLS secrets in the saved pcapng file",
    note: "Only those of the saved connections are stored",
    apply: (s) => s.embedKeys = true,
  },
  {
    short: "E",
    value: "SECRETS",
    help: "Decrypt IPsec with these keys, or 'file NAME'",
    note: "Each key is written 'SPI@ADDRESS ALGORITHM:SECRET', with commas between them",
    apply: (s, list) => s.secretLists.push(list),
  },
  {
    short: "M",
    value: "SECRET",
    help: "Verify TCP-MD5 and other signatures",
    apply: (s, secret) => s.dissect.signatureSecret = secret,
  },
];

export const DECODING_OPTIONS: readonly Option[] = [
  {
    long: "decode",
    value: "NAMES",
    choices: DECODABLE,
    help: "Also print what tcpdump does not: tls,quic,all",
    note: `The names are ${DECODABLE.join(", ")}`,
    apply: (s, names) => s.dissect.decode = [...s.dissect.decode, ...names.toLowerCase().split(",").map(decodable)],
  },
  {
    long: "decode-as",
    since: 2,
    value: "RULE",
    help: "Decode a port as a protocol: tcp:7000=redis",
    apply: (s, text) => s.portRules.push(portRule(text)),
  },
  {
    short: "T",
    value: "TYPE",
    choices: PACKET_TYPES,
    help: "Decode payloads as this protocol",
    apply: (s, text) => s.dissect.packetType = oneOf(text, PACKET_TYPES, `unknown packet type \`${text}'`),
  },
  {
    long: "plugin",
    since: 2,
    value: "FILE",
    help: "Load your own protocols from this script",
    apply: (s, path) => s.pluginPaths.push(path),
  },
  {
    short: "K",
    long: "dont-verify-checksums",
    help: "Do not verify checksums",
    apply: (s) => s.dissect.verifyChecksums = false,
  },
  {
    short: "m",
    value: "MODULE",
    help: "Name SNMP objects from this MIB module",
    note: "Takes a file or a module's name, and may be repeated",
    apply: (s, module) => s.mibModules.push(module),
  },
  { short: "R", help: "Hide the sequence numbers of AH and ESP", apply: (s) => s.dissect.oldIpsec = true },
  { short: "b", help: "Show AS numbers in ASDOT notation", apply: (s) => s.dissect.asDot = true },
  { short: "H", help: "Look for 802.11s draft mesh headers", apply: (s) => s.dissect.meshHeaders = true },
  { short: "u", help: "Do not decode NFS handles", apply: (s) => s.dissect.rawNfsHandles = true },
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
