/**
 * Runs BPF one instruction at a time: the reference for the JIT, and its stand-in for long programs and where
 * `new Function` is forbidden.
 */

import type { Matcher } from "../../packet/matching.ts";
import { calculate, divides } from "./arithmetic.ts";
import {
  type Instruction,
  type JumpTest,
  MAX_BACKWARD_JUMPS,
  MEMORY_WORDS,
  type Operation,
  OPERATIONS,
  type Program,
} from "./instruction.ts";

/** An instruction and what it does. All steps have every key, in one order, which makes them quick to read. */
function stepOf({ code, jt, jf, k }: Instruction) {
  const operation: Operation = OPERATIONS[code]!;
  return {
    kind: operation.kind,
    isX: "register" in operation && operation.register === "X",
    fromX: "fromX" in operation ? operation.fromX : "indexed" in operation && operation.indexed,
    size: "size" in operation ? operation.size : 0,
    operator: "operator" in operation ? operation.operator : "+",
    test: "test" in operation ? operation.test : "=",
    jt,
    jf,
    k: k | 0,
  };
}

function holds(test: JumpTest, left: number, right: number): boolean {
  if (test === "=") return left === right;
  if (test === "&") return (left & right) !== 0;
  return test === ">" ? left >>> 0 > right >>> 0 : left >>> 0 >= right >>> 0;
}

function load(bytes: Uint8Array, at: number, size: number): number {
  if (size === 1) return bytes[at];
  const half = bytes[at] << 8 | bytes[at + 1];
  return size === 2 ? half : half << 16 | bytes[at + 2] << 8 | bytes[at + 3];
}

/**
 * A matcher for a valid program. A read past the captured bytes, or a division by zero, rejects the packet. Words are
 * held as signed, the engine's fastest kind, and read as unsigned where the sign matters.
 */
export function interpreter(program: Program): Matcher {
  const steps = program.map(stepOf), memory = new Int32Array(MEMORY_WORDS);
  return (bytes, offset, captured, length) => {
    memory.fill(0);
    for (let A = 0, X = 0, next = 0, loops = 0;;) {
      const step = steps[next++], { k } = step;
      switch (step.kind) {
        case "branch":
          next += holds(step.test, A, step.fromX ? X : k) ? step.jt : step.jf;
          break;
        case "load": {
          const start = (k >>> 0) + (step.fromX ? X >>> 0 : 0);
          if (start + step.size > captured) return false;
          A = load(bytes, offset + start | 0, step.size);
          break;
        }
        case "return":
          return k !== 0;
        case "jump":
          if (k < 0 && ++loops > MAX_BACKWARD_JUMPS) return false;
          next += k;
          break;
        case "alu": {
          const operand = step.fromX ? X : k;
          if (operand === 0 && divides(step.operator)) return false;
          A = calculate(step.operator, A >>> 0, operand >>> 0) | 0;
          break;
        }
        case "header length":
          if (k >>> 0 >= captured) return false;
          X = (bytes[offset + k] & 0xf) * 4;
          break;
        case "negate":
          A = -A | 0;
          break;
        case "store":
          memory[k] = step.isX ? X : A;
          break;
        case "copy":
          if (step.isX) X = A;
          else A = X;
          break;
        case "constant":
        case "length":
        case "recall": {
          const value = step.kind === "constant" ? k : step.kind === "length" ? length | 0 : memory[k];
          if (step.isX) X = value;
          else A = value;
        }
      }
    }
  };
}
