/** The options that write records as Parquet. */

import { isStandardOutput } from "../standard_paths.ts";
import type { Conflict, Option } from "./option.ts";
import { onlyFile } from "./values.ts";

export const PARQUET_OPTIONS: readonly Option[] = [
  {
    long: "parquet",
    since: 2,
    value: "FILE",
    help: "Write fields, flows or requests as Parquet",
    note: "In a live capture, -G rotates the files",
    apply(s, path) {
      if (path === "") throw new Error("--parquet needs a file name");
      s.inspect.parquetPath = onlyFile(s, "--parquet", s.inspect.parquetPath, path);
    },
  },
  {
    long: "origin",
    since: 2,
    value: "NAME",
    help: "Set the origin column of Parquet records",
    note: "The default is the host's name, or the savefile's",
    apply: (s, name) => s.inspect.origin = name,
  },
];

const WITH_PARQUET: readonly Conflict[] = [
  [({ inspect: i }) => !i.fields && !i.flows && !i.requests, "--parquet needs --fields, --flows or --requests"],
  [({ inspect: i }) => i.json || i.csv || i.header, "--parquet does not go with --json, --csv or --header"],
  [({ inspect: i }) => !!i.by, "--parquet holds single records, so leave out --by and --interval and group in SQL"],
  [(s) => s.rotateBytes !== undefined, "--parquet rotates by time with -G, and not by size with -C"],
  [(s) => s.rotating && !s.live, "-G rotates the files of --parquet only in a live capture"],
  [(s) => s.rotating && s.inspect.ranks, "--top and --sort write their rows at the end, which leaves -G nothing to do"],
  [(s) => s.rotating && isStandardOutput(s.inspect.parquetPath!), "-G needs a file name, not standard output"],
  [(s) => !s.rotating && (s.fileLimit ?? s.postRotateCommand) !== undefined, "with --parquet, -W and -z need -G"],
  [(s) => s.count && isStandardOutput(s.inspect.parquetPath!), "--parquet - leaves no room for --count"],
  [(s) => s.print, "--print does not go with --parquet"],
  [
    ({ inspect: i, writePath }) => [writePath, i.reportPath].some((path) => path && isSameFile(path, i.parquetPath!)),
    "--parquet needs a file of its own, apart from those of -w and --report",
  ],
];

export const PARQUET_CONFLICTS: readonly Conflict[] = [
  [({ inspect: i }) => i.origin !== undefined && i.parquetPath === undefined, "--origin needs --parquet"],
  ...WITH_PARQUET.map(([applies, complaint]): Conflict => [
    (s) => s.inspect.parquetPath !== undefined && applies(s),
    complaint,
  ]),
];

function isSameFile(one: string, other: string): boolean {
  const { resolve } = process.getBuiltinModule("node:path");
  return !isStandardOutput(one) && resolve(one) === resolve(other);
}
