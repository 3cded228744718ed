/** DNS messages: RFC 1035. Names are written out, without compression. */

import { RESPONSE_CODES, TYPE_NAMES } from "../protocols/application/dns/names.ts";
import type { ValueNames } from "../dissect/value_names.ts";
import { CLIENT } from "./defaults.ts";
import { checkNotNested, type Header, header } from "./header.ts";
import { type Setting, Settings } from "./settings.ts";
import { fitting, join, u16, u32 } from "./wire.ts";

/** What is asked. */
export interface DnsQuestion {
  /** In ASCII, with or without a final dot. */
  readonly name: string;
  /** A name such as `"AAAA"`, or a number. The default is `"A"`. */
  readonly type?: string | number;
  /** The default is 1, the Internet. */
  readonly class?: number;
}

/** A record's type, and its data in the form that the type has. Any type can have its data as bytes. */
export type DnsData =
  | { readonly type: "A" | "AAAA" | "CNAME" | "NS" | "PTR"; readonly data: string }
  | { readonly type: "TXT"; readonly data: string | readonly string[] }
  | { readonly type: "MX"; readonly data: readonly [preference: number, exchange: string] }
  | { readonly type: "SRV"; readonly data: readonly [priority: number, weight: number, port: number, target: string] }
  | {
    readonly type: "SOA";
    readonly data: readonly [
      server: string,
      mailbox: string,
      serial: number,
      refresh: number,
      retry: number,
      expire: number,
      minimum: number,
    ];
  }
  | { readonly type: string | number; readonly data: Uint8Array };

/** A resource record. */
export type DnsRecord = DnsData & {
  /** The default is the name of the first question. */
  readonly name?: string;
  /** In seconds. The default is 300. */
  readonly ttl?: number;
  /** The default is 1, the Internet. */
  readonly class?: number;
};

/** The fields of a DNS message. */
export interface DnsFields {
  /** The default is 1. */
  readonly id?: number;
  /** The default is true if `answers` or `rcode` is given. */
  readonly response?: boolean;
  /** The default is 0, a query. */
  readonly opcode?: number;
  /** A name such as `"NXDOMAIN"`, or a number up to 15. */
  readonly rcode?: string | number;
  /** The answer is authoritative. */
  readonly aa?: boolean;
  /** The message is truncated. */
  readonly tc?: boolean;
  /** Recursion is desired. The default is true. */
  readonly rd?: boolean;
  /** Recursion is available. The default is true in a response. */
  readonly ra?: boolean;
  /** The data is authentic. */
  readonly ad?: boolean;
  /** Checking is disabled. */
  readonly cd?: boolean;
  /** The question section. */
  readonly questions?: readonly DnsQuestion[];
  /** The answer section. */
  readonly answers?: readonly DnsRecord[];
  /** The authority section. */
  readonly authorities?: readonly DnsRecord[];
  /** The additional section. */
  readonly additionals?: readonly DnsRecord[];
}

const DNS_PORT = 53, MAX_LABEL = 63, MAX_NAME = 255, MAX_STRING = 255, MAX_RCODE = 15;

const byName = (table: ValueNames) => new Map(table.entries().map(([value, name]) => [name.toUpperCase(), value]));
const TYPES = byName(TYPE_NAMES);
/** Higher codes need an OPT record. */
const RCODES = new Map([...byName(RESPONSE_CODES)].filter(([, code]) => code <= MAX_RCODE));

const counted = (bytes: Uint8Array): Uint8Array => join([[bytes.length], bytes]);

function domain(setting: Setting): Uint8Array {
  const text = setting.text("a domain name").replace(/\.$/, ""), labels = text === "" ? [] : text.split(".");
  if (/[^ -~]|\\/.test(text)) setting.refuse("printable ASCII without escapes (use the xn-- form for other letters)");
  if (labels.some(({ length }) => length === 0 || length > MAX_LABEL) || text.length + 2 > MAX_NAME) {
    setting.refuse(`a name of up to ${MAX_NAME - 2} characters, in labels of 1 to ${MAX_LABEL}`);
  }
  return join([...labels.map((label) => counted(new TextEncoder().encode(label))), [0]]);
}

function strings(setting: Setting): Uint8Array {
  return join((typeof setting.value === "string" ? [setting] : setting.list()).map((item) => {
    const bytes = item.payload();
    return bytes.length <= MAX_STRING ? counted(bytes) : item.refuse(`split into strings of up to ${MAX_STRING} bytes`);
  }));
}

type Writer = (setting: Setting) => ArrayLike<number>;

const short: Writer = (setting) => u16(setting.uint(16)), long: Writer = (setting) => u32(setting.uint(32));

const tuple = (writers: Readonly<Record<string, Writer>>): Writer => (setting) => {
  const names = Object.keys(writers), items = Array.isArray(setting.value) ? setting.list() : [];
  if (items.length !== names.length) setting.refuse(`[${names.join(", ")}]`, TypeError);
  return join(names.map((name, index) => writers[name](items[index])));
};

const DATA: Readonly<Record<string, Writer | undefined>> = {
  A: (setting) => setting.ip(4),
  AAAA: (setting) => setting.ip(6),
  CNAME: domain,
  NS: domain,
  PTR: domain,
  TXT: strings,
  MX: tuple({ preference: short, exchange: domain }),
  SRV: tuple({ priority: short, weight: short, port: short, target: domain }),
  SOA: tuple({
    server: domain,
    mailbox: domain,
    serial: long,
    refresh: long,
    retry: long,
    expire: long,
    minimum: long,
  }),
};

function question({ name, value }: Setting): Uint8Array {
  const given = new Settings(name, value as DnsQuestion, ["name", "type", "class"]);
  return join([domain(given.get("name")), u16(given.get("type", "A").named(16, TYPES)), short(given.get("class", 1))]);
}

function record({ name, value }: Setting, asked: string | undefined): Uint8Array {
  const given = new Settings(name, value as DnsRecord, ["name", "type", "data", "ttl", "class"]);
  const type = given.get("type").named(16, TYPES), setting = given.get("data");
  const writer = setting.value instanceof Uint8Array ? undefined : DATA[TYPE_NAMES.name(type)];
  const data = writer?.(setting) ?? setting.bytes();
  return join([
    domain(given.get("name", asked)),
    u16(type, given.get("class", 1).uint(16)),
    long(given.get("ttl", 300)),
    u16(fitting(name, data.length)),
    data,
  ]);
}

const BITS = ["aa", "tc", "rd", "ra", "ad", "cd"] as const,
  SECTIONS = ["answers", "authorities", "additionals"] as const;

/**
 * A DNS message. Directly after `tcp()`, it is preceded by its length.
 *
 * ```ts
 * import { build } from "@wiredump/wiredump";
 *
 * build.dns({ questions: [{ name: "example.com" }], answers: [{ type: "A", data: "192.0.2.7" }] });
 * ```
 */
export function dns(fields: DnsFields = {}): Header {
  checkNotNested("dns", arguments);
  const given = new Settings("dns", fields, ["id", "response", "opcode", "rcode", ...BITS, "questions", ...SECTIONS]);
  const response = given.get("response", given.has("answers") || given.has("rcode")).bit();
  const [aa, tc, rd, ra, ad, cd] = BITS.map((bit) =>
    given.get(bit, bit === "rd" || (bit === "ra" && response === 1)).bit()
  );
  const flags = response << 15 | given.get("opcode", 0).uint(4) << 11 | aa << 10 | tc << 9 | rd << 8 | ra << 7 |
    ad << 5 | cd << 4 | given.get("rcode", 0).named(4, RCODES);
  const sections = [
    given.get("questions", []).list().map(question),
    ...SECTIONS.map((key) => given.get(key, []).list().map((item) => record(item, fields.questions?.[0]?.name))),
  ];
  const counts = sections.map(({ length }) => length);
  const message = join([u16(given.get("id", 1).uint(16), flags, ...counts), ...sections.flat()]);
  fitting("dns", message.length);
  return header({
    name: "dns",
    carries: [],
    ports: response ? [DNS_PORT, CLIENT.port] : [CLIENT.port, DNS_PORT],
    encode: (trailer, { outer }) =>
      join([outer?.name === "tcp" ? u16(fitting("dns", message.length + trailer.length)) : [], message, trailer]),
  });
}
