/** What the live tests share. Each runs in a network namespace of its own, and captures on `right` what `left` sends. */

import { openLive } from "../../mod.ts";
import { udpFrame } from "../support/frames.ts";
import { CAN_CAPTURE, Namespace } from "../support/namespace.ts";
import { Program, WIREDUMP } from "../support/program.ts";

export function liveTest(name: string, body: (net: Namespace) => void | Promise<void>, { ignore = false } = {}): void {
  Deno.test(name, { ignore: ignore || !CAN_CAPTURE }, async () => {
    using net = new Namespace();
    await body(net);
  });
}

/** Sends frames, or datagrams to these ports. They have reached the other end's sockets when it resolves. */
export async function send(frames: readonly (number | Uint8Array)[], from = "left"): Promise<void> {
  await using sender = await openLive(from, { bufferSize: 1 << 20, promiscuous: false });
  for (const frame of frames) sender.inject(typeof frame === "number" ? udpFrame({ port: frame }) : frame);
}

/** Starts wiredump. In `flags`, spaces part the arguments; those in `rest` are taken whole. */
export function start(flags: string, ...rest: string[]): Program {
  return new Program([...WIREDUMP, ...flags.split(" "), ...rest]);
}

export async function listening(program: Program): Promise<Program> {
  await program.says("listening on");
  return program;
}

/** Starts wiredump on `right`, and waits until it is capturing. */
export function listen(flags: string, ...rest: string[]): Promise<Program> {
  return listening(start(`-n -i right ${flags}`.trim(), ...rest));
}

/** Starts wiredump from a line of sh in which "$@" stands for it, with mounts that nobody else sees. */
export function startWithMounts(line: string): Program {
  return new Program(["unshare", "--mount", "sh", "-c", line, "sh", ...WIREDUMP]);
}

export function sizeOf(path: string): number {
  return Deno.statSync(path).size;
}
