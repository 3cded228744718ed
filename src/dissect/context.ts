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
  /** The destination for checksums: the last hop of a source route or routing header, if there is one. */
  finalDestination: IpAddress;
  /** Whether this is a first fragment, so that the payload is incomplete and its checksum cannot be verified. */
  fragmented = false;
  /** Whether "source > destination: " is already printed. Otherwise the transport prints it, with its ports. */
  addressesPrinted = false;

  constructor(
    readonly version: 4 | 6,
    readonly source: IpAddress,
    readonly destination: IpAddress,
    /** The time to live or hop limit. */
    readonly ttl: number,
  ) {
    this.finalDestination = destination;
  }
}

/** For protocols found by TCP or UDP port. */
export interface Segment {
  readonly datagram: Datagram;
  readonly sourcePort: number;
  readonly destinationPort: number;
}
