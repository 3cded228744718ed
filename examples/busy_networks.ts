/**
 * Sums up bytes by a key that a function makes, and by one that the program chooses. It starts afresh for each file.
 *
 *     deno run --allow-read=testdata/sample.pcap examples/busy_networks.ts testdata/sample.pcap
 */

import { attributes, Decomposition, Dissector, openSavefile } from "../mod.ts";

const networks = new Decomposition({
  by({ packet }) {
    const source = packet.get("ip.src");
    return source === undefined ? undefined : { network: source.replace(/\d+$/, "0/24") };
  },
}).addStreamAttribute("bytes", attributes.bytes());
const sources = new Decomposition({ by: ["ipv6.src"] }).copyFrom(networks);

for (const path of Deno.args) {
  // It spares the work of every field that is not listed.
  const dissector = new Dissector({ fields: ["ip.src", "ipv6.src", "tcp.analysis.retransmission"] });
  await using file = await openSavefile(path);
  for await (const plain of file) {
    const packet = dissector.dissect(plain);
    if (packet.has("tcp.analysis.retransmission")) networks.addTo({ network: "sent again" }, packet);
    else networks.add(packet);
    sources.add(packet);
  }
  for (const stream of networks.streams) console.log(`${stream.key?.network}: ${stream.get("bytes")} bytes`);
  console.log(`2001:db8::1: ${sources.find({ "ipv6.src": "2001:DB8:0::1" })?.get("bytes") ?? 0} bytes`);
  networks.clear();
  sources.clear();
}
