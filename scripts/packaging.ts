/** `deno task packaging`: remakes the manual page and the shell completions in packaging/. */

import { bashCompletion, fishCompletion, zshCompletion } from "./packaging/completions.ts";
import { manPage } from "./packaging/man_page.ts";

export function generatedFiles(): Map<URL, string> {
  const files = {
    "wiredump.1": manPage(),
    "wiredump.bash": bashCompletion(),
    "_wiredump": zshCompletion(),
    "wiredump.fish": fishCompletion(),
  };
  return new Map(Object.entries(files).map(([name, text]) => [new URL(`../packaging/${name}`, import.meta.url), text]));
}

if (import.meta.main) { for (const [file, text] of generatedFiles()) await Deno.writeTextFile(file, text); }
