/** The start line and header fields of an HTTP/1 message: RFC 9112 sections 2 to 5. */

import { type Bytes, type Emitter, isWanted } from "../../../dissect/mod.ts";
import { lineEnd } from "../../../streams/mod.ts";
import { FIELD_OF_HEADER, type HttpFields } from "./fields.ts";

const TAB = 0x09, CARRIAGE_RETURN = 0x0d, SPACE = 0x20, CAPITAL_A = 0x41, CAPITAL_Z = 0x5a, LOWER_CASE = 0x20;
/** A line feed, with or without a carriage return. */
export const EMPTY_LINE_LENGTH = 2;
const REQUEST_LINE = /^([A-Z][A-Z_-]*) ([^ ].*) (HTTP\/1\.\d)$/s, STATUS_LINE = /^(HTTP\/1\.\d) (\d{3})(?: (.*))?$/s;
/** How the names begin of the headers that say where a request goes, and what follows a head. */
const STREAM_HEADERS = ["host", "content-", "transfer-", "expect", "upgrade"];
/** The scheme and authority that begin a target in absolute form: section 3.2.2. */
export const ABSOLUTE_FORM = /^[a-z][a-z\d+.-]*:\/\/[^/?]*/i;

/** Text is one character a byte. */
type Head =
  & { readonly version: string; readonly headers: Map<string, string> }
  & (
    | { readonly isRequest: true; readonly method: string; readonly target: string }
    | { readonly isRequest: false; readonly code: number; readonly phrase: string | undefined }
  );
export type RequestHead = Extract<Head, { isRequest: true }>;
export type ResponseHead = Extract<Head, { isRequest: false }>;

/** Turns away nearly everything that is no start line without making a string. */
export function beginsWithCapital(data: Bytes): boolean {
  return data.u8(0) >= CAPITAL_A && data.u8(0) <= CAPITAL_Z;
}

/** What the first line says, if it is a whole request or status line. There are no headers yet. */
export function readStartLine(data: Bytes): Head | undefined {
  const line = data.has(0, 1) && beginsWithCapital(data) ? firstLine(data) : undefined;
  if (line === undefined) return undefined;
  const [, first, second, third] = (data.startsWith("HTTP/") ? STATUS_LINE : REQUEST_LINE).exec(line) ?? [];
  if (first === undefined) return undefined;
  return first.startsWith("HTTP/")
    ? { isRequest: false, version: first, code: Number(second), phrase: third || undefined, headers: new Map() }
    : { isRequest: true, method: first, target: second, version: third, headers: new Map() };
}

/** Records and prints the head as far as the bytes go, and fills in its headers. `scheme` completes a request's URI. */
export function dissectHead(data: Bytes, out: Emitter, field: HttpFields, head: Head, scheme: string): void {
  if (head.isRequest) recordRequestLine(field, head);
  else {
    field.response(true);
    field.responseVersion(head.version);
    field.code(head.code);
    if (head.phrase) field.phrase(head.phrase);
  }
  if (out.printing) {
    if (out.verbosity > 0) out.print`: HTTP, length: ${data.length}\n\t${firstLine(data)!}`;
    else out.print`: HTTP: ${firstLine(data)!}`;
  }
  const end = dissectHeaders(data, out, field, head.headers);
  const uri = head.isRequest && isWanted(field.fullUri) ? fullUri(head, scheme) : undefined;
  if (uri !== undefined) field.fullUri(uri);
  if (end !== undefined) out.payload(data.from(end));
  // In a single segment, headers that go on in the next are no fault.
  else if (!data.isComplete) out.truncated();
}

/** The target URI of section 3.3. There is none without a host. */
export function fullUri({ method, target, headers }: RequestHead, scheme: string): string | undefined {
  if (!headers.has("host")) return undefined;
  return method === "CONNECT" || ABSOLUTE_FORM.test(target) ? target : `${scheme}://${headers.get("host")}${target}`;
}

function recordRequestLine(field: HttpFields, { method, target, version }: RequestHead): void {
  field.request(true);
  field.method(method);
  field.uri(target);
  if (isWanted(field.path) || isWanted(field.query)) {
    const mark = target.indexOf("?");
    field.path(mark < 0 ? target : target.slice(0, mark));
    if (mark >= 0) field.query(target.slice(mark + 1));
  }
  field.requestVersion(version);
}

/** Returns where the body begins, if the headers end. Repeats are joined as in RFC 9110 section 5.3. */
function dissectHeaders(
  data: Bytes,
  out: Emitter,
  field: HttpFields,
  headers: Map<string, string>,
): number | undefined {
  const isRecorded = out.recordsFields;
  for (let at = lineEnd(data)!, next; (next = lineEnd(data, at)) !== undefined && next <= data.length; at = next) {
    if (!isRecorded && !out.printing && next - at > EMPTY_LINE_LENGTH && !mayMatter(data, at)) continue;
    const line = lineAt(data, at, next);
    if (line === "") return next;
    if (out.verbosity > 0) out.print`\n\t${line}`;
    const colon = line.indexOf(":");
    if (colon <= 0) continue;
    const name = line.slice(0, colon), lowerName = name.toLowerCase(), value = trimmed(line, colon + 1);
    const earlier = headers.get(lowerName);
    headers.set(lowerName, earlier === undefined ? value : `${earlier}, ${value}`);
    if (out.verbosity === 0 && lowerName === "host") out.print`, host ${value}`;
    if (!isRecorded) continue;
    const key = FIELD_OF_HEADER.get(lowerName);
    field.header(() => [field.headerName(name), field.headerValue(value)]);
    if (key !== undefined) field[key](value);
    else if (lowerName === "content-length" && /^\d{1,15}$/.test(value)) field.contentLength(Number(value));
  }
}

/** Streams look only at a few headers, and others need no strings. */
function mayMatter(data: Bytes, at: number): boolean {
  return STREAM_HEADERS.some((name) => {
    for (let index = 0; index < name.length; index++) {
      if ((data.u8(at + index) | LOWER_CASE) !== name.charCodeAt(index)) return false;
    }
    return true;
  });
}

/** Without the optional white space of RFC 9110 section 5.6.3. `trim` would also take bytes of UTF-8 for spaces. */
function trimmed(text: string, start: number): string {
  const isSpace = (at: number): boolean => text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB;
  let end = text.length;
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

function firstLine(data: Bytes): string | undefined {
  const next = lineEnd(data);
  return next === undefined || next > data.length ? undefined : lineAt(data, 0, next);
}

/** A line without its end. `next` is where the one after it begins. */
function lineAt(data: Bytes, start: number, next: number): string {
  const end = next - 1 > start && data.u8(next - 2) === CARRIAGE_RETURN ? next - 2 : next - 1;
  return data.string(start, end - start);
}
