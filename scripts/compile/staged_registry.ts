/**
 * The registry for a bundle, in which each stage of protocols is one chunk. With a chunk for each protocol, Deno takes a
 * second to load them all.
 */

import importMap from "./import_map.json" with { type: "json" };

const REGISTRY: URL = new URL("../../src/protocols/registry.ts", import.meta.url);
/** Chunks are named after their sources, so a temporary folder would make each build differ. */
const FOLDER = new URL("../../dist/staged/", import.meta.url);
const ROW = /\b(everyday|content|lan|rare)\(\(\) => import\("([^"]+)"\)/g;

/** Writes it, with a module for each stage, and gives an import map that adds it to what all builds replace. */
export function stagedImportMap(): URL {
  const absolute = (path: string) => JSON.stringify(new URL(path, REGISTRY).href), stages = new Map<string, string[]>();
  const registry = Deno.readTextFileSync(REGISTRY)
    .replace(/(?<= from )"([^"]+)"/g, (_, path: string) => absolute(path))
    .replace(ROW, (_, stage: string, path: string) => {
      const exports = stages.get(stage) ?? [], name = `row${exports.length}`;
      stages.set(stage, [...exports, `export * as ${name} from ${absolute(path)};\n`]);
      return `${stage}(() => import("./${stage}.ts").then((stage) => stage.${name})`;
    });
  for (const [stage, exports] of stages) put(`${stage}.ts`, exports.join(""));
  const replacements = [...Object.entries(importMap.imports), [REGISTRY, put("registry.ts", registry)]];
  const imports = Object.fromEntries(replacements.map((pair) => pair.map((path) => new URL(path, import.meta.url))));
  return put("import_map.json", JSON.stringify({ imports }));
}

/** Another build may be reading the file. */
function put(name: string, text: string): URL {
  const file = new URL(name, FOLDER), partial = new URL(crypto.randomUUID(), FOLDER);
  Deno.mkdirSync(FOLDER, { recursive: true });
  Deno.writeTextFileSync(partial, text);
  Deno.renameSync(partial, file);
  return file;
}
