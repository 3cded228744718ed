/** Reads the command line as GNU getopt_long does. */

import { UsageError } from "../errors.ts";
import { Settings } from "../settings.ts";
import { INSPECT_CONFLICTS } from "./inspect.ts";
import type { Conflict, Option } from "./option.ts";
import { PARQUET_CONFLICTS } from "./parquet.ts";
import { OPTION_GROUPS } from "./table.ts";

const OPTIONS = OPTION_GROUPS.flatMap((group) => group.options);
const MAX_TIMESTAMP_STYLE = 5;

const CONFLICTS: readonly Conflict[] = [
  [(s) => s.readPath !== undefined && s.listPath !== undefined, "-V and -r are mutually exclusive."],
  [(s) => s.timestampStyle > MAX_TIMESTAMP_STYLE, "only -t, -tt, -ttt, -tttt and -ttttt are supported"],
  [(s) => s.writePath === "-" && s.rotating, "-C and -G need a file name, not standard output"],
  [(s) => s.writePath === "-" && (s.print || s.count), "-w - leaves no room on standard output for --print or --count"],
  [(s) => s.durationSeconds !== undefined && !s.live, "--duration applies to live capture, not to -r or -V"],
  [(s) => s.command !== undefined && !s.live, "--while applies to live capture, not to -r or -V"],
  [(s) => s.namespace !== undefined && !s.live, "--netns applies to live capture, not to -r or -V"],
  [(s) => s.process && !!s.timestampType?.endsWith("unsynced"), "--process needs a clock that follows the system's"],
  [(s) => s.merge && s.live, "--merge needs the files of -r or -V"],
  [(s) => !!s.inspect.split && (s.writePath ?? "-") === "-", "--split needs -w FOLDER"],
  [(s) => !!s.inspect.split && (s.rotating || s.embedKeys), "--split does not go with -C, -G or --embed-keys"],
  [(s) => s.anonymize && s.writePath === undefined, "--anonymize needs -w, and changes only the file that it writes"],
  [(s) => s.anonymize && s.embedKeys, "--anonymize saves no secrets, so it cannot go with --embed-keys"],
  [(s) => s.anonymize && !!s.inspect.split, "--anonymize cannot go with --split; anonymize first and split the result"],
  [(s) => s.anonymizeKeyPath === "-", "--anonymize needs the name of a key file, not standard input"],
  ...PARQUET_CONFLICTS,
  ...INSPECT_CONFLICTS,
];

export function parseArguments(args: readonly string[]): Settings {
  const settings = new Settings();
  const words = args.values();
  for (const word of words) {
    if (word === "--") { for (const rest of words) settings.expression.push(rest); }
    else if (word.startsWith("--")) applyLong(settings, word, words);
    else if (word.startsWith("-") && word !== "-") applyLetters(settings, word, words);
    else settings.expression.push(word);
    if (settings.query === "help" || settings.query === "version") return settings;
  }
  for (const [applies, complaint] of CONFLICTS) if (applies(settings)) throw new Error(complaint);
  for (const path of settings.merge ? [] : settings.earlierReadPaths) {
    settings.warnings.push(`only the last -r counts, so ${path} is ignored; to read several, use --merge or -V`);
  }
  return settings;
}

function applyLong(settings: Settings, word: string, words: Iterator<string, undefined>): void {
  const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) as (string | undefined)[];
  const option = findLong(name ?? "", word);
  if (!option.value && attached !== undefined) {
    throw new UsageError(`option '--${option.long}' doesn't allow an argument`);
  }
  const value = option.value ? attached ?? (option.optional ? "" : words.next().value) : "";
  if (value === undefined) throw new UsageError(`option '--${option.long}' requires an argument`);
  option.apply(settings, value);
}

function findLong(name: string, word: string): Option {
  const exact = OPTIONS.find((option) => option.long === name);
  if (exact) return exact;
  const candidates = OPTIONS.filter((option) => name !== "" && option.long?.startsWith(name));
  const earliest = Math.min(...candidates.map(({ since = 1 }) => since));
  const oldest = candidates.filter(({ since = 1 }) => since === earliest);
  if (oldest.length === 1) return oldest[0];
  if (candidates.length === 0) throw new UsageError(`unrecognized option '${word}'`);
  const possibilities = candidates.map((option) => `'--${option.long}'`).join(" ");
  throw new UsageError(`option '${word}' is ambiguous; possibilities: ${possibilities}`);
}

function applyLetters(settings: Settings, word: string, words: Iterator<string, undefined>): void {
  const letters = [...word.slice(1)];
  for (const [index, letter] of letters.entries()) {
    const option = OPTIONS.find((option) => option.short === letter);
    if (!option) throw new UsageError(`invalid option -- '${letter}'`);
    const value = option.value ? letters.slice(index + 1).join("") || words.next().value : "";
    if (value === undefined) throw new UsageError(`option requires an argument -- '${letter}'`);
    option.apply(settings, value);
    if (option.value) return;
  }
}
