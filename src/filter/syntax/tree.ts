/** The syntax tree. It says what was written, and nothing about any link type. */

import type { Span } from "../../text/diagnostic.ts";
import type { ArithmeticOperator } from "../bpf/arithmetic.ts";
import type * as Word from "./vocabulary.ts";

export type Relation = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type Direction = "src" | "dst" | "src or dst" | "src and dst" | Word.WlanAddress;

/** What follows qualifiers. Its meaning depends on them: `10.1` may be a network or a DECnet node. */
export type Id =
  | { readonly kind: "number" | "arcnet"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "dotted"; readonly text: string }
  | { readonly kind: "ipv6" | "mac"; readonly bytes: readonly number[] };

export interface Qualifiers {
  readonly protocol?: Word.Protocol;
  readonly direction: Direction;
  readonly type: Word.IdType;
}

/** `tcp src port 80`, with the qualifiers filled in where they were inherited. */
export interface Qualified extends Qualifiers {
  readonly kind: "qualified";
  readonly id: Id;
  /** A prefix length, or a dotted netmask. */
  readonly mask?: number | string;
}

export type Arithmetic =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "length" }
  | { readonly kind: "negation"; readonly operand: Arithmetic }
  | { readonly kind: "bytes"; readonly protocol: Word.Protocol; readonly index: Arithmetic; readonly size: 1 | 2 | 4 }
  | {
    readonly kind: "binary";
    readonly operator: ArithmeticOperator;
    readonly left: Arithmetic;
    readonly right: Arithmetic;
  };

export type Primitive =
  | Qualified
  | { readonly kind: "protocol"; readonly protocol: Word.Protocol }
  | { readonly kind: "broadcast" | "multicast"; readonly protocol: Word.Protocol }
  | { readonly kind: "comparison"; readonly relation: Relation; readonly left: Arithmetic; readonly right: Arithmetic }
  | { readonly kind: "encapsulation"; readonly name: Word.Encapsulation; readonly id?: number }
  | { readonly kind: Word.Flag }
  | { readonly kind: "ifindex"; readonly index: number }
  | { readonly kind: "llc"; readonly type?: string }
  | { readonly kind: "wlan type"; readonly type?: number | string; readonly subtype?: number | string }
  | { readonly kind: "wlan direction"; readonly direction: number | string }
  | { readonly kind: "pf"; readonly field: Word.PfField; readonly value: number | string }
  | { readonly kind: "atm circuit"; readonly name: Word.AtmCircuit }
  | { readonly kind: "mtp2 unit"; readonly name: Word.Mtp2Unit }
  | FieldTest<"atm field", Word.AtmField>
  | FieldTest<"mtp3 field", Word.Mtp3Field>;

/** `vci > 32` or `dpc (1 or 2)`: true when the relation holds for any of the values. */
export interface FieldTest<Kind, Field> {
  readonly kind: Kind;
  readonly field: Field;
  readonly relation: Relation;
  readonly values: readonly number[];
}

/** Operands joined by `and` and `or`, which bind equally and from the left. Flat, however long it is. */
export interface Sequence {
  readonly kind: "sequence";
  readonly first: Expression;
  readonly rest: readonly { readonly operator: "and" | "or"; readonly operand: Expression }[];
}

type Leaf = Primitive & { readonly span: Span };
export type Expression = Leaf | Sequence | { readonly kind: "not"; readonly operand: Expression };

export function operandsOf({ first, rest }: Sequence): Expression[] {
  return [first, ...rest.map(({ operand }) => operand)];
}

/** Every node of a tree, parents first and otherwise as written. */
export function nodesOf(tree: Expression | undefined, nodes: Expression[] = []): Expression[] {
  if (tree === undefined) return nodes;
  nodes.push(tree);
  if (tree.kind === "not") nodesOf(tree.operand, nodes);
  if (tree.kind === "sequence") operandsOf(tree).forEach((operand) => nodesOf(operand, nodes));
  return nodes;
}
