/** Loads the files of `--plugin`. */

import { namesByContent } from "../plugins/add.ts";
import { checkPlugin } from "../plugins/check.ts";
import { describeThrown } from "../plugins/faults.ts";
import { withFile } from "./errors.ts";
import type { Settings } from "./settings.ts";
import { after } from "./timer.ts";

const LOAD_SECONDS = 10;

export async function loadPlugins(settings: Settings): Promise<void> {
  const { pathToFileURL } = process.getBuiltinModule("node:url"), seen = new Set<string>();
  for (const path of settings.pluginPaths) {
    await withFile(path, async () => {
      if (!Deno.statSync(path).isFile) throw new Error("a plugin must be a regular file");
      if (!/\.[mc]?[jt]s$/i.test(path)) throw new Error("a plugin's name must end in .ts or .js");
      const url = pathToFileURL(path);
      if (seen.has(url.href)) return;
      seen.add(url.href);
      const definitions = [(await importInTime(url)).default ?? []].flat();
      if (definitions.length === 0) throw new Error("a plugin must `export default` a protocol, or a list of them");
      for (const definition of definitions) {
        checkPlugin(definition);
        settings.plugins.push({ definition, origin: { path, url } });
        settings.dissect.decode = [...settings.dissect.decode, ...namesByContent([definition])];
      }
    });
  }
}

async function importInTime(url: URL): Promise<{ readonly default?: unknown }> {
  const timeUp = Promise.withResolvers<never>();
  const cancel = after(LOAD_SECONDS, () => timeUp.reject(new Error(`it still waits after ${LOAD_SECONDS} seconds`)));
  try {
    return await Promise.race([import(url.href), timeUp.promise]);
  } catch (error) {
    throw new Error(`cannot load the plugin: ${describeThrown(error, url)}`, { cause: error });
  } finally {
    cancel();
  }
}
