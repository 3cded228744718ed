/** What the emitter needs in order to print names in place of numbers. */

import type { IpAddress, MacAddress } from "./addresses.ts";

/** A name that is being looked up. */
export interface PendingName {
  /** Set once it is found. */
  readonly name: string | undefined;
}

export type Transport = "tcp" | "udp";

export interface Names {
  host(address: IpAddress): string | PendingName | undefined;
  mac(address: MacAddress): string;
  port(transport: Transport, port: number): string | undefined;
  ipProtocol(number: number): string | undefined;
}

/** A numeric address in the text, to be replaced if its name arrives in time. */
export interface NameMark {
  readonly start: number;
  readonly end: number;
  readonly pending: PendingName;
}
