/** BPF's arithmetic, on unsigned 32-bit numbers. */

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";

export const WORD_BITS = 32;
export const MAX_WORD = 0xffffffff;

export function divides(operator: ArithmeticOperator): boolean {
  return operator === "/" || operator === "%";
}

export function shifts(operator: ArithmeticOperator): boolean {
  return operator === "<<" || operator === ">>";
}

const OPERATIONS: Readonly<Record<ArithmeticOperator, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": Math.imul,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<<": (left, right) => right < WORD_BITS ? left << right : 0,
  ">>": (left, right) => right < WORD_BITS ? left >>> right : 0,
};

/** The caller deals with division by zero, which rejects the packet. */
export function calculate(operator: ArithmeticOperator, left: number, right: number): number {
  return OPERATIONS[operator](left, right) >>> 0;
}
