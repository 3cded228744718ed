/** The savefiles of a run: their names, and opening them. */

import { LinkType } from "../packet/link_types.ts";
import { fileSource, standardInputSource } from "../savefile/byte_source.ts";
import { type Reader, readSavefile } from "../savefile/reader.ts";
import { decodeTextFile } from "../text/decode.ts";
import { withFile } from "./errors.ts";
import { linkLabel } from "./link_label.ts";
import { progressBar } from "./progress.ts";
import type { Settings } from "./settings.ts";
import { isStandardInput } from "./standard_paths.ts";
import type { Terminal } from "./terminal.ts";
import { readWholeFile } from "./whole_file.ts";

export type InputHeader = Pick<Reader, "format" | "version" | "compression">;

/** One savefile, or several that are merged. */
export type Input =
  & InputHeader
  & Pick<Reader, "interfaces" | "batches" | "close">
  & Partial<Pick<Reader, "sift" | "nextReady">>;

export function isPipe(path: string): boolean {
  try {
    return isStandardInput(path) || !Deno.statSync(path).isFile;
  } catch {
    return false; // Opening it will say what is wrong.
  }
}

export async function listInputs({ readPath, earlierReadPaths, merge, listPath = "" }: Settings): Promise<string[]> {
  if (readPath !== undefined) return [...merge ? earlierReadPaths : [], readPath];
  const paths = decodeTextFile(await readWholeFile(listPath)).split("\n").map((line) => line.trimEnd()).filter(Boolean);
  if (paths.length === 0) throw new Error(`Nothing in ${listPath}`);
  return paths;
}

/** Opens a file and announces it. */
export async function openInput(path: string, terminal: Terminal, showsProgress: boolean = false): Promise<Reader> {
  const file = await withFile(
    path,
    async () => {
      const source = isStandardInput(path) ? standardInputSource() : await fileSource(path);
      return readSavefile(showsProgress ? progressBar(source.size, terminal)(source) : source);
    },
  );
  const first = file.interfaces.at(0);
  terminal.report(`reading from file ${path}${first ? `, ${linkLabel(first)}` : ""}\n`);
  const hasNames = file.interfaces.some(({ name = "any" }) => name !== "any");
  if (first?.linkType === LinkType.LINUX_SLL2 && !hasNames) {
    terminal.report("Warning: interface names might be incorrect\n");
  }
  return file;
}

/** Such as `pcap 2.4, gzip`. */
export function formatText({ format, version, compression }: InputHeader): string {
  return `${format} ${version.major}.${version.minor}${compression ? `, ${compression}` : ""}`;
}
