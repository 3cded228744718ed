/** DHCPv6 unique identifiers and authentication: RFC 8415 sections 11 and 21.11. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  hexGroups,
  valueNames,
} from "../../../dissect/mod.ts";

const LINK_AND_TIME = 1, ENTERPRISE = 2, LINK = 3;
const DELAYED = 2, RECONFIGURE = 3;
const AUTHENTICATION_HEADER_LENGTH = 11, KEY_ID_LENGTH = 4, DIGEST_LENGTH = 16;
const HMAC_MD5 = 1, MONOTONIC = 0;

const PROTOCOL_NAMES = valueNames({ [DELAYED]: "delayed", [RECONFIGURE]: "reconfigure" }, String);
const KEY_TYPES = valueNames({ 1: "reconfig-key", 2: "type: HMAC-MD5" }, "type: ??");

export const IDENTITY_FIELDS = fields({
  duid: ["bytes", "duid.bytes"],
  duidType: ["uint", "duid.type"],
  hardwareType: ["uint", "duid.hwtype"],
  duidTime: ["uint", "duidllt.time"],
  linkAddress: ["bytes", "duid.link_layer_addr"],
  authenticationProtocol: ["uint", "auth.protocol"],
  algorithm: ["uint", "auth.algorithm"],
  replayMethod: ["uint", "auth.rdm"],
  replayDetection: ["bytes", "auth.replay_detection"],
  realm: ["bytes", "auth.realm"],
  keyId: ["uint", "auth.key_id"],
  digest: ["bytes", "auth.md5_data"],
});
type IdentityFields = Fields<typeof IDENTITY_FIELDS>;

/** Returns false if the value is too short. */
export function dissectDuid(value: Bytes, out: Emitter, field: IdentityFields): boolean {
  if (value.length < 2) return false;
  field.duid(value.capturedBytes());
  const type = field.duidType(value.u16(0)), linkAt = type === LINK ? 4 : 8;
  if (type === ENTERPRISE) {
    if (value.length < 10) return false;
    out.print` vid ${hexBytes(value.array(2, 8))}`;
  } else if (type === LINK || type === LINK_AND_TIME) {
    if (value.length < linkAt) return false;
    out.print` hwaddr${type === LINK ? "" : "/time"} type ${field.hardwareType(value.u16(2))}`;
    if (type === LINK_AND_TIME) out.print` time ${field.duidTime(value.u32(4))}`;
    out.print` ${hexBytes(field.linkAddress(value.from(linkAt).capturedBytes()))}`;
  } else out.print` type ${type}`;
  return true;
}

/** Returns false if the value is too short. */
export function dissectAuthentication(value: Bytes, out: Emitter, field: IdentityFields): boolean {
  if (value.length < AUTHENTICATION_HEADER_LENGTH) return false;
  const kind = field.authenticationProtocol(value.u8(0)), algorithm = field.algorithm(value.u8(1));
  const method = field.replayMethod(value.u8(2)), information = value.from(AUTHENTICATION_HEADER_LENGTH);
  out.print` proto: ${PROTOCOL_NAMES.name(kind)}, alg: ${algorithm === HMAC_MD5 ? "HMAC-MD5" : algorithm}`;
  out.print`, RDM: ${method === MONOTONIC ? "mono" : method}, RD:${
    grouped(field.replayDetection(value.array(3, 8)), 2)
  }`;
  const digestAt = information.length - DIGEST_LENGTH, keyAt = digestAt - KEY_ID_LENGTH;
  const digest = (): string => grouped(field.digest(information.array(digestAt, DIGEST_LENGTH)), 4);
  if (kind === DELAYED && keyAt >= 0) {
    if (keyAt > 0) out.print`, realm: ${hexBytes(field.realm(information.array(0, keyAt)))}`;
    out.print`, key ID: ${hex(field.keyId(information.u32(keyAt)), 8)}, HMAC-MD5:${digest()}`;
  } else if (kind === RECONFIGURE && digestAt === 1) out.print` ${KEY_TYPES.name(information.u8(0))} value:${digest()}`;
  else if (kind !== DELAYED || information.length > 0) out.text(" ??");
  return true;
}

function grouped(bytes: Uint8Array, size: number): string {
  return ` ${hexGroups(bytes, size, " ")}`;
}
