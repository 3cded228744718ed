import { CLIENT, type Connection } from "./connection.ts";
import type { Slots } from "./slots.ts";
import { SparseRecords } from "./sparse_records.ts";
import { TcpAcknowledgements } from "./tcp_acknowledgements.ts";
import { TcpFlag } from "./tcp_flags.ts";
import { TcpFlight } from "./tcp_flight.ts";
import { TcpHistory } from "./tcp_history.ts";
import { TcpOffers } from "./tcp_options.ts";
import type { TcpStates } from "./tcp_state.ts";
import { TcpWaits } from "./tcp_waits.ts";

/**
 * What can be told of TCP beyond its state. Each optional part is kept only if it was asked for before the first packet.
 * A connection that is no more than a SYN, as in a scan or a flood, takes no row.
 */
export class TcpDiagnosis {
  readonly offers: TcpOffers;
  /** The latest segment's window, in bytes. */
  window = 0;
  readonly #rows: SparseRecords;
  readonly #acknowledgements: TcpAcknowledgements;
  #flight: TcpFlight | undefined;
  #history: TcpHistory | undefined;
  #waits: TcpWaits | undefined;

  constructor(private readonly slots: Slots, private readonly tcp: TcpStates) {
    this.offers = new TcpOffers(slots.records);
    this.#rows = new SparseRecords(slots);
    this.#acknowledgements = new TcpAcknowledgements(this.#rows, tcp, this.offers);
  }

  flight(): TcpFlight {
    return this.#flight ??= new TcpFlight(this.slots);
  }

  history(): TcpHistory {
    return this.#history ??= new TcpHistory(this.slots.records);
  }

  waits(): TcpWaits {
    return this.#waits ??= new TcpWaits(this.#rows, this.tcp, this.offers, this.#acknowledgements);
  }

  /** How many duplicates of its latest acknowledgement a side has sent. */
  duplicatesOf(slot: number, side: number): number {
    return this.#acknowledgements.duplicatesOf(this.#rows.rowOf(slot), side);
  }

  /** Takes in a segment, in place of {@link TcpStates.update}. */
  update(connection: Connection, time: number): void {
    const { slot, side, headers: segment } = connection, { tcp } = this, isSyn = segment.has(TcpFlag.SYN);
    let row = this.#rows.rowOf(slot);
    if (row === 0) {
      const start = tcp.hasSent(slot, CLIENT) ? tcp.startOf(slot) : undefined;
      if (start !== undefined || !isSyn || side !== CLIENT) {
        row = this.#rows.take(slot);
        this.#waits?.begin(row, start ?? time);
      }
    }
    tcp.update(connection, time);
    if (isSyn) this.offers.note(slot, side, segment);
    // The window of a SYN is never scaled: RFC 7323 section 2.2.
    this.window = isSyn ? segment.window : segment.window * Math.max(1, this.offers.scaleOf(slot, side));
    if (row !== 0) {
      this.#acknowledgements.update(row, connection, this.window, time);
      this.#waits?.update(row, connection, time);
    }
    this.#flight?.update(connection, row !== 0 && this.#acknowledgements.hasGap(row, side), time);
    this.#history?.update(connection, time);
  }

  release(slot: number): void {
    this.#rows.release(slot);
    this.#flight?.release(slot);
  }
}
