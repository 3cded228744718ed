/** Works out the object identifier of each definition in some MIB modules. */

import type { Definition, MibModule } from "./parse.ts";
import { faultAt } from "./tokens.ts";

/** RFC 2578 section 3.5. A longer chain of parents can only be a circle. */
const MAX_ARCS = 128;

/** The roots of ASN.1 and RFC 2578 section 2, and MIB-II's oldest groups, which need no file. */
// deno-fmt-ignore
const ROOTS: ReadonlyMap<string, string> = new Map(Object.entries({
  "ccitt": "0", "zeroDotZero": "0.0", "iso": "1", "joint-iso-ccitt": "2", "org": "1.3", "dod": "1.3.6",
  "internet": "1.3.6.1", "directory": "1.3.6.1.1", "mgmt": "1.3.6.1.2", "mib-2": "1.3.6.1.2.1",
  "system": "1.3.6.1.2.1.1", "interfaces": "1.3.6.1.2.1.2", "transmission": "1.3.6.1.2.1.10",
  "experimental": "1.3.6.1.3", "private": "1.3.6.1.4", "enterprises": "1.3.6.1.4.1", "security": "1.3.6.1.5",
  "snmpV2": "1.3.6.1.6", "snmpDomains": "1.3.6.1.6.1", "snmpProxys": "1.3.6.1.6.2", "snmpModules": "1.3.6.1.6.3",
}));
const MODULES_OF_ROOTS = ["SNMPv2-SMI", "RFC1155-SMI", "RFC1065-SMI", "RFC1213-MIB", "RFC1158-MIB"];

/** Gives the module that another imports, or nothing if it cannot be found. */
type ModuleFinder = (name: string, importer: MibModule) => Promise<MibModule | undefined>;

/** `MODULE::name` by dotted identifier. Where modules name the same object, the later one wins. */
export async function objectNamesOf(modules: readonly MibModule[], find: ModuleFinder): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const module of modules) {
    for (const [name, definition] of module.definitions) {
      names.set(await identifierOf(definition, module, find), `${module.name}::${name}`);
    }
  }
  return names;
}

async function identifierOf(start: Definition, home: MibModule, find: ModuleFinder): Promise<string> {
  let definition = start, module = home, arcs: readonly number[] = [];
  for (let depth = 0; depth < MAX_ARCS; depth++) {
    const { parent, line } = definition, { path } = module;
    arcs = [...definition.arcs, ...arcs];
    if (parent === undefined) return arcs.join(".");
    if (!module.definitions.has(parent)) {
      const source = module.imports.get(parent), root = ROOTS.get(parent);
      if (root !== undefined && (source === undefined || MODULES_OF_ROOTS.includes(source))) {
        return [root, ...arcs].join(".");
      }
      if (source === undefined) throw faultAt(path, line, `${parent} is neither defined nor imported`);
      const imported = await find(source, module);
      if (imported === undefined) {
        throw faultAt(path, line, `cannot find ${source}, which defines ${parent}; give its file with another -m`);
      }
      module = imported;
    }
    const next = module.definitions.get(parent);
    if (next === undefined) throw faultAt(path, line, `${module.name} does not define ${parent}`);
    definition = next;
  }
  throw faultAt(home.path, start.line, "this object is defined in terms of itself, or lies too deep");
}
