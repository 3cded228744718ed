/** Tells what a connection knows as fields of one of its packets. */

import { TCP_CONNECTION, UDP_CONNECTION } from "../fields/derived.ts";
import { type FieldTest, onlyWanted, type Wanted } from "../fields/field.ts";
import type { FieldSink } from "../fields/sink.ts";
import { CLIENT, type Connection } from "./connection.ts";
import { TCP, UDP } from "./headers.ts";
import type { ConnectionTable } from "./table.ts";
import { TcpFields } from "./tcp_fields.ts";

/** The fields that TCP and UDP both have. */
type CommonFields = Wanted<keyof typeof UDP_CONNECTION>;

export class ConnectionFields {
  readonly #forTcp: CommonFields;
  readonly #forUdp: CommonFields;
  readonly #tcp: TcpFields | undefined;

  constructor(private readonly table: ConnectionTable, wants: FieldTest) {
    const { stream, stream_name, from_client } = TCP_CONNECTION;
    this.#forTcp = onlyWanted({ stream, stream_name, from_client }, wants);
    this.#forUdp = onlyWanted(UDP_CONNECTION, wants);
    const wantsMore = Object.entries(TCP_CONNECTION).some(([key, field]) => !(key in UDP_CONNECTION) && wants(field));
    this.#tcp = wantsMore ? new TcpFields(table, wants) : undefined;
  }

  /** Tells all but the name, which the packet's payload may yet bring. */
  report(sink: FieldSink, connection: Connection): void {
    const { slot, side, headers: { protocol } } = connection, fields = this.#fieldsOf(protocol);
    if (fields?.stream) sink.number(fields.stream, this.table.numberOf(slot));
    sink.flag(fields?.from_client, side === CLIENT);
    if (protocol === TCP) this.#tcp?.report(sink, connection);
  }

  reportName(sink: FieldSink, { slot, headers }: Connection, names: Names | undefined): void {
    const field = this.#fieldsOf(headers.protocol)?.stream_name, name = field && names?.nameOf(slot);
    if (name !== undefined) sink.text(field, name);
  }

  /** Tells only the number, for a connection that the packet speaks of but does not count in. */
  reportNumber(sink: FieldSink, slot: number): void {
    const { stream } = this.table.protocolOf(slot) === TCP ? this.#forTcp : this.#forUdp;
    sink.number(stream, this.table.numberOf(slot));
  }

  #fieldsOf(protocol: number): CommonFields | undefined {
    return protocol === TCP ? this.#forTcp : protocol === UDP ? this.#forUdp : undefined;
  }
}

interface Names {
  nameOf(slot: number): string | undefined;
}
