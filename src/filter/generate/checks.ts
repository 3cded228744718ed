/** What the primitives share: refusals with a clear cause, and the comparison of byte strings and directions. */

import { quoted } from "../../text/diagnostic.ts";
import { didYouMean } from "../../text/suggest.ts";
import { Refusal } from "../error.ts";
import { and, type Condition, load, maskedEquals, or, type Place } from "../graph/terms.ts";
import { wordOfBytes } from "../../text/addresses.ts";
import type { Direction } from "../syntax/tree.ts";
import type { Feature, Layers } from "./layers.ts";

export function unsupported(what: string, layers: Layers): Refusal {
  return new Refusal(`${what} is not supported on ${layers.name}`);
}

export function requireFeature(layers: Layers, feature: Feature, keyword: string = feature): void {
  if (!layers.features.includes(feature)) throw unsupported(`'${keyword}'`, layers);
}

export function atMost(maximum: number, what: string, value: number): number {
  if (value > maximum) throw new Refusal(`${what} ${value} is greater than the maximum, ${maximum}`);
  return value;
}

/** The entry with that name, or a refusal that suggests the nearest. */
export function named<Entry>(table: Readonly<Record<string, Entry>>, what: string, name: string): Entry {
  if (Object.hasOwn(table, name)) return table[name];
  const names = Object.keys(table);
  throw new Refusal(`unknown ${what} ${quoted(name)}`, {
    suggestion: didYouMean(name, names) ?? `the names are: ${names.join(", ")}`,
  });
}

/** Names that stand for their position in a list, times `step`. Synonyms are joined by `|`. */
export function enumerated(list: string, { first = 0, step = 1 } = {}): Record<string, number> {
  return Object.fromEntries(
    list.split(" ").flatMap((names, index) => names.split("|").map((name) => [name, (first + index) * step])),
  );
}

/** Whether the bytes at a place are these, where the mask is set. */
export function bytesEqual(place: Place, bytes: readonly number[], mask?: readonly number[]): Condition {
  const conditions: Condition[] = [];
  for (let start = 0; start < bytes.length;) {
    const left = bytes.length - start;
    const size = left >= 4 ? 4 : left >= 2 ? 2 : 1;
    const bits = mask ? wordOfBytes(mask.slice(start, start + size)) : ~0;
    if (bits !== 0) {
      conditions.push(maskedEquals(load(size, place, start), bits, wordOfBytes(bytes.slice(start, start + size))));
    }
    start += size;
  }
  return and(...conditions);
}

export function directed(direction: Direction, source: Condition, destination: Condition): Condition {
  switch (direction) {
    case "src":
      return source;
    case "dst":
      return destination;
    case "src or dst":
      return or(source, destination);
    case "src and dst":
      return and(source, destination);
    default:
      throw new Refusal(
        `'${direction}' applies only to the MAC addresses of 802.11, as in 'wlan ${direction} ADDRESS'`,
      );
  }
}
