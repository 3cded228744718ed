import type { Stream } from "../../../streams/mod.ts";
import type { Statement } from "./statement.ts";

/** The most memory that one such table takes, and about what an entry takes besides its text. */
const MAX_COST = 4 << 20, ENTRY_COST = 256;
const ITERATOR_LIFE = 1024;

type Holder = Pick<Stream, "hold" | "warn">;

/** A connection's prepared statements, by name or number. The oldest are forgotten to make room. */
export class PreparedStatements<Key extends string | number> {
  readonly #statements = new Map<Key, Statement>();
  /** Kept from one eviction to the next: a fresh iterator would step over every deleted entry again. */
  #oldest: Iterator<Key> | undefined;
  #changes = 0;
  #cost = 0;

  get(key: Key): Statement | undefined {
    return this.#statements.get(key);
  }

  /** Without a statement, it forgets the key. */
  set(key: Key, statement: Statement | undefined, stream: Holder): void {
    this.delete(key, stream);
    if (statement === undefined) return;
    this.#statements.set(key, statement);
    this.#count(costOf(key, statement), stream);
    // An iterator at rest keeps alive every table that its map has outgrown since.
    if (++this.#changes % ITERATOR_LIFE === 0) this.#oldest = undefined;
    while (this.#cost > MAX_COST) {
      stream.warn("prepared statements forgotten to stay within 4 MiB for a connection");
      this.delete((this.#oldest ??= this.#statements.keys()).next().value, stream);
    }
  }

  delete(key: Key, stream: Holder): void {
    const statement = this.#statements.get(key);
    if (statement === undefined) return;
    this.#statements.delete(key);
    this.#count(-costOf(key, statement), stream);
  }

  clear(stream: Holder): void {
    this.#statements.clear();
    this.#count(-this.#cost, stream);
  }

  #count(cost: number, stream: Holder): void {
    this.#cost += cost;
    stream.hold(cost);
  }
}

function costOf(key: string | number, { target }: Statement): number {
  return ENTRY_COST + String(key).length + target.length;
}
