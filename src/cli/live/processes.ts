/**
 * `--process` on live traffic. A socket is found a little after its first packets, so packets are held back until the
 * watcher has looked. The capture is read on meanwhile.
 */

import { clockOf } from "../../fields/time.ts";
import type { Batch } from "../../packet/batch.ts";
import { HeldBatches } from "../../packet/held_batches.ts";
import { Attribution, type Labeller } from "../../process/attribution.ts";
import { Sockets } from "../../process/sockets.ts";
import { watchSockets } from "../../process/watcher.ts";
import type { Settings } from "../settings.ts";
import { type Terminal, warn } from "../terminal.ts";

/** How long after a packet its socket may be found, as when a server is slow to accept. */
const GRACE_SECONDS = 0.1;
/** The kernel has handed over every packet that is this old. */
const GATHER_SECONDS = 0.22;
/** After this, packets go on with what is known by then. */
const MAX_HELD_SECONDS = 1;

interface Held {
  readonly label: Labeller;
  /** The time of its last packet, and when it is let go in any case. */
  readonly time: number;
  readonly deadline: number;
}

interface LiveProcesses extends Disposable {
  /** The same batches in the same order, with comments on their packets. */
  label(batches: AsyncIterable<Batch>): AsyncGenerator<Batch>;
}

const now = (): number => Date.now() / 1000;

/** Resolves once the sockets that are open have been listed. */
export async function watchProcesses(settings: Settings, terminal: Terminal): Promise<LiveProcesses> {
  if (Deno.build.os !== "linux") throw new Error("--process needs Linux");
  const sockets = new Sockets();
  let failure: Error | undefined;
  const watcher = await watchSockets({
    onReport: (report) => sockets.apply(report),
    onFailure: (error) => failure = error,
  });
  for (const name of watcher.unlisted) {
    warn(terminal, `--process: the kernel lists no ${name.toUpperCase()} sockets; try modprobe ${name}_diag`);
  }
  const { user = "root" } = settings;
  if (user !== "root") warn(terminal, `with -Z, --process names only the processes of ${user}, and others' users`);
  return {
    async *label(batches) {
      for await (const batch of labelled(batches, sockets)) {
        yield batch;
        if (failure) break;
      }
      if (failure) throw failure;
    },
    [Symbol.dispose]: () => watcher[Symbol.dispose](),
  };
}

async function* labelled(batches: AsyncIterable<Batch>, sockets: Sockets): AsyncGenerator<Batch> {
  const held = new HeldBatches<Held>(batches), attribution = new Attribution(sockets);
  // Every packet up to the horizon has been noted.
  let horizon = -Infinity, askedAt = now();
  const isReady = ({ time, deadline }: Held) =>
    Math.min(horizon, sockets.time) >= time + GRACE_SECONDS || performance.now() / 1000 >= deadline;

  for await (const lent of held.arrivals()) {
    if (lent === undefined) horizon = Math.max(horizon, held.hasSourceEnded ? now() : askedAt - GATHER_SECONDS);
    else {
      const time = clockOf(lent.records[lent.count - 1]), deadline = performance.now() / 1000 + MAX_HELD_SECONDS;
      held.hold(lent, (copy) => ({ label: attribution.note(copy), time, deadline }));
      horizon = Math.max(horizon, time);
    }
    for (const { batch, note } of held.release(isReady)) {
      note.label(horizon);
      yield batch;
    }
    askedAt = now();
  }
}
