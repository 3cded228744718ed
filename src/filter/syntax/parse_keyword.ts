/** Parses the primitives that begin with a keyword of their own and take no qualifiers. */

import { RELATIONS } from "./parse_comparison.ts";
import type { TokenStream } from "./token_stream.ts";
import type { Arithmetic, Primitive, Relation } from "./tree.ts";
import * as Word from "./vocabulary.ts";

const literal = (value: number): Arithmetic => ({ kind: "number", value });

export function parseKeywordPrimitive(tokens: TokenStream): Primitive | undefined {
  const flag = tokens.acceptAny(Word.FLAGS);
  if (flag) return { kind: flag };
  const encapsulation = tokens.acceptAny(Word.ENCAPSULATIONS);
  if (encapsulation) return { kind: "encapsulation", name: encapsulation, id: parseOptionalNumber(tokens) };
  const bound = tokens.acceptAny(["less", "greater"]);
  if (bound) {
    const right = literal(tokens.number("a length"));
    return { kind: "comparison", relation: bound === "less" ? "<=" : ">=", left: { kind: "length" }, right };
  }
  if (tokens.accept("byte")) return parseByteTest(tokens);
  if (tokens.accept("ifindex")) return { kind: "ifindex", index: tokens.number("an interface index") };
  if (tokens.accept("llc")) return { kind: "llc", type: parseLlcType(tokens) };
  const pfField = tokens.acceptAny(Word.PF_FIELDS);
  if (pfField) return { kind: "pf", field: pfField, value: parsePfValue(tokens, pfField) };
  const circuit = tokens.acceptAny(Word.ATM_CIRCUITS);
  if (circuit) return { kind: "atm circuit", name: circuit };
  const atmField = tokens.acceptAny(Word.ATM_FIELDS);
  if (atmField) return { kind: "atm field", field: atmField, ...parseFieldTest(tokens) };
  const unit = tokens.acceptAny(Word.MTP2_UNITS);
  if (unit) return { kind: "mtp2 unit", name: unit };
  const mtp3Field = tokens.acceptAny(Word.MTP3_FIELDS);
  if (mtp3Field) return { kind: "mtp3 field", field: mtp3Field, ...parseFieldTest(tokens) };
}

/** `type mgt subtype beacon`, `subtype beacon` or `dir tods`. */
export function parseWlanPrimitive(tokens: TokenStream): Primitive | undefined {
  if (tokens.accept("dir")) return { kind: "wlan direction", direction: tokens.numberOrName("an 802.11 direction") };
  if (tokens.accept("subtype")) return { kind: "wlan type", subtype: tokens.name("the name of an 802.11 subtype") };
  if (!tokens.accept("type")) return undefined;
  const type = tokens.numberOrName("an 802.11 frame type");
  const subtype = tokens.accept("subtype") ? tokens.numberOrName("an 802.11 subtype") : undefined;
  return { kind: "wlan type", type, subtype };
}

function parseOptionalNumber(tokens: TokenStream): number | undefined {
  let parentheses = 0;
  while (tokens.accept("(")) parentheses++;
  if (parentheses === 0 && tokens.peek().kind !== "number") return undefined;
  const value = tokens.number();
  while (parentheses-- > 0) tokens.expect(")");
  return value;
}

/** `byte 8 > 5` is an old spelling of `link[8] > 5`; with `&` or `|` it asks for a result other than zero. */
function parseByteTest(tokens: TokenStream): Primitive {
  const left: Arithmetic = { kind: "bytes", protocol: "link", index: literal(tokens.number("an offset")), size: 1 };
  const operator = tokens.acceptAny(["=", "<", ">", "&", "|"]);
  if (!operator) throw tokens.unexpected("one of = < > & |");
  const right = literal(tokens.number());
  if (operator !== "&" && operator !== "|") return { kind: "comparison", relation: operator, left, right };
  return { kind: "comparison", relation: "!=", left: { kind: "binary", operator, left, right }, right: literal(0) };
}

function parseLlcType(tokens: TokenStream): string | undefined {
  // Receiver Not Ready shares its name with a pf keyword.
  if (tokens.accept("rnr")) return "rnr";
  return tokens.peek().kind === "name" ? tokens.name("an LLC type") : undefined;
}

function parsePfValue(tokens: TokenStream, field: Word.PfField): number | string {
  if (field === "rnr" || field === "srnr") return tokens.number("a rule number");
  return field === "reason" ? tokens.numberOrName("a pf reason") : tokens.name("a name");
}

function parseFieldTest(tokens: TokenStream): { relation: Relation; values: number[] } {
  if (!tokens.accept("(")) return { relation: tokens.acceptAny(RELATIONS) ?? "=", values: [tokens.number()] };
  const values = [tokens.number()];
  while (tokens.accept("or")) values.push(tokens.number());
  tokens.expect(")", "'or' or ')'");
  return { relation: "=", values };
}
