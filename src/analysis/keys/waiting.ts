/**
 * A program logs a secret at about the time that it uses it, so a live run may meet the packets first. They are held
 * back, with all that follow them, until the secret comes. Nothing further on need know that a key can be late.
 */

import { KEY_WAIT_SECONDS, type KeyLog } from "../../dissect/key_log.ts";
import { clockOf } from "../../fields/time.ts";
import type { Batch, PacketRecord } from "../../packet/batch.ts";
import { HeldBatches } from "../../packet/held_batches.ts";
import type { HelloFinder } from "./hello_finder.ts";

interface Waiting {
  readonly secrets: KeyLog;
  /** Adds to the secrets those that have been logged since. */
  readonly readMore: () => void;
  readonly hellos: HelloFinder;
  /** Once it aborts, nothing waits. */
  readonly stopped?: AbortSignal;
}

/** A connection that has begun, and until when its secrets are waited for. */
interface Awaited {
  readonly random: Uint8Array;
  readonly deadline: number;
}

const now = (): number => Date.now() / 1000;
const deadlineOf = (packet: PacketRecord): number => Math.min(clockOf(packet), now()) + KEY_WAIT_SECONDS;

/** The same batches in the same order. */
export async function* waitingForKeys(
  batches: AsyncIterable<Batch>,
  { secrets, readMore, hellos, stopped }: Waiting,
): AsyncGenerator<Batch> {
  const held = new HeldBatches<readonly Awaited[]>(batches);
  const isSettled = ({ random, deadline }: Awaited) => now() >= deadline || secrets.covers(random);

  for await (const lent of held.arrivals()) {
    readMore();
    if (lent !== undefined) {
      // Old packets, as from a file through a pipe or in a backlog, wait for nothing, so searching them is wasted.
      const isRecent = lent.count > 0 && deadlineOf(lent.records[lent.count - 1]) > now();
      const found = isRecent ? hellos.find(lent) : [];
      const awaited = found.map(({ random, packet }) => ({ random, deadline: deadlineOf(packet) }));
      if (held.isEmpty && awaited.every(isSettled)) yield lent;
      else held.hold(lent, () => awaited);
    }
    for (const { batch } of held.release((awaited) => stopped?.aborted || awaited.every(isSettled))) yield batch;
  }
}
