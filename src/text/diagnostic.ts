/** Errors in an expression, shown with a caret under the fault. */

/** A stretch of an expression, from `start` up to but not including `end`. */
export interface Span {
  /** The index of its first character. */
  readonly start: number;
  /** The index just past its last character. */
  readonly end: number;
}

/** Where an error is, and what may help. */
export interface Fault {
  /** The whole expression. */
  readonly expression: string;
  /** The part of it that is wrong. */
  readonly span: Span;
  /** What would have been right there, such as "a port number or name". */
  readonly expected?: string;
  /** A likely repair, such as "did you mean 'port'?". */
  readonly suggestion?: string;
}

const INDENT = "  ";
const ELLIPSIS = "...";
/** How much of a long line is shown on each side of the fault's start. */
const CONTEXT = 50;
const MAX_QUOTED = 60;

/** Replaces, one for one, the characters that would steer a terminal. */
function printable(text: string): string {
  return text.replace(/[\t\r\n]/g, " ").replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (hidden) => "?".repeat(hidden.length));
}

/** A user's word, fit to stand in a message: quoted, harmless and short. */
export function quoted(text: string): string {
  return `'${printable(text.length > MAX_QUOTED ? text.slice(0, MAX_QUOTED) + ELLIPSIS : text)}'`;
}

/** The faulty line with carets below it, then the suggestion. A multi-line expression gets a line number. */
export function caretLines({ expression, span, expected, suggestion }: Fault): string[] {
  const earlierLines = expression.slice(0, span.start).split("\n");
  const before = earlierLines.at(-1)!;
  const [after] = expression.slice(span.start).split("\n", 1);
  const label = expression.trim().includes("\n") ? `line ${earlierLines.length}: ` : "";
  const lead = INDENT + label + (before.length > CONTEXT ? ELLIPSIS + before.slice(-CONTEXT) : before);
  const rest = after.length > CONTEXT ? after.slice(0, CONTEXT) + ELLIPSIS : after;
  const carets = "^".repeat(Math.max(1, Math.min(span.end - span.start, after.length, CONTEXT)));
  return [
    printable(lead + rest).trimEnd(),
    " ".repeat(lead.length) + carets + (expected === undefined ? "" : ` expected ${expected}`),
    ...suggestion === undefined ? [] : [INDENT + printable(suggestion)],
  ];
}
