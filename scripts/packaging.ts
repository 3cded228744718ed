/** `deno task packaging`: remakes the manual page, the shell completions and the types of field names. */

import { bashCompletion, fishCompletion, zshCompletion } from "./packaging/completions.ts";
import { fieldNames } from "./packaging/field_names.ts";
import { manPage } from "./packaging/man_page.ts";

export function generatedFiles(): Map<URL, string> {
  const files = {
    "wiredump.1": manPage(),
    "wiredump.bash": bashCompletion(),
    "_wiredump": zshCompletion(),
    "wiredump.fish": fishCompletion(),
    "../src/library/packets/field_names.ts": fieldNames(),
  };
  return new Map(Object.entries(files).map(([name, text]) => [new URL(`../packaging/${name}`, import.meta.url), text]));
}

if (import.meta.main) { for (const [file, text] of generatedFiles()) await Deno.writeTextFile(file, text); }
