/** One request and its response in HTTP/2 or HTTP/3: from header lists, data and resets to a record and files. */

import type { Emitter } from "../../../dissect/mod.ts";
import type { BodySink, Request, Stream } from "../../../streams/mod.ts";
import { GrpcCall, isGrpc } from "../grpc/call.ts";
import type { HeaderList } from "../header_compression/header_list.ts";
import { bodySink } from "./body.ts";

const FIRST_FINAL = 200, FIRST_ERROR = 400, MAX_KEPT_LENGTH = 512;
/** All that is kept of a header list, to describe the body that may follow. */
const BODY_HEADERS = ["content-type", "content-encoding", "content-disposition", "grpc-encoding"];
const NO_HEADERS: ReadonlyMap<string, string> = new Map();

/** What one side has sent. */
class Half {
  /** Present from its header list until its body begins. */
  headers: ReadonlyMap<string, string> | undefined;
  /** Present from then until its body ends or loses its place. */
  sinks: BodySink[] = [];
  hasBegun = false;
  hasEnded = false;

  begin(list: HeaderList): void {
    // A list whose names the capture lacks may have been taken for the first already.
    this.closeBody(false);
    this.hasBegun = true;
    let kept: Map<string, string> | undefined;
    for (const { name = "", value = "" } of list.headers) {
      if (BODY_HEADERS.includes(name) && value.length <= MAX_KEPT_LENGTH) (kept ??= new Map()).set(name, value);
    }
    this.headers = kept ?? NO_HEADERS;
  }

  closeBody(isFinished: boolean): void {
    this.headers = undefined;
    if (this.sinks.length > 0) { for (const sink of this.sinks.splice(0)) sink.end(isFinished); }
  }
}

/** Each method takes the side whose current message it is about. */
export class Exchange {
  /** Undefined if the capture lacks it. */
  request: Request | undefined;
  /** Whether it is over though a side had more to send. */
  isCutShort = false;
  readonly #client = new Half();
  readonly #server = new Half();
  #call: GrpcCall | undefined;
  #status: string | undefined;
  /** Whether a content type that the capture lacks may have made it a gRPC call. */
  #mayBeCall = false;
  #mayLackAnswer = false;

  /** `id` is its stream's number in the connection. */
  constructor(readonly id: number, private readonly version: string, private readonly out: Emitter) {}

  /** Whether nothing more can change its record. */
  get isOver(): boolean {
    return this.#server.hasEnded;
  }

  /** Takes a request's or response's headers, or its trailers. */
  headers(list: HeaderList, stream: Stream): void {
    if (!stream.isClient) return this.#respond(list, stream);
    const [first] = list.headers, areTrailers = this.#client.hasBegun || first?.name?.startsWith(":") === false;
    if (areTrailers) this.count(stream);
    else this.#ask(list, stream.ask(this.#describe(list), this.id));
  }

  /** Takes the headers of a request that the server makes up, and will answer with a push. */
  promise(list: HeaderList, stream: Stream): void {
    this.#ask(list, stream.promise(this.#describe(list), this.id));
    this.#client.hasEnded = true;
  }

  /** Takes a request that was sent whole in HTTP/1. */
  adopt(request: Request): void {
    this.request = Object.assign(request, { version: this.version });
    this.#client.hasEnded = true;
  }

  /** Counts the current message toward its record. */
  count(stream: Stream): void {
    if (!stream.isClient) stream.answer(this.id);
    else if (this.request !== undefined) stream.extend(this.request);
  }

  /** Gives the sinks for the content of a frame of data, in a list that is emptied when the body ends. */
  sinks(stream: Stream, record: (text: string) => unknown): readonly BodySink[] {
    const half = this.#half(stream), { headers } = half;
    if (!half.hasBegun) this.#losePart(stream.isClient);
    if (headers !== undefined) {
      const file = bodySink(stream, this.out, stream.isClient ? "request" : "response", headers, record);
      half.sinks = [file, this.#call?.messages(stream, headers)].filter((sink) => sink !== undefined);
      half.headers = undefined;
    }
    return half.sinks;
  }

  /** Called when this side has sent all of its message. */
  end(stream: Stream): void {
    const half = this.#half(stream), status = this.#status, { request } = this;
    if (half.hasEnded) return;
    half.closeBody(true);
    half.hasEnded = true;
    if (stream.isClient) return;
    this.#checkPeer(stream);
    if (this.#call !== undefined) this.#call.end(stream, status);
    else if (status === undefined || this.#mayBeCall) request?.markPartial();
    this.#close();
  }

  /** Called when this side has given it up. `reason` is the name of the error code. */
  reset(stream: Stream, reason: string, error?: string): void {
    error ??= `stream reset by the ${stream.isClient ? "client" : "server"}: ${reason}`;
    if (!stream.isClient && (this.#server.hasBegun || this.#call !== undefined)) this.count(stream);
    this.#checkPeer(stream);
    if (this.#mayLackAnswer || this.#mayBeCall) this.request?.markPartial();
    else if (this.#call !== undefined) this.#call.reset(stream, reason, error);
    else this.request?.fail(this.#status, error);
    this.#close();
  }

  /** Called when frames of this side are missing, and some may have been its own. */
  lose(stream: Stream): void {
    const half = this.#half(stream);
    if (half.hasEnded) return;
    half.closeBody(false);
    this.#mayLackAnswer ||= !stream.isClient;
    if (half.hasBegun) this.#losePart(stream.isClient);
  }

  /** Called when this side of the connection has ended. */
  cut(stream: Stream): void {
    this.#half(stream).closeBody(false);
  }

  /** Stops following it, though it may go on. */
  abandon(): void {
    this.request?.markPartial();
    this.#close();
  }

  #describe(list: HeaderList) {
    const operation = list.get(":method"), host = list.get(":authority") ?? list.get("host");
    const target = list.get(":path") ?? (operation === "CONNECT" && list.isWhole ? host : undefined);
    return { protocol: "http", version: this.version, operation, target, host };
  }

  #ask(list: HeaderList, request: Request): void {
    this.request = request;
    this.#client.begin(list);
    if (!list.isWhole && (request.operation === undefined || request.target === undefined)) request.markPartial();
    // Behind a gap, it can be read after its response has begun.
    if (this.#server.hasBegun) request.markPartial();
    this.#mayBeCall = request.operation === "POST";
    this.#noteType(list);
  }

  #respond(list: HeaderList, stream: Stream): void {
    const status = list.get(":status");
    if (Number(status) < FIRST_FINAL) return;
    this.count(stream);
    if (this.#status === undefined && (status !== undefined || list.headers[0]?.name === undefined)) {
      this.#server.begin(list);
      this.#status = status;
    }
    this.#noteType(list);
    if (this.#status === undefined) this.#losePart(false);
    if (this.#call !== undefined) this.#call.headers(list);
    else if (Number(status) < FIRST_ERROR) this.request?.succeed(status);
    else if (status !== undefined) this.request?.fail(status);
  }

  /** Any list may show it to be a call, since the capture may lack the earlier ones. */
  #noteType(list: HeaderList): void {
    if (this.#call === undefined && (this.#mayBeCall || this.request === undefined) && isGrpc(list)) {
      this.#call = new GrpcCall(this.request, this.out);
      // A body that has passed already was not counted.
      if (this.#client.headers === undefined) this.#call.loseCount(true);
      if (this.#server.hasBegun && this.#server.headers === undefined) this.#call.loseCount(false);
    }
    if (list.isWhole || list.get("content-type") !== undefined) this.#mayBeCall = false;
  }

  /** A gap shows only once later bytes have come, which may be after this side has ended the exchange. */
  #checkPeer(stream: Stream): void {
    if ((stream.isClient ? this.#server : this.#client).hasEnded || !stream.hasReadAhead) return;
    this.#mayLackAnswer ||= stream.isClient;
    this.#losePart(!stream.isClient);
  }

  #losePart(isClient: boolean): void {
    this.request?.markPartial();
    this.#call?.loseCount(isClient);
  }

  #half(stream: Stream): Half {
    return stream.isClient ? this.#client : this.#server;
  }

  #close(): void {
    for (const half of [this.#client, this.#server]) {
      half.closeBody(false);
      this.isCutShort ||= !half.hasEnded;
      half.hasEnded = true;
    }
    this.request?.finish();
  }
}
