/** Turns instructions with labels into a program, with relays for the jumps that eight bits cannot span. */

import { Class, type Instruction, JA, MAX_SHORT_JUMP } from "./instruction.ts";

export class Label {
  /** The index of the statement that it marks. */
  index = -1;
}

/** An instruction before assembly. A branch has both targets, and an unconditional jump has `yes` alone. */
export interface Statement {
  readonly code: number;
  readonly k: number;
  readonly yes?: Label;
  readonly no?: Label;
}

/**
 * Works from the end to the start, so that every forward distance is final when it is needed. Places are counted from
 * the end too. Only unconditional jumps may lead backward.
 */
export function assemble(statements: readonly Statement[]): Instruction[] {
  const reversed: Instruction[] = [];
  const places = new Int32Array(statements.length);
  /** For each statement, the nearest place that leads to it: its own, or a relay's. */
  const entrances = new Int32Array(statements.length);
  const loops: [place: number, target: number][] = [];

  const distanceTo = (place: number) => reversed.length - 1 - place;
  const jumpTo = (target: number): Instruction => {
    const { code, k } = statements[target];
    return { jt: 0, jf: 0, ...code === Class.RET ? { code, k } : { code: JA, k: distanceTo(places[target]) } };
  };

  for (let index = statements.length - 1; index >= 0; index--) {
    const { code, k, yes, no } = statements[index];
    if (yes && no) {
      // A relay for one side moves the other a step away, so look again after each.
      for (let far; (far = [yes, no].find((label) => distanceTo(entrances[label.index]) > MAX_SHORT_JUMP));) {
        entrances[far.index] = reversed.push(jumpTo(far.index)) - 1;
      }
      reversed.push({ code, jt: distanceTo(entrances[yes.index]), jf: distanceTo(entrances[no.index]), k });
    } else if (yes && yes.index > index) {
      reversed.push(jumpTo(yes.index));
    } else {
      if (yes) loops.push([reversed.length, yes.index]);
      reversed.push({ code, jt: 0, jf: 0, k });
    }
    places[index] = entrances[index] = reversed.length - 1;
  }
  for (const [place, target] of loops) {
    reversed[place] = { code: JA, jt: 0, jf: 0, k: place - 1 - places[target] >>> 0 };
  }
  return reversed.reverse();
}
