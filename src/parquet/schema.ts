/**
 * The columns of each kind of record, which docs/parquet.md lists. Files outlast releases: a new column goes at the
 * end, and any other change raises {@link SCHEMA_VERSION}.
 */

import type { ConnectionRow } from "../analysis/flows/row.ts";
import type { RequestKey } from "../analysis/requests/record.ts";
import { FRAME } from "../fields/derived.ts";
import type { Field } from "../fields/field.ts";
import {
  BOOLEAN,
  BYTES,
  type ColumnType,
  DOUBLE,
  INTEGER,
  PORT,
  SECONDS,
  TEXT,
  TIMESTAMP,
  WIDE_INTEGER,
} from "./types.ts";

export const SCHEMA_VERSION = 1;

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly isList?: boolean;
}

// deno-fmt-ignore
const REQUEST_TYPES: Readonly<Record<RequestKey, ColumnType>> = {
  time: TIMESTAMP, stream: INTEGER, src: TEXT, srcport: PORT, dst: TEXT, dstport: PORT, protocol: TEXT, version: TEXT,
  encrypted: BOOLEAN, host: TEXT, operation: TEXT, target: TEXT, status: TEXT, failed: BOOLEAN, error: TEXT,
  wait: SECONDS, duration: SECONDS, request_bytes: INTEGER, response_bytes: INTEGER, ended: TEXT, route: TEXT,
};

// deno-fmt-ignore
const FLOW_TYPES: Readonly<Record<keyof ConnectionRow, ColumnType>> = {
  protocol: TEXT, stream: INTEGER, src: TEXT, srcport: PORT, dst: TEXT, dstport: PORT, application: TEXT, name: TEXT,
  packets: INTEGER, bytes: INTEGER, first: TIMESTAMP, last: TIMESTAMP, duration: SECONDS, packets_forward: INTEGER,
  bytes_forward: INTEGER, packets_reverse: INTEGER, bytes_reverse: INTEGER, state: TEXT, rtt: SECONDS,
  retransmissions: INTEGER, out_of_order: INTEGER, zero_windows: INTEGER, resets: INTEGER, ended: TEXT,
  server_time: SECONDS, client_time: SECONDS, loss_time: SECONDS, window_time: SECONDS, network_time: SECONDS,
  main_wait: TEXT, vlan: TEXT, vni: TEXT,
};

/** The type of each key of a record. Any other column is a field. */
export const KEY_TYPES: Readonly<Record<"requests" | "flows" | "fields", Readonly<Record<string, ColumnType>>>> = {
  requests: REQUEST_TYPES,
  flows: FLOW_TYPES,
  fields: {},
};

// deno-fmt-ignore
const FIELD_TYPES: Readonly<Record<Exclude<Field["type"], "group">, ColumnType>> = {
  uint: INTEGER, int: INTEGER, bigint: WIDE_INTEGER, float: DOUBLE, time: SECONDS, bool: BOOLEAN, string: TEXT,
  bytes: BYTES, ipv4: TEXT, ipv6: TEXT, ip: TEXT, mac: TEXT, protocol: BOOLEAN,
};

/** These describe a packet or a request as a whole, so their fields have one value. */
const WHOLES: readonly string[] = ["frame", "request", "_ws"];

/** Any protocol can come twice in a packet, as in a tunnel, and a type must not depend on the traffic. So most are lists. */
export function fieldColumn(name: string, field: Field): Column {
  if (field.type === "group") {
    throw new Error(`${name} is a group, which has no column in Parquet; name its fields, as --list-fields shows them`);
  }
  const isSingle = field.type === "protocol" ||
    (WHOLES.includes(field.protocol) && field.members.length === 0 && field !== FRAME.comment);
  return { name, type: field.isMoment ? TIMESTAMP : FIELD_TYPES[field.type], isList: !isSingle };
}
