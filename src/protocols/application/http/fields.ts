import { type Fields, fields } from "../../../dissect/mod.ts";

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
export const FIELD_OF_HEADER: ReadonlyMap<string, HeaderField> = new Map(Object.entries(HEADER_FIELDS));

const FIELDS = fields({
  request: "bool",
  method: ["string", "request.method"],
  uri: ["string", "request.uri"],
  path: ["string", "request.uri.path"],
  query: ["string", "request.uri.query"],
  fullUri: ["string", "request.full_uri"],
  requestVersion: ["string", "request.version"],
  response: "bool",
  responseVersion: ["string", "response.version"],
  code: ["uint", "response.code"],
  phrase: ["string", "response.phrase"],
  time: "time",
  requestIn: "uint",
  responseFor: ["string", "response_for.uri"],
  fileData: "string",
  contentLength: "uint",
  header: "group",
  headerName: ["string", "header.name"],
  headerValue: ["string", "header.value"],
  ...Object.fromEntries(FIELD_OF_HEADER.values().map((key) => [key, "string"])) as Record<HeaderField, "string">,
});
export type HttpFields = Fields<typeof FIELDS>;

export const DESCRIPTION = { name: "http", title: "Hypertext transfer protocol", fields: FIELDS } as const;
