/** Divides a connection's time by what it was waiting for. docs/tcp.md gives the rules and what they cannot see. */

import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";
import { CLIENT, type Connection, SERVER } from "./connection.ts";
import { TCP_LENGTH } from "./headers.ts";
import type { DoubleColumn, IntegerColumn } from "./records.ts";
import type { SparseRecords } from "./sparse_records.ts";
import type { TcpAcknowledgements } from "./tcp_acknowledgements.ts";
import { TcpFlag } from "./tcp_flags.ts";
import type { TcpOffers } from "./tcp_options.ts";
import { Finding, type TcpStates } from "./tcp_state.ts";

/** The first two are in the order of the sides. */
const WAITS = ["client", "server", "loss", "window", "network"] as const;
export type Wait = typeof WAITS[number];
/** In seconds. */
type Waits = Readonly<Record<Wait, number>>;

const LOSS = 2, WINDOW = 3, NETWORK = 4;
/** Time is unexplained from `SINCE` to the latest segment. The server's leg is the round trip from here to it. */
const SINCE = 0, LATEST = 1, SERVER_LEG = 2, TIMES_WIDTH = 3;
/** A side recovers until its `RECOVERY_END` is acknowledged. `LARGEST` is the most that it has put in a segment. */
const RECOVERY_END = 0, LARGEST = 2, STATE = 4, STALL = 5, NUMBERS_WIDTH = 6;
/** The bits of the state. All but the last are shifted by the side. */
const SPOKE_LAST = 1, IS_RECOVERING = 4, HAS_FINISHED = 16, HAS_MORE = 64, EITHER_SPOKE = 3;
const SIGNS_OF_LOSS = Finding.RETRANSMISSION | Finding.LOST_SEGMENT;
/** Some senders never push. A segment shorter than any path allows still ends what they had: RFC 9293 section 3.7.1. */
const SMALLEST_FULL_LENGTH = 500;
const NO_WAITS: Waits = { client: 0, server: 0, loss: 0, window: 0, network: 0 };

/** The longest, unless no time has passed. */
export function mainWait(waits: Waits): Wait | undefined {
  if (waits === NO_WAITS) return undefined;
  const main = WAITS.reduce((longest, wait) => waits[wait] > waits[longest] ? wait : longest);
  return waits[main] > 0 ? main : undefined;
}

export class TcpWaits {
  /** All in nanoseconds. */
  readonly #totals: DoubleColumn;
  readonly #times: DoubleColumn;
  readonly #numbers: IntegerColumn;

  constructor(
    private readonly rows: SparseRecords,
    private readonly tcp: TcpStates,
    private readonly offers: TcpOffers,
    private readonly acknowledgements: TcpAcknowledgements,
  ) {
    this.#totals = rows.doubles(WAITS.length);
    this.#times = rows.doubles(TIMES_WIDTH);
    this.#numbers = rows.integers(NUMBERS_WIDTH);
  }

  begin(row: number, time: number): void {
    this.#times.set(row, SINCE, time);
    this.#times.set(row, LATEST, time);
  }

  /** A pause is explained by the segment that ends it, unless the connection was stalled. */
  update(row: number, connection: Connection, time: number): void {
    const { slot, side, findings, headers: segment } = connection, numbers = this.#numbers, times = this.#times;
    if (Number.isNaN(times.get(row, SINCE))) this.begin(row, time);
    else if (time > times.get(row, LATEST)) times.set(row, LATEST, time);
    const stall = numbers.get(row, STALL), isResent = (findings & Finding.RETRANSMISSION) !== 0;
    const isProbe = (findings & (Finding.KEEP_ALIVE | Finding.ZERO_WINDOW_PROBE)) !== 0;
    if (isResent && !this.acknowledgements.hasZeroWindow(row, side ^ 1)) this.#charge(row, LOSS);
    else if (stall !== 0) this.#charge(row, stall);

    if (segment.has(TcpFlag.SYN)) {
      if (side === SERVER && !isResent) times.set(row, SERVER_LEG, this.#unexplained(row));
      this.#charge(row, NETWORK);
    } else if (segment.payloadLength > 0 && !isProbe && !isResent) this.#takeData(row, connection);
    else if (!isProbe && this.#isUnderWay(row, connection)) this.#charge(row, NETWORK);
    if (segment.has(TcpFlag.FIN | TcpFlag.RST)) this.#takeEnd(row, connection);

    if (findings & SIGNS_OF_LOSS) this.#beginRecovery(row, slot, side);
    if (findings & Finding.DUPLICATE_ACK) this.#beginRecovery(row, slot, side ^ 1);
    const client = this.#stallOf(row, slot, CLIENT), server = this.#stallOf(row, slot, SERVER);
    if (client || server) this.#charge(row, NETWORK);
    numbers.set(row, STALL, client || server);
  }

  /** Gives the totals, and starts them afresh from the connection's next segment. */
  take(slot: number): Waits {
    const row = this.rows.rowOf(slot);
    if (row === 0 || Number.isNaN(this.#times.get(row, SINCE))) return NO_WAITS;
    this.#chargeUnanswered(row, slot);
    this.#times.set(row, SINCE, NaN);
    const client = this.#drain(row, CLIENT), server = this.#drain(row, SERVER), loss = this.#drain(row, LOSS);
    const window = this.#drain(row, WINDOW), network = this.#drain(row, NETWORK);
    // Nothing shows that a SYN was lost, rather than ignored, until a later one is answered.
    return this.tcp.stateOf(slot) === "syn_sent"
      ? { client, server: server + loss, loss: 0, window, network }
      : { client, server, loss, window, network };
  }

  /** The pause before new data is its sender's, but for the time that the network needed. */
  #takeData(row: number, { slot, side, headers: segment }: Connection): void {
    const numbers = this.#numbers, state = numbers.get(row, STATE), { payloadLength } = segment;
    // A sender that goes on may have had to wait for an acknowledgement, which takes the whole round trip.
    const goesOn = (state & SPOKE_LAST << side) !== 0;
    const delay = !goesOn ? this.#legOf(row, slot, side) : state & HAS_MORE ? Infinity : this.#roundTripOf(slot);
    if (this.tcp.hasSent(slot, side ^ 1)) this.#charge(row, side, delay);
    else this.#times.set(row, SINCE, this.#times.get(row, LATEST));
    // Offloading makes one packet of several full segments.
    const fullLength = this.offers.segmentSizeOf(slot) - (segment.tcpLength - TCP_LENGTH);
    const hasMore = (!segment.has(TcpFlag.PSH) && payloadLength >= SMALLEST_FULL_LENGTH) ||
      payloadLength % fullLength === 0;
    numbers.set(row, STATE, state & ~(EITHER_SPOKE | HAS_MORE) | SPOKE_LAST << side | (hasMore ? HAS_MORE : 0));
    numbers.set(row, LARGEST + side, Math.max(numbers.get(row, LARGEST + side), Math.min(payloadLength, fullLength)));
  }

  /** Whether an empty segment ends the handshake, or acknowledges only a part of what is on its way. */
  #isUnderWay(row: number, { slot, side, headers: segment, findings }: Connection): boolean {
    if (findings & Finding.RESET || !segment.has(TcpFlag.ACK)) return false;
    if ((this.tcp.nextOf(slot, side ^ 1) - segment.acknowledgement | 0) > 0) return this.tcp.hasSent(slot, side ^ 1);
    const isOpening = (this.#numbers.get(row, STATE) & EITHER_SPOKE) === 0 && this.tcp.hasOpening(slot);
    return isOpening && findings === 0 && !segment.has(TcpFlag.FIN);
  }

  #takeEnd(row: number, { slot, side, findings }: Connection): void {
    this.#chargeUnanswered(row, slot);
    const finished = findings & Finding.RESET ? HAS_FINISHED << CLIENT | HAS_FINISHED << SERVER : HAS_FINISHED << side;
    this.#numbers.set(row, STATE, this.#numbers.get(row, STATE) | finished);
  }

  /** Silence before the end is the server's if it owes an answer. Otherwise nobody was waiting. */
  #chargeUnanswered(row: number, slot: number): void {
    const state = this.#numbers.get(row, STATE);
    const isOwed = state & SPOKE_LAST << CLIENT && !(state & HAS_FINISHED << SERVER) && this.tcp.hasSent(slot, SERVER);
    if (isOwed) this.#charge(row, SERVER, this.#legOf(row, slot, SERVER));
    else this.#times.set(row, SINCE, this.#times.get(row, LATEST));
  }

  #beginRecovery(row: number, slot: number, side: number): void {
    if (!this.tcp.hasSentNumbers(slot, side)) return;
    this.#numbers.set(row, RECOVERY_END + side, this.tcp.nextOf(slot, side));
    this.#numbers.set(row, STATE, this.#numbers.get(row, STATE) | IS_RECOVERING << side);
  }

  /** What keeps a side from sending: `LOSS`, `WINDOW`, or 0 for nothing. */
  #stallOf(row: number, slot: number, side: number): number {
    const { acknowledgements } = this, numbers = this.#numbers, state = numbers.get(row, STATE), peer = side ^ 1;
    if (!acknowledgements.hasAcknowledged(row, peer) || this.tcp.isOver(slot)) return 0;
    const isSending = !(state & HAS_FINISHED << side) && numbers.get(row, LARGEST + side) > 0;
    if (!(state & HAS_FINISHED << side) && acknowledgements.hasZeroWindow(row, peer)) return WINDOW;
    if (state & IS_RECOVERING << side) {
      if ((numbers.get(row, RECOVERY_END + side) - acknowledgements.acknowledgedBy(row, peer) | 0) > 0) return LOSS;
      numbers.set(row, STATE, state & ~(IS_RECOVERING << side));
    }
    if (!isSending) return 0;
    // A sender does not use less room than a segment takes: RFC 9293 section 3.8.6.2.1.
    const room = acknowledgements.roomAt(row, slot, peer, this.tcp.nextOf(slot, side));
    return room !== undefined && room >= 0 && room < numbers.get(row, LARGEST + side) ? WINDOW : 0;
  }

  /** Gives the unexplained time to a wait, apart from the network's share. */
  #charge(row: number, wait: number, delay: number = 0): void {
    const totals = this.#totals, time = this.#unexplained(row), share = Math.min(time, delay);
    totals.set(row, NETWORK, totals.get(row, NETWORK) + share);
    totals.set(row, wait, totals.get(row, wait) + time - share);
    this.#times.set(row, SINCE, this.#times.get(row, LATEST));
  }

  #drain(row: number, wait: number): number {
    const seconds = this.#totals.get(row, wait) / NANOSECONDS_PER_SECOND;
    this.#totals.set(row, wait, 0);
    return seconds;
  }

  #unexplained(row: number): number {
    return this.#times.get(row, LATEST) - this.#times.get(row, SINCE);
  }

  #roundTripOf(slot: number): number {
    return Math.max(0, this.tcp.roundTripOf(slot) ?? 0);
  }

  /** The round trip between the point of capture and a side. */
  #legOf(row: number, slot: number, side: number): number {
    const server = this.#times.get(row, SERVER_LEG);
    return side === SERVER ? server : Math.max(0, this.#roundTripOf(slot) - server);
  }
}
