/** WebSocket (RFC 6455), which HTTP's Upgrade leads to. */

import { Bytes, type Fields, fields, isWanted } from "../../../dissect/mod.ts";
import { type Stream, streamProtocol } from "../../../streams/mod.ts";
import { beginsFrame, CLOSE, COMPRESSED, FrameHeader, LENGTH_16, LENGTH_64, PING, TEXT } from "./frames.ts";
import { MessageReader } from "./messages.ts";

const FIELDS = fields({
  fin: "bool",
  rsv: "uint",
  pmc: "bool",
  opcode: "uint",
  mask: "bool",
  payloadLength: "uint",
  length16: ["uint", "payload_length_ext_16"],
  length64: ["uint", "payload_length_ext_64"],
  maskingKey: "bytes",
  payload: "bytes",
  text: ["string", "payload.text"],
  statusCode: ["uint", "payload.close.status_code"],
  reason: ["string", "payload.close.reason"],
  ping: ["bytes", "payload.ping"],
  pong: ["bytes", "payload.pong"],
});
type Field = Fields<typeof FIELDS>;

interface Sides {
  readonly client: MessageReader;
  readonly server: MessageReader;
}

export const websocket = streamProtocol({
  name: "websocket",
  title: "WebSocket",
  fields: FIELDS,
  probe: beginsFrame,
  open: (): Sides => ({ client: new MessageReader(), server: new MessageReader() }),
  frame(data) {
    const { isValid, length } = new FrameHeader(data);
    return isValid && length;
  },
  message(data, out, field, stream) {
    const frame = new FrameHeader(data);
    field.fin(frame.isFinal);
    field.pmc((field.rsv(frame.reserved) & COMPRESSED) !== 0);
    field.opcode(frame.opcode);
    field.mask(frame.isMasked);
    field.payloadLength(frame.shortLength);
    if (frame.shortLength === LENGTH_16) field.length16(frame.payloadLength);
    if (frame.shortLength === LENGTH_64) field.length64(frame.payloadLength);
    if (!data.isComplete) withReader(stream, (reader) => reader.lose());
    if (frame.isMasked) field.maskingKey(frame.key);
    if (frame.opcode >= CLOSE) return control(frame, field);
    if (!isWanted(field.payload) && !isWanted(field.text)) return;
    const message = withReader(stream, (reader) => reader.add(frame, out, stream));
    if (message === undefined) return;
    const { length } = field.payload(message.payload);
    if (message.opcode === TEXT && isWanted(field.text)) field.text(Bytes.of(message.payload).string(0, length));
  },
  gap: (stream) => withReader(stream, (reader) => reader.lose()),
});

function control(frame: FrameHeader, field: Field): void {
  const payload = Bytes.of(frame.payload()), length = frame.payloadLength;
  if (length === 0) return;
  if (frame.opcode !== CLOSE) return void (frame.opcode === PING ? field.ping : field.pong)(payload.array(0, length));
  field.statusCode(payload.u16(0));
  if (length > 2) field.reason(payload.string(2, length - 2));
}

/** Uses this side's reader, and accounts for the memory that it takes or frees. */
function withReader<Result>(stream: Stream<Sides>, use: (reader: MessageReader) => Result): Result {
  const reader = stream.isClient ? stream.state.client : stream.state.server, before = reader.size;
  const result = use(reader);
  stream.hold(reader.size - before);
  return result;
}
