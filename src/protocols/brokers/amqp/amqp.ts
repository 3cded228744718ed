/** AMQP 0-9-1: section 4.2 of its specification. A message is a frame, and the bytes of a body pass behind their header. */

import { type Bytes, Cursor } from "../../../dissect/mod.ts";
import { beginsWith, type Probing, streamProtocol, type Verdict } from "../../../streams/mod.ts";
import { Channels } from "./channels.ts";
import { FIELDS, METHODS, PROPERTIES, readArguments } from "./methods.ts";

const Type = { METHOD: 1, HEADER: 2, BODY: 3, HEARTBEAT: 8 } as const;
const HEADER_LENGTH = 7, SIZE = 3, FRAME_END = 0xce, LETTER_A = 0x41, GREETING_LENGTH = 8;
/** The protocol headers of 0-9-1, 0-9 and 0-8, which brokers read alike. */
const GREETINGS = ["\0\0\x09\x01", "\x01\x01\0\x09", "\x01\x01\x08\0"];
/** The class and weight that begin a content header. */
const BASIC_CONTENT = 60 << 16, MIN_CONTENT_HEADER = 14;
/** The everyday methods that only one side sends. They tell the sides apart in the middle of a connection. */
const SERVERS_OWN = /\.(?:deliver|return|start|get-\w+|(?:declare|bind|consume|qos|open)-ok)$/;
const CLIENTS_OWN = /\.(?:publish|get|declare|bind|consume|qos|open|reject)$/;
const MAX_PROBED_SIZE = 500, MAX_LIKELY_SIZE = 1 << 17;

export const amqp = streamProtocol<typeof FIELDS, Channels>({
  name: "amqp",
  title: "Advanced Message Queuing Protocol",
  fields: FIELDS,
  ports: [5672, 5671],
  requests: ["amqp"],
  probe,
  seek(data) {
    const end = data.capturedBytes().indexOf(FRAME_END);
    return end < 0 ? undefined : end + 1;
  },
  open: () => new Channels(),
  frame(data) {
    const type = data.u8(0);
    if (type === LETTER_A) return isGreeting(data) && GREETING_LENGTH;
    if (type === Type.BODY) return HEADER_LENGTH;
    if (type !== Type.METHOD && type !== Type.HEADER && type !== Type.HEARTBEAT) return false;
    return HEADER_LENGTH + data.u32(SIZE) + 1;
  },
  message(data, out, field, stream) {
    if (data.u8(0) === LETTER_A) return;
    const type = field.type(data.u8(0)), channel = field.channel(data.u16(1)), size = field.length(data.u32(SIZE));
    if (type === Type.BODY) {
      stream.body(size + 1);
      return stream.state.readContent(channel, size, false, stream);
    }
    const payload = new Cursor(data.slice(HEADER_LENGTH, size));
    if (data.isComplete && data.u8(data.length - 1) !== FRAME_END) {
      stream.state.forget(stream);
      return out.invalid();
    }
    try {
      if (type === Type.METHOD) {
        const method = METHODS.get(field.class(payload.u16()) << 16 | field.method(payload.u16()));
        if (method) stream.state.readMethod(channel, method.name, readArguments(payload, method.layout, field), stream);
      } else if (type === Type.HEADER) {
        stream.state.readContent(channel, Number(field.bodySize(payload.skip(4).u64())), true, stream);
        const flags = payload.u16();
        readArguments(payload, PROPERTIES.filter((_, index) => flags & 0x8000 >> index), field);
      }
    } catch (error) {
      // A method that cannot be read may have been a reply or a publication.
      if (type === Type.METHOD) stream.state.forget(stream);
      throw error;
    }
  },
  gap: (stream) => stream.state.forget(stream),
  end: (stream) => stream.state.end(stream),
});

function isGreeting(data: Bytes): Verdict {
  return beginsWith(data, "AMQP") && GREETINGS.includes(data.string(4, 4));
}

/** A body frame could be anything, so it is never taken for a beginning. */
function probe(data: Bytes, { isClient, isExpected }: Probing): Verdict {
  const type = data.u8(0);
  if (type === LETTER_A) return isClient && isGreeting(data);
  if (type === Type.HEARTBEAT) return isExpected && beginsWith(data, "\x08\0\0\0\0\0\0\xce");
  if (type !== Type.METHOD && !(type === Type.HEADER && isExpected)) return false;
  const size = data.u32(SIZE);
  if (size < (type === Type.METHOD ? 4 : MIN_CONTENT_HEADER) || size > MAX_LIKELY_SIZE) return false;
  const first = data.u32(HEADER_LENGTH), name = METHODS.get(first)?.name;
  if (type === Type.METHOD ? name === undefined : first !== BASIC_CONTENT) return false;
  if (type === Type.METHOD && (isClient ? SERVERS_OWN : CLIENTS_OWN).test(name!)) return false;
  return size > MAX_PROBED_SIZE || data.u8(HEADER_LENGTH + size) === FRAME_END;
}
