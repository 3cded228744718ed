/** The payloads of IKEv2: RFC 7296 section 3. */

import { type Bytes, type Emitter, hexBytes } from "../../../dissect/mod.ts";
import { decrypt } from "../ciphers.ts";
import { dotted, ID_HEADER_LENGTH, printIdentity } from "./identification.ts";
import {
  AUTHENTICATION_NAMES,
  COOKIE_NOTIFICATION,
  GROUP_NAMES,
  NOTIFICATION_NAMES_2,
  Payload,
  Payload2,
  PAYLOAD_NAMES,
  PROTOCOL_NAMES,
  TRANSFORM_TYPE_NAMES,
  TRANSFORMS_2,
  UNKNOWN_TRANSFORM,
  WITHOUT_SPI,
} from "./names.ts";
import {
  cutIn,
  type IkePayload,
  indented,
  PAYLOAD_HEADER_LENGTH,
  type PayloadPrinters,
  printAbridged,
  printAttributes,
  printChain,
  printInFull,
  printRaw,
  printSpi,
  type Scope,
} from "./payloads.ts";

/** Every payload here that has a fixed part has one of this length. */
const FIXED_LENGTH = 4;
/** From this length on, a cookie is abridged. */
const LONG_COOKIE = 30;
/** Up to this length, a vendor ID is never shown in hexadecimal. */
const SHORT_VENDOR_ID = 4;

const PROPOSAL_PRINTERS: PayloadPrinters = { [Payload.PROPOSAL]: printProposal };
const TRANSFORM_PRINTERS: PayloadPrinters = { [Payload.TRANSFORM]: printTransform };

/** The encrypted payload is not among these, because tcpdump does not look for it in an IKEv1 message. */
export const VERSION_2_PRINTERS: PayloadPrinters = {
  [Payload2.SA]: printAssociation,
  [Payload2.KEY_EXCHANGE]: printKeyExchange,
  [Payload2.INITIATOR_ID]: printIdentification,
  [Payload2.RESPONDER_ID]: printIdentification,
  [Payload2.CERTIFICATE]: printOpaque,
  [Payload2.CERTIFICATE_REQUEST]: printOpaque,
  [Payload2.AUTHENTICATION]: printAuthentication,
  [Payload2.NONCE]: printNonce,
  [Payload2.NOTIFICATION]: printNotification,
  [Payload2.DELETE]: printOpaque,
  [Payload2.VENDOR_ID]: printVendor,
  [Payload2.INITIATOR_SELECTORS]: printOpaque,
  [Payload2.RESPONDER_SELECTORS]: printOpaque,
  [Payload2.CONFIGURATION]: printOpaque,
  [Payload2.EAP]: printOpaque,
};

function printTitle(payload: IkePayload, { out, field }: Scope, name = PAYLOAD_NAMES.name(payload.type)): Emitter {
  return out.text(name).text(field.criticalpayload(payload.isCritical) ? "[C]:" : ":");
}

function printOpaque(payload: IkePayload, scope: Scope): boolean {
  printTitle(payload, scope).print` len=${payload.body.length}`;
  return printRaw(scope.field.datapayload(payload.body.capturedBytes()), scope.out);
}

function printAssociation(payload: IkePayload, scope: Scope): boolean {
  const { type, body } = payload;
  printTitle(payload, scope, "sa").print` len=${body.length}`;
  return printParts(body, type, Payload.PROPOSAL, { ...scope, printers: PROPOSAL_PRINTERS });
}

/** Proposals or transforms, which must lie within the payload of type `outer`. */
function printParts(data: Bytes, outer: number, first: number, scope: Scope): boolean {
  const fits = data.length >= PAYLOAD_HEADER_LENGTH && data.u16(2) >= PAYLOAD_HEADER_LENGTH &&
    data.u16(2) <= data.length;
  if (fits) return printChain(data.slice(0, data.length), first, scope) !== false;
  cutIn(outer, scope.out);
  return data.captured >= PAYLOAD_HEADER_LENGTH;
}

function printProposal(payload: IkePayload, scope: Scope): boolean {
  const { type, body } = payload, { out, field } = scope;
  if (!body.has(0, FIXED_LENGTH)) return cutIn(type, out);
  const protocol = PROTOCOL_NAMES.name(field.proposalProtocol(body.u8(1))), spi = body.slice(FIXED_LENGTH, body.u8(2));
  printTitle(payload, scope).print` #${field.proposalNumber(body.u8(0))} protoid=${protocol}`;
  out.print` transform=${field.transformCount(body.u8(3))} len=${PAYLOAD_HEADER_LENGTH + body.length}`;
  if (!printSpi(spi, scope)) return cutIn(type, out);
  const transforms = body.from(FIXED_LENGTH + spi.length);
  return printParts(transforms, type, Payload.TRANSFORM, { ...scope, printers: TRANSFORM_PRINTERS });
}

function printTransform(payload: IkePayload, scope: Scope): boolean {
  const { body, ordinal } = payload, { out, field } = scope;
  if (!body.has(0, FIXED_LENGTH)) return cutIn(payload.type, out);
  const type = field.transformType(body.u8(0)), { ids, attributes } = TRANSFORMS_2[type] ?? UNKNOWN_TRANSFORM;
  const id = ids.name(field.transformId2(body.u16(2)));
  printTitle(payload, scope).print` #${ordinal} type=${TRANSFORM_TYPE_NAMES.name(type)} id=${id} `;
  return printAttributes(body.from(FIXED_LENGTH), scope, attributes);
}

function printKeyExchange(payload: IkePayload, scope: Scope): boolean {
  const { type, body } = payload, { out, field } = scope, key = body.from(FIXED_LENGTH);
  if (key.length < 0) return cutIn(type, out);
  printTitle(payload, scope).print` len=${key.length} group=${GROUP_NAMES.name(field.group(body.u16(0)))}`;
  return printRaw(field.keyExchange(key.capturedBytes()), out);
}

function printIdentification(payload: IkePayload, scope: Scope): boolean {
  const { type, body } = payload;
  if (!body.has(0, ID_HEADER_LENGTH)) return cutIn(type, scope.out);
  printOpaque(payload, scope);
  printIdentity(body, scope);
  return true;
}

function printAuthentication(payload: IkePayload, scope: Scope): boolean {
  const { type, body } = payload, { out, field } = scope, data = body.from(FIXED_LENGTH);
  if (!body.has(0, FIXED_LENGTH)) return cutIn(type, out);
  const method = AUTHENTICATION_NAMES.name(field.authenticationMethod(body.u8(0)));
  printTitle(payload, scope).print` len=${body.length} method=${method}`;
  field.authenticationData(data.capturedBytes());
  return printValue("authdata", data, out);
}

function printNonce(payload: IkePayload, scope: Scope): boolean {
  printTitle(payload, scope, "nonce").print` len=${scope.field.nonce(payload.body.capturedBytes()).length}`;
  return printValue("nonce", payload.body, scope.out);
}

function printValue(name: string, data: Bytes, out: Emitter): true {
  if (out.verbosity > 1) out.print` ${name}=(${hexBytes(data.capturedBytes())}) `;
  else printAbridged(data, out);
  return true;
}

function printNotification(payload: IkePayload, scope: Scope): boolean {
  const { body } = payload, { out, field } = scope;
  if (!body.has(0, FIXED_LENGTH)) return cutIn(Payload.NOTIFICATION, out);
  const type = field.notifyType(body.u16(2)), protocol = PROTOCOL_NAMES.name(field.notifyProtocol(body.u8(0)));
  printTitle(payload, scope, "n").print` prot_id=${protocol} type=${type}(${NOTIFICATION_NAMES_2.name(type)})`;
  const spi = body.slice(FIXED_LENGTH, body.u8(1)), data = body.from(FIXED_LENGTH + spi.length);
  if (!WITHOUT_SPI.includes(type) && !printSpi(spi, scope)) return cutIn(Payload.NOTIFICATION, out);
  if (data.length > 0) field.notifyData(data.capturedBytes());
  if (data.captured === 0 || (out.verbosity <= 3 && type !== COOKIE_NOTIFICATION)) return true;
  if (out.verbosity > 3 || data.captured < LONG_COOKIE) printInFull(data, out);
  else printAbridged(data, out);
  return true;
}

function printVendor(payload: IkePayload, scope: Scope): boolean {
  const { body } = payload;
  printTitle(payload, scope).print` len=${body.length} vid=${dotted(body)}`;
  const id = scope.field.vidBytes(body.capturedBytes());
  return id.length <= SHORT_VENDOR_ID || printRaw(id, scope.out);
}

/** It ends its chain: the next payload that it names is the first inside it. */
export function printEncrypted(payload: IkePayload, scope: Scope): false {
  const { out, secret } = scope;
  printOpaque(payload, scope);
  const plaintext = secret && decrypt(payload.body, out, secret);
  if (plaintext) printChain(plaintext, payload.next, { ...indented(scope), secret: undefined });
  return false;
}
