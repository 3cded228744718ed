/**
 * Shows that time is linear and memory bounded, by piping the same kind of traffic through at growing sizes.
 *
 * usage: deno run -A bench/scale.ts [packets | requests | parquet]
 */

import { countIn } from "../tests/support/duckdb.ts";
import { Folder } from "../tests/support/folder.ts";
import { WIREDUMP } from "../tests/support/program.ts";
import { generateHttp } from "./http_traffic.ts";
import { measure } from "./measure.ts";
import { generate } from "./traffic.ts";

const WEB = { clients: 300, sessionLength: 60 }, CROWD = { clients: 2 ** 24, sessionLength: 0 };

const RUNS = [
  { title: "long sessions", traffic: WEB, args: [], sizes: [2e6, 20e6] },
  { title: "new hosts", traffic: CROWD, args: [], sizes: [2e6, 8e6, 20e6] },
  // About 3.4 packets a flow, so the largest is five million flows, of which a million are active at once.
  { title: "new hosts", traffic: CROWD, args: ["--flows", "--json"], sizes: [1.7e6, 17e6] },
];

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
const wants = (part: string) => Deno.args.length === 0 || Deno.args.includes(part);

for (const { title, traffic, args, sizes } of wants("packets") ? RUNS : []) {
  for (const packets of sizes) {
    const { seconds, megabytes } = await measure(
      [...WIREDUMP, "-n", "-r", "-", ...args],
      generate({ ...traffic, packets }),
    );
    const cost = `${(seconds / packets * 1e6).toFixed(2)} us a packet, ${megabytes.toFixed(0)} MB`;
    console.log(`${title}, ${args.join(" ") || "text"}, ${packets / 1e6} million packets: ${cost}`);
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
