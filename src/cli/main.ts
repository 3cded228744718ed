import { OutputClosed } from "./errors.ts";
import { parseArguments } from "./options/parse.ts";
import { readFiles } from "./read_files.ts";
import type { Settings } from "./settings.ts";
import { print, reportError, type Terminal, warn } from "./terminal.ts";
import { readWholeFile } from "./whole_file.ts";

/** Runs the program and gives its exit status. */
export async function main(
  args: readonly string[],
  terminal: Terminal,
  overrides?: Partial<Settings>,
): Promise<number> {
  try {
    return await dispatch(Object.assign(parseArguments(args), overrides), terminal) ?? 0;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    reportError(terminal, error);
    return 1;
  }
}

/** Each job's modules are loaded only when it is the job, which keeps start-up short. */
async function dispatch(settings: Settings, terminal: Terminal): Promise<number | void> {
  const { query, live } = settings;
  for (const warning of settings.warnings) warn(terminal, warning);
  if (query === "help") return print(terminal, (await import("./help.ts")).helpLines());
  if (query === "version") return print(terminal, (await import("./help.ts")).versionLines());
  if (settings.pluginPaths.length > 0) await (await import("./plugins.ts")).loadPlugins(settings);
  if (query === "fields") return print(terminal, await (await import("./inspect/list_fields.ts")).fieldLines(settings));
  const { namespace } = settings;
  using _inside = namespace === undefined ? undefined : (await import("./live/namespace.ts")).enterNamespace(namespace);
  if (query === "interfaces" || (query && live)) {
    return (await import("./live/queries.ts")).answerQuery(settings, terminal);
  }
  if (settings.dumpFilter > 0) return (await import("./dump_filter.ts")).dumpFilter(settings, terminal);
  const keyring = settings.secretLists.length === 0
    ? undefined
    : await (await import("./secrets.ts")).Keyring.load(settings.secretLists, (message) => warn(terminal, message));
  settings.dissect.secrets = keyring?.secrets;
  if (settings.mibModules.length > 0) {
    const { loadObjectNames } = await import("../protocols/management/snmp/mib/load.ts");
    settings.dissect.objectNames = await loadObjectNames(settings.mibModules, readWholeFile);
  }
  const run = live ? (await import("./live/run.ts")).captureLive : readFiles, status = await run(settings, terminal);
  keyring?.reportFailures();
  return status;
}
