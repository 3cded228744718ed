/**
 * Fuzzes the dissectors, streams, savefile readers, key logs and both filter languages, and prints the smallest input for each kind
 * of fault. Those that are mended belong in tests/hostile/findings.jsonl.
 *
 * usage: deno task fuzz [--seconds=60] [--seed=N] [--only=TARGET] [CAPTURE...]
 *
 * The targets are named in fuzz/targets.ts.
 */

import { cpuUsage } from "node:process";
import { parseArgs } from "node:util";
import { caseSeries } from "./fuzz/cases.ts";
import { loadTargets } from "./fuzz/targets.ts";

const SLOW_MILLISECONDS = 1000, STUCK_MILLISECONDS = 60_000;

interface Plan {
  readonly seconds: number;
  readonly seed: number;
  readonly only: string | undefined;
  readonly paths: readonly string[];
  /** The number of the case that is running. */
  readonly progress: Int32Array;
}

async function seriesOf({ seed, only, paths }: Plan): Promise<ReturnType<typeof caseSeries>> {
  const targets = await loadTargets(paths);
  return caseSeries(only === undefined ? targets : { [only]: targets[only] }, seed);
}

/** CPU time, which other work on the machine does not stretch. */
function busyMilliseconds(): number {
  return cpuUsage().user / 1000;
}

/** Runs in a worker, so that the main thread can name a case that never ends. Gives the number of kinds of fault. */
async function fuzz(plan: Plan): Promise<number> {
  const caseAt = await seriesOf(plan), faults = new Map<string, { count: number; message: string; input: string }>();
  const deadline = performance.now() + 1000 * plan.seconds;
  let number = 0;
  while (performance.now() < deadline) {
    const trial = caseAt(Atomics.store(plan.progress, 0, ++number)), busy = busyMilliseconds();
    try {
      await trial.run();
      const spent = busyMilliseconds() - busy;
      if (spent > SLOW_MILLISECONDS) throw new Error(`slow: ${Math.round(spent)} ms`);
    } catch (error) {
      const [message, ...frames] = String(error instanceof Error ? error.stack : JSON.stringify(error)).split("\n");
      const kind = frames.find((frame) => frame.includes("/src/")) ?? message.replace(/\d+/g, "");
      const known = faults.get(kind), input = trial.describe(), count = (known?.count ?? 0) + 1;
      if (known === undefined) console.log(`case ${number}: ${message}`);
      faults.set(
        kind,
        known && known.input.length <= input.length
          ? { ...known, count }
          : { count, message: `${message}\n${frames.slice(0, 3).join("\n")}`, input },
      );
    }
  }
  for (const { count, message, input } of faults.values()) console.log(`${count}x ${message}\n${input}\n`);
  console.log(`seed ${plan.seed}: ${number} cases, ${faults.size} kinds of fault`);
  return faults.size;
}

function supervise(): void {
  const { values, positionals: paths } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: "string", default: "60" },
      seed: { type: "string", default: String(Date.now() % 1e6) },
      only: { type: "string" },
    },
  });
  const progress = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const plan: Plan = { seconds: Number(values.seconds), seed: Number(values.seed), only: values.only, paths, progress };
  const worker = new Worker(import.meta.url, { type: "module" });
  worker.onmessage = ({ data: faults }) => Deno.exit(faults > 0 ? 1 : 0);
  worker.postMessage(plan);
  let last = -1;
  setInterval(async () => {
    const number = Atomics.load(progress, 0);
    if (number === 0 || number !== last) return void (last = number);
    console.log(`seed ${plan.seed}: case ${number} never ends\n${(await seriesOf(plan))(number).describe()}`);
    Deno.exit(1);
  }, STUCK_MILLISECONDS);
}

const scope = globalThis as unknown as Pick<Worker, "onmessage" | "postMessage">;
if ("postMessage" in globalThis) scope.onmessage = async ({ data }) => scope.postMessage(await fuzz(data));
else supervise();
