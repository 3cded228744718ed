/** The VLANs and virtual networks that keep connections apart, for `--separate`. */

import type { Field } from "../fields/field.ts";
import type { PacketLog } from "../fields/log.ts";
import { MAX_NETWORKS } from "./index.ts";

const TAG_FIELDS = {
  vlan: ["vlan.id", "ieee8021ad.id"],
  vni: ["vxlan.vni", "vxlan_gpe.vni", "geneve.vni"],
} as const;

export type Separator = keyof typeof TAG_FIELDS;

/** Of each kind, the tags from the outermost on, with dots between them. */
type Network = Readonly<Record<Separator, string | null>>;

/** The number of the network without tags. */
export const UNTAGGED = 0;

/** Numbers each combination of tags. */
export class Networks {
  readonly #kinds: ReadonlyMap<string, Separator>;
  readonly #networks: Network[] = [{ vlan: null, vni: null }];
  /** By the network outside and the tag that leads in from there. */
  readonly #numbers = new Map<string, number>();

  constructor(separators: readonly Separator[]) {
    this.#kinds = new Map(separators.flatMap((kind) => TAG_FIELDS[kind].map((name) => [name, kind])));
  }

  /** Whether a reader must record that field for this. */
  needs({ name }: Field): boolean {
    return this.#kinds.has(name);
  }

  get(number: number): Network {
    return this.#networks[number];
  }

  /** The network that a packet's tags lead to from `outer`. Only the headers that begin before `end` count. */
  numberOf({ layers }: PacketLog, outer: number, end: number = Infinity): number {
    let number = outer;
    for (const layer of layers) {
      if (layer.quoted || layer.data.start >= end) break;
      for (let entry = layer.first; entry !== undefined; entry = entry.sibling) {
        const kind = this.#kinds.get(entry.field.name);
        // A tag of VLAN 0 carries only a priority: IEEE 802.1Q table 9-2.
        if (kind === "vni" || (kind === "vlan" && entry.value !== 0)) number = this.#enter(number, kind, entry.value);
      }
    }
    return number;
  }

  #enter(outer: number, kind: Separator, tag: unknown): number {
    const key = `${outer} ${kind} ${tag}`, known = this.#numbers.get(key);
    if (known !== undefined) return known;
    const number = this.#networks.length, around = this.#networks[outer];
    if (number === MAX_NETWORKS) throw new Error(`--separate can keep at most ${MAX_NETWORKS} networks apart`);
    this.#networks.push({ ...around, [kind]: around[kind] === null ? `${tag}` : `${around[kind]}.${tag}` });
    this.#numbers.set(key, number);
    return number;
  }
}
