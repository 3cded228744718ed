import { bytes, text, u16, u8 } from "../../testdata/recipes/_bytes.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, timed } from "../support/packets.ts";
import { client, server } from "../support/streams.ts";

export const EXAMPLE = decodeURIComponent(new URL("../../examples/lookup_plugin.ts", import.meta.url).pathname);

export const message = (kind: number, id: number, words: string) =>
  bytes([u8(kind), u16(id), u16(text(words).length), text(words)]);

/** The example's protocol, with answers out of order. */
export const LOOKUPS = [
  client(message(1, 1, "apple"), message(2, 2, "pear")),
  server(message(4, 2, "locked")),
  server(message(3, 1, "red")),
];

/** Runs the program with a plugin of this source. */
export async function withPlugin(source: string, frames, ...args: string[]) {
  using folder = new Folder();
  const result = await runOnPackets(timed(...frames), ["-t", "--plugin", folder.write("own.ts", source), ...args]);
  return { ...result, remarks: result.stderr.replaceAll(folder.root + "/", "").replace(/^reading from.*\n/m, "") };
}
