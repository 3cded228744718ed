/** `--by`: sums up records that agree in some of their keys. */

import type { Timestamp } from "../../packet/packet.ts";
import { detached } from "../../text/detach.ts";
import type { Cell } from "../flows/row.ts";
import { Distribution } from "./distribution.ts";

/** Records that would need more groups, or more text in their keys, are summed in one last group. */
export const MAX_GROUPS = 50_000, MAX_KEY_CHARACTERS = 16 << 20;
export const OTHERS = "(others)";

/** A group's record has its keys, and then these. */
export const GROUP_COLUMNS = ["count", "failures", "p50", "p95", "p99", "max", "bytes"] as const;
export type GroupRow = Readonly<Record<string, Cell>>;

/** What one record adds to its group. */
interface Measures {
  readonly hasFailed: boolean;
  readonly seconds: number | null;
  readonly bytes: number;
}

/** How `--by` reads one kind of record. */
export interface Grouping<Row> {
  readonly keys: readonly string[];
  /** It is also what the bars of `--interval` show. */
  readonly defaultSort: string;
  timeOf(row: Row): Timestamp;
  /** A row counts in one group for each of the keys that this gives. */
  keysOf(row: Row, names: readonly string[]): readonly (readonly Cell[])[];
  measure(row: Row): Measures;
}

class Group {
  count = 0;
  failures = 0;
  bytes = 0;
  readonly durations = new Distribution();

  constructor(readonly key: readonly Cell[]) {}
}

export class Groups {
  readonly #groups = new Map<string, Group>();
  #keyCharacters = 0;
  #others: Group | undefined;

  constructor(private readonly names: readonly string[]) {}

  /** How many records found no room for a group of their own. */
  get overflow(): number {
    return this.#others?.count ?? 0;
  }

  /** The limit that those records met. */
  get limit(): string {
    return this.#groups.size === MAX_GROUPS ? `${MAX_GROUPS} groups` : "16 MiB of keys";
  }

  add(key: readonly Cell[], { hasFailed, seconds, bytes }: Measures): void {
    const id = JSON.stringify(key.map((cell) => cell && String(cell))),
      group = this.#groups.get(id) ?? this.#open(id, key);
    group.count++;
    group.failures += Number(hasFailed);
    group.bytes += bytes;
    if (seconds !== null) group.durations.add(seconds);
  }

  /** In the order in which they began. */
  rows(): GroupRow[] {
    return [...this.#groups.values(), ...this.#others ? [this.#others] : []].map((
      { key, count, failures, bytes, durations },
    ) => ({
      ...Object.fromEntries(this.names.map((name, index) => [name, key[index]])),
      count,
      failures,
      p50: durations.percentile(50),
      p95: durations.percentile(95),
      p99: durations.percentile(99),
      max: durations.maximum,
      bytes,
    }));
  }

  #open(id: string, key: readonly Cell[]): Group {
    if (this.#groups.size === MAX_GROUPS || this.#keyCharacters > MAX_KEY_CHARACTERS) {
      return this.#others ??= new Group(key.map(() => OTHERS));
    }
    const group = new Group(key.map((cell) => typeof cell === "string" ? detached(cell) : cell));
    this.#keyCharacters += id.length;
    this.#groups.set(id, group);
    return group;
  }
}
