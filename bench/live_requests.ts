/**
 * Finds the highest rate of replayed service traffic at which live `--requests` keeps up, and the same for tshark.
 *
 *     sudo deno run -A bench/live_requests.ts
 *
 * Buffers hide a backlog for a while, and tshark's is a file. So to keep up is to drop nothing and also to be at rest a
 * second after the last packet.
 */

import { Namespace } from "../tests/support/namespace.ts";
import { Program, WIREDUMP } from "../tests/support/program.ts";
import { cpuTime, replay, requireLiveTools, sleep } from "./replay.ts";
import { generateServices } from "./services.ts";

const SECONDS = 8, MOST_PACKETS = 2_000_000;
/** Each rate is about 1.4 times the one before. */
const RATES = [5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224].map((thousands) => thousands * 1000);
/** A program is at rest if it uses less than this share of a core for that long. */
const RESTING_SHARE = 0.2, RESTING_SECONDS = 0.5;

const KEYS = decodeURIComponent(new URL("seed/services.keys", import.meta.url).pathname);
const MESSAGES = ["http.request.uri", "http.response.code", "http2.headers.path", "pgsql.query", "dns.time"];
const CONTENDERS = {
  wiredump: { says: "listening on", command: [...WIREDUMP, "--requests", "--json", "--keylog", KEYS] },
  tshark: {
    says: "Capture started",
    command: [
      "tshark",
      "-B",
      "32",
      "-o",
      `tls.keylog_file:${KEYS}`,
      "-T",
      "fields",
      ...MESSAGES.map((name) => `-e${name}`),
    ],
  },
};

requireLiveTools("tshark");
using namespace = new Namespace();
// A full frame with a VLAN tag is too long for the usual limit.
for (const end of ["left", "right"]) namespace.ip(`link set ${end} mtu 1600`);
const load = namespace.path("load.pcap");
await Deno.writeFile(load, ReadableStream.from(generateServices(MOST_PACKETS)));

/** Gives the rate that was reached, if the program kept up with it. */
async function keptUp({ command, says }: typeof CONTENDERS.wiredump, rate: number): Promise<number | undefined> {
  await using program = new Program([...command, "-n", "-i", "right"], { stdout: "null", timeoutSeconds: 600 });
  await program.says(says);
  const reached = await replay(load, [`--pps=${rate}`, `--limit=${rate * SECONDS}`]);
  await sleep(1);
  const before = cpuTime(program.pid);
  await sleep(RESTING_SECONDS);
  const isAtRest = (cpuTime(program.pid) - before) / 1e9 < RESTING_SHARE * RESTING_SECONDS;
  const { stderr } = await program.stop();
  return isAtRest && !/\b[1-9]\d* packets? dropped/.test(stderr) ? reached : undefined;
}

for (const [name, contender] of Object.entries(CONTENDERS)) {
  let best = 0;
  for (let low = 0, high = RATES.length; low < high;) {
    const middle = low + high >> 1, reached = await keptUp(contender, RATES[middle]);
    if (reached === undefined) high = middle;
    else [low, best] = [middle + 1, reached];
  }
  console.log(`${name} keeps up with ${Math.round(best)} packets a second`);
}
