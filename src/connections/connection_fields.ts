/** Adds what a connection knows to the log of one of its packets. */

import { TCP_CONNECTION, UDP_CONNECTION } from "../fields/derived.ts";
import type { Field, FieldTest } from "../fields/field.ts";
import type { LayerLog, PacketLog } from "../fields/log.ts";
import { CLIENT, type Connection } from "./connection.ts";
import { TCP, UDP } from "./headers.ts";
import type { ConnectionTable } from "./table.ts";
import { TcpFields } from "./tcp_fields.ts";

/** The fields that TCP and UDP both have. One that is not wanted is undefined. */
type CommonFields = Readonly<Record<"number" | "name" | "fromClient", Field | undefined>>;

export class ConnectionFields {
  readonly #forTcp: CommonFields;
  readonly #forUdp: CommonFields;
  readonly #tcp: TcpFields | undefined;

  constructor(private readonly table: ConnectionTable, wants: FieldTest) {
    const wanted = (field: Field) => wants(field) ? field : undefined;
    [this.#forTcp, this.#forUdp] = [TCP_CONNECTION, UDP_CONNECTION].map(({ stream, stream_name, from_client }) => ({
      number: wanted(stream),
      name: wanted(stream_name),
      fromClient: wanted(from_client),
    }));
    const wantsMore = Object.entries(TCP_CONNECTION).some(([key, field]) => !(key in UDP_CONNECTION) && wants(field));
    this.#tcp = wantsMore ? new TcpFields(table, wants) : undefined;
  }

  /** Adds all but the name, which the packet's payload may yet bring. */
  addTo(log: PacketLog, layer: LayerLog, connection: Connection): void {
    const { slot, side, headers: { protocol } } = connection, fields = this.#fieldsOf(protocol);
    if (fields?.number) log.add(fields.number, this.table.numberOf(slot), layer, layer);
    if (fields?.fromClient) log.add(fields.fromClient, side === CLIENT, layer, layer);
    if (protocol === TCP) this.#tcp?.addTo(log, layer, connection);
  }

  addName(log: PacketLog, layer: LayerLog, { slot, headers }: Connection, names: Names | undefined): void {
    const field = this.#fieldsOf(headers.protocol)?.name, name = field && names?.nameOf(slot);
    if (name !== undefined) log.add(field!, name, layer, layer);
  }

  /** Adds only the number, for a connection that the packet tells of but does not count in. */
  addNumber(log: PacketLog, layer: LayerLog, slot: number): void {
    const { number } = this.table.protocolOf(slot) === TCP ? this.#forTcp : this.#forUdp;
    if (number) log.add(number, this.table.numberOf(slot), layer, layer);
  }

  #fieldsOf(protocol: number): CommonFields | undefined {
    return protocol === TCP ? this.#forTcp : protocol === UDP ? this.#forUdp : undefined;
  }
}

interface Names {
  nameOf(slot: number): string | undefined;
}
