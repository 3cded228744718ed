/** The TLS handshake messages that travel in the clear: RFC 8446 section 4 and RFC 5246 section 7.4. */

import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";
import { CIPHER_SUITE_NAMES, CLIENT_HELLO, HANDSHAKE_NAMES, SERVER_HELLO, VERSION_NAMES } from "./names.ts";

export const MESSAGE_HEADER_LENGTH = 4;
const RANDOM_LENGTH = 32, EXTENSION_HEADER_LENGTH = 4, HOST_NAME_TYPE = 0;
const Extension = { SERVER_NAME: 0, SUPPORTED_GROUPS: 10, SIGNATURE_ALGORITHMS: 13, ALPN: 16, SUPPORTED_VERSIONS: 43 };

export const HANDSHAKE_FIELDS = fields({
  handshake: "group",
  type: ["uint", "handshake.type"],
  length: ["uint", "handshake.length"],
  version: ["uint", "handshake.version"],
  random: ["bytes", "handshake.random"],
  sessionId: ["bytes", "handshake.session_id"],
  cipherSuite: ["uint", "handshake.ciphersuite"],
  compression: ["uint", "handshake.comp_method"],
  extension: ["uint", "handshake.extension.type"],
  serverName: ["string", "handshake.extensions_server_name"],
  alpn: ["string", "handshake.extensions_alpn_str"],
  supportedVersion: ["uint", "handshake.extensions.supported_version"],
  supportedGroup: ["uint", "handshake.extensions_supported_group"],
  signatureAlgorithm: ["uint", "handshake.sig_hash_alg"],
});
export type HandshakeFields = Fields<typeof HANDSHAKE_FIELDS>;

/** What a hello's line says of it. */
interface Hello {
  versions: number[];
  suites: number[];
  serverName?: string;
  protocols: string[];
}

/** Reads the messages in `data`, of which the last may go on elsewhere. */
export function dissectHandshake(data: Bytes, out: Emitter, field: HandshakeFields): void {
  for (let at = 0; data.has(at, MESSAGE_HEADER_LENGTH) && HANDSHAKE_NAMES.has(data.u8(at));) {
    const type = data.u8(at), body = data.slice(at + MESSAGE_HEADER_LENGTH, data.u24(at + 1));
    field.handshake(() => {
      out.print`${at > 0 ? ", " : ""}${HANDSHAKE_NAMES.name(field.type(type))}`;
      field.length(body.length);
      if (type === CLIENT_HELLO || type === SERVER_HELLO) printHello(readHello(body, field, type), out, type);
    });
    at += MESSAGE_HEADER_LENGTH + body.length;
  }
}

/** A vector with a length of `size` bytes: RFC 8446 section 3.4. It is empty if even that length is missing. */
function vector(data: Bytes, at: number, size: 1 | 2): Bytes {
  return data.slice(at + size, !data.has(at, size) ? 0 : size === 1 ? data.u8(at) : data.u16(at));
}

function numbersOf(list: Bytes, record: (value: number) => number): number[] {
  return Array.from({ length: list.captured >> 1 }, (_, index) => record(list.u16(2 * index)));
}

/** A hello often spans segments, so this takes what is there and never reads past it. */
function readHello(body: Bytes, field: HandshakeFields, type: number): Hello {
  const hello: Hello = { versions: numbersOf(body.slice(0, 2), field.version), suites: [], protocols: [] };
  if (!body.has(2, RANDOM_LENGTH)) return hello;
  field.random(body.array(2, RANDOM_LENGTH));
  const after = (part: Bytes): number => part.start - body.start + part.length;
  const sessionId = vector(body, 2 + RANDOM_LENGTH, 1);
  if (sessionId.length > 0 && sessionId.isComplete) field.sessionId(sessionId.capturedBytes());
  const suites = type === CLIENT_HELLO ? vector(body, after(sessionId), 2) : body.slice(after(sessionId), 2);
  hello.suites = numbersOf(suites, field.cipherSuite);
  const methods = type === CLIENT_HELLO ? vector(body, after(suites), 1) : body.slice(after(suites), 1);
  for (const method of methods.capturedBytes()) field.compression(method);
  const extensions = vector(body, after(methods), 2);
  for (let at = 0; extensions.has(at, EXTENSION_HEADER_LENGTH);) {
    const kind = field.extension(extensions.u16(at)), value = vector(extensions, at + 2, 2);
    if (value.isComplete) readExtension(value, field, { kind, type }, hello);
    at += EXTENSION_HEADER_LENGTH + value.length;
  }
  return hello;
}

function readExtension(
  value: Bytes,
  field: HandshakeFields,
  { kind, type }: { kind: number; type: number },
  hello: Hello,
): void {
  const list = vector(value, 0, 2);
  if (kind === Extension.SUPPORTED_GROUPS) numbersOf(list, field.supportedGroup);
  else if (kind === Extension.SIGNATURE_ALGORITHMS) numbersOf(list, field.signatureAlgorithm);
  else if (kind === Extension.SUPPORTED_VERSIONS) {
    hello.versions = numbersOf(type === CLIENT_HELLO ? vector(value, 0, 1) : value, field.supportedVersion);
  } else if (kind === Extension.SERVER_NAME && list.has(0, 1) && list.u8(0) === HOST_NAME_TYPE) {
    const name = vector(list, 1, 2);
    if (name.length > 0 && name.isComplete) hello.serverName = field.serverName(name.string(0, name.length));
  } else if (kind === Extension.ALPN) {
    for (let at = 0; list.has(at, 1) && list.has(at + 1, list.u8(at)); at += 1 + list.u8(at)) {
      hello.protocols.push(field.alpn(list.string(at + 1, list.u8(at))));
    }
  }
}

function printHello({ versions, suites, serverName, protocols }: Hello, out: Emitter, type: number): void {
  if (!out.printing) return;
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

/** False for the values that clients send only to keep servers tolerant: RFC 8701. */
function isMeant(value: number): boolean {
  return (value & 0x0f0f) !== 0x0a0a;
}
