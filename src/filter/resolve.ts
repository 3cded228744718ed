/** Asks the system's resolver for the host names in a filter, ahead of the synchronous compiler. */

import { quoted, type Span } from "../text/diagnostic.ts";
import { FilterError } from "./error.ts";
import { type HostAddresses, NameLookup } from "./names.ts";
import { parse } from "./syntax/parser.ts";
import { nodesOf } from "./syntax/tree.ts";
import type { Protocol } from "./syntax/vocabulary.ts";

const CONCURRENT_LOOKUPS = 16;
const IP_QUALIFIERS: readonly (Protocol | undefined)[] = [undefined, "ip", "ip6", "arp", "rarp"];
const NO_SUCH_HOST = ["ENOTFOUND", "ENODATA", "EAI_NONAME", "EAI_NODATA"];

/** How {@link resolveFilterHosts} finds addresses. */
export interface ResolveOptions {
  /** Gives the addresses of a name, or none if it is unknown. By default, the hosts file and the system's resolver. */
  readonly resolve?: (name: string) => Promise<readonly string[]>;
}

function hostNames(expression: string): Map<string, Span> {
  const names = new Map<string, Span>();
  for (const node of nodesOf(parse(expression))) {
    if (node.kind !== "qualified" || node.id.kind !== "name" || !IP_QUALIFIERS.includes(node.protocol)) continue;
    if ((node.type === "host" || node.type === "gateway") && !names.has(node.id.name)) {
      names.set(node.id.name, node.span);
    }
  }
  return names;
}

async function askSystem(name: string, files: NameLookup): Promise<readonly string[]> {
  const known = files.knownAddresses(name);
  if (known.length > 0) return known;
  // The resolver would read a mistyped address, such as 10.0.0.1.5, as a name.
  if (!/^[\w.-]+$/.test(name) || /^[\d.]+$/.test(name)) return [];
  if (Deno.permissions.querySync({ name: "net", host: name }).state !== "granted") {
    throw new Error("it needs --allow-net");
  }
  try {
    const answers = await process.getBuiltinModule("node:dns").promises.lookup(name, { all: true });
    return [...new Set(answers.map(({ address }) => address))];
  } catch (error) {
    if (NO_SUCH_HOST.includes((error as { code: string }).code)) return [];
    throw error;
  }
}

/**
 * Looks up the host names in an expression, for the `hosts` option of `compileFilter`. An expression without host
 * names needs no permission. A name that does not exist gets no addresses, and the compiler then reports it.
 *
 * ```ts
 * import { compileFilter } from "@wiredump/wiredump";
 *
 * const expression = "host db and port 5432";
 * const hosts = await resolveFilterHosts(expression, { resolve: () => Promise.resolve(["192.0.2.7"]) });
 * compileFilter(expression, { linkType: 1, hosts });
 * ```
 *
 * @throws {FilterError} If the expression has a syntax error, or a look-up fails or lacks permission.
 */
export async function resolveFilterHosts(expression: string, options: ResolveOptions = {}): Promise<HostAddresses> {
  const files = new NameLookup();
  const { resolve = (name) => askSystem(name, files) } = options;
  const waiting = [...hostNames(expression)].reverse();
  const hosts = new Map<string, readonly string[]>();

  async function work(): Promise<void> {
    while (waiting.length > 0) {
      const [name, span] = waiting.pop()!;
      try {
        hosts.set(name, await resolve(name));
      } catch (error) {
        waiting.length = 0;
        const reason = error instanceof Error ? error.message : String(error);
        throw new FilterError(`cannot look up host ${quoted(name)}: ${reason}`, { expression, span });
      }
    }
  }

  await Promise.all(Array.from({ length: CONCURRENT_LOOKUPS }, work));
  return hosts;
}
