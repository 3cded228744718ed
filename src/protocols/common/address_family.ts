/** Address family numbers: the IANA registry. BSD's own numbers are in link/null.ts. */

import { valueNames } from "../../dissect/mod.ts";

export const AddressFamily = {
  IPV4: 1,
  IPV6: 2,
  NSAP: 3,
  IEEE_802: 6,
  IPX: 11,
  APPLETALK: 12,
  DECNET: 13,
  VPLS: 25,
  LAYER_2_VPN: 196,
} as const;

export const ADDRESS_FAMILY_NAMES = valueNames({
  0: "Reserved",
  [AddressFamily.IPV4]: "IPv4",
  [AddressFamily.IPV6]: "IPv6",
  [AddressFamily.NSAP]: "NSAP",
  4: "HDLC",
  5: "BBN 1822",
  [AddressFamily.IEEE_802]: "802",
  7: "E.163",
  8: "E.164",
  9: "F.69",
  10: "X.121",
  [AddressFamily.IPX]: "Novell IPX",
  [AddressFamily.APPLETALK]: "Appletalk",
  [AddressFamily.DECNET]: "Decnet IV",
  14: "Banyan Vines",
  15: "E.164 with NSAP subaddress",
  [AddressFamily.VPLS]: "VPLS",
  [AddressFamily.LAYER_2_VPN]: "Layer-2 VPN",
});
