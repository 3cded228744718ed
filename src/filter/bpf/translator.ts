/**
 * Translates BPF to JavaScript statements, made of fixed text and the program's numbers alone. Registers hold signed
 * 32-bit integers, V8's fastest kind, and are read as unsigned only where the sign matters. A forward jump breaks out
 * of a labelled block that ends at its target, which V8 turns into one branch; only the rare backward jump goes round a
 * loop and through a switch.
 *
 * The statements judge the packet of `captured` bytes at `offset`, which was `length` long, and break out of an enclosing
 * block labelled `ACCEPT` or `REJECT`. Those of a piece begin at instruction `next`, with their variables in `saved`, and
 * may also return the instruction to go on from.
 */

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

/** An expression for the big-endian number of `size` bytes at `at`, as a signed 32-bit integer. */
export type ReadSource = (size: 1 | 2 | 4) => string;

const JEQ = Class.JMP | Jump["="];
/** From this many comparisons in a row, as a list of hosts makes, one look-up in a set is faster. */
const MIN_SET_SIZE = 16;
/** V8 can spend minutes and gigabytes on a huge function, so longer translations are cut into pieces. */
export const PIECE_LENGTH = 1000;
const FIXED_VARIABLES = ["A", "X", "at", "loops"];
export const MAX_VARIABLES = FIXED_VARIABLES.length + MEMORY_WORDS;
/** The verdicts, in place of an instruction. */
export const ACCEPT = -1, REJECT = -2;

function aluSource(operator: ArithmeticOperator, operand: string): string {
  switch (operator) {
    case "*":
      return `A = Math.imul(A, ${operand});`;
    case "/":
    case "%":
      return `if (${operand} === 0) break REJECT; A = (A >>> 0) ${operator} (${operand} >>> 0) | 0;`;
    case "<<":
    case ">>":
      return `A = ${operand} >>> 0 < ${WORD_BITS} ? A ${operator === "<<" ? "<<" : ">>>"} ${operand} | 0 : 0;`;
    default:
      return `A = (A ${operator} ${operand}) | 0;`;
  }
}

/** Translates a valid program, once. */
export class Translator {
  /** What the statements mean by `sets`. */
  readonly sets: Set<number>[] = [];
  /** The instructions that the source so far jumps to, each of which ends a block. */
  readonly #labels = new Set<number>();
  /** Those of them that are reached through the switch. */
  readonly #entries = new Set<number>();
  readonly #reached = new Set([0]);
  readonly #variables = new Set(FIXED_VARIABLES);
  readonly #arrivals: Uint32Array;
  #pieceLength = Infinity;
  /** The instruction being translated. */
  #index = 0;

  constructor(readonly program: Program, readonly read: ReadSource) {
    this.#arrivals = new Uint32Array(program.length);
    program.forEach((instruction, index) => {
      if (instruction.code === JA) return;
      for (const target of successors(instruction, index).map((next) => this.#destination(next))) {
        if (target >= 0) this.#arrivals[target]++;
      }
    });
  }

  /** Its statements, as one run. Nothing, if there are too many for a function. */
  whole(): string | undefined {
    const statements = this.#statements(PIECE_LENGTH);
    if (this.#reached.size > PIECE_LENGTH) return undefined;
    const variables = `let ${[...this.#variables].join(" = 0, ")} = 0;`, body = this.#inBlocks(statements, 0, "break;");
    return this.#entries.size === 0 ? `${variables} ${body}` : `${variables} for (let next = -1;;) { ${body} }`;
  }

  /** Its statements, as a run for each piece. */
  pieces(): string[] {
    this.#pieceLength = PIECE_LENGTH;
    this.#enterAt(0);
    const statements = this.#statements(Infinity), variables = [...this.#variables];
    const restore = variables.map((name, index) => `let ${name} = saved[${index}];`).join(" ");
    const leave = `${variables.map((name, index) => `saved[${index}] = ${name};`).join(" ")} return next;`;
    return Array.from({ length: Math.ceil(statements.length / PIECE_LENGTH) }, (_, piece) => {
      const first = piece * PIECE_LENGTH;
      return `${restore} for (;;) { ${this.#inBlocks(statements.slice(first, first + PIECE_LENGTH), first, leave)} }`;
    });
  }

  /** One for each instruction that is reached, until more than `limit` are. */
  #statements(limit: number): string[] {
    const reached = this.#reached;
    return this.program.map((_, index) =>
      reached.has(index) && reached.size <= limit ? this.#statement(this.#index = index) : ""
    );
  }

  /** In a program with entries, a switch on `next` comes first. It does `otherwise` for one that is not among these. */
  #inBlocks(statements: readonly string[], first: number, otherwise: string): string {
    const labels = statements.map((_, index) => first + index).filter((index) => this.#labels.has(index));
    const cases = labels.filter((label) => this.#entries.has(label)).map((label) => `case ${label}: break L${label};`);
    const body = statements.map((statement, index) => this.#labels.has(first + index) ? `} ${statement}` : statement);
    const dispatch = this.#entries.size === 0 ? "" : `switch (next) { ${cases.join(" ")} default: ${otherwise} }`;
    return `${labels.reverse().map((label) => `L${label}: {`).join(" ")} ${dispatch} ${body.join("\n")}`;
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
    if (destination < 0) return destination === ACCEPT ? "break ACCEPT;" : "break REJECT;";
    if (this.#pieceOf(destination) !== this.#pieceOf(this.#index)) return this.#enterAt(destination);
    this.#reached.add(destination);
    if (destination === fallsTo) return "";
    this.#labels.add(destination);
    return `break L${destination};`;
  }

  #pieceOf(index: number): number {
    return Math.floor(index / this.#pieceLength);
  }

  #goBackTo(destination: number): string {
    if (destination < 0) return this.#goTo(destination);
    return `if (++loops > ${MAX_BACKWARD_JUMPS}) break REJECT; ${this.#enterAt(destination)}`;
  }

  #enterAt(destination: number): string {
    for (const set of [this.#reached, this.#labels, this.#entries]) set.add(destination);
    return `next = ${destination}; continue;`;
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

  #memoryWord(index: number): string {
    this.#variables.add(`M${index}`);
    return `M${index}`;
  }

  #load(register: string, position: string, size: 1 | 2 | 4): string {
    return `if (${position} + ${size} > captured) break REJECT;
      at = offset + ${position} | 0; ${register} = ${this.read(size)};`;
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
        return proceed(`${operation.register} = ${this.#memoryWord(k)};`);
      case "store":
        return proceed(`${this.#memoryWord(k)} = ${operation.register};`);
      case "copy":
        return proceed(operation.register === "A" ? "A = X;" : "X = A;");
      case "load":
        return proceed(this.#load("A", operation.indexed ? `(X >>> 0) + ${k}` : `${k}`, operation.size));
      case "header length":
        return proceed(`${this.#load("X", `${k}`, 1)} X = (X & 15) << 2;`);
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
        return this.#goTo(this.#destination(index));
    }
  }
}
