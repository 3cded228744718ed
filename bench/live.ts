/**
 * Captures the same replayed load with wiredump and with tcpdump, and compares drops and CPU time.
 *
 *     sudo deno run -A bench/live.ts [--packets N] [--rate N] [--rounds N] [--beside OTHER/cli.ts] [JOB...]
 *
 * The jobs are `write`, `discard`, `print`, `process` and `idle`. `discard` writes to /dev/null, which leaves out the page
 * cache's cost. Without a rate in packets a second, the load goes at top speed. `--beside` measures another checkout too,
 * such as the last release.
 *
 * Needs Linux, tcpdump, tcpreplay and iproute2. All traffic stays on a veth pair in a network namespace of its own.
 */

import { parseArgs } from "node:util";
import { createSavefile } from "../mod.ts";
import { udpFrame } from "../tests/support/frames.ts";
import { Namespace } from "../tests/support/namespace.ts";
import { Program, WIREDUMP } from "../tests/support/program.ts";
import { cpuTime, replay, requireLiveTools, sleep, userTime } from "./replay.ts";

const TEXT = { type: "string" } as const;
const { values: options, positionals: named } = parseArgs({
  args: Deno.args,
  options: { packets: TEXT, rate: TEXT, rounds: TEXT, beside: TEXT },
  allowPositionals: true,
});
const wants = (job: string) => named.length === 0 || named.includes(job);

const PACKETS = Number(options.packets ?? 1_000_000);
const DISTINCT_PACKETS = 1000, FIRST_PORT = 20000;
/** Seven small frames to four middling and one full, as in the simple Internet mix. */
const PAYLOAD_LENGTHS = [18, 18, 18, 18, 18, 18, 18, 548, 548, 548, 548, 1472];
/** The page cache's cost swings by a half from run to run, so writing needs many rounds for a steady median. */
const ROUNDS = { write: 15, discard: 15, print: 3, process: 5 };
const IDLE_SECONDS = 5;
/** Longer than tcpdump's buffer timeout, so that it has seen every packet before it is stopped. */
const SETTLE_SECONDS = 1.5;
/**
 * A virtual machine may hand freed pages back to its host after two seconds, and then pays four times as much to fill
 * them. Without this wait after emptying the output, a program that starts sooner would get the cheap pages.
 */
const RECLAIM_SECONDS = 3;

const CONTENDERS = {
  "wiredump": WIREDUMP,
  ...options.beside === undefined ? {} : { [options.beside]: [Deno.execPath(), "run", "-A", options.beside] },
  "tcpdump": ["tcpdump", "-Z", "root"],
  "tcpdump, our buffer size": ["tcpdump", "-Z", "root", "-B", "32768"],
};

const PROCESS_CONTENDERS = { "pcapng": WIREDUMP, "pcapng with --process": [...WIREDUMP, "--process"] };

async function writeLoad(path: string): Promise<void> {
  await using file = await createSavefile(path);
  for (let index = 0; index < DISTINCT_PACKETS; index++) {
    const data = udpFrame({ port: FIRST_PORT + index, payloadLength: PAYLOAD_LENGTHS[index % PAYLOAD_LENGTHS.length] });
    await file.write({ data, length: data.length, linkType: 1, timestamp: { seconds: 0, nanoseconds: 0 } });
  }
}

/** Runs a capture for as long as `work` takes. CPU time is counted from "listening on". */
async function measure(command: readonly string[], work: () => Promise<unknown>) {
  await using program = new Program([...command, "-i", "right"], { stdout: "null", timeoutSeconds: 600 });
  await program.says("listening on");
  await sleep(1);
  const startUp = cpuTime(program.pid), userStartUp = userTime(program.pid);
  await work();
  const nanoseconds = cpuTime(program.pid) - startUp, user = userTime(program.pid) - userStartUp;
  const { stderr } = await program.stop();
  const count = (what: string) => Number(new RegExp(`(\\d+) packets? ${what}`).exec(stderr)![1]);
  return { startUp, nanoseconds, user, captured: count("captured"), dropped: count("dropped by kernel") };
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * The geometric mean of the ratios within each round, with its 95% interval. A busy host slows whole rounds, which moves
 * a median by more than two close contenders differ.
 */
function ratioText(costs: readonly number[], bases: readonly number[]): string {
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const logs = costs.map((cost, round) => Math.log(cost / bases[round])), middle = mean(logs);
  const error = Math.sqrt(mean(logs.map((value) => (value - middle) ** 2)) / (logs.length - 1));
  const [ratio, low, high] = [0, -2, 2].map((errors) => Math.exp(middle + errors * error).toFixed(2));
  return error > 0 ? `${ratio} (${low} to ${high})` : ratio;
}

requireLiveTools("tcpdump");
using namespace = new Namespace();
const load = namespace.path("load.pcap");
await writeLoad(load);
// With these, --process finds an owner for every packet. The frames are for another station, so the sockets get none.
namespace.ip("address add 192.0.2.2/32 dev lo");
const dgram = process.getBuiltinModule("node:dgram");
const sockets = Array.from(
  { length: DISTINCT_PACKETS },
  (_, index) => dgram.createSocket("udp4").bind(FIRST_PORT + index),
);

async function sendLoad(): Promise<void> {
  const speed = options.rate === undefined ? "--topspeed" : `--pps=${options.rate}`;
  await replay(load, [speed, `--loop=${Math.ceil(PACKETS / DISTINCT_PACKETS)}`]);
  await sleep(SETTLE_SECONDS);
}

const output = namespace.path("out.pcap");
const JOBS: Record<keyof typeof ROUNDS, [contenders: Record<string, readonly string[]>, args: string[]]> = {
  write: [CONTENDERS, ["-w", output]],
  discard: [CONTENDERS, ["-w", "/dev/null"]],
  print: [CONTENDERS, ["-n", "-vv", "-X"]],
  process: [PROCESS_CONTENDERS, ["--pcapng", "-w", output]],
};
for (const job of (["write", "discard", "print", "process"] as const).filter(wants)) {
  const [contenders, args] = JOBS[job], rounds = Number(options.rounds ?? ROUNDS[job]);
  const results = Object.entries(contenders).map(([name, command]) => ({
    name,
    command,
    runs: [] as Awaited<ReturnType<typeof measure>>[],
  }));
  for (let round = 0; round < rounds; round++) {
    // A run may leave the machine slower or faster for the next, so none may always follow another.
    const waiting = [...results];
    while (waiting.length > 0) {
      const [{ command, runs }] = waiting.splice(Math.floor(Math.random() * waiting.length), 1);
      runs.push(await measure([...command, ...args], sendLoad));
      Deno.writeFileSync(output, new Uint8Array(0));
      if (args.includes(output)) await sleep(RECLAIM_SECONDS);
    }
  }
  console.log(`${job}: ${PACKETS} packets, median of ${rounds} runs`);
  const costs = results.map(({ runs }) => runs.map((run) => run.nanoseconds / run.captured));
  console.table(Object.fromEntries(results.map(({ name, runs }, index) => [name, {
    "dropped": median(runs.map((run) => run.dropped)),
    "CPU ns a packet": Math.round(median(costs[index])),
    "beside the first": ratioText(costs[index], costs[0]),
    "in user space": Math.round(median(runs.map((run) => run.user / run.captured))),
    "start-up CPU ms": Math.round(median(runs.map((run) => run.startUp / 1e6))),
  }])));
}

async function measureIdle(name: string, command: readonly string[]): Promise<void> {
  if (!wants("idle")) return;
  const { nanoseconds } = await measure([...command, "-w", output], () => sleep(IDLE_SECONDS));
  console.log(`idle: ${name} uses ${(nanoseconds / IDLE_SECONDS / 1e7).toFixed(3)}% of a core`);
}

await measureIdle("wiredump", WIREDUMP);
await measureIdle("tcpdump", CONTENDERS.tcpdump);
await measureIdle(`--process with ${sockets.length} sockets`, [...WIREDUMP, "--process"]);
for (const socket of sockets) socket.close();
await measureIdle("--process without sockets", [...WIREDUMP, "--process"]);
