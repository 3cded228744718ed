/**
 * Copies the packets that pass a capture filter, through web streams. It imports only the light entry point.
 *
 *     deno run --allow-read=testdata/sample.pcap --allow-write=dns.pcap examples/filter_copy.ts \
 *       testdata/sample.pcap dns.pcap "udp port 53"
 */

import { compileFilter, createSavefile, openSavefile, type Packet } from "../pcap.ts";

const [from, to, expression] = Deno.args, filter = compileFilter(expression);
const passing = new TransformStream<Packet, Packet>({
  transform(packet, controller) {
    if (filter.matches(packet)) controller.enqueue(packet);
  },
});

const input = await openSavefile(from), output = await createSavefile(to);
await input.readable.pipeThrough(passing).pipeTo(output.writable);
