/** Adds what a connection knows to the log of one of its packets. */

import { TCP_CONNECTION, UDP_CONNECTION } from "../fields/derived.ts";
import { type FieldTest, onlyWanted, type Wanted } from "../fields/field.ts";
import type { LayerLog, PacketLog } from "../fields/log.ts";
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

  /** Adds all but the name, which the packet's payload may yet bring. */
  addTo(log: PacketLog, layer: LayerLog, connection: Connection): void {
    const { slot, side, headers: { protocol } } = connection, fields = this.#fieldsOf(protocol);
    if (fields?.stream) log.add(fields.stream, this.table.numberOf(slot), layer, layer);
    if (fields?.from_client) log.add(fields.from_client, side === CLIENT, layer, layer);
    if (protocol === TCP) this.#tcp?.addTo(log, layer, connection);
  }

  addName(log: PacketLog, layer: LayerLog, { slot, headers }: Connection, names: Names | undefined): void {
    const field = this.#fieldsOf(headers.protocol)?.stream_name, name = field && names?.nameOf(slot);
    if (name !== undefined) log.add(field!, name, layer, layer);
  }

  /** Adds only the number, for a connection that the packet tells of but does not count in. */
  addNumber(log: PacketLog, layer: LayerLog, slot: number): void {
    const { stream } = this.table.protocolOf(slot) === TCP ? this.#forTcp : this.#forUdp;
    if (stream) log.add(stream, this.table.numberOf(slot), layer, layer);
  }

  #fieldsOf(protocol: number): CommonFields | undefined {
    return protocol === TCP ? this.#forTcp : protocol === UDP ? this.#forUdp : undefined;
  }
}

interface Names {
  nameOf(slot: number): string | undefined;
}
