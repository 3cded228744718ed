/** A packet's layers, as the library shows them. */

import type { FieldName, FieldObject, FieldType } from "./field_types.ts";

/** Where a look-up goes when the layer itself lacks the field: to its ancestors, its descendants, both or neither. */
export type SearchDirection = "outward" | "inward" | "both" | "here";

/**
 * One protocol's part of a packet: a view of the packet's own bytes, not a copy.
 *
 * ```ts
 * import { dissect, openSavefile } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/http.pcap");
 * for await (const packet of file) {
 *   const tcp = dissect(packet).layer("tcp");
 *   if (tcp) console.log(tcp.find("ip.src", "outward"), tcp.sourcePort, tcp.payloadLength);
 * }
 * ```
 */
export interface Layer {
  /** The protocol's name, which is also the prefix of its fields. */
  readonly name: string;
  /** The captured bytes, from its header on. */
  readonly data: Uint8Array<ArrayBuffer>;
  /** Its length on the wire, payload included. */
  readonly length: number;
  /** Whether the capture ended within it. */
  readonly truncated: boolean;
  /** Whether it breaks its protocol's rules. */
  readonly invalid: boolean;
  /** Where its payload begins: all of its length, if it has none. Throws {@link InsufficientDataError} if unknown. */
  readonly headerLength: number;
  /** The captured part of its payload. */
  readonly payload: Uint8Array<ArrayBuffer>;
  /** Its payload's length on the wire. */
  readonly payloadLength: number;
  /** How much of its payload was captured. */
  readonly capturedPayloadLength: number;
  /** The layers that carry it, nearest first. */
  readonly ancestors: readonly Layer[];
  /** The layers that it carries, from the outside in. */
  readonly descendants: readonly Layer[];
  /**
   * The field's value here or, failing that, in the nearest layer in `direction`, which is "both" by default.
   * Undefined if the packet has no such value.
   *
   * @throws {UnknownAttributeError} If no protocol has the field.
   * @throws {InsufficientDataError} If the capture ended before the place where it would be.
   */
  find<Name extends FieldName>(field: Name, direction?: SearchDirection): FieldType<Name> | undefined;
  /** Its own fields, with groups as objects. */
  readonly fields: FieldObject;
  /** Its name and fields on one line: `udp: srcport 53, dstport 40001, length 57, checksum 4711`. */
  toString(): string;
  /** The object that `--json` has for it. */
  toJSON(): Record<string, unknown>;
}

/** TCP's control bits. */
export interface TcpFlags {
  /** The sender has no more data. */
  readonly fin: boolean;
  /** It opens a connection. */
  readonly syn: boolean;
  /** It resets one. */
  readonly rst: boolean;
  /** Push. */
  readonly psh: boolean;
  /** The acknowledgement number is in use. */
  readonly ack: boolean;
  /** The urgent pointer is in use. */
  readonly urg: boolean;
  /** Congestion was seen. */
  readonly ece: boolean;
  /** The congestion window was reduced. */
  readonly cwr: boolean;
}

/** A TCP segment. Each accessor throws {@link InsufficientDataError} if its bytes were not captured. */
export interface TcpLayer extends Layer {
  /** The sender's port. */
  readonly sourcePort: number;
  /** The receiver's port. */
  readonly destinationPort: number;
  /** The sequence number as sent. */
  readonly sequence: number;
  /** The acknowledgement number as sent. */
  readonly acknowledgement: number;
  /** The control bits. */
  readonly flags: TcpFlags;
  /** The window as sent, before scaling. */
  readonly window: number;
}

/** The header of a BSD loopback link. */
export interface NullLayer extends Layer {
  /** The address family, by the capturing system's numbers. */
  readonly family: number;
  /** The EtherType that means the same: 0x0800 for IPv4, 0x86dd for IPv6. */
  readonly etherType: number | undefined;
}
