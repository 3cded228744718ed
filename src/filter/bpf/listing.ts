/** Programs as text, in the formats of tcpdump's -d, -dd and -ddd. */

import {
  ANCILLARY_BASE,
  ANCILLARY_OFFSETS,
  type Instruction,
  OPERATIONS,
  type Program,
  successors,
} from "./instruction.ts";

// deno-fmt-ignore
const ALU_NAMES = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "&": "and", "|": "or", "^": "xor", "<<": "lsh", ">>": "rsh",
};
const BRANCH_NAMES = { "=": "jeq", ">": "jgt", ">=": "jge", "&": "jset" };
const LOAD_NAMES = { 1: "ldb", 2: "ldh", 4: "ld" };
const MNEMONIC_WIDTH = 8;
const OPERAND_WIDTH = 16;

function absoluteAddress(k: number): string | number {
  return Object.entries(ANCILLARY_OFFSETS).find(([, offset]) => ANCILLARY_BASE + offset === k)?.[0] ?? k | 0;
}

function mnemonicAndOperand(instruction: Instruction, index: number): [string, string] {
  const { code, k } = instruction;
  const operation = OPERATIONS[code]!;
  const suffix = "register" in operation && operation.register === "X" ? "x" : "";
  const decimal = `#${k | 0}`;
  const hex = `#0x${k.toString(16)}`;
  switch (operation.kind) {
    case "constant":
      return [`ld${suffix}`, hex];
    case "length":
      return [`ld${suffix}`, "#pktlen"];
    case "recall":
      return [`ld${suffix}`, `M[${k}]`];
    case "store":
      return [`st${suffix}`, `M[${k}]`];
    case "copy":
      return [operation.register === "X" ? "tax" : "txa", ""];
    case "load":
      return [LOAD_NAMES[operation.size], operation.indexed ? `[x + ${k | 0}]` : `[${absoluteAddress(k)}]`];
    case "header length":
      return ["ldxb", `4*([${k | 0}]&0xf)`];
    case "alu":
      return [
        ALU_NAMES[operation.operator],
        operation.fromX ? "x" : "&|^".includes(operation.operator) ? hex : decimal,
      ];
    case "negate":
      return ["neg", ""];
    case "jump":
      return ["ja", `${successors(instruction, index)[0]}`];
    case "branch": {
      const [yes, no] = successors(instruction, index);
      return [
        BRANCH_NAMES[operation.test],
        `${(operation.fromX ? "x" : hex).padEnd(OPERAND_WIDTH)} jt ${yes}\tjf ${no}`,
      ];
    }
    case "return":
      return ["ret", decimal];
  }
}

function assemblyLine(instruction: Instruction, index: number): string {
  const [mnemonic, operand] = mnemonicAndOperand(instruction, index);
  return `(${String(index).padStart(3, "0")}) ${mnemonic.padEnd(MNEMONIC_WIDTH)} ${operand}\n`;
}

function cLine({ code, jt, jf, k }: Instruction): string {
  return `{ 0x${code.toString(16)}, ${jt}, ${jf}, 0x${k.toString(16).padStart(8, "0")} },\n`;
}

/** The listing for that many -d flags: assembly, then a C initializer, then decimal numbers after a count. */
export function listProgram(program: Program, level: number): string {
  if (level <= 1) return program.map(assemblyLine).join("");
  if (level === 2) return program.map(cLine).join("");
  return `${program.length}\n` + program.map(({ code, jt, jf, k }) => `${code} ${jt} ${jf} ${k}\n`).join("");
}
