/** The payloads of IKEv1: RFC 2408 section 3 and RFC 2407. */

import { bitNames, type Bytes, hexBytes } from "../../../dissect/mod.ts";
import { printIdentification } from "./identification.ts";
import {
  CERTIFICATE_NAMES,
  Notification,
  NOTIFICATION_NAMES,
  NOTIFICATION_RANGE,
  numbered,
  OAKLEY_ATTRIBUTES,
  Payload,
  PAYLOAD_NAMES,
  PROTOCOL_NAMES,
  TRANSFORMS,
  UNKNOWN_TRANSFORM,
} from "./names.ts";
import {
  cutIn,
  type IkePayload,
  type PayloadPrinter,
  type PayloadPrinters,
  printAbridged,
  printAttributes,
  printChain,
  printInFull,
  printRaw,
  printSpi,
  type Scope,
} from "./payloads.ts";

const IPSEC_DOI = 1, IDENTITY_ONLY = 1;
/** The fixed parts of the payloads' bodies. */
const SA_LENGTH = 8, LABELED_DOMAIN_LENGTH = 4, PROPOSAL_LENGTH = 4, TRANSFORM_LENGTH = 4, SPI_OFFSET = 8;
const SITUATIONS = bitNames([[1, "identity"], [2, "secrecy"], [4, "integrity"]], { none: "", separator: "+" });

export const VERSION_1_PRINTERS: PayloadPrinters = {
  [Payload.SA]: printAssociation,
  [Payload.PROPOSAL]: printProposal,
  [Payload.TRANSFORM]: printTransform,
  [Payload.KEY_EXCHANGE]: opaque("keyExchange", "key "),
  [Payload.ID]: printIdentification,
  [Payload.CERTIFICATE]: printCertificate,
  [Payload.CERTIFICATE_REQUEST]: printCertificate,
  [Payload.HASH]: opaque("hash"),
  [Payload.SIGNATURE]: opaque("sig"),
  [Payload.NONCE]: printNonce,
  [Payload.NOTIFICATION]: printNotification,
  [Payload.DELETE]: printDelete,
  [Payload.VENDOR_ID]: opaque("vidBytes"),
};

function opaque(name: "keyExchange" | "hash" | "sig" | "vidBytes", prefix: string = ""): PayloadPrinter {
  return ({ type, body }, { out, field }) => {
    out.print`${PAYLOAD_NAMES.name(type)}: ${prefix}len=${body.length}`;
    return printRaw(field[name](body.capturedBytes()), out);
  };
}

function printAssociation({ type, body }: IkePayload, scope: Scope): boolean | Bytes {
  const { out, field } = scope;
  out.text("sa:");
  if (!body.has(0, SA_LENGTH)) return cutIn(type, out);
  const doi = field.doi(body.u32(0)), situation = field.situation(body.u32(4));
  if (doi !== IPSEC_DOI) {
    out.print` doi=${doi} situation=${situation}`;
    return body.from(SA_LENGTH);
  }
  out.print` doi=ipsec situation=${SITUATIONS.list(situation)}`;
  // tcpdump shows the DOI in place of the labeled domain identifier.
  if (situation !== IDENTITY_ONLY) out.print` ident=${doi}`;
  const proposals = body.from(SA_LENGTH + (situation === IDENTITY_ONLY ? 0 : LABELED_DOMAIN_LENGTH));
  return proposals.has(0, PROPOSAL_LENGTH) ? printParts(proposals, Payload.PROPOSAL, scope) : cutIn(type, out);
}

/**
 * The text lets a payload's parts run on past its end, and carries on after them, as tcpdump does. Fields keep within
 * it. Either way no byte is read twice, which nested payloads could otherwise make exponential.
 */
function printParts(data: Bytes, first: number, scope: Scope): Bytes | false {
  return printChain(scope.out.recording ? data.slice(0, data.length) : data, first, scope);
}

function printProposal({ type, body }: IkePayload, scope: Scope): Bytes | false {
  const { out, field } = scope;
  out.text("p:");
  if (!body.has(0, PROPOSAL_LENGTH)) return cutIn(type, out);
  const protocol = field.proposalProtocol(body.u8(1)), spi = body.slice(PROPOSAL_LENGTH, body.u8(2));
  out.print` #${field.proposalNumber(body.u8(0))} protoid=${PROTOCOL_NAMES.name(protocol)}`;
  out.print` transform=${field.transformCount(body.u8(3))}`;
  const transforms = body.from(PROPOSAL_LENGTH + spi.length);
  if (!printSpi(spi, scope) || !transforms.has(0, TRANSFORM_LENGTH)) return cutIn(type, out);
  return printParts(transforms, Payload.TRANSFORM, { ...scope, protocol });
}

function printTransform({ type, body }: IkePayload, scope: Scope): boolean {
  const { out, field, protocol = 0 } = scope, { ids, attributes } = TRANSFORMS[protocol] ?? UNKNOWN_TRANSFORM;
  out.text("t:");
  if (!body.has(0, TRANSFORM_LENGTH)) return cutIn(type, out);
  out.print` #${field.transformNumber(body.u8(0))} id=${ids.name(field.transformId(body.u8(1)))} `;
  return printAttributes(body.from(TRANSFORM_LENGTH), scope, attributes);
}

function printCertificate({ type, body }: IkePayload, { out, field }: Scope): boolean {
  const encoding = (type === Payload.CERTIFICATE ? field.certificateEncoding : field.requestedEncoding)(body.u8(0));
  out.print`${PAYLOAD_NAMES.name(type)}: len=${body.length} type=${CERTIFICATE_NAMES.name(encoding)}`;
  return printRaw(field.datapayload(body.capturedBytes()), out);
}

function printNonce({ body }: IkePayload, { out, field }: Scope): boolean {
  out.print`nonce: n len=${body.length}`;
  if (out.verbosity === 2) printAbridged(body, out.text(" "));
  return printRaw(field.nonce(body.capturedBytes()), out);
}

function printDomain(doi: number, protocol: number, { out }: Scope): void {
  if (doi === IPSEC_DOI) out.print` doi=ipsec proto=${PROTOCOL_NAMES.name(protocol)}`;
  else out.print` doi=${doi} proto=${protocol}`;
}

function printNotification({ type: payloadType, body }: IkePayload, scope: Scope): boolean | Bytes {
  const { out, field } = scope;
  out.text("n:");
  if (!body.has(0, SPI_OFFSET)) return cutIn(payloadType, out);
  const doi = field.notifyDoi(body.u32(0)), type = field.notifyType(body.u16(6));
  printDomain(doi, field.notifyProtocol(body.u8(4)), scope);
  const isGeneral = type < NOTIFICATION_RANGE ||
    (type >= Notification.CONNECTED && type < Notification.RESPONDER_LIFETIME);
  out.print` type=${doi === IPSEC_DOI || isGeneral ? NOTIFICATION_NAMES.name(type) : numbered(type)}`;
  const spi = body.slice(SPI_OFFSET, body.u8(5)), data = body.from(SPI_OFFSET + spi.length);
  if (!printSpi(spi, scope)) return cutIn(payloadType, out);
  if (data.length > 0) field.notifyData(data.capturedBytes());
  if (doi !== IPSEC_DOI) return data;
  if (data.captured > 0) printNotificationData(type, data, scope);
  return true;
}

function printNotificationData(type: number, data: Bytes, scope: Scope): void {
  const { out } = scope;
  if (type === Notification.RESPONDER_LIFETIME) {
    out.text(" attrs=(");
    printAttributes(data, scope, OAKLEY_ATTRIBUTES);
    out.text(")");
  } else if (type === Notification.REPLAY_STATUS) {
    out.text(" status=(").print`replay detection ${data.u32(0) ? "en" : "dis"}abled)`;
  } else if (out.verbosity > 3) printInFull(data, out);
  else printAbridged(data, out);
}

function printDelete({ type, body }: IkePayload, scope: Scope): boolean {
  const { out, field } = scope;
  out.text("d:");
  if (!body.has(0, SPI_OFFSET)) return cutIn(type, out);
  printDomain(field.deleteDoi(body.u32(0)), field.deleteProtocol(body.u8(4)), scope);
  const size = body.u8(5), count = body.u16(6);
  out.print` spilen=${size} nspi=${count} spi=`;
  for (let index = 0, at = SPI_OFFSET; index < count; index++, at += size) {
    if (index > 0) out.text(",");
    if (!body.has(at, size)) return cutIn(type, out);
    if (size > 0) out.text(hexBytes(field.deleteSpi(body.array(at, size))));
  }
  return true;
}
