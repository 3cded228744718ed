/** The size limits of every expression language, which keep compile time and stack use bounded. */

/** The longest expression, in UTF-16 code units: 1 MiB of ASCII. */
export const MAX_EXPRESSION_LENGTH = 1 << 20;
/** How deeply parentheses, negations and arithmetic may nest. Lists joined by `and` and `or` do not nest. */
export const MAX_EXPRESSION_DEPTH = 1000;

export const TOO_LONG = "the expression is longer than 1 MiB";
export const TOO_DEEP = "the expression is nested more than 1,000 levels deep";
