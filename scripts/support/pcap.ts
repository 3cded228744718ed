/** Whole captures in memory, for tests and tools. */

import type { Packet } from "../../src/packet/packet.ts";
import { openSavefile } from "../../src/savefile/reader.ts";

const MAGIC = 0xa1b2c3d4, VERSION = 4 << 16 | 2, SNAP_LENGTH = 262144;
const FILE_HEADER_LENGTH = 24, RECORD_HEADER_LENGTH = 16;

/** A pcap file, made without the writer that tests compare with it. */
export function encodePcap(linkType: number, packets: readonly Omit<Packet, "linkType">[]): Uint8Array {
  const total = packets.reduce((sum, { data }) => sum + RECORD_HEADER_LENGTH + data.length, FILE_HEADER_LENGTH);
  const file = new Uint8Array(total), view = new DataView(file.buffer);
  let at = 0;
  const words = (...values: number[]): void => values.forEach((value) => view.setUint32((at += 4) - 4, value, true));
  words(MAGIC, VERSION, 0, 0, SNAP_LENGTH, linkType);
  for (const { data, length, timestamp } of packets) {
    words(timestamp.seconds, timestamp.nanoseconds / 1000, data.length, length);
    file.set(data, at);
    at += data.length;
  }
  return file;
}

export async function readPackets(input: string | URL | Uint8Array): Promise<Packet[]> {
  await using file = await openSavefile(input);
  return await Array.fromAsync(file);
}
