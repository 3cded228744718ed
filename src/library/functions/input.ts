/** Gives the batches of whatever the library's functions are handed. */

import { Batch, type PacketSource } from "../../packet/batch.ts";
import { StoredKeyLogs } from "../../packet/key_logs.ts";
import type { Packet } from "../../packet/packet.ts";
import { chunkSource } from "../../savefile/byte_source.ts";
import { openSavefile, readSavefile } from "../../savefile/reader.ts";
import { Snapshots } from "../packets/snapshot.ts";

/**
 * Where packets come from: an open savefile or live capture, which is left open; any sequence of packets; or whatever
 * {@link openSavefile} takes, which is opened and closed.
 */
export type CaptureInput =
  | PacketSource
  | Iterable<Packet>
  | AsyncIterable<Packet>
  | string
  | URL
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  | AsyncIterable<Uint8Array>;

export async function* batchesOf(input: CaptureInput): AsyncGenerator<Batch> {
  if (isSavefileInput(input)) {
    await using file = await openSavefile(input);
    return yield* file.batches();
  }
  if (!(Symbol.asyncIterator in Object(input) || Symbol.iterator in Object(input))) {
    throw new TypeError(`expected a capture, a path or packets${input instanceof Promise ? "; await it first" : ""}`);
  }
  if ("batches" in input) return yield* input.batches();
  // Only its first item tells a stream of a file's bytes from a stream of packets.
  const items = itemsOf(input), first = await items.next();
  try {
    if (first.done) return;
    if (!(first.value instanceof Uint8Array)) {
      return yield* batchesOfPackets(rejoined(first.value, items as AsyncIterable<Packet>));
    }
    await using file = await readSavefile(chunkSource(rejoined(first.value, items as AsyncIterable<Uint8Array>)));
    yield* file.batches();
  } finally {
    await items.return();
  }
}

function isSavefileInput(input: CaptureInput): input is string | URL | Uint8Array | ArrayBuffer | Blob | Response {
  return typeof input === "string" ||
    [URL, Uint8Array, ArrayBuffer, Blob, Response].some((kind) => input instanceof kind);
}

async function* itemsOf(
  items: Iterable<Packet> | AsyncIterable<Packet | Uint8Array>,
): AsyncGenerator<Packet | Uint8Array, void> {
  yield* items;
}

async function* rejoined<Item>(first: Item, rest: AsyncIterable<Item>): AsyncGenerator<Item> {
  yield first;
  yield* rest;
}

async function* batchesOfPackets(packets: AsyncIterable<Packet>): AsyncGenerator<Batch> {
  const batch = new Batch(), snapshots = new Snapshots(), newKeyLogs = StoredKeyLogs.follow();
  let number = 0;
  for await (const packet of packets) {
    if (!(packet?.data instanceof Uint8Array)) throw new TypeError("expected packets, each with its bytes in `data`");
    const { record, bytes } = snapshots.take(packet, ++number);
    batch.reset(bytes);
    batch.records[batch.count++] = record;
    for (const text of newKeyLogs(packet)) batch.keyLogs.push(text);
    yield batch;
  }
}
