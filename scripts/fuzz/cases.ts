import { seededRandom } from "../support/random.ts";
import { pick } from "./mutate.ts";
import type { Case, Target } from "./targets.ts";

/** Packets are by far the cheapest cases. These give each target that strangers control a like share of the time. */
const WEIGHTS: Readonly<Record<string, number>> = { packets: 100, conversations: 10, quic: 3, where: 5, keylogs: 2 };

/** The case with a given number in a seed's series. */
export function caseSeries(targets: Readonly<Record<string, Target>>, seed: number): (number: number) => Case {
  const weighted = Object.entries(targets).flatMap(([name, target]) => Array<Target>(WEIGHTS[name] ?? 1).fill(target));
  return (number) => {
    const random = seededRandom(seededRandom(seed)(2 ** 31) + number);
    random(1);
    return pick(random, weighted)(random);
  };
}
