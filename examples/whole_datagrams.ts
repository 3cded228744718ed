/**
 * Copies a capture with whole datagrams in place of their fragments, and says what became of each fragment.
 *
 *     deno run --allow-read=in.pcap --allow-write=out.pcap examples/whole_datagrams.ts in.pcap out.pcap
 */

import {
  ancestorsOf,
  clonePacket,
  createSavefile,
  Defragmenter,
  descendantsOf,
  dissect,
  dissectLayer,
  openSavefile,
} from "../mod.ts";

await using input = await openSavefile(Deno.args[0]);
await using output = await createSavefile(Deno.args[1]);
const defragmenter = new Defragmenter({ onIncomplete: ({ length }) => console.log(`${length} fragments left over`) });

for await (const packet of input) {
  const whole = defragmenter.add(packet), fragments = whole ? ancestorsOf(whole) : [];
  if (whole === undefined) continue;
  // A datagram has the time of the fragment that completed it. This one is to have that of its beginning.
  await output.write(fragments.length > 0 ? clonePacket(whole, { timestamp: fragments[0].timestamp }) : whole);
  for (const fragment of fragments) {
    const [datagram] = descendantsOf(fragment), udp = dissect(datagram).layer("udp");
    console.log(
      `${fragment.length} bytes went into ${datagram.length}: ${
        udp ? dissectLayer("udp", udp.data, udp.length) : "no UDP"
      }`,
    );
  }
}
defragmenter.finish();
