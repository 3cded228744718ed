/** Spots expressions that are valid but seldom mean what their writers think. */

import { parse } from "./syntax/parser.ts";
import { type Arithmetic, type Expression, nodesOf, operandsOf, type Sequence } from "./syntax/tree.ts";
import type { Protocol } from "./syntax/vocabulary.ts";

const BOTH_IP_VERSIONS: readonly Protocol[] = ["tcp", "udp", "sctp"];

function indexedProtocols(tree: Arithmetic): Protocol[] {
  if (tree.kind === "bytes") return [tree.protocol, ...indexedProtocols(tree.index)];
  if (tree.kind === "negation") return indexedProtocols(tree.operand);
  return tree.kind === "binary" ? [...indexedProtocols(tree.left), ...indexedProtocols(tree.right)] : [];
}

/** The first encapsulation in a tree, and the first that has an `or` somewhere after it. */
function encapsulationsIn(tree: Expression): { first?: string; beforeOr?: string } {
  if (tree.kind === "encapsulation") return { first: tree.name };
  if (tree.kind === "not") return encapsulationsIn(tree.operand);
  if (tree.kind !== "sequence") return {};
  let first: string | undefined;
  for (const [index, operand] of operandsOf(tree).entries()) {
    const inner = encapsulationsIn(operand);
    first ??= inner.first;
    const beforeOr = inner.beforeOr ?? (tree.rest[index]?.operator === "or" ? first : undefined);
    if (beforeOr) return { first, beforeOr };
  }
  return { first };
}

function shiftedOffsets(tree: Expression): string | undefined {
  const { beforeOr } = encapsulationsIn(tree);
  if (beforeOr === undefined) return undefined;
  const advice = beforeOr === "vlan"
    ? "'vlan 2 or vlan 3' tests two stacked tags; write 'vlan and (ether[14:2] & 0xfff = 2 or ether[14:2] & 0xfff = 3)'"
    : "put the tests of the outer packet first";
  return `everything after '${beforeOr}' looks inside it, even after 'or': ${advice}`;
}

function hasAndAfterOr({ rest }: Sequence): boolean {
  return rest.some(({ operator }, index) => operator === "and" && rest[index - 1]?.operator === "or");
}

function leftGrouping(nodes: readonly Expression[]): string | undefined {
  if (!nodes.some((node) => node.kind === "sequence" && hasAndAfterOr(node))) return undefined;
  return "'a or b and c' means '(a or b) and c'; add parentheses to say which you mean";
}

function ipv4Only(nodes: readonly Expression[]): string | undefined {
  const indexed = nodes.flatMap((node) =>
    node.kind === "comparison" ? [node.left, node.right].flatMap(indexedProtocols) : []
  );
  const named = [...indexed, ...nodes.map((node) => "protocol" in node ? node.protocol : undefined)];
  const transport = indexed.find((protocol) => BOTH_IP_VERSIONS.includes(protocol));
  if (transport === undefined || named.includes("ip") || named.includes("ip6")) return undefined;
  return `'${transport}[...]' never matches IPv6; there, use 'ip6[6]' for the protocol and 'ip6[40 + N]' for byte N`;
}

/** One sentence about the likeliest trap in an expression that parses, if it has one. */
export function filterHint(expression: string): string | undefined {
  const tree = parse(expression);
  const nodes = nodesOf(tree);
  return tree && (shiftedOffsets(tree) ?? leftGrouping(nodes) ?? ipv4Only(nodes));
}
