/** HTTP/1 on a stream: RFC 9112. A message is a head, and its body passes behind it. */

import { type Bytes, type Emitter, isWanted } from "../../../dissect/mod.ts";
import { type Framing, lineEnd, MAX_TEXT_LENGTH, padding, type Stream, streamProtocol } from "../../../streams/mod.ts";
import { upgradeToHttp2 } from "../http2/http2.ts";
import { websocket } from "../websocket/websocket.ts";
import { bodySink } from "./body.ts";
import { DESCRIPTION, type HttpFields } from "./fields.ts";
import { ABSOLUTE_FORM, dissectHead, fullUri, readStartLine, type RequestHead, type ResponseHead } from "./head.ts";
import { beginsHead, passBody, PROBED_LENGTH } from "./transfer.ts";

const LINE_FEED = 0x0a, CARRIAGE_RETURN = 0x0d;
const SWITCHING_PROTOCOLS = 101, FIRST_FINAL = 200, NO_CONTENT = 204, FIRST_REDIRECT = 300, NOT_MODIFIED = 304;
const FIRST_ERROR = 400;
const CUT_REQUEST_LINE = /^([A-Z][A-Z_-]*) ([^ \r\n]*)/, CUT_STATUS_LINE = /^(HTTP\/1\.\d) (\d{3})/;

/** A request's detail is its full URI, where that is wanted again. */
type HttpStream = Stream<undefined, string>;

export const http = streamProtocol<typeof DESCRIPTION.fields, undefined, string>({
  ...DESCRIPTION,
  ports: [80, 8080],
  requests: ["http"],
  leadsTo: ["tls", "websocket", "http2", "grpc", "protobuf"],
  mayCarryAny: (start) => start.startsWith("CONNECT "),
  probe: (data, { isClient }) => beginsHead(data) && data.startsWith("HTTP/") !== isClient,
  frame: (data, _, seen) => measureHead(data, seen),
  message(data, out, field, stream) {
    const head = readStartLine(data);
    if (head === undefined) return data.isComplete ? out.invalid() : readCutLine(data, out, field, stream);
    dissectHead(data, out, field, head, schemeOf(stream));
    if (head.isRequest) readRequest(head, out, field, stream);
    else readResponse(head, out, field, stream);
  },
});

function measureHead(data: Bytes, seen: number): Framing {
  // Some clients end a body with a line end too many: section 2.2.
  if (data.u8(0) === CARRIAGE_RETURN || data.u8(0) === LINE_FEED) return padding(1);
  if (seen < PROBED_LENGTH && beginsHead(data) === false) return false;
  for (let at = lineEnd(data, Math.max(0, seen - 2)); at !== undefined && at < data.length; at = lineEnd(data, at)) {
    if (data.u8(at) === LINE_FEED) return at + 1;
    if (data.startsWith("\r\n", at)) return at + 2;
  }
}

/** A snapshot length often ends inside a start line, whose beginning still says what was asked or answered. */
function readCutLine(data: Bytes, out: Emitter, field: HttpFields, stream: HttpStream): void {
  const line = data.string(0, Math.min(data.captured, MAX_TEXT_LENGTH));
  const [, version, code] = CUT_STATUS_LINE.exec(line) ?? [], [, method, target] = CUT_REQUEST_LINE.exec(line) ?? [];
  if (code !== undefined) {
    field.response(true);
    const head = { version, code: field.code(Number(code)), phrase: undefined, headers: new Map<string, string>() };
    readResponse({ isRequest: false, ...head }, out, field, stream);
  } else if (method !== undefined) {
    field.request(true);
    stream.ask({ operation: field.method(method), target: target.replace(ABSOLUTE_FORM, "") || undefined });
  }
  out.truncated();
}

function schemeOf(stream: HttpStream): string {
  return stream.isDecrypted ? "https" : "http";
}

function readRequest(head: RequestHead, out: Emitter, field: HttpFields, stream: HttpStream): void {
  const { method, target, version, headers } = head,
    [origin = ""] = target[0] === "/" ? [] : ABSOLUTE_FORM.exec(target) ?? [];
  stream.ask({
    operation: method,
    target: target.slice(origin.length) || "/",
    host: (origin && origin.replace(/^.*[/@]/, "")) || headers.get("host"),
    version: version.slice("HTTP/".length),
    detail: isWanted(field.responseFor) ? fullUri(head, schemeOf(stream)) : undefined,
  });
  // A client that asks whether to go on sends no body if it is refused: RFC 9110 section 10.1.1.
  const body = { otherwise: 0, mayBeAbsent: headers.has("expect") };
  passBody(headers, out, stream, body, () => bodySink(stream, out, "request", headers, field.fileData));
}

function readResponse(head: ResponseHead, out: Emitter, field: HttpFields, stream: HttpStream): void {
  const { code, phrase, headers } = head, isFinal = code >= FIRST_FINAL || code === SWITCHING_PROTOCOLS;
  const upgrade = code === SWITCHING_PROTOCOLS ? headers.get("upgrade")?.toLowerCase() : undefined;
  const request = isFinal && upgrade !== "h2c" ? stream.answer() : stream.waiting();
  if (request !== undefined) {
    if (isWanted(field.time)) field.time(stream.since(request));
    field.requestIn(request.frame);
    if (request.detail !== undefined) field.responseFor(request.detail);
  }
  if (!isFinal) return;
  if (upgrade === "h2c") return upgradeToHttp2(stream, request, out);
  (code >= FIRST_ERROR ? request?.fail(String(code), phrase) : request?.succeed(String(code)))?.finish();
  // The rules for whether a body follows: section 6.3.
  if (upgrade === "websocket") stream.handOver(websocket);
  else if (code === SWITCHING_PROTOCOLS || (request?.operation === "CONNECT" && code < FIRST_REDIRECT)) {
    stream.handOver();
  } else if (request?.operation !== "HEAD" && code !== NO_CONTENT && code !== NOT_MODIFIED) {
    // A request that is unknown may have been a HEAD.
    const body = { otherwise: Infinity, mayBeAbsent: request === undefined };
    passBody(headers, out, stream, body, () => bodySink(stream, out, "response", headers, field.fileData));
  }
}
