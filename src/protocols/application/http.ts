/** HTTP/1: RFC 9112. */

import { type Bytes, type Emitter, type Fields, fields, protocol } from "../../dissect/mod.ts";
import { dissectLines, type TextProtocol } from "./text_protocol.ts";

const HTTP: TextProtocol = {
  title: ": HTTP",
  methods:
    `GET PUT COPY HEAD LOCK MOVE POLL POST BCOPY BMOVE MKCOL TRACE LABEL MERGE DELETE SEARCH UNLOCK REPORT UPDATE NOTIFY
     BDELETE CONNECT OPTIONS CHECKIN PROPFIND CHECKOUT CCM_POST SUBSCRIBE PROPPATCH BPROPFIND BPROPPATCH UNCHECKOUT
     MKACTIVITY MKWORKSPACE UNSUBSCRIBE RPC_CONNECT VERSION-CONTROL BASELINE-CONTROL`.split(/\s+/),
};

const TAB = 0x09, LINE_FEED = 0x0a, CARRIAGE_RETURN = 0x0d, SPACE = 0x20, CAPITAL_A = 0x41, CAPITAL_Z = 0x5a;
const MAX_METHOD_LENGTH = 20;
const REQUEST_LINE = /^([A-Z][A-Z_-]*) (\S+) (HTTP\/1\.\d)$/, STATUS_LINE = /^(HTTP\/1\.\d) (\d{3})(?: (.*))?$/s;

/** The headers that have a field of their own, by their names in lower case. */
const HEADER_FIELDS = {
  "accept": "accept",
  "accept-encoding": "acceptEncoding",
  "accept-language": "acceptLanguage",
  "authorization": "authorization",
  "cache-control": "cacheControl",
  "connection": "connection",
  "content-encoding": "contentEncoding",
  "content-type": "contentType",
  "cookie": "cookie",
  "date": "date",
  "host": "host",
  "last-modified": "lastModified",
  "location": "location",
  "referer": "referer",
  "server": "server",
  "set-cookie": "setCookie",
  "transfer-encoding": "transferEncoding",
  "upgrade": "upgrade",
  "user-agent": "userAgent",
  "www-authenticate": "wwwAuthenticate",
  "x-forwarded-for": "xForwardedFor",
} as const;
type HeaderField = typeof HEADER_FIELDS[keyof typeof HEADER_FIELDS];
const FIELD_OF_HEADER: ReadonlyMap<string, HeaderField> = new Map(Object.entries(HEADER_FIELDS));

const FIELDS = fields({
  request: "bool",
  method: ["string", "request.method"],
  uri: ["string", "request.uri"],
  requestVersion: ["string", "request.version"],
  response: "bool",
  responseVersion: ["string", "response.version"],
  code: ["uint", "response.code"],
  phrase: ["string", "response.phrase"],
  contentLength: "uint",
  header: "group",
  headerName: ["string", "header.name"],
  headerValue: ["string", "header.value"],
  ...Object.fromEntries(FIELD_OF_HEADER.values().map((key) => [key, "string"])) as Record<HeaderField, "string">,
});
type HttpFields = Fields<typeof FIELDS>;

const DESCRIPTION = { name: "http", title: "Hypertext transfer protocol", carries: "nothing", fields: FIELDS } as const;

/** On its usual ports, as tcpdump prints it. That is any segment, so fields leave it to {@link httpMessage}. */
export const httpLines = protocol(
  { ...DESCRIPTION, accepts: (_, out) => out.printing },
  (data, out) => dissectLines(data, out, HTTP),
);

/** On any port, a segment that begins a request or a response. */
export const httpMessage = protocol(
  { ...DESCRIPTION, accepts: (data) => startLine(data) !== undefined },
  dissectMessage,
);

/** Whether these could be the first bytes of a request, however few. */
export function mayBeginRequest(data: Bytes): boolean {
  const size = Math.min(data.captured, data.length, MAX_METHOD_LENGTH);
  return /^[A-Z][A-Z_-]*( |$)/.test(data.string(0, size));
}

/** The parts of a request or status line. */
function startLine(data: Bytes): RegExpExecArray | undefined {
  if (!beginsWithCapitals(data)) return undefined;
  const line = lineAt(data, 0)?.text;
  return line === undefined ? undefined : REQUEST_LINE.exec(line) ?? STATUS_LINE.exec(line) ?? undefined;
}

/** Turns away nearly everything else without making a string. */
function beginsWithCapitals(data: Bytes): boolean {
  return data.has(0, 3) && isCapital(data.u8(0)) && isCapital(data.u8(2));
}

function isCapital(byte: number): boolean {
  return byte >= CAPITAL_A && byte <= CAPITAL_Z;
}

function dissectMessage(data: Bytes, out: Emitter, field: HttpFields): void {
  const [line, first, second, third] = startLine(data)!;
  if (first.startsWith("HTTP/")) {
    field.response(true);
    field.responseVersion(first);
    field.code(Number(second));
    if (third) field.phrase(third);
  } else {
    field.request(true);
    field.method(first);
    field.uri(second);
    field.requestVersion(third);
  }
  if (out.verbosity > 0) out.print`: HTTP, length: ${data.length}\n\t${line}`;
  else out.print`: HTTP: ${line}`;
  dissectHeaders(data, out, field, line.length + (data.u8(line.length) === LINE_FEED ? 1 : 2));
}

function dissectHeaders(data: Bytes, out: Emitter, field: HttpFields, start: number): void {
  for (let line = lineAt(data, start); line !== undefined; line = lineAt(data, line.next)) {
    if (line.text === "") return void out.payload(data.from(line.next));
    const colon = line.text.indexOf(":"), name = line.text.slice(0, colon), value = trimmed(line.text.slice(colon + 1));
    if (out.verbosity > 0) out.print`\n\t${line.text}`;
    else if (colon > 0 && name.toLowerCase() === "host") out.print`, host ${value}`;
    if (colon > 0 && out.recording) recordHeader(field, name, value);
  }
  // Headers that go on in the next segment are no fault.
  if (!data.isComplete) out.truncated();
}

function recordHeader(field: HttpFields, name: string, value: string): void {
  field.header(() => [field.headerName(name), field.headerValue(value)]);
  const lowerName = name.toLowerCase(), key = FIELD_OF_HEADER.get(lowerName);
  if (key !== undefined) field[key](value);
  else if (lowerName === "content-length" && /^\d{1,15}$/.test(value)) field.contentLength(Number(value));
}

/** Without the optional white space of RFC 9110 section 5.6.3. `trim` would also take bytes of UTF-8 for spaces. */
function trimmed(text: string): string {
  const isSpace = (at: number): boolean => text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB;
  let start = 0, end = text.length;
  while (isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

/** A whole line without its end, and where the next begins. */
function lineAt(data: Bytes, start: number): { text: string; next: number } | undefined {
  const { buffer } = data, size = Math.min(data.captured, data.length);
  let feed = start;
  while (feed < size && buffer[data.start + feed] !== LINE_FEED) feed++;
  if (feed >= size) return undefined;
  const end = feed > start && data.u8(feed - 1) === CARRIAGE_RETURN ? feed - 1 : feed;
  return { text: data.string(start, end - start), next: feed + 1 };
}
