/** The files of expected text. Each block is one or more `$ tcpdump FLAGS` lines and what all of those print. */

export const TESTDATA: URL = new URL("../../testdata/", import.meta.url);

const PROMPT = "$ tcpdump ";

export function formatGolden(textByFlags: ReadonlyMap<string, string>): string {
  const blocks = Map.groupBy(textByFlags.keys(), (flags) => textByFlags.get(flags));
  return [...blocks].map(([text, runs]) => runs.map((flags) => `${PROMPT}${flags}\n`).join("") + text).join("");
}

export function parseGolden(file: string): Map<string, string> {
  const textByFlags = new Map<string, string>();
  let runs: string[] = [];
  for (const section of `\n${file.slice(0, -1)}`.split(`\n${PROMPT}`).slice(1)) {
    const [flags, ...lines] = section.split("\n");
    runs.push(flags);
    if (lines.length === 0) continue;
    for (const run of runs) textByFlags.set(run, `${lines.join("\n")}\n`);
    runs = [];
  }
  return textByFlags;
}

/** The names of the captures that have expected text. */
export function goldenNames(): string[] {
  return [...Deno.readDirSync(new URL("expected/", TESTDATA))].map(({ name }) => name.replace(/\.txt$/, "")).sort();
}
