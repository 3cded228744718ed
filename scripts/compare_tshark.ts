/**
 * Shows where wiredump's fields or TCP streams differ from the installed tshark's.
 *
 * usage: deno task compare-tshark [--streams | --fields=A,B] CAPTURE...
 */

import { parseArgs } from "node:util";
import { COMPARED_FIELDS } from "../tests/fields/compared_fields.ts";
import { compareFields, compareStreams } from "./support/tshark.ts";

const { values, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: { streams: { type: "boolean" }, fields: { type: "string" } },
});

async function differencesIn(path: string): Promise<string[]> {
  if (values.streams) return (await compareStreams(path)).differences;
  const { differences } = await compareFields(path, values.fields?.split(",") ?? COMPARED_FIELDS);
  return [...Map.groupBy(differences, ({ field }) => field).values()].map((same) =>
    `${same[0].text} (${same.length}x)`
  );
}

let differing = 0;
for (const path of paths) {
  const differences = await differencesIn(path).catch((error) => [String(error)]);
  for (const difference of differences) console.log(`${path}: ${difference}`);
  differing += Number(differences.length > 0);
}
console.log(`${differing} of ${paths.length} captures differ`);
Deno.exit(differing > 0 ? 1 : 0);
