/**
 * Gives the program traffic that is made to hurt it. `streams` compares the CPU time of each kind of hostile connection at
 * two sizes. `floods` gives the peak memory under each flood alone, and `all` under all of them, for each output.
 *
 * usage: deno run -A bench/worst_case.ts [streams | floods | all] [OUTPUT...]
 */

import { pcapOf } from "../scripts/support/peers.ts";
import { Folder } from "../tests/support/folder.ts";
import { WIREDUMP } from "../tests/support/program.ts";
import { allFloods, FLOODS, KEYS, STREAMS, tableFirst } from "./hostile_traffic.ts";
import { measure, type Measurement } from "./measure.ts";

using folder = new Folder();
const keys = folder.write("keys", KEYS);

const OUTPUTS: Readonly<Record<string, readonly string[]>> = {
  text: [],
  where: ["--where", 'http.host contains "z" or http2.header.value contains "z" or tcp.stream_name == "z"'],
  json: ["--json"],
  flows: ["--flows"],
  requests: ["--requests"],
  "requests-where": [
    "--requests",
    "--where",
    'http contains "z" or http.file_data == "z" or protobuf.field.number == 3',
  ],
  by: ["--requests", "--by", "src,target"],
  report: ["--report", folder.path("report.html")],
  summary: ["--summary"],
  detail: ["--detail"],
  grep: ["--grep", "needle"],
  export: ["--export", folder.path("files")],
  "parquet-flows": ["--flows", "--parquet", folder.path("flows.parquet")],
  "parquet-requests": ["--requests", "--parquet", folder.path("requests.parquet")],
};
/** Only packets that are not old wait for their secrets, which takes memory too. */
const TOMORROW = Math.floor(Date.now() / 1000) + 86_400;
const [part = "all", ...named] = Deno.args;

function run(output: string, frames: Iterable<Uint8Array>): Promise<Measurement> {
  const decryption = output === "text" ? [] : ["--keylog", keys];
  return measure([...WIREDUMP, "-n", "-r", "-", ...decryption, ...OUTPUTS[output]], pcapOf(frames, 1, TOMORROW));
}

const cost = ({ cpuSeconds, megabytes }: Measurement) => `${cpuSeconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;

for (const output of named.length > 0 ? named : part === "all" ? Object.keys(OUTPUTS) : ["json", "requests"]) {
  for (const traffic of part === "all" ? [allFloods, tableFirst] : []) {
    console.log(`${output}, ${traffic.name}: ${cost(await run(output, traffic()))}`);
  }
  for (const [title, [traffic, count]] of part === "floods" ? Object.entries(FLOODS) : []) {
    console.log(`${output}, ${title}: ${cost(await run(output, traffic(count)))}`);
  }
  for (const [title, [traffic, count]] of part === "streams" ? Object.entries(STREAMS) : []) {
    const small = await run(output, traffic(count)), large = await run(output, traffic(4 * count));
    console.log(`${output}, ${title}: ${cost(small)}, and at four times the size ${cost(large)}`);
  }
}
