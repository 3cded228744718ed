/** What the live benchmarks share. They send on `left` and capture on `right`, the veth pair of a `Namespace`. */

import { isInstalled, runs } from "../scripts/test_packages.ts";
import { CAN_CAPTURE } from "../tests/support/namespace.ts";
import { Program } from "../tests/support/program.ts";

/** Ends the script unless it can capture, and has tcpreplay and the peer. */
export function requireLiveTools(peer: "tcpdump" | "tshark"): void {
  if (CAN_CAPTURE && isInstalled(peer) && runs("tcpreplay", "--version")) return;
  console.error(`this benchmark needs root on Linux, and: apt-get install ${peer} tcpreplay iproute2`);
  Deno.exit(1);
}

export function sleep(seconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, seconds * 1000));
}

/** Nanoseconds that all the process's threads have spent running. */
export function cpuTime(pid: number): number {
  const tasks = `/proc/${pid}/task`;
  return [...Deno.readDirSync(tasks)]
    .reduce((sum, { name }) => sum + parseInt(Deno.readTextFileSync(`${tasks}/${name}/schedstat`)), 0);
}

/** The part of that outside the kernel, which Linux counts in hundredths of a second: field 14 in proc_pid_stat(5). */
export function userTime(pid: number): number {
  return 1e7 * Number(Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ")[1].split(" ")[11]);
}

/** Sends a capture with these options of tcpreplay's, and gives the packets a second that it reached. */
export async function replay(path: string, options: readonly string[]): Promise<number> {
  const command = ["tcpreplay", "-i", "left", "--preload-pcap", ...options, path];
  await using sender = new Program(command, { timeoutSeconds: 600 });
  const { code, stdout, stderr } = await sender.ended();
  if (code !== 0) throw new Error(stderr);
  return Number(/([\d.]+) pps/.exec(stdout)?.[1]);
}
