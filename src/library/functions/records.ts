/** The records of the library's functions, which have the keys and values of `--json`. */

import type { Cell } from "../../analysis/flows/row.ts";
import type { ExpiryReason } from "../../connections/limits.ts";

/** A request with its answer. What cannot be known is null. docs/requests.md says more of each key. */
export interface RequestRecord {
  /** When its first byte was captured, in RFC 3339's form with nanoseconds. */
  readonly time: string;
  /** Its connection's `tcp.stream` or `udp.stream`. */
  readonly stream: number;
  /** The address that asked. */
  readonly src: string;
  /** The source's port. */
  readonly srcport: number;
  /** The address that was asked. */
  readonly dst: string;
  /** The destination's port. */
  readonly dstport: number;
  /** Such as `http`, `dns` or `pgsql`. */
  readonly protocol: string;
  /** Such as `1.1`. */
  readonly version: string | null;
  /** Whether it was decrypted. */
  readonly encrypted: boolean;
  /** The HTTP authority, the TLS server name or the database. */
  readonly host: string | null;
  /** Such as `GET` or `SELECT`. */
  readonly operation: string | null;
  /** The path, name, statement or key. */
  readonly target: string | null;
  /** Such as `404` or `OK`. */
  readonly status: string | null;
  /** True for an error or no answer. */
  readonly failed: boolean | null;
  /** The server's own words. */
  readonly error: string | null;
  /** Seconds from the request's last byte to the answer's first. */
  readonly wait: number | null;
  /** Seconds from the first byte to the last. */
  readonly duration: number | null;
  /** The size of the request's messages. */
  readonly request_bytes: number | null;
  /** The size of the answer's messages. */
  readonly response_bytes: number | null;
  /** It is `partial` where the capture lacks a part. */
  readonly ended: "complete" | "unanswered" | "partial";
}

/** What is counted of a connection or a group of packets. */
export interface FlowTotals {
  /** How many packets it has. */
  readonly packets: number;
  /** Their lengths on the wire, link headers included. */
  readonly bytes: number;
  /** The time of the earliest packet, in RFC 3339's form with nanoseconds. */
  readonly first: string;
  /** The time of the latest packet, in the same form. */
  readonly last: string;
  /** The seconds from the earliest packet to the latest. */
  readonly duration: number;
  /** Why the record ends here. */
  readonly ended: ExpiryReason;
}

/** A connection. What does not apply is null. docs/streams.md and docs/tcp.md say more of each key. */
export interface FlowRecord extends FlowTotals {
  /** Such as `tcp`, `udp` or `icmp`. */
  readonly protocol: string;
  /** Its `tcp.stream` or `udp.stream`. */
  readonly stream: number | null;
  /** The client, or else whoever sent the first packet. */
  readonly src: string | null;
  /** The source's port. */
  readonly srcport: number | null;
  /** The other end. */
  readonly dst: string | null;
  /** The destination's port. */
  readonly dstport: number | null;
  /** The protocol that it carries. */
  readonly application: string | null;
  /** Its first TLS server name, HTTP host or DNS question. */
  readonly name: string | null;
  /** The packets from the source. */
  readonly packets_forward: number;
  /** The bytes from the source. */
  readonly bytes_forward: number;
  /** The packets to the source. */
  readonly packets_reverse: number;
  /** The bytes to the source. */
  readonly bytes_reverse: number;
  /** The last state of the TCP connection. */
  readonly state: "syn_sent" | "syn_received" | "established" | "closing" | "closed" | "reset" | null;
  /** The handshake's round trip, in seconds. */
  readonly rtt: number | null;
  /** How many segments were sent again. */
  readonly retransmissions: number | null;
  /** How many segments arrived out of order. */
  readonly out_of_order: number | null;
  /** How many segments announced a window of zero. */
  readonly zero_windows: number | null;
  /** How many segments were resets. */
  readonly resets: number | null;
  /** The seconds spent waiting for the server. */
  readonly server_time: number | null;
  /** The seconds spent waiting for the client. */
  readonly client_time: number | null;
  /** The seconds spent waiting for lost data to be sent again. */
  readonly loss_time: number | null;
  /** The seconds spent waiting for room in the receiver's window. */
  readonly window_time: number | null;
  /** The seconds spent waiting for the network. */
  readonly network_time: number | null;
  /** Which of the five kinds of wait took the most time. */
  readonly main_wait: string | null;
  /** With `separate`, its VLAN tags. */
  readonly vlan: string | null;
  /** With `separate`, its virtual networks. */
  readonly vni: string | null;
}

/** A field's value as `--json` writes it: null if it is absent, and a list if it repeats. */
export type JsonValue = string | number | boolean | null | readonly JsonValue[] | { readonly [key: string]: JsonValue };

/** Turns a row's addresses and times into text. A test holds the result to the types above. */
export function recordOf<Shape>(row: Readonly<Record<string, Cell>>): Shape {
  const record: Record<string, unknown> = { ...row };
  for (const key in row) {
    const cell = row[key];
    if (typeof cell === "object" && cell !== null && !Array.isArray(cell)) record[key] = cell.toString();
  }
  return record as Shape;
}
