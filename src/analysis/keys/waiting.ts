/**
 * A program logs a secret at about the time that it uses it, so a live run may meet the packets first. They are held
 * back, with all that follow them, until the secret comes. Nothing further on need know that a key can be late.
 */

import { KEY_WAIT_SECONDS, type KeyLog } from "../../dissect/key_log.ts";
import { clockOf } from "../../fields/time.ts";
import type { Batch } from "../../packet/batch.ts";
import { copyBatch, sizeOfCopy } from "../../packet/copy.ts";
import { Prefetch } from "../../packet/prefetch.ts";
import type { HelloFinder } from "./hello_finder.ts";

const POLL_SECONDS = 0.02, MAX_HELD_BYTES = 64 << 20;

interface Waiting {
  readonly secrets: KeyLog;
  /** Adds to the secrets those that have been logged since. */
  readonly readMore: () => void;
  readonly hellos: HelloFinder;
  /** Once it aborts, nothing waits. */
  readonly stopped?: AbortSignal;
}

interface Held {
  readonly batch: Batch;
  readonly size: number;
  /** The connections that begin in it and have no secrets yet. */
  awaited: readonly { readonly random: Uint8Array; readonly deadline: number }[];
}

const now = (): number => Date.now() / 1000;

/** The same batches in the same order. The source is read on meanwhile, or the kernel would drop packets. */
export async function* waitingForKeys(
  batches: AsyncIterable<Batch>,
  { secrets, readMore, hellos, stopped }: Waiting,
): AsyncGenerator<Batch> {
  const reader = new Prefetch(batches[Symbol.asyncIterator]()), queue: Held[] = [];
  const stillAwaited = (awaited: Held["awaited"]) =>
    awaited.filter(({ random, deadline }) => now() < deadline && !secrets.covers(random));
  let heldBytes = 0;

  while (!reader.isOver || queue.length > 0) {
    const batch = await reader.next(queue.length > 0 ? POLL_SECONDS : undefined);
    readMore();
    if (batch !== undefined) {
      const awaited = stillAwaited(
        hellos.find(batch).map(({ random, packet }) => ({
          random,
          deadline: Math.min(clockOf(packet), now()) + KEY_WAIT_SECONDS,
        })),
      );
      if (queue.length === 0 && awaited.length === 0) yield batch;
      else {
        const copy = copyBatch(batch), size = sizeOfCopy(copy);
        queue.push({ batch: copy, size, awaited });
        heldBytes += size;
      }
    }
    while (queue.length > 0) {
      const [first] = queue, mayWait = heldBytes <= MAX_HELD_BYTES && !stopped?.aborted;
      if (mayWait && (first.awaited = stillAwaited(first.awaited)).length > 0) break;
      heldBytes -= queue.shift()!.size;
      yield first.batch;
    }
  }
  if (reader.failure) throw reader.failure.error;
}
