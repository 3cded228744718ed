/** The frames inside a packet: RFC 9000 section 19 and RFC 9221. */

import { type Bytes, Cursor } from "../../../dissect/mod.ts";
import type { QuicFields } from "./fields.ts";
import { recordVarint, varint } from "./varint.ts";

const PADDING = 0, PING = 1, ACK = 2, ACK_WITH_ECN = 3, RESET_STREAM = 4, STOP_SENDING = 5, CRYPTO = 6, NEW_TOKEN = 7;
const STREAM = 8, NEW_CONNECTION_ID = 0x18, PATH_CHALLENGE = 0x1a, PATH_RESPONSE = 0x1b;
const CONNECTION_CLOSE = 0x1c, APPLICATION_CLOSE = 0x1d, HANDSHAKE_DONE = 0x1e, DATAGRAM = 0x30, SIZED_DATAGRAM = 0x31;
/** The low bits of a STREAM frame's type. */
const FIN = 1, HAS_LENGTH = 2, HAS_OFFSET = 4, STREAM_FLAGS = 7;
const ECN_COUNTS = 3, RESET_TOKEN_LENGTH = 16, PATH_DATA_LENGTH = 8;

const IN_HANDSHAKE = [PADDING, PING, ACK, ACK_WITH_ECN, CRYPTO, CONNECTION_CLOSE];
/** How many integers make up each frame that is passed over: flow control, retired IDs, and the pace of ACKs. */
// deno-fmt-ignore
const INTEGERS: Readonly<Record<number, number>> = {
  [PING]: 0, 0x10: 1, 0x11: 2, 0x12: 1, 0x13: 1, 0x14: 1, 0x15: 2, 0x16: 1, 0x17: 1, 0x19: 1, 0x1f: 0, 0xac: 0, 0xaf: 4,
};

/** The kinds of packet that have frames. */
export type Level = "initial" | "0-rtt" | "handshake" | "1-rtt";

export interface FrameListener {
  crypto(offset: number, data: Uint8Array): void;
  acknowledge?(first: number, last: number): void;
  stream?(id: number, offset: number, data: Bytes, isLast: boolean): void;
  reset?(id: number, code: number, length: number): void;
  stop?(id: number): void;
  newId?(id: Uint8Array): void;
  handshakeDone?(): void;
  /** There is no code if the application closes, since its codes are its own. */
  close?(code: number | undefined, reason: string): void;
}

/** False if it met a frame that is unknown or out of place, behind which nothing can be read. */
export function readFrames(data: Bytes, level: Level, field: QuicFields, listener: FrameListener): boolean {
  for (const input = new Cursor(data); input.remaining > 0;) {
    const type = recordVarint(input, field.frameType);
    if ((level === "initial" || level === "handshake") && !IN_HANDSHAKE.includes(type)) return false;
    if (type >= STREAM && type <= STREAM + STREAM_FLAGS) readStream(type, input, field, listener);
    else if (type in INTEGERS) skipIntegers(input, INTEGERS[type]);
    else if (!readOther(type, input, field, listener)) return false;
  }
  return true;
}

function readStream(type: number, input: Cursor, field: QuicFields, listener: FrameListener): void {
  const id = recordVarint(input, field.streamId),
    offset = type & HAS_OFFSET ? recordVarint(input, field.streamOffset) : 0;
  const data = input.slice(type & HAS_LENGTH ? recordVarint(input, field.streamLength) : input.remaining);
  const isLast = field.fin((type & FIN) !== 0);
  field.streamData(data.array(0, data.length));
  if (Number.isSafeInteger(offset + data.length) && Number.isSafeInteger(id)) {
    listener.stream?.(id, offset, data, isLast);
  }
}

function readOther(type: number, input: Cursor, field: QuicFields, listener: FrameListener): boolean {
  if (type === PADDING) {
    while (input.remaining > 0 && input.data.u8(input.at) === PADDING) input.at++;
  } else if (type === ACK || type === ACK_WITH_ECN) {
    readAcknowledgement(input, field, listener);
    if (type === ACK_WITH_ECN) skipIntegers(input, ECN_COUNTS);
  } else if (type === CRYPTO) {
    listener.crypto(recordVarint(input, field.cryptoOffset), input.array(recordVarint(input, field.cryptoLength)));
  } else if (type === RESET_STREAM) {
    const id = recordVarint(input, field.resetId), code = recordVarint(input, field.resetCode);
    const length = recordVarint(input, field.finalSize);
    if (Number.isSafeInteger(length) && Number.isSafeInteger(id)) listener.reset?.(id, code, length);
  } else if (type === STOP_SENDING) {
    const id = recordVarint(input, field.stopId);
    recordVarint(input, field.stopCode);
    if (Number.isSafeInteger(id)) listener.stop?.(id);
  } else if (type === NEW_CONNECTION_ID) {
    recordVarint(input, field.idSequence);
    skipIntegers(input, 1);
    const id = field.newId(input.array(input.u8()));
    input.skip(RESET_TOKEN_LENGTH);
    listener.newId?.(id);
  } else if (type === CONNECTION_CLOSE || type === APPLICATION_CLOSE) {
    const isOwn = type === CONNECTION_CLOSE,
      code = recordVarint(input, field[isOwn ? "errorCode" : "applicationErrorCode"]);
    if (isOwn) skipIntegers(input, 1);
    const reason = field.reason(input.string(varint(input)));
    listener.close?.(isOwn ? code : undefined, reason);
  } else if (type === DATAGRAM || type === SIZED_DATAGRAM) {
    field.datagram(input.array(type === DATAGRAM ? input.remaining : varint(input)));
  } else if (type === HANDSHAKE_DONE) listener.handshakeDone?.();
  else if (type === NEW_TOKEN) input.skip(varint(input));
  else if (type === PATH_CHALLENGE || type === PATH_RESPONSE) input.skip(PATH_DATA_LENGTH);
  else return false;
  return true;
}

/** The ranges go downwards, each after a gap: section 19.3.1. */
function readAcknowledgement(input: Cursor, field: QuicFields, listener: FrameListener): void {
  let last = recordVarint(input, field.largestAcknowledged);
  skipIntegers(input, 1);
  for (let more = varint(input);; more--) {
    const first = last - varint(input);
    if (first >= 0 && Number.isSafeInteger(last)) listener.acknowledge?.(first, last);
    if (more === 0) return;
    last = first - varint(input) - 2;
  }
}

function skipIntegers(input: Cursor, count: number): void {
  for (; count > 0; count--) varint(input);
}
