/** Where each field of a TCP connection comes from. */

import type { RawValue } from "../dissect/fields.ts";
import { TCP_CONNECTION } from "../fields/derived.ts";
import { type Field, type FieldTest, onlyWanted, type Wanted } from "../fields/field.ts";
import type { LayerLog, PacketLog } from "../fields/log.ts";
import { wholeNanoseconds } from "../fields/time.ts";
import type { Connection } from "./connection.ts";
import type { ConnectionTable } from "./table.ts";
import type { TcpDiagnosis } from "./tcp_diagnosis.ts";
import { TcpFlag } from "./tcp_flags.ts";
import type { TcpFlight } from "./tcp_flight.ts";
import type { TcpHistory } from "./tcp_history.ts";
import { sackEdges } from "./tcp_options.ts";
import { Finding } from "./tcp_state.ts";

type Key = keyof typeof TCP_CONNECTION;

const FINDINGS: readonly (readonly [Key, number])[] = [
  ["analysis.retransmission", Finding.RETRANSMISSION],
  ["analysis.out_of_order", Finding.OUT_OF_ORDER],
  ["analysis.lost_segment", Finding.LOST_SEGMENT],
  ["analysis.keep_alive", Finding.KEEP_ALIVE],
  ["analysis.zero_window", Finding.ZERO_WINDOW],
  ["analysis.reused_ports", Finding.REUSED_PORTS],
  ["analysis.fast_retransmission", Finding.FAST_RETRANSMISSION],
  ["analysis.spurious_retransmission", Finding.SPURIOUS_RETRANSMISSION],
  ["analysis.duplicate_ack", Finding.DUPLICATE_ACK],
  ["analysis.ack_lost_segment", Finding.ACK_LOST_SEGMENT],
  ["analysis.window_full", Finding.WINDOW_FULL],
  ["analysis.window_update", Finding.WINDOW_UPDATE],
  ["analysis.keep_alive_ack", Finding.KEEP_ALIVE_ACK],
  ["analysis.zero_window_probe", Finding.ZERO_WINDOW_PROBE],
  ["analysis.zero_window_probe_ack", Finding.ZERO_WINDOW_PROBE_ACK],
  ["analysis.flags", ~Finding.RESET],
];

export class TcpFields {
  readonly #fields: Wanted<Key>;
  /** Each part of the state is asked for only if a wanted field needs it. */
  readonly #diagnosis: TcpDiagnosis | undefined;
  readonly #flight: TcpFlight | undefined;
  readonly #history: TcpHistory | undefined;

  constructor(private readonly table: ConnectionTable, wants: FieldTest) {
    this.#fields = onlyWanted(TCP_CONNECTION, wants);
    const wantsAny = (...keys: Key[]) => keys.some((key) => wants(TCP_CONNECTION[key]));
    const findings = FINDINGS.map(([key]) => key);
    if (wantsAny(...findings, "analysis.duplicate_ack_num", "window_size", "window_size_scalefactor")) {
      this.#diagnosis = table.diagnosis();
    }
    if (wantsAny("analysis.ack_rtt", "analysis.bytes_in_flight", "analysis.rto")) {
      this.#flight = table.diagnosis().flight();
    }
    if (wantsAny("time_relative", "time_delta", "completeness")) this.#history = table.diagnosis().history();
  }

  addTo(log: PacketLog, layer: LayerLog, { slot, side, headers, findings }: Connection): void {
    const fields = this.#fields, { tcp } = this.table, diagnosis = this.#diagnosis;
    if (fields.state) add(log, layer, fields.state, tcp.stateOf(slot));
    // An unsound header has no numbers to tell of.
    const isSound = headers.hasPayload, origin = tcp.originOf(slot, side), peerOrigin = tcp.originOf(slot, side ^ 1);
    if (isSound) {
      add(log, layer, fields.seq, headers.sequence - origin >>> 0);
      add(log, layer, fields.ack, headers.acknowledgement - (headers.has(TcpFlag.ACK) ? peerOrigin : 0) >>> 0);
    }
    addInterval(log, layer, fields["analysis.initial_rtt"], tcp.roundTripOf(slot) ?? NaN);
    if (!isSound) return;

    if (diagnosis !== undefined && findings !== 0) {
      for (const [key, bits] of FINDINGS) if (findings & bits) add(log, layer, fields[key], true);
      if (findings & Finding.DUPLICATE_ACK) {
        add(log, layer, fields["analysis.duplicate_ack_num"], diagnosis.duplicatesOf(slot, side));
      }
    }
    if (this.#flight !== undefined) {
      const { roundTrip, bytesInFlight, timeout } = this.#flight;
      addInterval(log, layer, fields["analysis.ack_rtt"], roundTrip);
      if (bytesInFlight > 0) add(log, layer, fields["analysis.bytes_in_flight"], bytesInFlight | 0);
      addInterval(log, layer, fields["analysis.rto"], timeout);
    }
    add(log, layer, fields.nxtseq, headers.nextSequence - origin >>> 0);
    if (diagnosis !== undefined) {
      add(log, layer, fields.window_size, diagnosis.window);
      if (!headers.has(TcpFlag.SYN)) {
        add(log, layer, fields.window_size_scalefactor, diagnosis.offers.scaleOf(slot, side));
      }
    }
    if (this.#history !== undefined) {
      addInterval(log, layer, fields.time_relative, this.#history.sinceFirst);
      addInterval(log, layer, fields.time_delta, this.#history.sincePrevious);
      add(log, layer, fields.completeness, this.#history.completenessOf(slot));
    }
    const left = fields["options.sack_le"],
      right = fields["options.sack_re"],
      edges = (left ?? right) && sackEdges(headers);
    if (edges === undefined) return;
    for (const edge of edges.lefts) add(log, layer, left, edge - peerOrigin >>> 0);
    for (const edge of edges.rights) add(log, layer, right, edge - peerOrigin >>> 0);
  }
}

function add(log: PacketLog, layer: LayerLog, field: Field | undefined, value: RawValue): void {
  if (field !== undefined) log.add(field, value, layer, layer);
}

function addInterval(log: PacketLog, layer: LayerLog, field: Field | undefined, nanoseconds: number): void {
  if (field !== undefined && !Number.isNaN(nanoseconds)) log.add(field, wholeNanoseconds(nanoseconds), layer, layer);
}
