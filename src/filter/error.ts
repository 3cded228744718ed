import { ExpressionError, type Fault } from "../text/diagnostic.ts";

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
export class FilterError extends ExpressionError {
  /** Always "FilterError". */
  override readonly name = "FilterError";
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
