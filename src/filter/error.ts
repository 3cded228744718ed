import { caretLines, type Fault } from "../text/diagnostic.ts";

/**
 * An expression that does not compile. `message` is the cause, and `diagnostic` shows where it lies.
 *
 * ```ts
 * import { compileFilter } from "@wiredump/wiredump";
 *
 * try {
 *   compileFilter("tcp prot 80", { linkType: 1 });
 * } catch (error) {
 *   if (error instanceof FilterError) console.log(error.diagnostic);
 * }
 * ```
 */
export class FilterError extends Error {
  /** Always "FilterError". */
  override readonly name = "FilterError";
  /** The whole expression. */
  readonly expression: string;
  /** The part of it that is wrong, from `start` up to but not including `end`. */
  readonly span: { readonly start: number; readonly end: number };
  /** What would have been right there. */
  readonly expected?: string;
  /** A likely repair. */
  readonly suggestion?: string;

  /** Makes an error from its cause and its place. */
  constructor(message: string, fault: Pick<FilterError, "expression" | "span" | "expected" | "suggestion">) {
    super(message);
    this.expression = fault.expression;
    this.span = { start: fault.span.start, end: fault.span.end };
    this.expected = fault.expected;
    this.suggestion = fault.suggestion;
  }

  /** Several lines for a person: the cause, the expression with a caret under the fault, and any advice. */
  get diagnostic(): string {
    return [this.message, ...caretLines(this)].join("\n");
  }
}

export type Advice = Pick<Fault, "expected" | "suggestion">;

/** Thrown by code that knows what is wrong but not where. {@link locating} gives it a place. */
export class Refusal extends Error {
  constructor(message: string, readonly advice: Advice = {}) {
    super(message);
  }
}

/** Runs `work`, and blames any refusal on that part of the expression. */
export function locating<Result>(place: Pick<Fault, "expression" | "span">, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new FilterError(error.message, { ...place, ...error.advice }) : error;
  }
}
