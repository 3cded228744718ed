/** Reads savefiles as one capture, in order of time. Each file's own order is kept. */

import type { Batch, MetadataBlock, PacketRecord } from "../packet/batch.ts";
import { copyPackets } from "../packet/copy.ts";
import { type CaptureInterface, interfaceKey, type Timestamp } from "../packet/packet.ts";

export interface MergeInput {
  /** The time of its first packet, if known. The input is then not opened until that packet is due. */
  readonly first: Timestamp | undefined;
  batches(): AsyncIterator<Batch>;
}

interface Cursor {
  readonly input: MergeInput;
  /** Its place on the command line. */
  readonly rank: number;
  /** The times of its first packet, once that is read, and of its next. */
  start?: Timestamp;
  time: Timestamp;
  batches?: AsyncIterator<Batch>;
  batch?: Batch;
  index: number;
}

const EARLIEST: Timestamp = { seconds: -Number.MAX_VALUE, nanoseconds: 0 };

/** Gives one object for interfaces that are alike, so that a thousand rotated files do not make a thousand. */
export class SharedInterfaces {
  readonly #byKey = new Map<string, CaptureInterface>();
  readonly #known = new WeakMap<CaptureInterface, CaptureInterface>();

  get all(): CaptureInterface[] {
    return [...this.#byKey.values()];
  }

  share(origin: CaptureInterface): CaptureInterface {
    let shared = this.#known.get(origin);
    if (shared !== undefined) return shared;
    const key = interfaceKey(origin);
    this.#byKey.set(key, shared = this.#byKey.get(key) ?? origin);
    this.#known.set(origin, shared);
    return shared;
  }
}

export async function* mergeBatches(
  inputs: readonly MergeInput[],
  interfaces: SharedInterfaces,
): AsyncGenerator<Batch> {
  // The queue is sorted from latest to earliest, so the next packet is that of its last cursor.
  const queue = inputs.map((input, rank): Cursor => ({ input, rank, time: input.first ?? EARLIEST, index: 0 }))
    .sort((left, right) => compare(right, left));
  let parts: { records: PacketRecord[]; bytes: Uint8Array }[] = [], keyLogs: Uint8Array[] = [], number = 0;
  let blocks: MetadataBlock[] | undefined;
  try {
    for (let cursor; (cursor = queue.at(-1)) !== undefined;) {
      if (cursor.batch !== undefined) parts.push({ records: takeDue(cursor, queue.at(-2)), bytes: cursor.batch.bytes });
      while (cursor.index === (cursor.batch?.count ?? 0)) {
        // The packets taken so far are lent only until their file is read further.
        if (parts.length > 0 || blocks !== undefined) {
          const merged = Object.assign(copyPackets(parts), { keyLogs, blocks });
          for (const record of merged.records) {
            record.number = ++number;
            record.interface = interfaces.share(record.interface);
          }
          [parts, keyLogs, blocks] = [[], [], undefined];
          yield merged;
        }
        cursor.batch = (await (cursor.batches ??= cursor.input.batches()).next()).value;
        cursor.index = 0;
        if (cursor.batch === undefined) break;
        keyLogs = cursor.batch.keyLogs;
        blocks = cursor.batch.blocks?.map((block) => (
          { ...block, after: number, interface: block.interface && interfaces.share(block.interface) }
        ));
      }
      queue.pop();
      if (cursor.batch === undefined) continue;
      cursor.time = cursor.batch.records[cursor.index];
      cursor.start ??= { ...cursor.time };
      insert(queue, cursor);
    }
  } finally {
    for (const { batches } of queue) await batches?.return?.();
  }
}

/** Takes the packets of a cursor's batch that come before the next packet of the runner-up. */
function takeDue(cursor: Cursor, runnerUp: Cursor | undefined): PacketRecord[] {
  const { records, count } = cursor.batch!, from = cursor.index;
  while (++cursor.index < count) {
    cursor.time = records[cursor.index];
    if (runnerUp !== undefined && compare(cursor, runnerUp) > 0) break;
  }
  return records.slice(from, cursor.index);
}

/**
 * Of packets with the same time, that of the file named last comes first, as in mergecap. But a file that begins at that
 * time yields to one that began earlier, since rotation may have cut between two such packets.
 */
function compare(left: Cursor, right: Cursor): number {
  return compareTimes(left.time, right.time) || Number(isAtStart(left)) - Number(isAtStart(right)) ||
    right.rank - left.rank;
}

function compareTimes(left: Timestamp, right: Timestamp): number {
  return left.seconds - right.seconds || left.nanoseconds - right.nanoseconds;
}

function isAtStart({ start, time }: Cursor): boolean {
  return start === undefined || compareTimes(start, time) === 0;
}

function insert(queue: Cursor[], cursor: Cursor): void {
  let low = 0;
  for (let high = queue.length; low < high;) {
    const middle = (low + high) >> 1;
    if (compare(queue[middle], cursor) > 0) low = middle + 1;
    else high = middle;
  }
  queue.splice(low, 0, cursor);
}
