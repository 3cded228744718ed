/** Puts users' protocols in the dispatch tables. */

import type { Segment } from "../dissect/context.ts";
import type { AnyProtocol, Protocol } from "../dissect/protocol.ts";
import type { Tables } from "../dissect/tables.ts";
import { Catalogue } from "../fields/catalogue.ts";
import { isStreamProtocol } from "../streams/protocol.ts";
import { isOperatorWord } from "../where/lexer.ts";
import { checkPlugin } from "./check.ts";
import type { PacketPlugin, StreamPlugin } from "./definition.ts";
import { guardFor, type Origin } from "./faults.ts";
import { packetProtocol } from "./packet.ts";
import { portsOf, StreamAdapter } from "./stream.ts";

/** A table has room for 255 protocols, and the catalogue for some thousands of fields more than ours. */
const MAX_PLUGINS = 64, MAX_PLUGIN_FIELDS = 2048;
const PLACES = ["tcp", "udp", "etherType", "ipProtocol"] as const;
const WHERE_WORDS = ["any", "all", "consecutive", "true", "false"];

export interface GivenPlugin {
  readonly definition: unknown;
  readonly origin?: Origin;
}

/**
 * Every protocol must be loaded. A plugin takes its ports and numbers from any protocol of ours that has them.
 *
 * @throws {TypeError} If one is malformed, or its name is taken.
 */
export function addPlugins(tables: Tables, plugins: readonly GivenPlugin[]): void {
  if (plugins.length > MAX_PLUGINS) throw new RangeError(`more than ${MAX_PLUGINS} protocols of your own`);
  const ours = [...tables.known], taken = takenNames(tables), added = new Map<string, AnyProtocol[]>();
  const owners = new Map<string, string>();
  let fieldCount = 0;
  for (const { definition, origin } of plugins) {
    checkPlugin(definition);
    const { name } = definition,
      refuse = (problem: string): never => {
        throw new TypeError(`${origin ? `${origin.path}: ` : ""}the protocol '${name}': ${problem}`);
      };
    if (added.has(name)) refuse("it is given twice, or another plugin has its name");
    if (taken.has(name) || isOperatorWord(name)) refuse("wiredump has that name already; choose another");
    if ((fieldCount += Object.keys(definition.fields).length) > MAX_PLUGIN_FIELDS) {
      refuse(`all plugins together may have ${MAX_PLUGIN_FIELDS} fields`);
    }
    for (const place of placesOf(definition)) {
      if ((owners.get(place) ?? name) !== name) refuse(`'${owners.get(place)}' has ${place} already`);
      owners.set(place, name);
    }
    added.set(name, bind(tables, definition, origin));
  }
  // Streams try protocols in the order in which they are known.
  tables.known.clear();
  for (const protocol of [...added.values(), ours].flat()) tables.known.add(protocol);
}

/** Text looks for a protocol by content only if the option `decode` names it. */
export function namesByContent(plugins: readonly { name: string; tcp?: unknown; udp?: unknown }[]): string[] {
  return plugins.filter(({ tcp, udp }) => tcp === "any" || udp === "any").map(({ name }) => name);
}

/** The first word of every field, and each `protocol` of requests. */
function takenNames(tables: Tables): Set<string> {
  return new Set([
    ...new Catalogue(tables).fields.keys().map((name) => name.split(".", 1)[0]),
    ...tables.known.values().filter(isStreamProtocol).flatMap(({ stream }) => stream.requests ?? []),
    ...WHERE_WORDS,
  ]);
}

function placesOf(plugin: Partial<Record<typeof PLACES[number], StreamPlugin["tcp"]>>): string[] {
  return PLACES.flatMap((key) => portsOf(plugin[key]).map((number) => `${key} ${number}`));
}

function bind(tables: Tables, plugin: PacketPlugin | StreamPlugin, origin: Origin | undefined): AnyProtocol[] {
  const guard = guardFor(plugin.name, origin);
  if ("message" in plugin) {
    const adapter = new StreamAdapter(plugin, guard), onPackets = adapter.onPackets();
    bindPorts(tables, plugin, onPackets);
    return [adapter.onStreams(), onPackets];
  }
  const protocol = packetProtocol(plugin, guard);
  bindPorts(tables, plugin, protocol);
  for (const key of ["etherType", "ipProtocol"] as const) {
    for (const number of portsOf(plugin[key])) tables[key].bind(protocol, number);
  }
  return [protocol];
}

function bindPorts(tables: Tables, plugin: PacketPlugin | StreamPlugin, protocol: Protocol<Segment>): void {
  for (const transport of ["tcp", "udp"] as const) {
    const place = plugin[transport], table = tables[`${transport}Port`];
    if (place !== undefined) tables[`${transport}Type`].bind(protocol, plugin.name);
    if (place === "any") table.bindToContent(protocol);
    for (const port of portsOf(place)) table.bind(protocol, port);
  }
}
