/**
 * Shows where wiredump's text differs from the installed tcpdump's, most frequent kind of difference first.
 *
 * usage: deno task compare [OPTION...] CAPTURE...
 *   --flags=F,G      the runs to compare, each after -n (default: none, -q, -e, -v, -vv, -vvv and -x)
 *   --cuts           also cut each packet at every length
 *   --mutations=N    also change one byte of each packet, N times over
 *   --from=N         damage only from byte N on
 *   --packets=N      only the first N packets of each capture
 *   --show=N         how many kinds of difference to print (default 12)
 */

import { parseArgs } from "node:util";
import type { Packet } from "../src/packet/packet.ts";
import { cutsOf, type DamagedPacket, mutated } from "./support/damage.ts";
import { encodePcap, readPackets } from "./support/pcap.ts";
import { seededRandom } from "./support/random.ts";
import { tcpdumpText } from "./support/tcpdump.ts";
import { wiredumpText } from "./support/wiredump.ts";

const CONTEXT_BEFORE = 50, CONTEXT_AFTER = 70, SIGNATURE_LENGTH = 14;
/** Every packet is given this time, by which its text is told from the next one's. */
const TIMESTAMP = { seconds: 987654321, nanoseconds: 0 }, TIMESTAMP_TEXT = "987654321.000000 ";

const { values: options, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: {
    flags: { type: "string", default: ",-q,-e,-v,-vv,-vvv,-x" },
    cuts: { type: "boolean", default: false },
    mutations: { type: "string", default: "0" },
    from: { type: "string", default: "0" },
    packets: { type: "string", default: "Infinity" },
    show: { type: "string", default: "12" },
  },
});

function* trialsOf(packets: Packet[]): Generator<DamagedPacket> {
  const random = seededRandom(1), first = Number(options.from);
  for (const [index, packet] of packets.entries()) {
    const mutations = Array.from({ length: Number(options.mutations) }, () => mutated(packet, random, first));
    const cuts = options.cuts ? cutsOf(packet, first || 1) : [];
    for (const trial of [{ ...packet, damage: "whole" }, ...cuts, ...mutations]) {
      yield { ...trial, timestamp: TIMESTAMP, damage: `#${index + 1} ${trial.damage}` };
    }
  }
}

const kinds = new Map<string, { count: number; example: string }>();

function noteDifference(wanted: string, got: string, where: string): void {
  let at = 0;
  while (wanted[at] === got[at]) at++;
  const excerpt = (text: string): string =>
    JSON.stringify(text.slice(Math.max(0, at - CONTEXT_BEFORE), at + CONTEXT_AFTER));
  const shape = (text: string): string =>
    text.slice(at).replace(/\b[\da-fx]*\d[\da-f]*/g, "0").slice(0, SIGNATURE_LENGTH);
  const signature = `${shape(wanted)}|${shape(got)}`;
  const kind = kinds.get(signature) ??
    { count: 0, example: `${where}\n  want ${excerpt(wanted)}\n  got  ${excerpt(got)}` };
  kinds.set(signature, kind);
  kind.count++;
}

let compared = 0, differing = 0;
for (const path of paths) {
  const packets = (await readPackets(path)).filter(({ data, length }) => data.length > 0 && data.length <= length);
  if (packets.length === 0) continue;
  const trials = [...trialsOf(packets.slice(0, Number(options.packets)))],
    capture = encodePcap(packets[0].linkType, trials);
  for (const flags of options.flags.split(",")) {
    const texts = await Promise.all([tcpdumpText, wiredumpText].map((print) => print(capture, `-n -tt ${flags}`)));
    const [wanted, got] = texts.map((text) => text.split(TIMESTAMP_TEXT).slice(1));
    for (const [index, { damage }] of trials.entries()) {
      compared++;
      if (wanted[index] === got[index]) continue;
      differing++;
      noteDifference(wanted[index] ?? "", got[index] ?? "", `${path.split("/").at(-1)} ${flags} ${damage}`);
    }
  }
}
const ranked = [...kinds.values()].sort((left, right) => right.count - left.count);
for (const { count, example } of ranked.slice(0, Number(options.show))) console.log(`${count}x ${example}`);
console.log(`${differing} of ${compared} differ, in ${kinds.size} ways`);
Deno.exit(differing > 0 ? 1 : 0);
