/** LMP's fields, and the shape of its table of objects. */

import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";

export const FIELDS = fields({
  version: "uint",
  headerFlags: "uint",
  msg: "uint",
  headerLength: "uint",
  object: "group",
  objectClass: "uint",
  ctype: ["uint", "obj.ctype"],
  negotiable: "bool",
  objectLength: "uint",
  id: "uint",
  address: "ip",
  remoteId: "uint",
  remoteAddress: "ip",
  flags: "uint",
  hellointerval: "uint",
  hellodeadinterval: "uint",
  txseqnum: "uint",
  rxseqnum: "uint",
  verifyInterval: "uint",
  numberOfDataLinks: "uint",
  encoding: "uint",
  verifyTransportMechanism: "uint",
  transmissionRate: "float",
  wavelength: "uint",
  verifydeadinterval: "uint",
  verifyTransportResponse: "uint",
  subobjectType: "uint",
  switching: "uint",
  minimumReservableBandwidth: "float",
  maximumReservableBandwidth: "float",
  allocated: "bool",
  transmit: "bool",
  channelStatus: "uint",
  error: "uint",
  uniVersion: "uint",
  linkType: "uint",
  signalType: "uint",
  transparency: "uint",
  concatenation: "uint",
  minNcc: "uint",
  maxNcc: "uint",
  minNvc: "uint",
  maxNvc: "uint",
  monitoring: "uint",
});
export type LmpFields = Fields<typeof FIELDS>;

/** One type within a class of objects. */
export interface Form {
  /** The default is the type's number. */
  readonly name?: string;
  /** Of the value: exact, unless it is `open`. */
  readonly length: number;
  readonly open?: boolean;
  /** Returns true if some of the value remains to be dumped. */
  readonly print: (value: Bytes, out: Emitter, field: LmpFields) => boolean | void;
}
export type Forms = Readonly<Record<number, Form | undefined>>;
