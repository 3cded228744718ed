import { Bytes } from "../../dissect/bytes.ts";
import { NONE } from "../../connections/index.ts";
import type { Field } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { clockOf } from "../../fields/time.ts";
import { decodedString, wireString } from "../../fields/values.ts";
import { parseIpv6, parseOctets } from "../../text/addresses.ts";
import { keyText } from "../key_text.ts";
import type { ExpiryReason, Limits } from "../../connections/limits.ts";
import { Slots } from "../../connections/slots.ts";
import type { Cell, FlowRow } from "./row.ts";
import { Tally } from "./tally.ts";
import { TextIndex } from "./text_index.ts";

/** Keys can be as long as payloads, so their number alone does not bound them. */
const MAX_KEY_BYTES = 128 << 20;
const IP_TYPES = ["ipv4", "ipv6", "ip"];

export interface Grouping {
  readonly fields: readonly Field[];
  /** The fields' names as the user wrote them. */
  readonly names: readonly string[];
  /** The column that the rows will be sorted by. */
  readonly sort?: string;
}

/** Counts packets by the values of some fields. It is a decomposition cut down to what a million groups can afford. */
export class GroupedFlows {
  readonly slots: Slots;
  readonly #tally: Tally;
  readonly #index: TextIndex;
  /** Keys are text, in which 10.0.0.1 comes before 9.0.0.1, so a column to sort by gets its addresses back. */
  readonly #addressColumn: string | undefined;

  constructor(private readonly grouping: Grouping, limits: Limits, private readonly emit: (row: FlowRow) => void) {
    this.slots = new Slots({ ...limits, keepsIdleTcp: false }, (slot, reason) => this.#close(slot, reason));
    this.#tally = new Tally(this.slots);
    this.#index = new TextIndex(this.slots);
    const { fields, names, sort } = grouping;
    this.#addressColumn = names.find((name, index) => name === sort && IP_TYPES.includes(fields[index].type));
  }

  add(log: PacketLog): void {
    this.slots.advance(clockOf(log));
    const key = wireString(keyText(log, this.grouping.fields)), known = this.#index.find(key);
    const slot = known !== NONE && this.slots.resume(known) ? known : this.#open(key, log);
    this.#tally.add(slot, 0, log);
  }

  #open(key: string, { layers }: PacketLog): number {
    while (this.#index.keys.size > MAX_KEY_BYTES) this.slots.makeRoom("128 MiB of keys");
    const slot = this.slots.take(layers.some(({ name }) => name === "tcp") ? "tcp" : "other");
    this.#index.insert(slot, key);
    return slot;
  }

  #close(slot: number, ended: ExpiryReason): void {
    const values: Cell[] = JSON.parse(decodedString(this.#index.keys.get(slot)!)), key: Record<string, Cell> = {};
    this.grouping.names.forEach((name, index) => key[name] = values[index]);
    if (this.#addressColumn !== undefined) key[this.#addressColumn] = addressIn(key[this.#addressColumn]);
    this.emit(Object.assign(key, this.#tally.totals(slot), { ended }));
    this.#index.remove(slot);
  }
}

/** A cell that is empty, or holds several, stays as it is. */
function addressIn(cell: Cell): Cell {
  if (typeof cell !== "string") return cell;
  const octets = parseOctets(cell), data = Bytes.of(Uint8Array.from(octets ?? parseIpv6(cell)!));
  return octets ? data.ipv4(0) : data.ipv6(0);
}
