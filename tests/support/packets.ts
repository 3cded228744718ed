/** Built frames, as packets and as files. */

import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import type { Packet } from "../../src/packet/packet.ts";
import { Folder } from "./folder.ts";
import { run } from "./run.ts";

export const SAMPLE = testdata("sample");

export function testdata(name: string): string {
  return decodeURIComponent(new URL(`../../testdata/${name}.pcap`, import.meta.url).pathname);
}

export const samplePackets = () => readPackets(SAMPLE);

/** Each frame comes a millisecond after the last. A number among them is a pause in seconds. */
export function timed(...frames: (Uint8Array | Packet | number)[]) {
  let milliseconds = 1_700_000_000_000;
  return frames.flatMap((frame) => {
    milliseconds += typeof frame === "number" ? 1000 * frame : 1;
    if (typeof frame === "number") return [];
    const timestamp = { seconds: Math.floor(milliseconds / 1000), nanoseconds: milliseconds % 1000 * 1e6 };
    const data = frame instanceof Uint8Array ? frame : frame.data;
    return { data, length: frame.length, timestamp, linkType: 1 };
  });
}

/** Runs the program on a file of these packets. */
export async function runOnPackets(packets: ReturnType<typeof timed>, args: string[], options = {}) {
  using folder = new Folder();
  return await run(["-n", "-r", folder.write("in.pcap", encodePcap(1, packets)), ...args], options);
}

export async function flowRecords(packets: ReturnType<typeof timed>, ...args: string[]) {
  return (await runOnPackets(packets, ["--flows", "--json", ...args])).lines.map((line) => JSON.parse(line));
}
