import type { Field } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { secondsOf } from "../../fields/time.ts";
import { keyText } from "../key_text.ts";
import type { ExpiryReason, Limits } from "../limits.ts";
import { Slots } from "../sessions/slots.ts";
import type { Cell, FlowRow } from "./row.ts";
import { Tally } from "./tally.ts";

export interface Grouping {
  readonly fields: readonly Field[];
  /** The fields' names as the user wrote them. */
  readonly names: readonly string[];
}

/** Counts packets by the values of some fields. It is a decomposition cut down to what a million groups can afford. */
export class GroupedFlows {
  readonly slots: Slots;
  readonly #tally: Tally;
  readonly #slotsByKey = new Map<string, number>();
  readonly #keys: string[] = [];

  constructor(private readonly grouping: Grouping, limits: Limits, private readonly emit: (row: FlowRow) => void) {
    this.slots = new Slots(limits, (slot, reason) => this.#close(slot, reason));
    this.#tally = new Tally(this.slots);
  }

  add(log: PacketLog): void {
    this.slots.advance(secondsOf(log));
    const key = keyText(log, this.grouping.fields), known = this.#slotsByKey.get(key);
    const isIdle = known !== undefined && this.slots.isIdle(known);
    if (isIdle) this.slots.expire(known, "idle");
    const slot = known === undefined || isIdle ? this.#open(key, log) : known;
    this.slots.touch(slot);
    this.#tally.add(slot, 0, log);
  }

  #open(key: string, { layers }: PacketLog): number {
    const slot = this.slots.take(layers.some(({ name }) => name === "tcp"));
    this.#slotsByKey.set(this.#keys[slot] = key, slot);
    return slot;
  }

  #close(slot: number, ended: ExpiryReason): void {
    const values: Cell[] = JSON.parse(this.#keys[slot]);
    const key = Object.fromEntries(this.grouping.names.map((name, index) => [name, values[index]]));
    this.emit({ ...key, ...this.#tally.totals(slot), ended });
    this.#slotsByKey.delete(this.#keys[slot]);
  }
}
