/**
 * Shows that time is linear and memory bounded, by piping the same kind of traffic through at growing sizes.
 *
 * usage: deno run -A bench/scale.ts [services | requests | parquet | editing]
 */

import { countIn } from "../tests/support/duckdb.ts";
import { Folder } from "../tests/support/folder.ts";
import { WIREDUMP } from "../tests/support/program.ts";
import { generateHttp } from "./http_traffic.ts";
import { measure } from "./measure.ts";
import { generateServices } from "./services.ts";
import { generate } from "./traffic.ts";

const WEB = { clients: 300, sessionLength: 60 };

const REQUEST_RUNS = [
  { title: "one download of 2 GB", connections: 1, requestsEach: 1, bodyLength: 2e9 },
  { title: "5 million requests on 5,000 connections", connections: 5000, requestsEach: 1000, bodyLength: 100 },
  { title: "5 million requests, each on a connection of its own", connections: 5e6, requestsEach: 1, bodyLength: 100 },
];

/** Each gives ten million records. */
const PARQUET_RUNS = [
  { args: "--requests", input: generateHttp({ connections: 5000, requestsEach: 2000, bodyLength: 100 }) },
  { args: "--fields frame.time,frame.len,ip.src,ip.dst,tcp.dstport", input: generate({ ...WEB, packets: 10e6 }) },
];

/** Arguments as bash reads them. `$1` is the capture, `$2` a folder to be made, and `wiredump` the program. */
const EDITING_RUNS = {
  "pcapng copy": '-r <(wiredump -r "$1" --pcapng -w -) --pcapng -w -',
  "--merge": '--merge -r <(cat "$1") -r <(cat "$1") -w -',
  "--dedupe": '--dedupe -r <(cat "$1") -w -',
  "--split ip.src": '--split ip.src -r <(cat "$1") -w "$2/hosts"',
  "--split tcp.stream": '--split tcp.stream -r <(cat "$1") -w "$2/streams"',
  "--anonymize": '--anonymize -r <(cat "$1") -w -',
};

const SERVICE_SIZES = [1.6e6, 16e6];
/** `PAGE` is a temporary file. */
const SERVICE_RUNS = ["", "--where http.response.code>=400", "--flows", "--requests", "--report PAGE", "--json"];

const wants = (part: string) => Deno.args.length === 0 || Deno.args.includes(part);

for (const packets of wants("services") ? SERVICE_SIZES : []) {
  using folder = new Folder();
  const capture = folder.path("services.pcap");
  await Deno.writeFile(capture, ReadableStream.from(generateServices(packets)));
  for (const args of SERVICE_RUNS) {
    const command = [
      ...WIREDUMP,
      "-n",
      "-r",
      "-",
      ...args.replace("PAGE", folder.path("page.html")).split(" ").filter(Boolean),
    ];
    const { cpuSeconds, megabytes } = await measure(command, (await Deno.open(capture)).readable);
    const cost = `${(cpuSeconds / packets * 1e6).toFixed(2)} us of CPU a packet, ${megabytes.toFixed(0)} MB`;
    console.log(`services, ${args || "text"}, ${(Deno.statSync(capture).size / 1e6).toFixed(0)} MB: ${cost}`);
  }
}

for (const { title, ...traffic } of wants("requests") ? REQUEST_RUNS : []) {
  const { seconds, megabytes } = await measure(
    [...WIREDUMP, "-n", "-r", "-", "--requests", "--json"],
    generateHttp(traffic),
  );
  console.log(`${title}, --requests --json: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
}

for (const { args, input } of wants("parquet") ? PARQUET_RUNS : []) {
  using folder = new Folder();
  const path = folder.path("records.parquet");
  const { seconds, megabytes } = await measure(
    [...WIREDUMP, "-n", "-r", "-", ...args.split(" "), "--parquet", path],
    input,
  );
  const file = `${await countIn(path)} records in a file of ${(Deno.statSync(path).size / 1e6).toFixed(0)} MB`;
  console.log(`${args} --parquet, ${file}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
}

for (const packets of wants("editing") ? SERVICE_SIZES : []) {
  using folder = new Folder();
  const capture = folder.path("services.pcap");
  await Deno.writeFile(capture, ReadableStream.from(generateServices(packets)));
  const size = `${packets / 1e6} million packets in ${(Deno.statSync(capture).size / 1e6).toFixed(0)} MB`;
  // Only memory is measured, so the jobs can run side by side.
  await Promise.all(
    Object.entries(EDITING_RUNS).map(async ([title, args]) => {
      const script = `program=("\${@:3}" -n); wiredump() { "\${program[@]}" "$@"; }; exec "\${program[@]}" ${args}`;
      const { megabytes } = await measure(["bash", "-c", script, "bash", capture, folder.path("parts"), ...WIREDUMP]);
      console.log(`${title}, ${size}: ${megabytes.toFixed(0)} MB`);
    }),
  );
}
