/** `--decode-as`: gives a port to a protocol. */

import type { Segment } from "../dissect/context.ts";
import type { Protocol } from "../dissect/protocol.ts";
import type { Tables } from "../dissect/tables.ts";
import { isStreamProtocol } from "../streams/protocol.ts";
import { didYouMean } from "../text/suggest.ts";
import { REGISTRY } from "./registry.ts";
import type { Places } from "./registry_row.ts";

export interface PortRule {
  readonly transport: "tcp" | "udp";
  readonly port: number;
  readonly name: string;
}

interface Choice {
  /** The layer's name, which the user may know by another. */
  readonly name: string;
  readonly dissector?: Protocol<Segment>;
}

/** Every protocol must be loaded. */
export async function applyPortRules(tables: Tables, rules: readonly PortRule[]): Promise<void> {
  for (const { transport, port, name } of rules) {
    const choices = await choicesOn(tables, transport), choice = choices.get(name);
    if (choice === undefined) {
      const hint = didYouMean(name, [...choices.keys()]) ?? `choose from ${[...choices.keys()].sort().join(", ")}`;
      throw new Error(`cannot decode ${transport.toUpperCase()} as '${name}'; ${hint}`);
    }
    tables[`${transport}Port`].settle(port, choice.name, choice.dissector);
  }
}

/** By every name that will do: a layer's, one that `-T` or `--decode` takes, or that of its requests. */
async function choicesOn(tables: Tables, transport: PortRule["transport"]): Promise<Map<string, Choice>> {
  const choices = new Map<string, Choice>();
  for (const { load, places } of REGISTRY) {
    for (const [key, own = {}] of Object.entries(places)) {
      if (!liesOn(own, transport)) continue;
      // The types of a row have checked that a protocol with such a place takes a segment.
      const dissector = (await load() as Record<string, Protocol<Segment>>)[key];
      const aliases = [own[`${transport}Type`] ?? [], own.decode ?? []].flat();
      for (const name of [dissector.name, ...aliases]) {
        if (!choices.has(name)) choices.set(name, { name: dissector.name, dissector });
      }
    }
  }
  // A plugin has no row.
  for (const { name } of tables.known) {
    const dissector = tables[`${transport}Type`].get(name);
    if (dissector !== undefined && !choices.has(name)) choices.set(name, { name, dissector });
  }
  for (const { name, stream } of tables.known.values().filter(isStreamProtocol)) {
    if (!(transport === "tcp" ? stream.frame : stream.datagrams)) continue;
    const choice = choices.get(name) ?? { name };
    for (const alias of [name, ...stream.requests ?? []]) if (!choices.has(alias)) choices.set(alias, choice);
  }
  return choices;
}

function liesOn({ tcp, tcpType, udp, udpFrom, udpTo, udpType }: Places, transport: PortRule["transport"]): boolean {
  return (transport === "tcp" ? tcp ?? tcpType : udp ?? udpFrom ?? udpTo ?? udpType) !== undefined;
}
