/** Loads the registry's protocols, and binds them in dispatch tables. */

import type { AnyProtocol } from "../dissect/protocol.ts";
import { type Binding, Tables } from "../dissect/tables.ts";
import { POSTPONED } from "../packet/signals.ts";
import { REGISTRY } from "./registry.ts";
import type { Places, Row, Stage } from "./registry_row.ts";

/** After this many, a capture is taken to be a mixed one. Each load makes the engine compile hot code anew. */
const MAX_SINGLE_ROWS = 4;

/** Most captures need only the everyday protocols, which load in a fraction of the time that all take. */
export class ProtocolLoader {
  readonly tables: Tables = new Tables();
  readonly #waiting = new Set(REGISTRY);
  readonly #loaded = new Map<Row, object>();
  /** The row whose key postponed the last packet. */
  #asked: Row | undefined;
  #singleRows = 0;

  constructor() {
    for (const row of REGISTRY) {
      const reservation = () => {
        this.#asked = row;
        throw POSTPONED;
      };
      for (const places of Object.values(row.places)) bind(this.tables, reservation, places!);
    }
  }

  /** Protocols become known in the order of the stages, so a suggested name is the commoner of two. */
  load(...stages: readonly Stage[]): Promise<this> {
    return this.#loadRows(stages.flatMap((stage) => [...this.#waiting].filter((row) => row.stage === stage)));
  }

  loadAll(): Promise<this> {
    return this.load("everyday", "content", "lan", "rare");
  }

  /** Loads just what a postponed packet asked for if it can, and else the next stage. It may be postponed once more. */
  loadAsked(): Promise<this> {
    const row = this.#asked;
    const isSingle = row?.stage === "rare" && this.#waiting.has(row) && this.#singleRows++ < MAX_SINGLE_ROWS;
    if (isSingle) return this.#loadRows([row]);
    return this.#waiting.values().some(({ stage }) => stage === "lan") ? this.load("lan") : this.loadAll();
  }

  /**
   * Like {@link ProtocolLoader.loadAsked}, where a payload is dissected after its connection has counted it. It cannot be
   * postponed then, so a rare protocol that may carry others brings in all.
   */
  async loadAskedWithInner(): Promise<this> {
    await this.loadAsked();
    const rare = [...this.#loaded].filter(([{ stage }]) => stage === "rare").flatMap(([, module]) =>
      protocolsIn(module)
    );
    return rare.every(({ carries }) => carries === "nothing") ? this : this.loadAll();
  }

  /** New tables of what has been loaded, for a caller who will change them. */
  copyTables(): Tables {
    const copy = new ProtocolLoader();
    for (const [row, module] of this.#loaded) copy.#add(row, module);
    return copy.tables;
  }

  async #loadRows(rows: readonly Row[]): Promise<this> {
    // Deno loads modules faster one after another than all at once.
    for (const row of rows) this.#add(row, await row.load());
    return this;
  }

  #add(row: Row, module: object): void {
    bindRow(this.tables, row, module);
    this.#loaded.set(row, module);
    this.#waiting.delete(row);
    this.tables.isComplete = this.#waiting.size === 0;
  }
}

function bindRow(tables: Tables, { places }: Row, module: object): void {
  const exports = new Map(Object.entries(module));
  for (const protocol of protocolsIn(module)) tables.known.add(protocol);
  for (const [name, own] of Object.entries(places)) bind(tables, exports.get(name), own!);
}

function protocolsIn(module: object): AnyProtocol[] {
  return Object.values(module).flat().filter(isProtocol);
}

function isProtocol(value: unknown): value is AnyProtocol {
  return typeof value === "object" && value !== null && "dissector" in value;
}

/** The types of a row have checked that each place suits the protocol. */
function bind(tables: Tables, binding: Binding<unknown, never>, places: Places): void {
  const each = <Key>(keys: Key | readonly Key[] | undefined): readonly Key[] => [keys ?? []].flat() as Key[];
  for (const name of NUMBERED_TABLES) for (const key of each(places[name])) tables[name].bind(binding, key);
  for (const port of each(places.tcp)) tables.tcpPort.bind(binding, port);
  for (const port of each(places.udpFrom)) tables.udpPort.bind(binding, port, "source");
  for (const port of each(places.udpTo)) tables.udpPort.bind(binding, port, "destination");
  for (const port of each(places.udp)) tables.udpPort.bind(binding, port);
  for (const port of each(places.sctp)) tables.sctpPort.bind(binding, port);
  for (const name of each(places.tcpType)) tables.tcpType.bind(binding, name);
  for (const name of each(places.udpType)) tables.udpType.bind(binding, name);
  if (places.byContent) tables[`${places.byContent}Port`].bindToContent(binding);
}

const NUMBERED_TABLES = [
  "linkType",
  "etherType",
  "llcSap",
  "snap",
  "addressFamily",
  "ipProtocol",
  "tcpOption",
  "sctpPayload",
] as const;
