/** HTTP/3 (RFC 9114). Each of its streams is a channel of QUIC. */

import { type Bytes, Cursor, type Emitter, isWanted } from "../../../dissect/mod.ts";
import { type BodySink, type Stream, streamProtocol } from "../../../streams/mod.ts";
import { bigVarint, recordVarint, varint } from "../../security/quic/varint.ts";
import type { HeaderList } from "../header_compression/header_list.ts";
import type { Exchange } from "../http/exchange.ts";
import { recordHeaders } from "../http/header_list_fields.ts";
import { Connection } from "./connection.ts";
import { FIELDS, type Http3Fields, SETTING_FIELDS } from "./fields.ts";
import * as h3 from "./frames.ts";

type Http3Stream = Stream<Connection>;

export const http3 = streamProtocol<typeof FIELDS, Connection, unknown>({
  name: "http3",
  title: "Hypertext transfer protocol 3",
  fields: FIELDS,
  requests: ["http", "grpc"],
  // QUIC's handshake chooses it.
  probe: () => false,
  open: () => new Connection(),
  frame: (data, stream) => stream.state.lacksType(stream) ? h3.measureStreamHeader(data) : h3.measureFrame(data),

  isBlocked(data, stream) {
    if (stream.state.lacksType(stream)) return false;
    const { type, input } = new h3.Frame(data);
    if (type === h3.PUSH_PROMISE) varint(input);
    return (type === h3.HEADERS || type === h3.PUSH_PROMISE) &&
      stream.state.decoder(stream.isClient).isBlocked(input.rest);
  },

  message(data, out, field, stream) {
    if (stream.state.lacksType(stream)) return readStreamHeader(new Cursor(data), out, field, stream);
    const frame = new h3.Frame(data), { type, length, input } = frame, exchange = stream.state.exchange(stream, out);
    field.frameStreamid(stream.channel!.id);
    if (Number.isSafeInteger(type)) field.frameType(type);
    field.frameLength(length);
    if (type === h3.DATA) exchange?.count(stream);
    const sinks = type === h3.DATA && length > 0 ? exchange?.sinks(stream, field.body) : undefined;
    stream.body(frame.bodyLength, sinks && passingTo(sinks));
    if (type === h3.HEADERS) readHeaders(decode(input.rest, field, stream), exchange, field, stream);
    else readControl(frame, out, field, stream);
  },

  gap: (stream) => stream.state.exchanges.get(stream.channel!.id)?.lose(stream),

  end(stream) {
    if (stream.channel === undefined) return;
    const { id, ending, code, isStopped, isOver } = stream.channel, exchange = stream.state.exchanges.get(id);
    if (isOver) stream.state.forget(id);
    if (exchange === undefined || exchange.isOver) return;
    // A server that has all that it needs of a request stops the rest with no error: section 4.1.
    const isFailure = ending === "reset" && !(stream.isClient && (code === h3.NO_ERROR || isStopped));
    if (ending === "finished") exchange.end(stream);
    else if (ending === "abandoned") exchange.abandon();
    else if (!isFailure) exchange.cut(stream);
    else reset(exchange, stream, code, `stream reset by the ${stream.isClient || isStopped ? "client" : "server"}`);
  },
});

function readStreamHeader(input: Cursor, out: Emitter, field: Http3Fields, stream: Http3Stream): void {
  const connection = stream.state, { id } = stream.channel!, type = recordVarint(input, field.streamType);
  connection.types.set(id, type);
  if (type === h3.PUSH_STREAM && !stream.isClient) {
    connection.exchanges.set(id, connection.push(Number(field.pushId(bigVarint(input))), out, stream));
  } else if (type !== h3.CONTROL_STREAM) {
    stream.body(Infinity, type === h3.ENCODER_STREAM ? encoderSink(stream) : undefined);
  }
}

function encoderSink(stream: Http3Stream): BodySink {
  const connection = stream.state, decoder = connection.decoder(stream.isClient);
  return {
    write(bytes) {
      decoder.readEncoderStream(bytes);
      connection.weigh(stream);
    },
    skip: () => decoder.forget(),
    end() {},
  };
}

/** The sinks last for the whole body, and not only for one frame of it. */
function passingTo(sinks: readonly BodySink[]): BodySink {
  return {
    write: (bytes) => sinks.forEach((sink) => sink.write(bytes)),
    skip: (length) => sinks.forEach((sink) => sink.skip(length)),
    end() {},
  };
}

function decode(section: Bytes, field: Http3Fields, stream: Http3Stream): HeaderList {
  const decoder = stream.state.decoder(stream.isClient), isBlocked = decoder.isBlocked(section);
  const list = decoder.decode(section);
  // The table has fallen behind by an unknown number of entries, so later sections could be taken for other ones.
  if (isBlocked) decoder.forget();
  list.warnOfLimits(stream);
  recordHeaders(list, field);
  return list;
}

function readHeaders(list: HeaderList, exchange: Exchange | undefined, field: Http3Fields, stream: Http3Stream): void {
  // Behind a gap, a request can be read after its response has ended.
  const isLate = exchange?.isOver === true;
  if (exchange === undefined || (isLate && (!stream.isClient || exchange.request !== undefined))) return;
  exchange.headers(list, stream);
  if (isLate) exchange.abandon();
  if (exchange.request === undefined || list.get(":status") === undefined) return;
  if (isWanted(field.time)) field.time(stream.since(exchange.request));
  field.requestIn(exchange.request.frame);
}

function readControl({ type, input }: h3.Frame, out: Emitter, field: Http3Fields, stream: Http3Stream): void {
  const connection = stream.state;
  if (type === h3.SETTINGS) readSettings(input, field, stream);
  else if (type === h3.MAX_PUSH_ID) field.pushId(bigVarint(input));
  else if (type === h3.PRIORITY_UPDATE || type === h3.PUSH_PRIORITY_UPDATE) {
    recordVarint(input, field.priorityUpdateElementId);
    field.priorityUpdateFieldValue(input.string(input.remaining));
  } else if (type === h3.PUSH_PROMISE && !stream.isClient) {
    const push = connection.push(Number(field.pushId(bigVarint(input))), out, stream),
      list = decode(input.rest, field, stream);
    if (push.request !== undefined) return;
    push.promise(list, stream);
    if (push.isOver) push.abandon();
  } else if (type === h3.CANCEL_PUSH) {
    reset(
      connection.push(Number(field.pushId(bigVarint(input))), out, stream),
      stream,
      h3.REQUEST_CANCELLED,
      "push cancelled",
    );
  } else if (type === h3.GOAWAY) {
    // The server will ignore the requests from this one on: section 5.2.
    const first = Number(field.goawayId(bigVarint(input)));
    for (const [id, exchange] of stream.isClient ? [] : connection.exchanges) {
      if (id >= first && id % 4 === 0) reset(exchange, stream, h3.REQUEST_REJECTED, "not taken up before GOAWAY");
    }
  }
}

function readSettings(input: Cursor, field: Http3Fields, stream: Http3Stream): void {
  while (input.remaining > 0) {
    const id = Number(field.settingId(bigVarint(input))), value = field.settingValue(bigVarint(input));
    if (id in SETTING_FIELDS) field[SETTING_FIELDS[id as keyof typeof SETTING_FIELDS]](value);
    if (id === h3.MAX_TABLE_CAPACITY) stream.state.decoder(!stream.isClient).maxCapacity = Number(value);
  }
}

function reset(exchange: Exchange, stream: Http3Stream, code: number, cause: string): void {
  const reason = h3.ERRORS.name(code);
  if (!exchange.isOver) exchange.reset(stream, reason, `${cause}: ${reason}`);
}
