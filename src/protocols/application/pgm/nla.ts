/** PGM's network layer addresses: a family, two spare bytes, and the address. */

import { type Bytes, type IpAddress, TRUNCATED } from "../../../dissect/mod.ts";
import { AddressFamily } from "../../common/address_family.ts";

export const FAMILY_LENGTH = 4;

interface Nla {
  readonly address: IpAddress;
  /** As tcpdump shows it, which is never by name. */
  readonly text: string;
  readonly rest: Bytes;
}

/** With a family that it does not know, tcpdump calls the packet truncated. */
export function addressSize(family: number): number {
  if (family !== AddressFamily.IPV4 && family !== AddressFamily.IPV6) throw TRUNCATED;
  return family === AddressFamily.IPV4 ? 4 : 16;
}

export function readNla(data: Bytes, addressAt: number = FAMILY_LENGTH): Nla {
  const family = data.u16(0), rest = data.from(addressAt + addressSize(family));
  const address = family === AddressFamily.IPV4 ? data.ipv4(addressAt) : data.ipv6(addressAt);
  return { address, text: String(address), rest };
}
