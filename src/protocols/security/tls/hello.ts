/** The hellos, and the extensions that they share with later messages: RFC 8446 sections 4.1 and 4.2. */

import { type Bytes, type Fields, fields } from "../../../dissect/mod.ts";
import { CIPHER_SUITE_NAMES, CLIENT_HELLO, Extension, EXTENSION_NAMES, GROUP_NAMES, VERSION_NAMES } from "./names.ts";

const RANDOM_LENGTH = 32, EXTENSION_HEADER_LENGTH = 4, HOST_NAME_TYPE = 0;

export const HELLO_FIELDS = fields({
  version: ["uint", "handshake.version", VERSION_NAMES],
  random: ["bytes", "handshake.random"],
  sessionId: ["bytes", "handshake.session_id"],
  cipherSuite: ["uint", "handshake.ciphersuite", CIPHER_SUITE_NAMES],
  compression: ["uint", "handshake.comp_method"],
  extension: ["uint", "handshake.extension.type", EXTENSION_NAMES],
  serverName: ["string", "handshake.extensions_server_name"],
  alpn: ["string", "handshake.extensions_alpn_str"],
  supportedVersion: ["uint", "handshake.extensions.supported_version", VERSION_NAMES],
  supportedGroup: ["uint", "handshake.extensions_supported_group", GROUP_NAMES],
  signatureAlgorithm: ["uint", "handshake.sig_hash_alg"],
});
type HelloFields = Fields<typeof HELLO_FIELDS>;

/** As much of a hello as was captured. Its arrays of bytes are shared with the message. */
export class Hello {
  /** The version at its start, which stays at TLS 1.2 in later versions. */
  legacyVersion = 0;
  /** The versions offered or the one chosen, from the extension if there is one. */
  versions: number[] = [];
  random?: Uint8Array;
  sessionId?: Uint8Array;
  suites: number[] = [];
  isCompressed = false;
  /** The type of each extension, in order. */
  extensions: number[] = [];
  serverName?: string;
  /** From ALPN. */
  protocols: string[] = [];
  groups: number[] = [];
  pointFormats: number[] = [];
  signatureAlgorithms: number[] = [];
  ticket?: Uint8Array;

  /** `type` is that of the handshake message. */
  constructor(readonly type: number) {}
}

/** A vector with a length of `size` bytes: RFC 8446 section 3.4. It is empty if even that length is missing. */
export function vector(data: Bytes, at: number, size: 1 | 2 | 3): Bytes {
  const length = !data.has(at, size) ? 0 : size === 1 ? data.u8(at) : size === 2 ? data.u16(at) : data.u24(at);
  return data.slice(at + size, length);
}

/** The offset in `whole` at which a part of it ends. */
export function endOf(part: Bytes, whole: Bytes): number {
  return part.start - whole.start + part.length;
}

/** False for the values that clients send only to keep servers tolerant: RFC 8701. */
export function isMeant(value: number): boolean {
  return (value & 0x0f0f) !== 0x0a0a || value >> 8 !== (value & 0xff);
}

/** A server's request for another hello is a hello with this random: RFC 8446 section 4.1.3. */
export function isRetryRequest({ random }: Hello): boolean {
  return random?.toHex() === "cf21ad74e59a6111be1d8c021e65b891c2a211167abb8c5e079e09e2c8a8339c";
}

function numbersOf(list: Bytes, record: (value: number) => number): number[] {
  const numbers: number[] = [];
  for (let at = 0; list.has(at, 2); at += 2) numbers.push(record(list.u16(at)));
  return numbers;
}

/** One segment often holds only the start of a hello, so this takes what is there and never reads past it. */
export function readHello(body: Bytes, field: HelloFields, type: number): Hello {
  const hello = new Hello(type), isClient = type === CLIENT_HELLO;
  hello.versions = numbersOf(body.slice(0, 2), field.version);
  if (!body.has(2, RANDOM_LENGTH)) return hello;
  hello.legacyVersion = hello.versions[0];
  hello.random = field.random(body.array(2, RANDOM_LENGTH));
  const sessionId = vector(body, 2 + RANDOM_LENGTH, 1), suitesAt = endOf(sessionId, body);
  if (sessionId.length > 0 && sessionId.isComplete) hello.sessionId = field.sessionId(sessionId.capturedBytes());
  const suites = isClient ? vector(body, suitesAt, 2) : body.slice(suitesAt, 2), methodsAt = endOf(suites, body);
  hello.suites = numbersOf(suites, field.cipherSuite);
  const methods = isClient ? vector(body, methodsAt, 1) : body.slice(methodsAt, 1);
  for (const method of methods.capturedBytes()) if (field.compression(method) !== 0) hello.isCompressed = true;
  return readExtensions(body.from(endOf(methods, body)), field, hello);
}

/** Adds to `hello` the extensions at the start of `data`. */
export function readExtensions(data: Bytes, field: HelloFields, hello: Hello): Hello {
  const extensions = vector(data, 0, 2);
  for (let at = 0; extensions.has(at, EXTENSION_HEADER_LENGTH);) {
    const kind = field.extension(extensions.u16(at)), value = vector(extensions, at + 2, 2);
    hello.extensions.push(kind);
    if (value.isComplete) readExtension(kind, value, field, hello);
    at = endOf(value, extensions);
  }
  return hello;
}

function readExtension(kind: number, value: Bytes, field: HelloFields, hello: Hello): void {
  const list = vector(value, 0, 2);
  if (kind === Extension.SUPPORTED_GROUPS) hello.groups = numbersOf(list, field.supportedGroup);
  else if (kind === Extension.POINT_FORMATS) hello.pointFormats = [...vector(value, 0, 1).capturedBytes()];
  else if (kind === Extension.SESSION_TICKET && value.length > 0) hello.ticket = value.capturedBytes();
  else if (kind === Extension.SIGNATURE_ALGORITHMS) {
    hello.signatureAlgorithms = numbersOf(list, field.signatureAlgorithm);
  } else if (kind === Extension.SUPPORTED_VERSIONS) {
    hello.versions = numbersOf(hello.type === CLIENT_HELLO ? vector(value, 0, 1) : value, field.supportedVersion);
  } else if (kind === Extension.SERVER_NAME && list.has(0, 1) && list.u8(0) === HOST_NAME_TYPE) {
    const name = vector(list, 1, 2);
    if (name.length > 0 && name.isComplete) hello.serverName = field.serverName(name.string(0, name.length));
  } else if (kind === Extension.ALPN) {
    for (let at = 0; list.has(at, 1) && list.has(at + 1, list.u8(at)); at += 1 + list.u8(at)) {
      hello.protocols.push(field.alpn(list.string(at + 1, list.u8(at))));
    }
  }
}
