/** Checks that a program is safe to run, here or in the kernel. */

import { divides, MAX_WORD, shifts, WORD_BITS } from "./arithmetic.ts";
import { type Instruction, MAX_SHORT_JUMP, MEMORY_WORDS, OPERATIONS, type Program, successors } from "./instruction.ts";

/** Linux's BPF_MAXINSNS. */
const MAX_KERNEL_INSTRUCTIONS = 4096;

const within = (value: number, maximum: number) => Number.isInteger(value) && value >= 0 && value <= maximum;

function instructionFlaw(instruction: Instruction, index: number, count: number): string | undefined {
  const { code, jt, jf, k } = instruction;
  const operation = Number.isInteger(code) ? OPERATIONS[code] : undefined;
  if (operation === undefined) return "has an unknown opcode";
  if (!within(jt, MAX_SHORT_JUMP) || !within(jf, MAX_SHORT_JUMP) || !within(k, MAX_WORD)) {
    return "has a field out of range";
  }
  if (!successors(instruction, index).every((target) => within(target, count - 1))) return "leads out of the program";
  if ((operation.kind === "recall" || operation.kind === "store") && k >= MEMORY_WORDS) return "names no memory word";
  if (operation.kind !== "alu" || operation.fromX) return undefined;
  if (divides(operation.operator) && k === 0) return "divides by zero";
  if (shifts(operation.operator) && k >= WORD_BITS) return "shifts by more than 31 bits";
}

/** What is wrong with a program, if anything. A program that passes holds only whole numbers. */
export function programFlaw(program: Program): string | undefined {
  if (program.length === 0) return "the program is empty";
  for (const [index, instruction] of program.entries()) {
    const flaw = instructionFlaw(instruction, index, program.length);
    if (flaw !== undefined) return `instruction ${index} ${flaw}`;
  }
}

/** Why Linux would refuse a valid program, if it would. */
export function kernelObstacle(program: Program): string | undefined {
  if (program.length > MAX_KERNEL_INSTRUCTIONS) {
    return `it has ${program.length} instructions, and the kernel takes ${MAX_KERNEL_INSTRUCTIONS}`;
  }
  const loops = program.some((instruction, index) => successors(instruction, index).some((target) => target <= index));
  return loops ? "'protochain' needs a loop, which the kernel forbids" : undefined;
}
