import { seededRandom } from "../support/random.ts";
import { pick } from "./mutate.ts";
import type { Case, Target } from "./targets.ts";

/** Packets are both the cheapest cases and the ones that attackers control. */
const WEIGHTS: Readonly<Record<string, number>> = { packets: 197, savefiles: 1, filters: 1, where: 1 };

/** The case with a given number in a seed's series. */
export function caseSeries(targets: Readonly<Record<string, Target>>, seed: number): (number: number) => Case {
  const weighted = Object.entries(targets).flatMap(([name, target]) => Array<Target>(WEIGHTS[name]).fill(target));
  return (number) => {
    const random = seededRandom(seededRandom(seed)(2 ** 31) + number);
    random(1);
    return pick(random, weighted)(random);
  };
}
