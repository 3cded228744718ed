/** The values that SNMP messages are made of: RFC 2578 section 7.1 and RFC 3416 section 3. */

import { type Bytes, type Emitter, hexBytes } from "../../../dissect/mod.ts";
import { arcsOf, type Element, readElement, signedOf, TagClass, unsigned64Of, unsignedOf } from "../../common/ber.ts";
import { IPV4_LENGTH } from "../../common/prefix.ts";
import { printObject } from "./object_names.ts";

// deno-fmt-ignore
const TAG_NAMES: readonly (readonly string[])[] = [
  [
    "U-0", "Boolean", "Integer", "Bitstring", "String", "Null", "ObjID", "ObjectDes", "U-8", "U-9", "U-10", "U-11",
    "U-12", "U-13", "U-14", "U-15", "Sequence", "Set",
  ],
  ["IpAddress", "Counter", "Gauge", "TimeTicks", "Opaque", "C-5", "Counter64"],
  ["GetRequest", "GetNextRequest", "GetResponse", "SetRequest", "Trap", "GetBulk", "Inform", "V2Trap", "Report"],
  ["P-0"],
];
export const EXCEPTIONS: readonly string[] = ["noSuchObject", "noSuchInstance", "endOfMibView"];

/** What a tag stands for. Any other tag is "opaque". */
const KINDS = {
  Integer: "integer",
  String: "string",
  Null: "null",
  ObjID: "object",
  IpAddress: "address",
  Counter: "counter",
  Gauge: "gauge",
  TimeTicks: "ticks",
  Counter64: "counter64",
} as const;
type Kind = typeof KINDS[keyof typeof KINDS] | "sequence" | "pdu" | "exception" | "opaque";

/** By class and number, for tags that are not constructed. */
const PRIMITIVE_KINDS = TAG_NAMES.map((names) =>
  names.map((name): Kind => KINDS[name as keyof typeof KINDS] ?? "opaque")
);

export interface Value extends Pick<Element, "number" | "content"> {
  readonly kind: Kind;
}

const PRINTABLE = /^[ -~]*$/;

/** Reads values one after another. After a fault, which it prints, it gives nothing. */
export class ValueReader {
  constructor(public rest: Bytes, private readonly out: Emitter) {}

  next(): Value | undefined {
    const { out } = this, element = readElement(this.rest);
    if (typeof element === "string") return void out.invalid(element);
    const { tagClass, constructed, number, content } = element;
    if (TAG_NAMES[tagClass][number] === undefined) {
      return void out.invalid(`[id?${constructed ? "C" : "P"}/x/${number}]`);
    }
    // Fields are taken from as much of a cut message as there is.
    if (!out.recording && !content.isComplete) return void out.truncated();
    const kind = kindOf(element);
    if (kind === "integer" && content.length === 0) return void out.invalid("[asnlen=0]");
    if (kind === "opaque") out.text(oddTagText(element));
    this.rest = element.rest;
    return { kind, number, content };
  }

  /** The next value, if it is of this kind. Otherwise prints the complaint, and the value. */
  expect(kind: Kind, complaint: string): Value | undefined {
    const value = this.next();
    if (value === undefined || value.kind === kind) return value;
    if (kind === "ticks" && (value.kind === "counter" || value.kind === "gauge")) return value;
    this.out.invalid(`[${complaint}]`);
    printValue(value, this.out);
  }

  integer(name: string): number | undefined {
    const value = this.expect("integer", `${name}!=INT`);
    return value && signedOf(value.content);
  }

  octets(name: string): Uint8Array | undefined {
    const value = this.expect("string", `${name}!=STR`);
    return value?.content.array(0, value.content.length);
  }

  text(name: string): string | undefined {
    const value = this.expect("string", `${name}!=STR`);
    return value?.content.string(0, value.content.length);
  }

  sequence(complaint: string): ValueReader | undefined {
    const value = this.expect("sequence", complaint);
    return value && new ValueReader(value.content, this.out);
  }

  /** Complains of any bytes that are left. */
  finish(what: string): void {
    if (this.rest.length > 0) this.out.invalid(`[${this.rest.length} extra after ${what}]`);
  }
}

function kindOf({ tagClass, constructed, number }: Element): Kind {
  if (tagClass === TagClass.CONTEXT) return constructed ? "pdu" : "exception";
  if (!constructed) return PRIMITIVE_KINDS[tagClass][number];
  return TAG_NAMES[tagClass][number] === "Sequence" ? "sequence" : "opaque";
}

function oddTagText({ tagClass, constructed, number }: Element): string {
  const name = TAG_NAMES[tagClass][number];
  if (constructed) return `C/${tagClass === TagClass.UNIVERSAL ? "U" : "x"}/${name}`;
  return `[P/${"UAxx"[tagClass]}/${name}]`;
}

export function printValue({ kind, number, content }: Value, out: Emitter): void {
  if (!out.printing) return;
  switch (kind) {
    case "integer":
      return out.print`${signedOf(content)}`;
    case "counter":
    case "gauge":
    case "ticks":
      return out.print`${unsignedOf(content)}`;
    case "counter64":
      return out.print`${unsigned64Of(content)}`;
    case "string":
      return out.print`${stringText(content.string(0, content.length))}`;
    case "null":
      return;
    case "object":
      return printObject(arcsOf(content), out);
    case "address":
      if (content.length === IPV4_LENGTH) return void out.numeric(content.ipv4(0));
      return out.print`[inetaddr len!=4]${content.array(0, content.length).join(".")}`;
    case "sequence":
      return out.print`Seq(${content.length})`;
    case "pdu":
      return out.print`${TAG_NAMES[TagClass.CONTEXT][number]}(${content.length})`;
    case "exception":
      return out.print`[${EXCEPTIONS[number] ?? "BE_ANY!?"}]`;
    case "opaque":
      return out.print`${octetsText(content.array(0, content.length))}`;
  }
}

/** In quotes if it is all printable, and otherwise in hexadecimal. */
export function stringText(text: string): string {
  if (PRINTABLE.test(text)) return `"${text}"`;
  return hexBytes(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)), "_");
}

export function octetsText(octets: Uint8Array): string {
  return octets.length === 0 ? "" : `_${hexBytes(octets, "_")}`;
}

/** With `-v`, each part of a message stands in braces. */
export function inBraces<Result>(out: Emitter, title: string, body: () => Result): Result {
  if (out.verbosity > 0) out.text("{ ").text(title);
  const result = body();
  if (out.verbosity > 0) out.text("} ");
  return result;
}
