import { NONE } from "../../dissect/connection_index.ts";
import type { Field } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { clockOf } from "../../fields/time.ts";
import { decodedString, wireString } from "../../fields/values.ts";
import { keyText } from "../key_text.ts";
import type { ExpiryReason, Limits } from "../limits.ts";
import { Slots } from "../sessions/slots.ts";
import type { Cell, FlowRow } from "./row.ts";
import { Tally } from "./tally.ts";
import { TextIndex } from "./text_index.ts";

/** Keys can be as long as payloads, so their number alone does not bound them. */
const MAX_KEY_BYTES = 128 << 20;

export interface Grouping {
  readonly fields: readonly Field[];
  /** The fields' names as the user wrote them. */
  readonly names: readonly string[];
}

/** Counts packets by the values of some fields. It is a decomposition cut down to what a million groups can afford. */
export class GroupedFlows {
  readonly slots: Slots;
  readonly #tally: Tally;
  readonly #index: TextIndex;

  constructor(private readonly grouping: Grouping, limits: Limits, private readonly emit: (row: FlowRow) => void) {
    this.slots = new Slots(limits, (slot, reason) => this.#close(slot, reason));
    this.#tally = new Tally(this.slots);
    this.#index = new TextIndex(this.slots);
  }

  add(log: PacketLog): void {
    this.slots.advance(clockOf(log));
    const key = wireString(keyText(log, this.grouping.fields)), known = this.#index.find(key);
    const isIdle = known !== NONE && this.slots.isIdle(known);
    if (isIdle) this.slots.expire(known, "idle");
    const slot = known === NONE || isIdle ? this.#open(key, log) : known;
    this.slots.touch(slot);
    this.#tally.add(slot, 0, log);
  }

  #open(key: string, { layers }: PacketLog): number {
    while (this.#index.keys.size > MAX_KEY_BYTES) this.slots.makeRoom();
    const slot = this.slots.take(layers.some(({ name }) => name === "tcp"));
    this.#index.insert(slot, key);
    return slot;
  }

  #close(slot: number, ended: ExpiryReason): void {
    const values: Cell[] = JSON.parse(decodedString(this.#index.keys.get(slot)!)), key: Record<string, Cell> = {};
    this.grouping.names.forEach((name, index) => key[name] = values[index]);
    this.emit(Object.assign(key, this.#tally.totals(slot), { ended }));
    this.#index.remove(slot);
  }
}
