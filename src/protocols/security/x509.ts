/** X.509 certificates: RFC 5280. Their fields belong to the layer that carries them. */

import type { X509Certificate } from "node:crypto";
import { Bytes, type Emitter, type Fields, fields, isWanted, TRUNCATED } from "../../dissect/mod.ts";
import { nodeCrypto } from "./node_crypto.ts";

export const X509_FIELDS = fields({
  x509: ["group", "/x509af"],
  serialNumber: ["bytes", "/x509af.serialNumber"],
  subject: ["string", "/x509af.subject"],
  issuer: ["string", "/x509af.issuer"],
  notBefore: ["date", "/x509af.notBefore"],
  notAfter: ["date", "/x509af.notAfter"],
  fingerprint: ["bytes", "/x509af.fingerprint"],
  dnsName: ["string", "/x509ce.dNSName"],
  ipAddress: ["ip", "/x509ce.iPAddress"],
  email: ["string", "/x509ce.rfc822Name"],
});
type X509Fields = Fields<typeof X509_FIELDS>;

const Tag = { EXTENSIONS: 0xa3, EMAIL: 0x81, DNS_NAME: 0x82, IP_ADDRESS: 0x87 } as const;
const LONG_FORM = 0x80, IPV4_LENGTH = 4, IPV6_LENGTH = 16;
/** The object identifier 2.5.29.17, with its tag and length. */
const ALTERNATIVE_NAMES = "\x06\x03\x55\x1d\x11";

/** Records the fields of one whole certificate in DER. */
export function recordCertificate(der: Bytes, out: Emitter, field: X509Fields): void {
  field.x509(() => {
    const { serialNumber, subject, issuer, notBefore, notAfter, fingerprint, dnsName, ipAddress, email } = field;
    if ([serialNumber, subject, issuer, notBefore, notAfter].some(isWanted)) recordIdentity(der, out, field);
    if (isWanted(fingerprint)) fingerprint(nodeCrypto().createHash("sha256").update(der.capturedBytes()).digest());
    if ([dnsName, ipAddress, email].some(isWanted)) recordAlternativeNames(der, out, field);
  });
}

function recordIdentity(der: Bytes, out: Emitter, field: X509Fields): void {
  const identity = identityOf(der.capturedBytes());
  if (identity === undefined) return void out.flag("invalid");
  const { serialNumber, subject, issuer, validFromDate, validToDate } = identity;
  field.serialNumber(Uint8Array.fromHex(serialNumber.padStart(serialNumber.length + serialNumber.length % 2, "0")));
  if (subject) field.subject(oneLine(subject));
  if (issuer) field.issuer(oneLine(issuer));
  for (const [record, date] of [[field.notBefore, validFromDate], [field.notAfter, validToDate]] as const) {
    if (Number.isFinite(date.getTime())) record({ seconds: date.getTime() / 1000, nanoseconds: 0 });
  }
}

type Identity = Pick<X509Certificate, "serialNumber" | "subject" | "issuer" | "validFromDate" | "validToDate">;

/** Each part is decoded as it is read, and any of them may be malformed. */
function identityOf(der: Uint8Array): Identity | undefined {
  try {
    const { serialNumber, subject, issuer, validFromDate, validToDate } = new (nodeCrypto().X509Certificate)(der);
    return { serialNumber, subject, issuer, validFromDate, validToDate };
  } catch {
    return undefined;
  }
}

/** A distinguished name as a field holds it: in UTF-8, one character a byte. */
function oneLine(name: string): string {
  const text = Bytes.of(new TextEncoder().encode(name.replaceAll("\n", ", ")));
  return text.string(0, text.length);
}

/** `node:crypto` joins these names with commas and escapes none, so that one name could pass for two. */
function recordAlternativeNames(der: Bytes, out: Emitter, field: X509Fields): void {
  try {
    const extensions = elements(first(first(der))).find(({ tag }) => tag === Tag.EXTENSIONS);
    for (const { value: extension } of extensions ? elements(first(extensions.value)) : []) {
      if (!extension.startsWith(ALTERNATIVE_NAMES)) continue;
      for (const { tag, value } of elements(first(elements(extension).reduce((_, last) => last).value))) {
        if (tag === Tag.DNS_NAME) field.dnsName(value.string(0, value.length));
        else if (tag === Tag.EMAIL) field.email(value.string(0, value.length));
        else if (tag === Tag.IP_ADDRESS && value.length === IPV4_LENGTH) field.ipAddress(value.ipv4(0));
        else if (tag === Tag.IP_ADDRESS && value.length === IPV6_LENGTH) field.ipAddress(value.ipv6(0));
      }
    }
  } catch (error) {
    // The certificate is whole, so a length that leads out of it is wrong, and the next one can still be read.
    if (error !== TRUNCATED) throw error;
    out.flag("invalid");
  }
}

/** The DER elements that `data` consists of: X.690 section 8.1. */
function* elements(data: Bytes): Generator<{ tag: number; value: Bytes }, void> {
  for (let at = 0; at < data.length;) {
    const tag = data.u8(at++), form = data.u8(at++);
    let length = form & LONG_FORM ? 0 : form;
    for (let more = form - LONG_FORM; more > 0; more--) length = length * 0x100 + data.u8(at++);
    data.need(at, length);
    yield { tag, value: data.slice(at, length) };
    at += length;
  }
}

function first(data: Bytes): Bytes {
  return elements(data).next().value?.value ?? data;
}
