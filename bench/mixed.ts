/** Every protocol at once, as a stream of pcap bytes: the Ethernet packets of the test captures, over and over. */

import { goldenNames } from "../scripts/support/golden.ts";
import { encodePcap, readPackets } from "../scripts/support/pcap.ts";
import { LinkType } from "../src/packet/link_types.ts";
import { testdata } from "../tests/support/packets.ts";

/** It stops at the end of the round in which it reaches that many packets. */
export async function* generateMixed(count: number): AsyncGenerator<Uint8Array> {
  const all = await Promise.all(goldenNames().map((name) => readPackets(testdata(name))));
  const packets = all.flat().filter(({ linkType, data, length }) =>
    linkType === LinkType.EN10MB && data.length === length
  );
  const header = encodePcap(LinkType.EN10MB, []), round = encodePcap(LinkType.EN10MB, packets).subarray(header.length);
  yield header;
  for (let sent = 0; sent < count; sent += packets.length) yield round;
}
