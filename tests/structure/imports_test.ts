import assert from "node:assert/strict";

const ROOT = new URL("../../", import.meta.url);

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(new URL(folder, ROOT))].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourcesIn(`${folder}${name}/`) : name.endsWith(".ts") ? [folder + name] : []
  );
}

const UNWRITTEN = { "src/cli/plugins.ts": "import(url.href)", "src/parquet/library.ts": "import(PACKAGE)" };

/** Each file's imports, by their paths from the root, or as written if they are not relative. */
const IMPORTS = new Map([...sourcesIn("src/"), ...sourcesIn("ffi/")].map((path) => {
  const file = new URL(path, ROOT), code = Deno.readTextFileSync(file).replace(/\/\*\*[^]*?\*\//g, "");
  const found = [...code.matchAll(/^(?:import|export) (type )?[^;="]*? from "(.+)";$|\bimport\((.*?)\)/gm)];
  return [
    path,
    // Only plugins and Parquet's package are imported by a name that is not written out.
    found.filter(([whole]) => whole !== UNWRITTEN[path]).map(
      ([, type, target, dynamic]) => {
        const specifier = target ?? JSON.parse(dynamic);
        return {
          path: specifier.startsWith(".") ? new URL(specifier, file).href.slice(ROOT.href.length) : specifier,
          isErased: type !== undefined,
        };
      },
    ),
  ];
}));

const partOf = (path: string): string => /^(?:src\/)?(\w+)\//.exec(path)?.[1] ?? path;

Deno.test("imports point only the ways that docs/architecture.md allows", () => {
  const page = Deno.readTextFileSync(new URL("docs/architecture.md", ROOT));
  const rows = [...page.matchAll(/^\| `(?:src\/)?(\w+)\/` +\|[^|]*\|([^|]*)\|$/gm)];
  const allowed = new Map(rows.map(([, part, uses]) => [part, uses.match(/[a-z]+/g) ?? []]));
  const order = [...allowed.keys()];
  for (const [part, uses] of allowed) {
    assert.deepEqual(
      uses.filter((used) => order.indexOf(used) <= order.indexOf(part)),
      [],
      `${part} may use only later rows`,
    );
  }
  const strays = [...IMPORTS].flatMap(([from, imports]) =>
    imports.filter(({ path }) =>
      !path.startsWith("node:") && partOf(path) !== partOf(from) && !allowed.get(partOf(from))?.includes(partOf(path))
    )
      .map(({ path }) => `${from} imports ${path}`)
  );
  assert.deepEqual(strays, []);
});

/** Fails on the first circle among the imports that `counts` accepts. */
function assertNoCircle(counts): void {
  const cleared = new Set();
  const visit = (path: string, trail: string[]): void => {
    assert.ok(!trail.includes(path), [...trail.slice(trail.indexOf(path)), path].join(" > "));
    if (cleared.has(path)) return;
    for (const next of IMPORTS.get(path) ?? []) if (counts(next)) visit(next.path, [...trail, path]);
    cleared.add(path);
  };
  for (const path of IMPORTS.keys()) visit(path, []);
}

Deno.test("no modules import each other in a circle", () => assertNoCircle(({ isErased }) => !isErased));

Deno.test("the program and live capture have no circle even of types", () => {
  assertNoCircle(({ path }) => ["cli", "live", "ffi"].includes(partOf(path)));
});

Deno.test("every module is used", () => {
  const entries = ["mod.ts", "pcap.ts", "cli.ts"].map((name) => Deno.readTextFileSync(new URL(name, ROOT))).join();
  const used = new Set([...IMPORTS.values()].flat().map(({ path }) => path));
  assert.deepEqual([...IMPORTS.keys()].filter((path) => !used.has(path) && !entries.includes(path)), []);
});
