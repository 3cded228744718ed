/** Collects statements, and tracks which values the registers and the scratch memory hold as it goes. */

import { Refusal } from "../error.ts";
import type { Value } from "../graph/terms.ts";
import { Label, type Statement } from "./assembler.ts";
import { JA } from "./instruction.ts";

const MAX_STATEMENTS = 2_000_000;

interface Contents {
  a: Value | undefined;
  x: Value | undefined;
  memory: readonly (Value | undefined)[];
}

function common(one: Contents, other: Contents): Contents {
  return {
    a: one.a === other.a ? one.a : undefined,
    x: one.x === other.x ? one.x : undefined,
    memory: one.memory === other.memory
      ? one.memory
      : one.memory.map((value, word) => value === other.memory[word] ? value : undefined),
  };
}

export class Machine implements Contents {
  readonly statements: Statement[] = [];
  a: Value | undefined;
  x: Value | undefined;
  memory: readonly (Value | undefined)[] = [];
  /** For each label still ahead, what holds on every jump to it so far. */
  readonly #promised = new Map<Label, Contents>();

  emit(code: number, k = 0): void {
    if (this.statements.length > MAX_STATEMENTS) throw new Refusal("the expression makes too large a program");
    this.statements.push({ code, k: k >>> 0 });
  }

  /** Emits a store, and notes what the word now holds. */
  store(code: number, word: number, value: Value | undefined): void {
    this.emit(code, word);
    this.memory = Object.assign([...this.memory], { [word]: value });
  }

  branch(code: number, k: number, yes: Label, no: Label): void {
    this.statements.push({ code, k, yes, no });
    this.#leadTo(yes);
    this.#leadTo(no);
  }

  jump(target: Label): void {
    this.statements.push({ code: JA, k: 0, yes: target });
    this.#leadTo(target);
  }

  /** Puts a label that only jumps lead to. */
  place(label: Label): void {
    label.index = this.statements.length;
    ({ a: this.a, x: this.x, memory: this.memory } = this.#promised.get(label) ?? this);
    this.#promised.delete(label);
  }

  /** Puts a label that the last statement also runs into. */
  arrive(label = new Label()): Label {
    this.#leadTo(label);
    this.place(label);
    return label;
  }

  forgetRegisters(): void {
    this.a = this.x = undefined;
  }

  #leadTo(label: Label): void {
    const now = { a: this.a, x: this.x, memory: this.memory };
    const earlier = this.#promised.get(label);
    this.#promised.set(label, earlier ? common(earlier, now) : now);
  }
}
