/**
 * Reassembles every TCP stream, and prints the size of each side's data and how it begins.
 *
 *     deno run --allow-read examples/first_lines.ts testdata/sample.pcap
 */

import { openSavefile, type StreamChunk, TcpReassembler } from "../mod.ts";

const SHOWN_BYTES = 16;
const sides = new Map<string, { opening: string; size: number; missing: number }>();

function take({ stream, from, data, length }: StreamChunk): void {
  const name = `stream ${stream}, ${from}`, side = sides.get(name) ?? { opening: "", size: 0, missing: 0 };
  side.opening += String.fromCharCode(...data?.subarray(0, SHOWN_BYTES - side.opening.length) ?? []);
  side[data ? "size" : "missing"] += length;
  sides.set(name, side);
}

const reassembler = new TcpReassembler();
await using file = await openSavefile(Deno.args[0]);
for await (const packet of file) reassembler.add(packet).forEach(take);
reassembler.finish().forEach(take);

for (const [name, { opening, size, missing }] of sides) {
  console.log(`${name}: ${size} bytes, ${missing} missing: ${opening.replace(/[^ -~]/g, ".")}`);
}
