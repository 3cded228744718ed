import { ProtocolLoader } from "../protocols/loader.ts";
import type { Stage } from "../protocols/registry_row.ts";
import type { Settings } from "./settings.ts";

/** Loads the protocols that a run begins with. Once it has given up root or permissions, it may be unable to load more. */
export async function loadProtocols(settings: Settings, ...stages: Stage[]): Promise<ProtocolLoader> {
  const { live, user, loadsAllProtocols, dissect: { decode, packetType } } = settings, loader = new ProtocolLoader();
  const needsAll = loadsAllProtocols || live || user !== undefined || decode.length > 0 || packetType !== undefined;
  const { plugins, portRules } = settings;
  if (plugins.length + portRules.length === 0) return await (needsAll ? loader.loadAll() : loader.load(...stages));
  const { tables } = await loader.loadAll();
  if (plugins.length > 0) (await import("../plugins/add.ts")).addPlugins(tables, plugins);
  if (portRules.length > 0) await (await import("../protocols/decode_as.ts")).applyPortRules(tables, portRules);
  return loader;
}
