/** TLS on a stream: whole handshake messages, and with a key log the plain text of whichever protocol is inside. */

import { Bytes, type Emitter, NO_BYTES, runState } from "../../../dissect/mod.ts";
import { type Stream, streamProtocol } from "../../../streams/mod.ts";
import { Decryptor } from "./decryptor.ts";
import { dissectHandshake, exportCertificates, type HandshakeMessage } from "./handshake.ts";
import { HandshakeBuffer } from "./handshake_buffer.ts";
import { HandshakeRequest } from "./handshake_request.ts";
import { CLIENT_HELLO, CLOSE_NOTIFY, ContentType, SERVER_HELLO, Version } from "./names.ts";
import { ALERT_LENGTH, isContentType, isRecordHeader, RECORD_HEADER_LENGTH, TLS, type TlsFields } from "./record.ts";
import { Sessions } from "./session_keys.ts";
import { measureVersion2Hello, readVersion2Hello } from "./version2_hello.ts";

const MAJOR_VERSION = 3;
const SESSIONS = runState(() => new Sessions());

class Side {
  hasChangedCipher = false;
  messages: HandshakeBuffer | undefined;
}

class Connection {
  readonly client = new Side();
  readonly server = new Side();
  isTls13 = false;
  /** The version in the headers of the application's data, once any has come. */
  dataVersion: number | undefined;
  /** The request record of the latest handshake. */
  request: HandshakeRequest | undefined;
  /** Present if the run has a key log. */
  decryptor: Decryptor | undefined;
  endedSides = 0;
}
type TlsStream = Stream<Connection>;

export const tlsStream = streamProtocol({
  ...TLS,
  ports: [443, 465, 636, 853, 993, 995, 5061, 8443],
  requests: ["tls"],
  open: () => new Connection(),

  mayCarryAny: (_, out) => out.options.keyLog?.isInUse === true,
  probe(data, { isClient, isStart }) {
    if (!isRecordHeader(data)) return isClient && isStart && measureVersion2Hello(data) !== false;
    const type = data.u8(0) === ContentType.HANDSHAKE ? data.u8(RECORD_HEADER_LENGTH) : undefined;
    return type !== (isClient ? SERVER_HELLO : CLIENT_HELLO);
  },

  // In a long transfer, records and segments seldom begin together. Ciphertext passes for some header once in 2 MB, so
  // once data flows only another header of data is looked for, which makes that once in 60 MB.
  seek(data, state) {
    const { buffer, start, captured } = data, version = state?.dataVersion;
    for (let at = 1; at < captured; at++) {
      const type = buffer[start + at];
      if (version === undefined ? !isContentType(type) : type !== ContentType.APPLICATION_DATA) continue;
      if (!data.has(at + 1, 2)) return at;
      if (version === undefined ? data.u8(at + 1) === MAJOR_VERSION : data.u16(at + 1) === version) return at;
    }
  },

  frame(data, stream) {
    if (!isRecordHeader(data)) return stream.state.request === undefined && measureVersion2Hello(data);
    const isOpaque = data.u8(0) === ContentType.APPLICATION_DATA && !stream.state.decryptor?.canOpen(stream);
    return RECORD_HEADER_LENGTH + (isOpaque ? 0 : data.u16(3));
  },

  message(data, out, field, stream) {
    const { state } = stream, { keyLog } = out.options;
    if (keyLog?.isInUse && state.decryptor === undefined) {
      state.decryptor = new Decryptor(keyLog, out.state(SESSIONS));
      stream.deliver(NO_BYTES);
    }
    if (isContentType(data.u8(0))) return readRecord(data, out, field, stream);
    state.request = new HandshakeRequest(stream);
    follow(field.record(() => field.handshake(() => readVersion2Hello(data, field))), stream);
  },

  gap(stream) {
    sideOf(stream).messages?.clear();
    stream.state.request?.lose();
    stream.state.decryptor?.lose(stream);
  },

  end(stream) {
    const { state } = stream;
    state.request?.end();
    if (++state.endedSides === 2) state.decryptor?.finish(stream);
  },
});

function sideOf({ state, isClient }: TlsStream): Side {
  return isClient ? state.client : state.server;
}

function readRecord(record: Bytes, out: Emitter, field: TlsFields, stream: TlsStream): void {
  const { state } = stream, side = sideOf(stream), type = record.u8(0), length = record.u16(3);
  stream.body(RECORD_HEADER_LENGTH + length - record.length);
  if (!record.isComplete) state.request?.lose();
  if (type === ContentType.APPLICATION_DATA) state.dataVersion ??= record.u16(1);
  // Only a Change Cipher Spec that was lost lets the application's data come without one.
  if (type === ContentType.APPLICATION_DATA && !side.hasChangedCipher) changeCipher(stream);
  const isProtected = type === ContentType.APPLICATION_DATA ||
    (side.hasChangedCipher && !state.isTls13 && !(type === ContentType.ALERT && length === ALERT_LENGTH));
  field.record(() => {
    field.contentType(type);
    field.recordVersion(record.u16(1));
    field.recordLength(length);
    if (!isProtected) return readContent(type, record.from(RECORD_HEADER_LENGTH), out, field, stream);
    const plaintext = state.decryptor?.open(record, stream);
    if (plaintext !== undefined) return readContent(plaintext.type, Bytes.of(plaintext.text), out, field, stream);
    side.messages?.clear();
    if (state.request?.isOver === false) state.request.takeSealed(type, length, stream);
  });
}

function readContent(type: number, body: Bytes, out: Emitter, field: TlsFields, stream: TlsStream): void {
  const { state } = stream;
  if (type === ContentType.APPLICATION_DATA) {
    state.request?.takeData(stream);
    return state.decryptor!.deliver(body, stream);
  }
  const messages = sideOf(stream).messages ??= new HandshakeBuffer(stream);
  const mayAsk = stream.isClient && type === ContentType.HANDSHAKE && state.request?.isOver !== false;
  if (mayAsk && messages.begins(body, CLIENT_HELLO)) state.request = new HandshakeRequest(stream);
  state.request?.count(stream);

  if (type === ContentType.CHANGE_CIPHER_SPEC) changeCipher(stream);
  else if (type === ContentType.HANDSHAKE) {
    const onMessage = (message: HandshakeMessage) => follow(message, stream);
    for (const message of messages.add(body)) dissectHandshake(message, out, field, { onMessage });
  } else if (type === ContentType.ALERT && body.length === ALERT_LENGTH) {
    const level = field.alertLevel(body.u8(0)), description = field.alert(body.u8(1));
    state.request?.takeAlert(level, description, stream);
    if (description === CLOSE_NOTIFY && state.decryptor) stream.deliverEnd();
  }
}

function changeCipher(stream: TlsStream): void {
  sideOf(stream).hasChangedCipher = true;
  stream.state.decryptor?.changeCipher(stream);
}

function follow(message: HandshakeMessage, stream: TlsStream): void {
  const { state } = stream, { type, hello } = message;
  if (type === CLIENT_HELLO) stream.host = hello!.serverName ?? stream.host;
  else if (type === SERVER_HELLO) state.isTls13 = hello!.versions[0] >= Version.TLS_1_3;
  exportCertificates(message, stream);
  state.request?.takeMessage(message, stream);
  state.decryptor?.follow(message, stream);
}
