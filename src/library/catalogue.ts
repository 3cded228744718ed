import { Catalogue } from "../fields/catalogue.ts";
import { addPlugins } from "../plugins/add.ts";
import type { Plugin } from "../plugins/definition.ts";
import { ALL_PROTOCOLS, copyOfAllProtocols } from "../protocols/mod.ts";
import { once } from "./packets/once.ts";

/** The catalogue of our own protocols, made on first use. It never changes, so sharing it shares no state. */
export const catalogue: () => Catalogue = once(() => new Catalogue(ALL_PROTOCOLS));

/**
 * A catalogue with plugins added. With any, or with `ownsTables`, it has dispatch tables of its own. All catalogues
 * share the `Field` objects of the built-in protocols.
 */
export function catalogueWith(protocols: readonly Plugin[] = [], ownsTables: boolean = false): Catalogue {
  if (protocols.length === 0 && !ownsTables) return catalogue();
  const tables = copyOfAllProtocols();
  addPlugins(tables, [protocols].flat().map((definition) => ({ definition })));
  return new Catalogue(tables, catalogue());
}
