/** Makes JavaScript functions of BPF programs, which V8 then compiles to machine code. Only numbers reach their source. */

import type { Matcher, RecordLayout, Sieve } from "../../packet/matching.ts";
import type { Program } from "./instruction.ts";
import { interpreter } from "./interpreter.ts";
import { type ReadSource, translate } from "./translator.ts";
import { programFlaw } from "./validator.ts";

const fromBytes: ReadSource = (size) =>
  Array.from({ length: size }, (_, index) => `bytes[at + ${index}] << ${8 * (size - 1 - index)}`).join(" | ");

/** V8's middle tier inlines only the signed accessors. */
const fromView: ReadSource = (size) => `view.getInt${8 * size}(at) & ${2 ** (8 * size) - 1 | 0}`;

/** The fastest matcher that the runtime allows, for a program from our compiler. */
export function compileMatcher(program: Program): Matcher {
  return compile<Matcher>(program, fromBytes, (statements) =>
    `(bytes, offset, captured, length) => {
      REJECT: { ACCEPT: { ${statements} } return true; }
      return false;
    }`) ?? interpreter(program);
}

/** The program within a loop over records, which spares a call for each. Nothing, if it has to be interpreted. */
export function compileSieve(program: Program, layout: RecordLayout): Sieve | undefined {
  const { headerSize, capturedLengthAt, lengthAt, littleEndian } = layout;
  return compile<Sieve>(program, fromView, (statements) =>
    `(view, start, end, tally) => {
      let rejected = 0;
      ACCEPT: for (let offset, captured; (offset = start + ${headerSize} | 0) <= end; start = offset + captured | 0) {
        captured = view.getInt32(start + ${capturedLengthAt} | 0, ${littleEndian});
        if (captured < 0 || captured > (end - offset | 0)) break;
        const length = view.getInt32(start + ${lengthAt} | 0, ${littleEndian});
        REJECT: { ${statements} }
        rejected++;
      }
      tally.packets += rejected;
      return start;
    }`);
}

/** Nothing, if the program is too long or `new Function` is forbidden. */
function compile<Compiled>(
  program: Program,
  read: ReadSource,
  functionAround: (statements: string) => string,
): Compiled | undefined {
  const flaw = programFlaw(program);
  if (flaw !== undefined) throw new RangeError(`invalid BPF program: ${flaw}`);
  const translation = translate(program, read);
  try {
    return translation && new Function("sets", `return ${functionAround(translation.source)};`)(translation.sets);
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
