/** Runs BPF one instruction at a time: the reference for the JIT, and its stand-in where `new Function` is forbidden. */

import type { Matcher } from "../../packet/batch.ts";
import { calculate, divides } from "./arithmetic.ts";
import { type JumpTest, MAX_BACKWARD_JUMPS, MEMORY_WORDS, OPERATIONS, type Program } from "./instruction.ts";

const HOLDS: Readonly<Record<JumpTest, (left: number, right: number) => boolean>> = {
  "=": (left, right) => left === right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "&": (left, right) => (left & right) !== 0,
};

/** A matcher for a valid program. A read past the captured bytes, or a division by zero, rejects the packet. */
export function interpreter(program: Program): Matcher {
  const memory = new Uint32Array(MEMORY_WORDS);
  return (bytes, offset, captured, length) => {
    const registers = { A: 0, X: 0 };
    memory.fill(0);
    for (let next = 0, loops = 0;;) {
      const { code, jt, jf, k } = program[next++];
      const operation = OPERATIONS[code]!;
      switch (operation.kind) {
        case "constant":
          registers[operation.register] = k;
          break;
        case "length":
          registers[operation.register] = length >>> 0;
          break;
        case "recall":
          registers[operation.register] = memory[k];
          break;
        case "store":
          memory[k] = registers[operation.register];
          break;
        case "copy":
          registers[operation.register] = operation.register === "A" ? registers.X : registers.A;
          break;
        case "load": {
          const start = operation.indexed ? registers.X + k : k;
          const end = start + operation.size;
          if (end > captured) return false;
          registers.A = 0;
          for (let at = start; at < end; at++) registers.A = registers.A * 0x100 + bytes[offset + at];
          break;
        }
        case "header length":
          if (k >= captured) return false;
          registers.X = (bytes[offset + k] & 0xf) * 4;
          break;
        case "alu": {
          const operand = operation.fromX ? registers.X : k;
          if (operand === 0 && divides(operation.operator)) return false;
          registers.A = calculate(operation.operator, registers.A, operand);
          break;
        }
        case "negate":
          registers.A = -registers.A >>> 0;
          break;
        case "jump":
          if ((k | 0) < 0 && ++loops > MAX_BACKWARD_JUMPS) return false;
          next += k | 0;
          break;
        case "branch":
          next += HOLDS[operation.test](registers.A, operation.fromX ? registers.X : k) ? jt : jf;
          break;
        case "return":
          return k !== 0;
      }
    }
  };
}
