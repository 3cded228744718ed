/** Identification payloads: RFC 2407 section 4.6.2 and RFC 7296 section 3.5. */

import { type Bytes, type Emitter, hexBytes } from "../../../dissect/mod.ts";
import type { IkeFields } from "./fields.ts";
import { ID_TYPE_NAMES } from "./names.ts";
import { cutIn, type IkePayload, printRaw, type Scope } from "./payloads.ts";

export const ID_HEADER_LENGTH = 4;
const IdType = { IPV4: 1, FQDN: 2, USER: 3, IPV4_NET: 4, IPV6: 5, IPV6_NET: 6, IPV4_RANGE: 7, IPV6_RANGE: 8 } as const;
const IPV4_SIZE = 4, IPV6_SIZE = 16;

const ADDRESS_SIZES: Readonly<Record<number, number>> = {
  [IdType.IPV4]: IPV4_SIZE,
  [IdType.IPV4_NET]: 2 * IPV4_SIZE,
  [IdType.IPV4_RANGE]: 2 * IPV4_SIZE,
  [IdType.IPV6]: IPV6_SIZE,
  [IdType.IPV6_NET]: 2 * IPV6_SIZE,
  [IdType.IPV6_RANGE]: 2 * IPV6_SIZE,
};

/** What IKEv2's identities are called. */
const KINDS: Readonly<Record<number, string>> = {
  [IdType.IPV4]: "ipv4",
  [IdType.FQDN]: "fqdn",
  [IdType.USER]: "rfc822",
  [IdType.IPV6]: "ipv6",
  9: "dn",
  10: "gn",
  11: "keyid",
};

export function printIdentification({ type: payloadType, body }: IkePayload, { out, field }: Scope): boolean {
  out.text("id:");
  if (!body.has(0, ID_HEADER_LENGTH)) return cutIn(payloadType, out);
  const type = body.u8(0), protocol = field.idProtocol(body.u8(1)), identity = recordIdentity(body, field);
  out.print` idtype=${ID_TYPE_NAMES.name(type)} protoid=${protocol && (out.names?.ipProtocol(protocol) ?? protocol)}`;
  out.print` port=${field.idPort(body.u16(2))}`;
  if (identity.length <= 0) return true;
  out.print` len=${identity.length}`;
  if (isName(type)) out.print` ${identity.string(0, identity.length)}`;
  else if (!(type in ADDRESS_SIZES)) printRaw(identity.capturedBytes(), out);
  else if (identity.length < ADDRESS_SIZES[type]) out.invalid(` [bad: < ${ADDRESS_SIZES[type]}]`);
  else printAddresses(type, identity, out);
  return true;
}

function printAddresses(type: number, data: Bytes, out: Emitter): void {
  if (type === IdType.IPV4) out.print` ${data.ipv4(0)}`;
  else if (type === IdType.IPV4_NET) out.print` ${data.ipv4(0)}/${String(data.ipv4(IPV4_SIZE))}`;
  else if (type === IdType.IPV4_RANGE) out.print` ${data.ipv4(0)}-${data.ipv4(IPV4_SIZE)}`;
  else if (type === IdType.IPV6) out.print` ${data.ipv6(0)}`;
  else if (type === IdType.IPV6_NET) out.print` ${data.ipv6(0)}/0x${hexBytes(data.array(IPV6_SIZE, IPV6_SIZE))}`;
  else out.print` ${data.ipv6(0)}-${data.ipv6(IPV6_SIZE)}`;
}

/** Prints what an IKEv2 identification payload's body says. */
export function printIdentity(body: Bytes, { out, field }: Scope): void {
  const type = body.u8(0), identity = recordIdentity(body, field);
  if (type in KINDS) out.print` ${KINDS[type]}:${isName(type) ? dotted(identity) : hexBytes(identity.capturedBytes())}`;
}

/** The bytes as text, with dots for what is not printable. */
export function dotted(data: Bytes): string {
  return data.string(0, Math.max(0, data.length)).replace(/[^ -~]/g, ".");
}

function isName(type: number): boolean {
  return type === IdType.FQDN || type === IdType.USER;
}

function recordIdentity(body: Bytes, field: IkeFields): Bytes {
  const type = field.idType(body.u8(0)), identity = body.from(ID_HEADER_LENGTH), { length } = identity;
  if (length > 0) field.idData(identity.capturedBytes());
  if (length > 0 && isName(type)) (type === IdType.FQDN ? field.idName : field.idUser)(identity.string(0, length));
  if (length >= IPV4_SIZE && (type === IdType.IPV4 || type === IdType.IPV4_NET)) field.idIpv4(identity.ipv4(0));
  if (length >= IPV6_SIZE && (type === IdType.IPV6 || type === IdType.IPV6_NET)) field.idIpv6(identity.ipv6(0));
  return identity;
}
