/** Everything that a dissector needs, in one import. */

export { type Address, type IpAddress, Ipv4Address, Ipv6Address, MacAddress } from "./addresses.ts";
export { Bytes, NO_BYTES } from "./bytes.ts";
export { checksum, correctedChecksum, transportChecksum } from "./checksum.ts";
export { Datagram, type Frame, NO_FRAME, type Segment } from "./context.ts";
export { Cursor } from "./cursor.ts";
export { writeUint } from "../text/digits.ts";
export type { Emitter } from "./emitter.ts";
export { type Fields, fields, isWanted } from "./fields.ts";
export * from "../text/format.ts";
export type { Decryption, KeyLog, SecretLabel } from "./key_log.ts";
export { ByteLiterals, Literal, literals } from "../text/literal.ts";
export { type Protocol, protocol } from "./protocol.ts";
export { TRUNCATED } from "../packet/signals.ts";
export { BoundedMap, runState } from "./state.ts";
export { snapKey } from "./tables.ts";
export { type BitNames, bitNames, type ValueNames, valueNames } from "./value_names.ts";
