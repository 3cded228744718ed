import type { ConnectionTable } from "../connections/table.ts";
import type { IntegerColumn } from "../connections/records.ts";
import type { StreamProtocol } from "./protocol.ts";
import type { Recognition } from "./recogniser.ts";

/**
 * Of the segments and of the turns that no protocol has claimed, the first few are probed, and then one in so many. That
 * number is odd, so that both sides' turns are among them.
 */
const FIRST_PROBES = 16, LATER_INTERVAL = 15;

/** One word holds these flags, the protocol's number from 1, and the counts of those segments and turns. */
const HAS_SENT_DATA = [1, 2], SERVER_SENT_LAST = 4, SERVER_IS_CLIENT = 8, IGNORED = 16;
const BYTE = 0xff, PROTOCOL_SHIFT = 8, SEGMENTS_SHIFT = 16, TURNS_SHIFT = 24;

/** The little that is kept of every connection's streams, most of which have no objects most of the time. */
export class StreamNotes {
  readonly #column: IntegerColumn;

  constructor(table: ConnectionTable, private readonly protocols: readonly StreamProtocol[]) {
    this.#column = table.slots.records.integers();
  }

  isIgnored(slot: number): boolean {
    return this.#has(slot, IGNORED);
  }

  ignore(slot: number): void {
    this.#set(slot, IGNORED, true);
  }

  hasSentData(slot: number, side: number): boolean {
    return this.#has(slot, HAS_SENT_DATA[side]);
  }

  noteData(slot: number, side: number): void {
    this.#set(slot, HAS_SENT_DATA[side], true);
    this.#set(slot, SERVER_SENT_LAST, side === 1);
  }

  /** Counts a segment of a connection that has no protocol at present. A message most likely begins a side's turn. */
  isWorthProbing(slot: number, side: number): boolean {
    const isDue = this.#count(slot, SEGMENTS_SHIFT), isTurn = this.#has(slot, SERVER_SENT_LAST) !== (side === 1);
    return (isTurn && (this.protocolOf(slot) !== undefined || this.#count(slot, TURNS_SHIFT))) || isDue;
  }

  /** The protocol that was last recognised. */
  protocolOf(slot: number): StreamProtocol | undefined {
    const number = this.#column.get(slot, 0) >> PROTOCOL_SHIFT & BYTE;
    return number === 0 ? undefined : this.protocols[number - 1];
  }

  /** The side that this protocol took for the client. */
  clientSideOf(slot: number): number {
    return Number(this.#has(slot, SERVER_IS_CLIENT));
  }

  noteProtocol(slot: number, { protocol, clientSide }: Recognition): void {
    const number = this.protocols.indexOf(protocol) + 1;
    this.#column.set(slot, 0, this.#column.get(slot, 0) & BYTE | number << PROTOCOL_SHIFT);
    this.#set(slot, SERVER_IS_CLIENT, clientSide === 1);
  }

  /** Returns whether this one is to be probed. */
  #count(slot: number, shift: number): boolean {
    const word = this.#column.get(slot, 0), count = word >> shift & BYTE;
    const next = count + 1 < FIRST_PROBES + LATER_INTERVAL ? count + 1 : FIRST_PROBES;
    this.#column.set(slot, 0, word & ~(BYTE << shift) | next << shift);
    return count <= FIRST_PROBES;
  }

  #has(slot: number, flag: number): boolean {
    return (this.#column.get(slot, 0) & flag) !== 0;
  }

  #set(slot: number, flag: number, isSet: boolean): void {
    const flags = this.#column.get(slot, 0);
    this.#column.set(slot, 0, isSet ? flags | flag : flags & ~flag);
  }
}
