/** Tells each connection's application, and names it by its first TLS server name, HTTP host or DNS question. */

import { FIRST_LINK, WITH_PORTS } from "../connections/headers.ts";
import type { IntegerColumn } from "../connections/records.ts";
import type { ConnectionTable } from "../connections/table.ts";
import { TextColumn } from "../connections/text_column.ts";
import type { Catalogue } from "../fields/catalogue.ts";
import type { Field } from "../fields/field.ts";
import type { LayerLog, PacketLog } from "../fields/log.ts";
import { IP_PROTOCOL_NAMES } from "../protocols/network/ip_protocol.ts";

const NAME_FIELDS = ["tls.handshake.extensions_server_name", "http.host", "http2.headers.authority", "dns.qry.name"];
const MAX_NAME_LENGTH = 255;
/** IP with its extension headers, TCP options, and what a load balancer puts ahead of the application. */
const NO_APPLICATION = /^(ip|ipv6)\b|^(mptcp|proxy)$/;

/** The application of fragments that complete no datagram. */
export const FRAGMENTS = "fragments";

export function nameFields(catalogue: Catalogue): Field[] {
  return NAME_FIELDS.map((name) => catalogue.get(name));
}

export class ConnectionNames {
  readonly #fields: readonly Field[];
  readonly #names: TextColumn;
  /** Indexes into the list of applications. */
  readonly #applications: IntegerColumn;
  readonly #applicationNames: (string | undefined)[] = [undefined];
  readonly #ipProtocolNames: (string | undefined)[] = [];

  constructor(private readonly table: ConnectionTable, catalogue: Catalogue) {
    this.#fields = nameFields(catalogue);
    this.#names = new TextColumn(table.slots);
    this.#applications = table.slots.records.integers();
    table.onRelease((slot) => this.#names.delete(slot));
  }

  /** One character a byte. */
  nameOf(slot: number): string | undefined {
    return this.#names.get(slot);
  }

  applicationOf(slot: number): string | undefined {
    return this.#applicationNames[this.#applications.get(slot, 0)];
  }

  /** The name of its transport, or failing that of its IP protocol or kind of link. */
  protocolOf(slot: number): string {
    const protocol = this.table.protocolOf(slot), number = protocol & ~WITH_PORTS;
    if (protocol >= FIRST_LINK) return this.table.linkNames[protocol - FIRST_LINK];
    return this.#ipProtocolNames[number] ??= ipProtocolName(number);
  }

  hasName(slot: number): boolean {
    return this.#names.has(slot);
  }

  /** Takes what a packet shows. Its application follows `transport`, or without one is whatever is innermost. */
  update(slot: number, log: PacketLog, transport: LayerLog | undefined): void {
    const { layers } = log;
    if (layers.length === 0 || layers[layers.length - 1] === transport) return;
    this.takeName(slot, log);
    if (this.applicationOf(slot) !== undefined) return;
    const layer = transport
      ? layers.find(({ caller, name }) => caller === transport && !NO_APPLICATION.test(name))
      : layers.findLast(({ quoted }) => !quoted);
    if (layer?.name !== this.protocolOf(slot)) this.suggestApplication(slot, layer?.name);
  }

  /** The first application that a connection is given stays. */
  suggestApplication(slot: number, name: string | undefined): void {
    if (name === undefined || this.applicationOf(slot) !== undefined || NO_APPLICATION.test(name)) return;
    const names = this.#applicationNames, index = names.indexOf(name);
    this.#applications.set(slot, 0, index < 0 ? names.push(name) - 1 : index);
  }

  /** The first name that a connection is given stays. */
  takeName(slot: number, log: PacketLog): void {
    if (this.#names.has(slot)) return;
    for (const field of this.#fields) {
      const entry = log.find(field);
      if (typeof entry?.value !== "string" || entry.layer.quoted) continue;
      return this.#names.set(slot, entry.value.slice(0, MAX_NAME_LENGTH));
    }
  }
}

function ipProtocolName(number: number): string {
  const name = IP_PROTOCOL_NAMES.get(number);
  return name === undefined || name.includes(" ") ? `ip-proto-${number}` : name.toLowerCase();
}
