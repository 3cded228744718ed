/**
 * Translates BPF to a JavaScript function, which V8 then compiles to machine code. The source is made of fixed text
 * and validated numbers alone. Registers hold signed 32-bit integers, V8's fastest kind, and are read as unsigned
 * only where the sign matters. A forward jump breaks out of a labelled block that ends at its target, which V8 turns
 * into one branch; only the rare backward jump goes round a loop and through a switch.
 */

import type { Matcher } from "../../packet/batch.ts";
import { type ArithmeticOperator, WORD_BITS } from "./arithmetic.ts";
import {
  Class,
  JA,
  Jump,
  MAX_BACKWARD_JUMPS,
  MEMORY_WORDS,
  OPERATIONS,
  type Program,
  successors,
} from "./instruction.ts";
import { interpreter } from "./interpreter.ts";
import { programFlaw } from "./validator.ts";

const JEQ = Class.JMP | Jump["="];
/** From this many comparisons in a row, as a list of hosts makes, one look-up in a set is faster. */
const MIN_SET_SIZE = 16;
/** V8 can spend minutes and gigabytes on a huge function, so longer translations are interpreted. */
const MAX_STATEMENTS = 1000;
const ACCEPT = -1;
const REJECT = -2;

function aluSource(operator: ArithmeticOperator, operand: string): string {
  switch (operator) {
    case "*":
      return `A = Math.imul(A, ${operand});`;
    case "/":
    case "%":
      return `if (${operand} === 0) return false; A = (A >>> 0) ${operator} (${operand} >>> 0) | 0;`;
    case "<<":
    case ">>":
      return `A = ${operand} >>> 0 < ${WORD_BITS} ? A ${operator === "<<" ? "<<" : ">>>"} ${operand} | 0 : 0;`;
    default:
      return `A = (A ${operator} ${operand}) | 0;`;
  }
}

function loadSource(position: string, size: number): string {
  const bytes = Array.from({ length: size }, (_, index) => `bytes[at + ${index}] << ${8 * (size - 1 - index)}`);
  return `if (${position} + ${size} > captured) return false; at = offset + ${position}; A = ${bytes.join(" | ")};`;
}

class Translator {
  readonly sets: Set<number>[] = [];
  /** The instructions that the source so far jumps to, each of which ends a block. */
  readonly #labels = new Set<number>();
  readonly #loopHeads = new Set<number>();
  readonly #reached = new Set([0]);
  readonly #arrivals: Uint32Array;

  constructor(readonly program: Program) {
    this.#arrivals = new Uint32Array(program.length);
    program.forEach((instruction, index) => {
      if (instruction.code === JA) return;
      for (const target of successors(instruction, index).map((next) => this.#destination(next))) {
        if (target >= 0) this.#arrivals[target]++;
      }
    });
  }

  /** Nothing, if the function would be too long. */
  source(): string | undefined {
    const statements = this.program.map((_, index) => this.#reached.has(index) ? this.#statement(index) : "");
    if (this.#reached.size > MAX_STATEMENTS) return undefined;
    const blocks = [...this.#labels].sort((a, b) => b - a).map((label) => `L${label}: {`);
    const reentries = [...this.#loopHeads].map((label) => `case ${label}: break L${label};`);
    const body = statements.map((statement, index) => this.#labels.has(index) ? `} ${statement}` : statement);
    const memory = Array.from({ length: MEMORY_WORDS }, (_, word) => `M${word} = 0`).join(", ");
    return `return (bytes, offset, captured, length) => {
      let A = 0, X = 0, at = 0, next = -1, loops = 0, ${memory};
      for (;;) { ${blocks.join(" ")} switch (next) { ${reentries.join(" ")} } ${body.join("\n")} }
    };`;
  }

  /** Where a jump to `index` ends up: past any long-jump relays, at an instruction or a verdict. */
  #destination(index: number): number {
    for (;; index += this.program[index].k + 1) {
      const { code, k } = this.program[index];
      if (code === Class.RET) return k === 0 ? REJECT : ACCEPT;
      if (code !== JA || (k | 0) < 0) return index;
    }
  }

  #goTo(destination: number, fallsTo?: number): string {
    if (destination < 0) return `return ${destination === ACCEPT};`;
    this.#reached.add(destination);
    if (destination === fallsTo) return "";
    this.#labels.add(destination);
    return `break L${destination};`;
  }

  #goBackTo(destination: number): string {
    if (destination < 0) return this.#goTo(destination);
    for (const set of [this.#reached, this.#labels, this.#loopHeads]) set.add(destination);
    return `if (++loops > ${MAX_BACKWARD_JUMPS}) return false; next = ${destination}; continue;`;
  }

  #exits(index: number): number[] {
    return successors(this.program[index], index).map((next) => this.#destination(next));
  }

  #branch(condition: string, [yes, no]: number[], next: number): string {
    if (yes === next) return `if (!(${condition})) { ${this.#goTo(no)} } ${this.#goTo(yes, next)}`;
    return `if (${condition}) { ${this.#goTo(yes)} } ${this.#goTo(no, next)}`;
  }

  /** One look-up for a run of equality tests that all lead to the same place. */
  #membership(first: number): string | undefined {
    const [yes] = this.#exits(first);
    const members = new Set<number>();
    let index = first;
    do {
      members.add(this.program[index].k | 0);
      index = this.#exits(index)[1];
    } while (this.#arrivals[index] === 1 && this.program[index].code === JEQ && this.#exits(index)[0] === yes);
    if (members.size < MIN_SET_SIZE) return undefined;
    return this.#branch(`sets[${this.sets.push(members) - 1}].has(A)`, [yes, index], first + 1);
  }

  #statement(index: number): string {
    const { code, k } = this.program[index];
    const operation = OPERATIONS[code]!;
    const next = index + 1;
    const operand = "fromX" in operation && operation.fromX ? "X" : `(${k | 0})`;
    const proceed = (statement: string) => statement + this.#goTo(this.#destination(next), next);
    switch (operation.kind) {
      case "constant":
        return proceed(`${operation.register} = ${operand};`);
      case "length":
        return proceed(`${operation.register} = length | 0;`);
      case "recall":
        return proceed(`${operation.register} = M${k};`);
      case "store":
        return proceed(`M${k} = ${operation.register};`);
      case "copy":
        return proceed(operation.register === "A" ? "A = X;" : "X = A;");
      case "load":
        return proceed(loadSource(operation.indexed ? `(X >>> 0) + ${k}` : `${k}`, operation.size));
      case "header length":
        return proceed(`if (${k} >= captured) return false; X = (bytes[offset + ${k}] & 15) << 2;`);
      case "alu":
        return proceed(aluSource(operation.operator, operand));
      case "negate":
        return proceed("A = -A | 0;");
      case "jump": {
        const [target] = this.#exits(index);
        return (k | 0) < 0 ? this.#goBackTo(target) : this.#goTo(target);
      }
      case "branch": {
        const condition = operation.test === "="
          ? `A === ${operand}`
          : operation.test === "&"
          ? `(A & ${operand}) !== 0`
          : `A >>> 0 ${operation.test} ${operand} >>> 0`;
        return (code === JEQ ? this.#membership(index) : undefined) ??
          this.#branch(condition, this.#exits(index), next);
      }
      case "return":
        return `return ${k !== 0};`;
    }
  }
}

/** The fastest matcher that the runtime allows, for a program from our compiler. */
export function compileMatcher(program: Program): Matcher {
  const flaw = programFlaw(program);
  if (flaw !== undefined) throw new RangeError(`invalid BPF program: ${flaw}`);
  const translator = new Translator(program);
  const source = translator.source();
  if (source === undefined) return interpreter(program);
  try {
    return new Function("sets", source)(translator.sets);
  } catch (error) {
    if (error instanceof EvalError) return interpreter(program);
    throw error;
  }
}
