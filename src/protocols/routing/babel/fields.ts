/** The fields of Babel, and what its TLVs share. */

import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";

export const FIELDS = fields({
  version: "uint",
  bodylen: "uint",
  message: "group",
  type: ["uint", "message.type"],
  length: ["uint", "message.length"],
  nonce: ["uint", "message.nonce"],
  interval: ["uint", "message.interval"],
  seqno: ["uint", "message.seqno"],
  flags: ["uint", "message.flags"],
  encoding: ["uint", "message.ae"],
  prefix: ["ip", "message.prefix"],
  prefixLength: ["uint", "message.plen"],
  address: ["ip", "message.address"],
  rxcost: ["uint", "message.rxcost"],
  routerId: ["bytes", "message.routerid"],
  metric: ["uint", "message.metric"],
  hopCount: ["uint", "message.hopcount"],
  timestamp: ["uint", "message.timestamp"],
  packetCounter: ["uint", "message.packet_counter"],
  keyId: ["uint", "message.key_id"],
  digest: ["bytes", "message.digest"],
  subTlvType: ["uint", "subtlv.type"],
  channel: ["uint", "subtlv.diversity.channel"],
  subTimestamp: ["uint", "subtlv.timestamp"],
});
export type BabelFields = Fields<typeof FIELDS>;

/** What a packet's TLVs share: the prefixes that later updates may abbreviate, by address encoding. */
export type DefaultPrefixes = Map<number, readonly number[]>;

/** Returns false if the value is malformed. */
export type Printer = (value: Bytes, out: Emitter, field: BabelFields, defaults: DefaultPrefixes) => boolean | void;
