/**
 * Shows the DNS responses of a capture in each way: as a line, in detail, as typed fields, as objects and as JSON.
 *
 *     deno run --allow-read=testdata/sample.pcap examples/show_packets.ts testdata/sample.pcap
 */

import { compileFilter, dissect, openSavefile, Printer } from "../mod.ts";

const isResponse = compileFilter("udp src port 53"), printer = new Printer({ time: "epoch", verbosity: 1 });

await using file = await openSavefile(new Blob([await Deno.readFile(Deno.args[0])]));
for await (const packet of file) {
  if (!isResponse.matches(packet)) continue;
  const fields = dissect(packet), port: number | undefined = fields.get("udp.dstport");
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", packet.data));
  console.log(String(fields));
  console.log(printer.format(packet));
  console.log(`to port ${port}, SHA-256 ${digest.toHex()}`);
  for (const answer of fields.groups("dns.answer")) console.log(`${answer["dns.resp.name"]} is ${answer["dns.a"]}`);
  console.log(fields.layer("udp"));
  console.log(JSON.stringify(fields));
}
