/** What a layer tells the protocol that it carries. */

import type { IpAddress, MacAddress } from "./addresses.ts";

/** For protocols found by EtherType or LLC SAP. Not every link has addresses. */
export interface Frame {
  readonly source: MacAddress | undefined;
  readonly destination: MacAddress | undefined;
}

export const NO_FRAME: Frame = { source: undefined, destination: undefined };

/** For protocols found by IP protocol number. */
export class Datagram {
  declare readonly version: 4 | 6;
  declare readonly source: IpAddress;
  declare readonly destination: IpAddress;
  /** The time to live or hop limit. */
  declare readonly ttl: number;
  /** The destination for checksums: the last hop of a source route or routing header, if there is one. */
  declare finalDestination: IpAddress;
  /** Whether this is a first fragment, so that the payload is incomplete and its checksum cannot be verified. */
  declare fragmented: boolean;
  /** Whether "source > destination: " is already printed. Otherwise the transport prints it, with its ports. */
  declare addressesPrinted: boolean;

  constructor(version: 4 | 6, source: IpAddress, destination: IpAddress, ttl: number) {
    this.version = version;
    this.source = source;
    this.destination = this.finalDestination = destination;
    this.ttl = ttl;
    this.fragmented = this.addressesPrinted = false;
  }
}

/** For protocols found by TCP or UDP port. It is lent for one packet. */
export interface Segment {
  readonly datagram: Datagram;
  readonly isTcp: boolean;
  readonly sourcePort: number;
  readonly destinationPort: number;
}
