/**
 * Splits a capture by pair of hosts, then by protocol, then by TCP session.
 *
 *     deno run --allow-read examples/nested_decomposition.ts testdata/sample.pcap
 */

import { attributes, Decomposition, openSavefile, TcpSessionizer } from "../mod.ts";

const protocols = new Decomposition({ by: ["ip.proto"], substream: new TcpSessionizer() });
const hosts = new Decomposition({ by: ["ip.src", "ip.dst"], twoWay: true, substream: protocols })
  .addStreamAttribute("bytes", attributes.bytes());

await using file = await openSavefile(Deno.args[0]);
await hosts.addAll(file);

for (const pair of hosts.streams.filter(({ key }) => key?.["ip.src"] !== undefined)) {
  const [source, destination] = Object.values(pair.key!);
  console.log(`${source} <> ${destination}: ${pair.get("bytes.forward")} bytes out, ${pair.get("bytes.reverse")} back`);
  for (const protocol of pair.streams) {
    console.log(`  protocol ${protocol.key!["ip.proto"]}: ${protocol.count} packets`);
    for (const session of protocol.streams) {
      console.log(
        `    session ${session.key!["tcp.stream"]}: ${session.count} packets, ${session.get<string>("state")}`,
      );
    }
  }
}
