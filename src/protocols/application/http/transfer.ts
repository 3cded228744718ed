/** Where an HTTP/1 message begins, and how far its body reaches: RFC 9112 sections 6 and 7. */

import type { Bytes, Emitter } from "../../../dissect/mod.ts";
import { type BodySink, type BodySteps, lineEnd, type Stream, type Verdict } from "../../../streams/mod.ts";
import { beginsWithCapital, EMPTY_LINE_LENGTH } from "./head.ts";

/** A request line that is longer than this, or that the capture has cut, is judged by its beginning. */
export const PROBED_LENGTH = 256;
const START_LINE = /^(?:HTTP\/1\.\d \d{3}[ \r\n]|[A-Z][A-Z_-]* [^ \r\n][^\r\n]* HTTP\/1\.\d\r?\n)/;
const LONG_REQUEST_LINE = /^[A-Z][A-Z_-]{2,19} (?:\/|https?:\/\/)[!-~\x80-\xff]*(?: [HTP/1.0]*\r?)?$/i;
const UNFINISHED_LINE = /^(?:HTTP\/[1.\d ]*|[A-Z][A-Z_-]{0,19}(?: [ -~\x80-\xff]*\r?)?)$/;
const CHUNK_SIZE = /^([\da-f]{1,13})[ \t]*[;\r\n]/i, CHUNK_SIZE_LENGTH = 20;

/** Whether the bytes begin a request or status line. */
export function beginsHead(data: Bytes): Verdict {
  if (!beginsWithCapital(data)) return false;
  const start = data.slice(0, Math.min(data.captured, PROBED_LENGTH)),
    text = start.string(0, lineEnd(start) ?? start.length);
  if (START_LINE.test(text)) return true;
  if (text.length === PROBED_LENGTH || !data.isComplete) return LONG_REQUEST_LINE.test(text);
  return UNFINISHED_LINE.test(text) ? undefined : false;
}

interface Expectation {
  /** The body's length if no header gives one. */
  readonly otherwise: number;
  /** Whether the next head may come in place of the body that the headers announce. */
  readonly mayBeAbsent: boolean;
}

/** Lets the body that follows a head pass, into a sink that is made only if there is one. */
export function passBody(
  headers: ReadonlyMap<string, string>,
  out: Emitter,
  stream: Pick<Stream, "body">,
  { otherwise, mayBeAbsent }: Expectation,
  openSink: () => BodySink | undefined,
): void {
  const coding = headers.get("transfer-encoding"), declared = headers.get("content-length");
  if (coding !== undefined && /(^|[ ,])chunked$/i.test(coding)) return stream.body(chunks(), openSink());
  // Repeats of a length are allowed if they agree: RFC 9110 section 8.6.
  const length = declared === undefined || (coding !== undefined && otherwise > 0)
    ? otherwise
    : Number(/^(\d{1,15})(?: *, *\1)*$/.exec(declared)?.[1]);
  if (Number.isNaN(length)) {
    out.invalid();
    return stream.body(unknownLength());
  }
  if (length === 0) return;
  const sink = openSink();
  stream.body(mayBeAbsent ? unlessHead(length, sink) : length, sink);
}

function* chunks(): BodySteps {
  for (;;) {
    const line = yield lineEnd;
    const digits = CHUNK_SIZE.exec(line.string(0, Math.min(line.length, CHUNK_SIZE_LENGTH)))?.[1];
    if (digits === undefined) return false;
    const size = parseInt(digits, 16);
    if (size === 0) break;
    yield size;
    if ((yield lineEnd).length > EMPTY_LINE_LENGTH) return false;
  }
  // The trailer fields end with an empty line.
  while ((yield lineEnd).length > EMPTY_LINE_LENGTH);
}

/** The framing refuses a head here, and the framework then recognises it as the next message. */
function* unlessHead(length: number, sink: BodySink | undefined): BodySteps {
  const first = yield (data) => {
    const verdict = beginsHead(data);
    return verdict === undefined && data.length < length ? undefined : !verdict && 1;
  };
  sink?.write(first.capturedBytes());
  yield length - 1;
}

// deno-lint-ignore require-yield
function* unknownLength(): BodySteps {
  return false;
}
