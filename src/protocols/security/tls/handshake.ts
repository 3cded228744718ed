/** The messages of the TLS handshake: RFC 8446 section 4 and RFC 5246 section 7.4. */

import { Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import { decompress } from "../../common/decompress.ts";
import { recordCertificate, X509_FIELDS } from "../x509.ts";
import { FINGERPRINT_FIELDS, recordFingerprints } from "./fingerprints.ts";
import { endOf, Hello, HELLO_FIELDS, isMeant, readExtensions, readHello, vector } from "./hello.ts";
import { CIPHER_SUITE_NAMES, CLIENT_HELLO, Handshake, HANDSHAKE_NAMES, SERVER_HELLO, VERSION_NAMES } from "./names.ts";

export const MESSAGE_HEADER_LENGTH = 4;
/** Longer than any real message, which also tells most ciphertext from a header. */
export const MAX_HANDSHAKE_LENGTH = 2 ** 17;
const CERTIFICATE_LENGTH_SIZE = 3, COMPRESSED_AT = 5;

export const HANDSHAKE_FIELDS = fields({
  handshake: "group",
  type: ["uint", "handshake.type", HANDSHAKE_NAMES],
  length: ["uint", "handshake.length"],
  ...HELLO_FIELDS,
  ...FINGERPRINT_FIELDS,
  certificate: ["bytes", "handshake.certificate"],
  ...X509_FIELDS,
});
type HandshakeFields = Fields<typeof HANDSHAKE_FIELDS>;

/** One handshake message, as read. It shares the bytes that it was read from. */
export interface HandshakeMessage {
  readonly type: number;
  readonly body: Bytes;
  /** Of a hello, and of the encrypted extensions that complete a server's. */
  readonly hello?: Hello;
  /** In DER, beginning with the sender's own. */
  readonly certificates?: readonly Bytes[];
}

/** What carries the messages. */
export interface Carrier {
  readonly isQuic?: boolean;
  /** Called for each message after its fields have been recorded. */
  onMessage?(message: HandshakeMessage): void;
}

/** Reads the messages in `data`, of which the last may go on elsewhere. */
export function dissectHandshake(data: Bytes, out: Emitter, field: HandshakeFields, carrier: Carrier = {}): void {
  for (let at = 0; data.has(at, MESSAGE_HEADER_LENGTH) && HANDSHAKE_NAMES.has(data.u8(at));) {
    const type = data.u8(at), body = data.slice(at + MESSAGE_HEADER_LENGTH, data.u24(at + 1));
    out.print`${at > 0 ? ", " : ""}${HANDSHAKE_NAMES.name(type)}`;
    const message = field.handshake(() => readMessage(field.type(type), body, out, field, carrier));
    carrier.onMessage?.(message);
    at += MESSAGE_HEADER_LENGTH + body.length;
  }
}

/** Writes a message's certificates as files, if the run exports any. */
export function exportCertificates({ certificates = [] }: HandshakeMessage, stream: Stream): void {
  for (const der of certificates) {
    const file = stream.openFile({ kind: "certificate", contentType: "application/pkix-cert" });
    file?.write(der.capturedBytes());
    file?.end(true);
  }
}

function readMessage(
  type: number,
  body: Bytes,
  out: Emitter,
  field: HandshakeFields,
  { isQuic = false }: Carrier,
): HandshakeMessage {
  field.length(body.length);
  if (type === CLIENT_HELLO || type === SERVER_HELLO) {
    const hello = readHello(body, field, type);
    if (out.printing) printHello(hello, out);
    if (body.isComplete && hello.random !== undefined) recordFingerprints(hello, field, isQuic);
    return { type, body, hello };
  }
  if (type === Handshake.ENCRYPTED_EXTENSIONS) {
    return { type, body, hello: readExtensions(body, field, new Hello(type)) };
  }
  const isCompressed = type === Handshake.COMPRESSED_CERTIFICATE;
  if (!out.recording || !(isCompressed || type === Handshake.CERTIFICATE)) return { type, body };
  const certificates = certificatesIn(isCompressed ? decompressed(body, out) : body);
  for (const der of certificates) {
    field.certificate(der.capturedBytes());
    recordCertificate(der, out, field);
  }
  return { type, body, certificates };
}

/**
 * The certificates that are whole. TLS 1.3 puts a context before the list and extensions after each, which the lengths
 * show.
 */
function certificatesIn(body: Bytes): Bytes[] {
  const isBareList = endOf(vector(body, 0, CERTIFICATE_LENGTH_SIZE), body) === body.length;
  const list = vector(body, isBareList ? 0 : endOf(vector(body, 0, 1), body), CERTIFICATE_LENGTH_SIZE), found = [];
  for (let at = 0; list.has(at, CERTIFICATE_LENGTH_SIZE);) {
    const der = vector(list, at, CERTIFICATE_LENGTH_SIZE);
    if (der.length === 0 || !der.isComplete) break;
    found.push(der);
    at = endOf(isBareList ? der : vector(list, endOf(der, list), 2), list);
  }
  return found;
}

/** The Certificate message inside a compressed one, or no bytes: RFC 8879 section 4. */
function decompressed(body: Bytes, out: Emitter): Bytes {
  const { inflateSync, brotliDecompressSync, zstdDecompressSync } = process.getBuiltinModule("node:zlib");
  const method = body.has(0, COMPRESSED_AT) && [inflateSync, brotliDecompressSync, zstdDecompressSync][body.u16(0) - 1];
  const compressed = vector(body, COMPRESSED_AT, CERTIFICATE_LENGTH_SIZE).capturedBytes();
  const message = method && decompress(out, method, compressed, { maxOutputLength: MAX_HANDSHAKE_LENGTH });
  if (message instanceof Uint8Array) return Bytes.of(message);
  if (body.isComplete) out.flag("invalid");
  return body.slice(0, 0);
}

function printHello({ type, versions, suites, serverName, protocols }: Hello, out: Emitter): void {
  const isClient = type === CLIENT_HELLO;
  const suiteNames = suites.filter(isMeant).map((suite) => CIPHER_SUITE_NAMES.name(suite));
  const parts = [
    versions.filter(isMeant).map((version) => VERSION_NAMES.name(version)).join("/"),
    serverName === undefined ? "" : `server name ${serverName}`,
    protocols.length === 0 ? "" : `ALPN ${protocols.join(" ")}`,
    isClient ? `${suiteNames.length} cipher suites` : suiteNames.join(""),
  ];
  out.print` (${parts.filter(Boolean).join(", ")})`;
  if (isClient && out.verbosity > 0) { for (const name of suiteNames) out.print`\n\t  ${name}`; }
}
