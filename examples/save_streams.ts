/**
 * Saves what each side of each TCP connection sent, as files in a folder that exists.
 *
 *     deno run --allow-read=testdata/sample.pcap --allow-write=streams examples/save_streams.ts testdata/sample.pcap streams
 */

import { connections, type Gap } from "../mod.ts";

const [capture, folder] = Deno.args;
const onGap = ({ stream, from, offset, length }: Gap) =>
  console.error(`${stream}.${from} lacks ${length} bytes at ${offset}`);

const saving: Promise<void>[] = [];
for await (const connection of connections(capture, { onGap })) {
  // Nothing is awaited here, so all sides are read at once, and the capture waits whenever the disk does.
  for (const side of ["client", "server"] as const) {
    saving.push(Deno.writeFile(`${folder}/${connection.stream}.${side}`, connection[side].readable));
  }
}
await Promise.all(saving);
