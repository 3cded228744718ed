/** Classic BPF: McCanne and Jacobson, "The BSD Packet Filter" (1993), and Linux's networking/filter.rst. */

import type { ArithmeticOperator } from "./arithmetic.ts";

/**
 * One instruction of classic BPF, as in C's `struct bpf_insn`.
 *
 * ```ts
 * const acceptAll: Instruction = { code: 0x06, jt: 0, jf: 0, k: 262144 };
 * ```
 */
export interface Instruction {
  /** The operation. */
  readonly code: number;
  /** How many instructions a conditional jump skips when its test holds. */
  readonly jt: number;
  /** How many it skips otherwise. */
  readonly jf: number;
  /** The operand, an unsigned 32-bit number. */
  readonly k: number;
}

export type Program = readonly Instruction[];

export const Class = { LD: 0, LDX: 1, ST: 2, STX: 3, ALU: 4, JMP: 5, RET: 6, MISC: 7 } as const;
export const Mode = { IMM: 0x00, ABS: 0x20, IND: 0x40, MEM: 0x60, LEN: 0x80, MSH: 0xa0 } as const;
export const Jump = { ALWAYS: 0x00, "=": 0x10, ">": 0x20, ">=": 0x30, "&": 0x40 } as const;
export const SIZE_BITS = { 4: 0x00, 2: 0x08, 1: 0x10 } as const;
// deno-fmt-ignore
export const ALU_BITS: Readonly<Record<ArithmeticOperator, number>> = {
  "+": 0x00, "-": 0x10, "*": 0x20, "/": 0x30, "|": 0x40, "&": 0x50, "<<": 0x60, ">>": 0x70, "%": 0x90, "^": 0xa0,
};
/** In an ALU or jump instruction: the operand is the X register, not `k`. */
export const FROM_X = 0x08;

export const NEG = Class.ALU | 0x80;
export const JA = Class.JMP | Jump.ALWAYS;
export const LDX_MSH = Class.LDX | Mode.MSH | SIZE_BITS[1];
export const TAX = Class.MISC;
export const TXA = Class.MISC | 0x80;

export const MEMORY_WORDS = 16;
export const MAX_SHORT_JUMP = 0xff;
/** Ends the loop of `protochain` on a packet whose headers lead in a circle. No honest packet has this many. */
export const MAX_BACKWARD_JUMPS = 32768;

/** Loads from this offset on ask Linux for facts about the packet, not for its bytes. */
export const ANCILLARY_BASE = 0xfffff000;
export const ANCILLARY_OFFSETS = { proto: 0, type: 4, ifidx: 8, hatype: 28, vlan_tci: 44, vlanp: 48, vlan_tpid: 60 };
export type AncillaryField = keyof typeof ANCILLARY_OFFSETS;

type Register = "A" | "X";
export type JumpTest = "=" | ">" | ">=" | "&";

/** What an opcode does. The validator, the interpreter, the JIT and the listing all read this one description. */
export type Operation =
  | { readonly kind: "constant" | "length" | "recall" | "store" | "copy"; readonly register: Register }
  | { readonly kind: "load"; readonly size: 1 | 2 | 4; readonly indexed: boolean }
  | { readonly kind: "alu"; readonly operator: ArithmeticOperator; readonly fromX: boolean }
  | { readonly kind: "branch"; readonly test: JumpTest; readonly fromX: boolean }
  | { readonly kind: "header length" | "negate" | "jump" | "return" };

function describeOpcodes(): (Operation | undefined)[] {
  const table: Operation[] = [];
  for (
    const [register, load, store, copy] of [["A", Class.LD, Class.ST, TXA], ["X", Class.LDX, Class.STX, TAX]] as const
  ) {
    table[load | Mode.IMM] = { kind: "constant", register };
    table[load | Mode.LEN] = { kind: "length", register };
    table[load | Mode.MEM] = { kind: "recall", register };
    table[store] = { kind: "store", register };
    table[copy] = { kind: "copy", register };
  }
  for (const size of [1, 2, 4] as const) {
    table[Class.LD | Mode.ABS | SIZE_BITS[size]] = { kind: "load", size, indexed: false };
    table[Class.LD | Mode.IND | SIZE_BITS[size]] = { kind: "load", size, indexed: true };
  }
  for (const source of [0, FROM_X]) {
    const fromX = source === FROM_X;
    for (const operator of Object.keys(ALU_BITS) as ArithmeticOperator[]) {
      table[Class.ALU | ALU_BITS[operator] | source] = { kind: "alu", operator, fromX };
    }
    for (const test of ["=", ">", ">=", "&"] as const) {
      table[Class.JMP | Jump[test] | source] = { kind: "branch", test, fromX };
    }
  }
  table[LDX_MSH] = { kind: "header length" };
  table[NEG] = { kind: "negate" };
  table[JA] = { kind: "jump" };
  table[Class.RET] = { kind: "return" };
  return table;
}

/** Indexed by opcode. */
export const OPERATIONS: readonly (Operation | undefined)[] = describeOpcodes();

/** Where control can go from the instruction at `index`. For a branch, the true side comes first. */
export function successors({ code, jt, jf, k }: Instruction, index: number): number[] {
  const next = index + 1;
  switch (OPERATIONS[code]?.kind) {
    case "return":
      return [];
    case "jump":
      return [next + (k | 0)];
    case "branch":
      return [next + jt, next + jf];
    default:
      return [next];
  }
}
