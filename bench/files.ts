/**
 * Times wiredump on recorded and generated captures, beside tcpdump and tshark where they are installed.
 *
 * usage: deno task bench [JOB...]
 */

import { runs } from "../scripts/test_packages.ts";
import { Folder } from "../tests/support/folder.ts";
import { WIREDUMP } from "../tests/support/program.ts";
import { measure, type Measurement } from "./measure.ts";
import { generateMixed } from "./mixed.ts";
import { generateServices } from "./services.ts";
import { generate } from "./traffic.ts";

const ROUNDS = 3, SERVICES_PACKETS = 1_000_000;
const CAPTURES = {
  services: generateServices(SERVICES_PACKETS),
  web: generate({ packets: 2_000_000, clients: 300, sessionLength: 60 }),
  crowd: generate({ packets: 200_000, clients: 2 ** 24, sessionLength: 2 }),
  mixed: generateMixed(1_000_000),
};

const FILTER = "udp port 53 and not net 10.1.1.0/28";
const FIELDS = ["ip.src", "ip.dst", "tcp.srcport", "tcp.dstport", "dns.qry.name"];

/** The capture is `services` unless it is named. Without `tshark`, the peer is tcpdump with the same arguments. */
const JOBS: Readonly<Record<string, { capture?: keyof typeof CAPTURES; args: string; tshark?: string }>> = {
  print: { args: "" },
  verbose: { args: "-vv" },
  hex: { args: "-X -c 300000" },
  count: { args: `--count ${FILTER}` },
  write: { args: `-w - ${FILTER}` },
  fields: { args: `-c 400000 --fields ${FIELDS}`, tshark: `-c 400000 -T fields -e ${FIELDS.join(" -e ")}` },
  json: { args: "-c 100000 --json", tshark: "-c 100000 -T ek" },
  flows: { args: "-c 400000 --flows", tshark: "-c 400000 -q -z conv,tcp -z conv,udp" },
  requests: { args: "-c 400000 --requests --json", tshark: "-c 400000 -q -z http,tree -z dns,tree" },
  mixed: { args: "-v", capture: "mixed" },
  web: { args: "", capture: "web" },
  crowd: { args: "", capture: "crowd" },
};

/** The loops of bench/library.ts, which read `services`. */
const LOOPS = ["read", "get", "five", "layers", "listed", "whole", "sessions", "text"].map((name) => `library-${name}`);
const LIBRARY = new URL("library.ts", import.meta.url).href;

const known = [...Object.keys(JOBS), ...LOOPS], names = Deno.args.length > 0 ? Deno.args : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`no job '${unknown}' (choose from ${known.join(", ")})`);
  Deno.exit(1);
}

using folder = new Folder();
for (const name of new Set(names.map((name) => JOBS[name]?.capture ?? "services"))) {
  await Deno.writeFile(folder.path(name), ReadableStream.from(CAPTURES[name]));
}

for (const name of names.filter((name) => !LOOPS.includes(name))) {
  const { capture = "services", args, tshark } = JOBS[name], peer = tshark ? "tshark" : "tcpdump";
  const words = (text: string): string[] => ["-n", "-r", folder.path(capture), ...text.split(" ").filter(Boolean)];
  const hasPeer = runs(peer, "-r", "/dev/null", "--version"), ours: Measurement[] = [], theirs: Measurement[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await measure([...WIREDUMP, ...words(args)]));
    if (hasPeer) theirs.push(await measure([peer, ...words(tshark ?? args)]));
  }
  const [best, peerBest] = [ours, theirs].map((all) => Math.min(...all.map(({ seconds }) => seconds)));
  const comparison = hasPeer
    ? `${peer.padEnd(7)} ${peerBest.toFixed(2).padStart(6)} s ${(peerBest / best).toFixed(1).padStart(6)}x`
    : "";
  const megabytes = Math.max(...ours.map(({ megabytes }) => megabytes)).toFixed(0);
  console.log(
    `${name.padEnd(8)} ${capture.padEnd(8)} ${best.toFixed(2).padStart(5)} s ${
      megabytes.padStart(4)
    } MB   ${comparison}`,
  );
}

for (const name of names.filter((name) => LOOPS.includes(name))) {
  const command = [Deno.execPath(), "run", "--allow-read", LIBRARY, name.split("-")[1], folder.path("services")];
  const all: Measurement[] = [];
  for (let round = 0; round < ROUNDS; round++) all.push(await measure(command));
  const best = Math.min(...all.map(({ seconds }) => seconds)),
    most = Math.max(...all.map(({ megabytes }) => megabytes));
  const rate = `${(SERVICES_PACKETS / best / 1000).toFixed(0).padStart(5)},000 packets/s`;
  console.log(`${name.padEnd(17)} ${best.toFixed(2).padStart(5)} s ${most.toFixed(0).padStart(4)} MB ${rate}`);
}
