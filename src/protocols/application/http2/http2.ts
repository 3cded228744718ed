/** HTTP/2 (RFC 9113): inside TLS, by prior knowledge, or after HTTP/1's Upgrade. */

import { type Bytes, type Emitter, isWanted } from "../../../dissect/mod.ts";
import {
  beginsWith,
  type BodySink,
  GrowingBytes,
  type Request,
  type Stream,
  streamProtocol,
} from "../../../streams/mod.ts";
import { Exchange } from "../http/exchange.ts";
import { recordHeaders } from "../http/header_list_fields.ts";
import { Connection } from "./connection.ts";
import { FIELDS, type Http2Fields, recordFrame } from "./fields.ts";
import { DATA, END_STREAM, ERRORS, Frame, GOAWAY, HEADER_LENGTH, HEADERS, ID_MASK, measureFrames } from "./frames.ts";
import { CONTINUATION, framesOfBlock, PREFACE, PUSH_PROMISE, RST_STREAM, SETTINGS } from "./frames.ts";
import { beginsHttp2, seekFrame } from "./probe.ts";

export { grpc } from "../grpc/grpc.ts";
export { protobuf } from "../protobuf.ts";

type Http2Stream = Stream<Connection>;

export const http2 = streamProtocol<typeof FIELDS, Connection, unknown>({
  name: "http2",
  title: "Hypertext transfer protocol 2",
  fields: FIELDS,
  requests: ["http", "grpc"],
  leadsTo: ["grpc", "protobuf"],
  probe: beginsHttp2,
  seek: seekFrame,
  open: () => new Connection(),
  frame(data, stream) {
    const isPreface = beginsWith(data, PREFACE);
    return isPreface === false
      ? measureFrames(data, () => stream.state.skipBlock(stream))
      : isPreface && PREFACE.length;
  },
  message(data, out, field, stream) {
    if (data.startsWith(PREFACE)) return void field.magic(PREFACE);
    const frame = new Frame(data);
    if (frame.type === HEADERS || frame.type === PUSH_PROMISE) readHeaders(frame, data, out, field, stream);
    else if (frame.type === DATA) readData(frame, data, out, field, stream);
    else readControl(frame, field, stream);
    stream.state.weigh(stream);
  },
  gap(stream) {
    stream.state.decoder(stream).forget();
    for (const exchange of stream.state.exchanges.values()) exchange.lose(stream);
  },
  end(stream) {
    for (const exchange of stream.state.exchanges.values()) exchange.cut(stream);
  },
});

/** The request that asked for the upgrade is answered on stream 1 (RFC 7540, section 3.2). */
export function upgradeToHttp2(stream: Stream, request: Request | undefined, out: Emitter): void {
  if (request === undefined) return void stream.handOver(http2);
  stream.handOver(http2, request, 1).open(1, out, stream)?.adopt(request);
}

function readHeaders(first: Frame, data: Bytes, out: Emitter, field: Http2Fields, stream: Http2Stream): void {
  const connection = stream.state, frames = framesOfBlock(first), isSound = first.fragment.length >= 0;
  if (!isSound) out.invalid();
  // The table comes first, since it must hear of every block, and recording one that was cut may give up.
  const list = connection.decoder(stream).decode(blockOf(frames), isSound && data.isComplete);
  list.warnOfLimits(stream);
  for (const frame of frames) recordFrame(frame, field);
  if (out.recordsFields) recordHeaders(list, field);
  if (first.type === PUSH_PROMISE) {
    if (!stream.isClient) connection.open(first.content.u32(0) & ID_MASK, out, stream)?.promise(list, stream);
    return;
  }
  const exchange = connection.open(first.id, out, stream);
  exchange?.headers(list, stream);
  if (exchange === undefined && stream.isClient && list.get(":method") !== undefined) {
    // Captures from two taps can have a request after its response.
    const late = new Exchange(first.id, "2", out);
    late.headers(list, stream);
    late.abandon();
  }
  if (exchange?.request !== undefined && list.get(":status") !== undefined) {
    if (isWanted(field.time)) field.time(stream.since(exchange.request));
    field.requestIn(exchange.request.frame);
  }
  if (first.has(END_STREAM)) connection.use(first.id, (exchange) => exchange.end(stream));
}

function blockOf(frames: readonly Frame[]): Bytes {
  if (frames.length === 1) return frames[0].fragment;
  const joined = new GrowingBytes();
  for (const { fragment } of frames) joined.append(fragment.capturedBytes());
  return joined.bytes;
}

function readData(frame: Frame, data: Bytes, out: Emitter, field: Http2Fields, stream: Http2Stream): void {
  const connection = stream.state, { id, content: { length } } = frame, exchange = connection.exchanges.get(id);
  recordFrame(frame, field);
  if (length < 0) out.invalid();
  if (length < 0 || !data.isComplete) exchange?.lose(stream);
  exchange?.count(stream);
  const sinks = exchange !== undefined && length > 0 ? exchange.sinks(stream, field.body) : [];
  const end = frame.has(END_STREAM) ? () => connection.use(id, (exchange) => exchange.end(stream)) : undefined;
  stream.body(HEADER_LENGTH + frame.length - data.length, contentSink(length, sinks, end));
}

/** Passes on the first `remaining` bytes of a frame. The rest are padding. */
function contentSink(remaining: number, sinks: readonly BodySink[], end: (() => void) | undefined): BodySink {
  const take = (length: number): number => {
    const taken = Math.min(length, remaining);
    remaining -= taken;
    return taken;
  };
  return {
    write(bytes) {
      const length = take(bytes.length);
      if (length > 0) sinks.forEach((sink) => sink.write(bytes.subarray(0, length)));
    },
    skip(missing) {
      const length = take(missing);
      if (length > 0) sinks.forEach((sink) => sink.skip(length));
    },
    end: (isFinished) => isFinished && end?.(),
  };
}

function readControl(frame: Frame, field: Http2Fields, stream: Http2Stream): void {
  const connection = stream.state, { content } = frame;
  // This one is the rest of a block whose beginning the capture lacks.
  if (frame.type === CONTINUATION) connection.decoder(stream).forget();
  if (frame.type === SETTINGS) connection.begin(stream);
  recordFrame(frame, field);
  if (frame.type === RST_STREAM) {
    connection.use(frame.id, (exchange) => exchange.reset(stream, ERRORS.name(content.u32(0))));
  }
  if (frame.type !== GOAWAY) return;
  // The sender will ignore the streams that its peer has begun after the last one: section 6.8.
  const last = content.u32(0) & ID_MASK, parity = stream.isClient ? 0 : 1;
  const error = `not taken up before GOAWAY: ${ERRORS.name(content.u32(4))}`;
  for (const id of connection.refusedAfter(last, parity)) {
    connection.use(id, (exchange) => exchange.reset(stream, "REFUSED_STREAM", error));
  }
}
