/** Chooses the instructions for a graph of decisions. */

import { Refusal } from "../error.ts";
import { decisionsFrom, type Target } from "../graph/decisions.ts";
import { type Condition, constantOf, partsOf, type Test, type Value } from "../graph/terms.ts";
import { Label, type Statement } from "./assembler.ts";
import { emitHeaderChain } from "./header_chain.ts";
import * as Op from "./instruction.ts";
import { Class, Mode } from "./instruction.ts";
import { Machine } from "./machine.ts";

/** Intermediate results fill the memory from the bottom. Kept values take turns in this many words at its top. */
const KEPT_WORDS = 10;

/** The offset in `(packet[offset] & 0xf) << 2`, the IPv4 header length, for which BPF has an instruction. */
function headerLengthOffset(value: Value): number | undefined {
  if (value.kind !== "binary" || value.operator !== "<<" || constantOf(value.right) !== 2) return undefined;
  const nibble = value.left;
  if (nibble.kind !== "binary" || nibble.operator !== "&" || constantOf(nibble.right) !== 0xf) return undefined;
  const byte = nibble.left;
  return byte.kind === "load" && byte.size === 1 && byte.base === undefined ? byte.offset : undefined;
}

class Emitter extends Machine {
  readonly #keptWords = new Map<Value, number>();
  readonly #weights = new Map<Value, number>();
  #wordsInUse = 0;

  test({ relation, left, right }: Test, yes: Label, no: Label): void {
    if (relation === "=" && left.kind === "binary" && left.operator === "&" && this.a !== left) {
      // `jset` tests bits and leaves the value in A for the next test.
      const mask = constantOf(left.right);
      const wanted = constantOf(right);
      if (mask !== undefined && (wanted === 0 || (wanted === mask && (mask & mask - 1) === 0))) {
        this.#intoA(left.left);
        return this.branch(Class.JMP | Op.Jump["&"], mask, wanted === 0 ? no : yes, wanted === 0 ? yes : no);
      }
    }
    this.branch(Class.JMP | Op.Jump[relation] | this.#operands(left, right), constantOf(right) ?? 0, yes, no);
  }

  #condition(condition: Condition, yes: Label, no: Label): void {
    if (typeof condition === "boolean") return this.jump(condition ? yes : no);
    if (condition.kind === "test") return this.test(condition, yes, no);
    if (condition.kind === "not") return this.#condition(condition.operand, no, yes);
    const right = new Label();
    this.#condition(condition.left, condition.kind === "and" ? right : yes, condition.kind === "and" ? no : right);
    this.place(right);
    this.#condition(condition.right, yes, no);
  }

  #intoA(value: Value): void {
    if (this.a === value) return;
    if (this.x === value) this.emit(Op.TXA);
    else if (this.memory.includes(value)) this.emit(Class.LD | Mode.MEM, this.memory.indexOf(value));
    else this.#compute(value);
    this.a = value;
  }

  #compute(value: Value): void {
    switch (value.kind) {
      case "constant":
        return this.emit(Class.LD | Mode.IMM, value.value);
      case "length":
        return this.emit(Class.LD | Mode.LEN);
      case "ancillary":
        return this.emit(Class.LD | Mode.ABS, Op.ANCILLARY_BASE + Op.ANCILLARY_OFFSETS[value.field]);
      case "load":
        if (value.base) this.#intoX(value.base);
        return this.emit(Class.LD | (value.base ? Mode.IND : Mode.ABS) | Op.SIZE_BITS[value.size], value.offset);
      case "binary": {
        const { operator, left, right } = value;
        if (operator !== "-" || constantOf(left) !== 0) {
          return this.emit(Class.ALU | Op.ALU_BITS[operator] | this.#operands(left, right), constantOf(right));
        }
        this.#intoA(right);
        return this.emit(Op.NEG);
      }
      case "choice": {
        const [yes, no, end] = [new Label(), new Label(), new Label()];
        this.#condition(value.condition, yes, no);
        this.place(yes);
        this.#intoA(value.yes);
        this.jump(end);
        this.place(no);
        this.#intoA(value.no);
        return void this.arrive(end);
      }
      case "kept": {
        this.#intoA(value.value);
        const word = this.#keptWords.get(value) ?? Op.MEMORY_WORDS - 1 - this.#keptWords.size % KEPT_WORDS;
        this.#keptWords.set(value, word);
        if (word >= this.#wordsInUse) this.store(Class.ST, word, value);
        return;
      }
      case "header chain":
        return emitHeaderChain(this, value, this.#freeWord());
    }
  }

  /** The one instruction that brings a value into X and leaves A alone, if there is one. */
  #directLoad(value: Value): [code: number, k?: number] | undefined {
    if (value.kind === "constant") return [Class.LDX | Mode.IMM, value.value];
    if (this.memory.includes(value)) return [Class.LDX | Mode.MEM, this.memory.indexOf(value)];
    const offset = headerLengthOffset(value);
    return offset === undefined ? undefined : [Op.LDX_MSH, offset];
  }

  #intoX(value: Value): void {
    if (this.x === value) return;
    const direct = this.#directLoad(value);
    if (!direct) this.#intoA(value);
    this.emit(...direct ?? [Op.TAX]);
    this.x = value;
  }

  #sparesA(value: Value): boolean {
    return this.x === value || this.#directLoad(value) !== undefined;
  }

  #sparesX(value: Value): boolean {
    if (this.memory.includes(value)) return true;
    if (value.kind === "binary") return value.right.kind === "constant" && this.#sparesX(value.left);
    if (value.kind === "load") return value.base === undefined;
    return value.kind === "constant" || value.kind === "length" || value.kind === "ancillary";
  }

  /** Brings `left` into A, and `right` into X unless it is a constant. Returns the opcode's source bit. */
  #operands(left: Value, right: Value): number {
    if (right.kind === "constant") {
      this.#intoA(left);
      return 0;
    }
    // The heavier side goes first, so that memory in use grows with the logarithm of the expression's size.
    if (this.#sparesA(right) || (!this.#sparesX(left) && this.#weightOf(left) >= this.#weightOf(right))) {
      this.#intoA(left);
      if (this.#sparesA(right)) this.#intoX(right);
      else this.#settingAside(Class.ST, left, () => this.#intoX(right));
      this.#intoA(left);
    } else {
      this.#intoX(right);
      if (this.#sparesX(left)) this.#intoA(left);
      else this.#settingAside(Class.STX, right, () => this.#intoA(left));
      this.#intoX(right);
    }
    return Op.FROM_X;
  }

  #settingAside(store: number, value: Value, work: () => void): void {
    this.store(store, this.#freeWord(), value);
    this.#wordsInUse++;
    work();
    this.#wordsInUse--;
  }

  #freeWord(): number {
    if (this.#wordsInUse === Op.MEMORY_WORDS) throw new Refusal("the arithmetic needs more memory than BPF has");
    return this.#wordsInUse;
  }

  #weightOf(value: Value): number {
    let weight = this.#weights.get(value);
    if (weight === undefined) {
      weight = 1;
      if (value.kind !== "kept") { for (const part of partsOf(value)) weight += this.#weightOf(part); }
      this.#weights.set(value, weight);
    }
    return weight;
  }
}

interface EmitOptions {
  /** What the program returns for a packet that passes. */
  readonly snapLength: number;
  /** Whether a test may use what the tests before it left in A and X. */
  readonly reuseRegisters: boolean;
}

export function emit(entry: Target, { snapLength, reuseRegisters }: EmitOptions): Statement[] {
  const emitter = new Emitter();
  const labels = new Map<Target, Label>([[entry, new Label()]]);
  const labelOf = (target: Target) => labels.get(target) ?? labels.set(target, new Label()).get(target)!;
  for (const decision of decisionsFrom(entry)) {
    emitter.place(labelOf(decision));
    if (!reuseRegisters) emitter.forgetRegisters();
    emitter.test(decision.test, labelOf(decision.yes), labelOf(decision.no));
  }
  for (const verdict of [true, false].filter((verdict) => labels.has(verdict))) {
    emitter.place(labelOf(verdict));
    emitter.emit(Class.RET, verdict ? snapLength : 0);
  }
  return emitter.statements;
}
