/** Where each field of a TCP connection comes from. */

import { TCP_CONNECTION } from "../fields/derived.ts";
import { type Field, type FieldTest, onlyWanted, type Wanted } from "../fields/field.ts";
import type { FieldSink } from "../fields/sink.ts";
import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";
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

  report(sink: FieldSink, { slot, side, headers, findings }: Connection): void {
    const fields = this.#fields, { tcp } = this.table, diagnosis = this.#diagnosis;
    if (fields.state) sink.text(fields.state, tcp.stateOf(slot));
    // An unsound header has no numbers to tell of.
    const isSound = headers.hasPayload, origin = tcp.originOf(slot, side), peerOrigin = tcp.originOf(slot, side ^ 1);
    if (isSound) {
      sink.number(fields.seq, headers.sequence - origin >>> 0);
      sink.number(fields.ack, headers.acknowledgement - (headers.has(TcpFlag.ACK) ? peerOrigin : 0) >>> 0);
    }
    reportInterval(sink, fields["analysis.initial_rtt"], tcp.roundTripOf(slot) ?? NaN);
    if (!isSound) return;

    if (diagnosis !== undefined && findings !== 0) {
      for (const [key, bits] of FINDINGS) if (findings & bits) sink.flag(fields[key], true);
      if (findings & Finding.DUPLICATE_ACK) {
        sink.number(fields["analysis.duplicate_ack_num"], diagnosis.duplicatesOf(slot, side));
      }
    }
    if (this.#flight !== undefined) {
      const { roundTrip, bytesInFlight, timeout } = this.#flight;
      reportInterval(sink, fields["analysis.ack_rtt"], roundTrip);
      if (bytesInFlight > 0) sink.number(fields["analysis.bytes_in_flight"], bytesInFlight | 0);
      reportInterval(sink, fields["analysis.rto"], timeout);
    }
    sink.number(fields.nxtseq, headers.nextSequence - origin >>> 0);
    if (diagnosis !== undefined) {
      sink.number(fields.window_size, diagnosis.window);
      if (!headers.has(TcpFlag.SYN)) {
        sink.number(fields.window_size_scalefactor, diagnosis.offers.scaleOf(slot, side));
      }
    }
    if (this.#history !== undefined) {
      reportInterval(sink, fields.time_relative, this.#history.sinceFirst);
      reportInterval(sink, fields.time_delta, this.#history.sincePrevious);
      sink.number(fields.completeness, this.#history.completenessOf(slot));
    }
    const left = fields["options.sack_le"],
      right = fields["options.sack_re"],
      edges = (left ?? right) && sackEdges(headers);
    if (edges === undefined) return;
    for (const edge of edges.lefts) sink.number(left, edge - peerOrigin >>> 0);
    for (const edge of edges.rights) sink.number(right, edge - peerOrigin >>> 0);
  }
}

function reportInterval(sink: FieldSink, field: Field | undefined, nanoseconds: number): void {
  if (field === undefined || Number.isNaN(nanoseconds)) return;
  const seconds = Math.trunc(nanoseconds / NANOSECONDS_PER_SECOND);
  sink.time(field, seconds, Math.round(nanoseconds - seconds * NANOSECONDS_PER_SECOND));
}
