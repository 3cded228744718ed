/** Network layer protocol identifiers: ISO/IEC TR 9577. */

import { valueNames } from "../../dissect/mod.ts";

export const Nlpid = {
  NULL: 0x00,
  Q933: 0x08,
  SNAP: 0x80,
  CLNP: 0x81,
  ES_IS: 0x82,
  IS_IS: 0x83,
  IPV6: 0x8e,
  FRAGMENT: 0xb1,
  IPV4: 0xcc,
  PPP: 0xcf,
} as const;

export const NLPID_NAMES = valueNames({
  [Nlpid.NULL]: "NULL",
  [Nlpid.Q933]: "Q.933",
  0x09: "LMI",
  [Nlpid.SNAP]: "SNAP",
  [Nlpid.CLNP]: "CLNP",
  [Nlpid.ES_IS]: "ES-IS",
  [Nlpid.IS_IS]: "IS-IS",
  0x84: "CONS",
  0x85: "IDRP",
  0x8a: "X25 ES-IS",
  [Nlpid.IPV6]: "IPv6",
  [Nlpid.FRAGMENT]: "FRF.15",
  0xc1: "ISIS_SPB",
  [Nlpid.IPV4]: "IPv4",
  [Nlpid.PPP]: "PPP",
}, "unknown");
