/** A gRPC call on top of an HTTP exchange (PROTOCOL-HTTP2.md of the gRPC project). */

import { type Emitter, NO_BYTES } from "../../../dissect/mod.ts";
import type { BodySink, Request, Stream } from "../../../streams/mod.ts";
import { detached } from "../../../text/detach.ts";
import type { HeaderList } from "../header_compression/header_list.ts";
import { grpc } from "./grpc.ts";
import { MessageSink } from "./messages.ts";
import { STATUS_NAMES, STATUS_OF_HTTP, statusOfReset } from "./status.ts";

const MAX_MESSAGE_LENGTH = 8 << 10;

/** gRPC-Web, which keeps its trailers in the body, is left to be plain HTTP. */
export function isGrpc(list: HeaderList): boolean {
  const type = list.get("content-type");
  return type === undefined ? list.get("grpc-status") !== undefined : /^application\/grpc($|[+;])/.test(type);
}

export class GrpcCall {
  /** The counts of the client's and the server's messages. */
  readonly #sides: { count: number | undefined }[] = [{ count: 0 }, { count: 0 }];
  #code: number | undefined;
  #message: string | undefined;
  /** Whether the latest header list, which a status would be in, is known in full. */
  #isCertain = false;

  /** Turns the request's record into that of a call. */
  constructor(private readonly request: Request | undefined, private readonly out: Emitter) {
    if (request === undefined) return;
    request.protocol = "grpc";
    request.operation = request.target?.slice(request.target.lastIndexOf("/") + 1);
  }

  /** Gives the sink for this side's body. */
  messages(stream: Stream, headers: ReadonlyMap<string, string>): BodySink {
    return this.#sides[stream.isClient ? 0 : 1] = new MessageSink(stream, this.out, headers);
  }

  loseCount(isClient: boolean): void {
    this.#sides[isClient ? 0 : 1].count = undefined;
  }

  /** Takes the response's headers or trailers. */
  headers(list: HeaderList): void {
    const code = list.get("grpc-status");
    this.#code = code !== undefined && /^\d{1,9}$/.test(code) ? Number(code) : undefined;
    this.#message = decodeMessage(list.get("grpc-message") ?? "");
    this.#isCertain = list.isWhole;
  }

  /** Called when the response has ended. */
  end(stream: Stream, httpStatus: string | undefined): void {
    if (this.#code !== undefined) return this.#conclude(stream, STATUS_NAMES.name(this.#code), this.#message);
    if (!this.#isCertain || httpStatus === undefined) return this.#conclude(stream, undefined, undefined);
    this.#conclude(stream, STATUS_OF_HTTP.name(Number(httpStatus)), `HTTP status ${httpStatus} without a gRPC status`);
  }

  reset(stream: Stream, reason: string, error: string): void {
    this.#conclude(stream, statusOfReset(reason, stream.isClient), error);
  }

  #conclude(stream: Stream, status: string | undefined, message: string | undefined): void {
    const { request } = this, [sent, received] = this.#sides;
    if (status === undefined) request?.markPartial();
    else if (status === "OK") request?.succeed();
    else request?.fail(status, message || undefined);
    stream.carry(grpc, NO_BYTES, (field) => {
      const [, service, method] = /^\/([^/]*)\/([^/]*)$/.exec(request?.target ?? "") ?? [];
      if (service !== undefined) field.service(service);
      if (method !== undefined) field.method(method);
      if (this.#code !== undefined) field.status(this.#code);
      if (status !== undefined) field.statusName(status);
      if (this.#message) field.statusMessage(this.#message);
      if (sent.count !== undefined) field.requestMessages(sent.count);
      if (received.count !== undefined) field.responseMessages(received.count);
    }, request);
  }
}

/** Undoes the percent-encoding. */
function decodeMessage(sent: string): string {
  const start = detached(sent.slice(0, MAX_MESSAGE_LENGTH));
  return start.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}
