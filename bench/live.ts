/**
 * Captures the same replayed load with wiredump and with tcpdump, and compares drops and CPU time.
 *
 *     sudo deno run -A bench/live.ts [--packets N] [--rate N] [--rounds N] [--beside OTHER/cli.ts] [JOB...]
 *
 * The jobs are `write`, `print`, `process` and `idle`. Without a rate in packets a second, the load goes at top speed.
 * `--beside` measures another checkout too, such as the last release.
 *
 * Needs Linux, tcpdump, tcpreplay and iproute2. All traffic stays on a veth pair in a network namespace of its own.
 */

import { parseArgs } from "node:util";
import { createSavefile } from "../mod.ts";
import { udpFrame } from "../tests/support/frames.ts";
import { Namespace } from "../tests/support/namespace.ts";
import { Program, WIREDUMP } from "../tests/support/program.ts";
import { cpuTime, replay, requireLiveTools, sleep } from "./replay.ts";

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
const ROUNDS = { write: 15, print: 3, process: 5 };
const IDLE_SECONDS = 5;
/** Longer than tcpdump's buffer timeout, so that it has seen every packet before it is stopped. */
const SETTLE_SECONDS = 1.5;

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
  const startUp = cpuTime(program.pid);
  await work();
  const nanoseconds = cpuTime(program.pid) - startUp;
  const { stderr } = await program.stop();
  const count = (what: string) => Number(new RegExp(`(\\d+) packets? ${what}`).exec(stderr)![1]);
  return { startUp, nanoseconds, captured: count("captured"), dropped: count("dropped by kernel") };
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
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
const JOBS = {
  write: [CONTENDERS, ["-w", output]],
  print: [CONTENDERS, ["-n", "-vv", "-X"]],
  process: [PROCESS_CONTENDERS, ["--pcapng", "-w", output]],
} as const;
for (const job of (["write", "print", "process"] as const).filter(wants)) {
  const [contenders, args] = JOBS[job], rounds = Number(options.rounds ?? ROUNDS[job]);
  const results = Object.entries(contenders).map(([name, command]) => ({
    name,
    command,
    runs: [] as Awaited<ReturnType<typeof measure>>[],
  }));
  for (let round = 0; round < rounds; round++) {
    // Each takes its turn at going first, since a run inherits the free memory of the one before.
    for (let turn = 0; turn < results.length; turn++) {
      const { command, runs } = results[(round + turn) % results.length];
      runs.push(await measure([...command, ...args], sendLoad));
      Deno.writeFileSync(output, new Uint8Array(0));
    }
  }
  console.log(`${job}: ${PACKETS} packets, median of ${rounds} runs`);
  console.table(Object.fromEntries(results.map(({ name, runs }) => [name, {
    "dropped": median(runs.map((run) => run.dropped)),
    "CPU ns a packet": Math.round(median(runs.map((run) => run.nanoseconds / run.captured))),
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
