import type { Address } from "../dissect/addresses.ts";
import { NANOSECONDS_PER_SECOND, type Timestamp } from "../packet/packet.ts";
import type { Connection } from "./connection.ts";
import { type Endpoints, TCP, UDP } from "./headers.ts";
import { ConnectionIndex, NONE } from "./index.ts";
import type { ExpiryReason, Limits } from "./limits.ts";
import type { DoubleColumn, IntegerColumn } from "./records.ts";
import { Slots } from "./slots.ts";
import { TcpDiagnosis } from "./tcp_diagnosis.ts";
import { TcpFlag } from "./tcp_flags.ts";
import { Finding, TcpStates } from "./tcp_state.ts";

/** Times start this far along, so that the engine does not compile for small integers and then all over again. */
const HEAD_START_SECONDS = 60;
const SYN_ACK = TcpFlag.SYN | TcpFlag.ACK;

/** Puts every packet in exactly one connection, and ends connections by the limits. */
export class ConnectionTable {
  readonly slots: Slots;
  readonly tcp: TcpStates;
  /** The kinds of link that have had connections without IP. See `FIRST_LINK`. */
  readonly linkNames: string[] = ["link"];
  readonly #index = new ConnectionIndex(0);
  readonly #numbers: DoubleColumn;
  readonly #clientEnds: IntegerColumn;
  readonly #listeners: ((slot: number, reason: ExpiryReason) => void)[] = [];
  readonly #releaseListeners: ((slot: number) => void)[] = [];
  #diagnosis: TcpDiagnosis | undefined;
  #tcpCount = 0;
  #udpCount = 0;
  /** TCP's times count from here, which keeps them exact. */
  #epoch: number | undefined;

  /** `diagnoses` says whether to tell segments that were overtaken from those sent again. */
  constructor(readonly limits: Limits, diagnoses: boolean) {
    this.slots = new Slots(limits, (slot, reason) => {
      for (const listener of this.#listeners) listener(slot, reason);
      if (this.slots.isClosing) return;
      for (const listener of this.#releaseListeners) listener(slot);
      this.#diagnosis?.release(slot);
      this.#index.remove(slot);
    });
    this.slots.onGrowth = (capacity) => this.#index.grow(capacity);
    this.tcp = new TcpStates(this.slots, diagnoses);
    this.#numbers = this.slots.records.doubles();
    this.#clientEnds = this.slots.records.integers();
  }

  /** A run pays for the diagnosis of TCP only if it asks for it, which it must do before the first packet. */
  diagnosis(): TcpDiagnosis {
    return this.#diagnosis ??= new TcpDiagnosis(this.slots, this.tcp);
  }

  /** Listeners hear in the order in which they were added, and can still read the slot. */
  onExpiry(listener: (slot: number, reason: ExpiryReason) => void): void {
    this.#listeners.push(listener);
  }

  /** The listener frees what it keeps for a slot, once those of {@link ConnectionTable.onExpiry} have read that. */
  onRelease(listener: (slot: number) => void): void {
    this.#releaseListeners.push(listener);
  }

  /** Its `tcp.stream` or `udp.stream`. */
  numberOf(slot: number): number {
    return this.#numbers.getWhole(slot, 0);
  }

  protocolOf(slot: number): number {
    return this.#index.protocolOf(slot);
  }

  networkOf(slot: number): number {
    return this.#index.networkOf(slot);
  }

  addressOf(slot: number, side: number): Address {
    return this.#index.addressOf(slot, side ^ this.#clientEnds.get(slot, 0));
  }

  portOf(slot: number, side: number): number {
    return this.#index.portOf(slot, side ^ this.#clientEnds.get(slot, 0));
  }

  /** Takes in the packet that `connection.headers` describes, and fills in the rest of the record. */
  add(connection: Connection, timestamp: Timestamp): void {
    const { headers } = connection, { slots, tcp } = this, end = this.#index.select(headers);
    const isSegment = headers.isTcp && headers.hasPayload;
    const time = isSegment ? this.#timeOf(timestamp) : 0;
    let slot = this.#index.find();
    connection.findings = 0;
    if (slot !== NONE && !slots.resume(slot)) slot = NONE;
    else if (slot !== NONE && isSegment && tcp.startsAnew(slot, end ^ this.#clientEnds.get(slot, 0), headers, time)) {
      slots.expire(slot, "reused");
      connection.findings = Finding.REUSED_PORTS;
      slot = NONE;
    }
    const isReply = isSegment && (headers.flags & SYN_ACK) === SYN_ACK;
    connection.slot = slot = slot === NONE ? this.#open(headers.protocol, isReply ? end ^ 1 : end) : slot;
    connection.side = end ^ this.#clientEnds.get(slot, 0);
    if (!isSegment) return;
    if (this.#diagnosis === undefined) tcp.update(connection, time);
    else this.#diagnosis.update(connection, time);
  }

  /** Finds a connection that a packet tells of but does not count in. As in tshark, an unknown one is opened. */
  mention(endpoints: Endpoints): Pick<Connection, "slot" | "side"> {
    const end = this.#index.select(endpoints), found = this.#index.find();
    const slot = found === NONE ? this.#open(endpoints.protocol, end) : found;
    return { slot, side: end ^ this.#clientEnds.get(slot, 0) };
  }

  #timeOf({ seconds, nanoseconds }: Timestamp): number {
    return (seconds - (this.#epoch ??= seconds - HEAD_START_SECONDS)) * NANOSECONDS_PER_SECOND + nanoseconds;
  }

  #open(protocol: number, clientEnd: number): number {
    const slot = this.slots.take(protocol === TCP ? "tcp" : protocol === UDP ? "udp" : "other");
    this.#index.insert(slot);
    this.#clientEnds.set(slot, 0, clientEnd);
    if (protocol === TCP) this.#numbers.set(slot, 0, this.#tcpCount++);
    else if (protocol === UDP) this.#numbers.set(slot, 0, this.#udpCount++);
    return slot;
  }
}
