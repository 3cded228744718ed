/**
 * Writes a capture of a look-up and a slow request that never happened, and the same again from a second client.
 *
 *     deno run --allow-write=fixture.pcap examples/make_fixture.ts fixture.pcap
 */

import { build, createSavefile, dissect, editPacket, requests } from "../mod.ts";

const { packet, ethernet, ipv4, udp, dns, conversation } = build;
const client = "10.0.0.7", resolver = "10.0.0.53", server = "198.51.100.7", start = 1_700_000_000;
const questions = [{ name: "shop.example" }], answers = [{ type: "A", data: server } as const];

const first = [
  packet({ time: start }, ethernet(), ipv4({ src: client, dst: resolver }), udp(), dns({ questions })),
  packet({ time: start + 0.02 }, ethernet(), ipv4({ src: resolver, dst: client }), udp(), dns({ questions, answers })),
  ...conversation([
    { client: "GET /cart HTTP/1.1\r\nHost: shop.example\r\n\r\n" },
    { wait: 2.5 },
    { server: `HTTP/1.1 503 Service Unavailable\r\nContent-Length: 5000\r\n\r\n${"z".repeat(5000)}` },
  ], { client, server, start: start + 0.03 }),
];
const second = first.map((one) =>
  editPacket(one, { [dissect(one).get("ip.src") === client ? "src" : "dst"]: "10.0.0.8" })
);
const both = first.flatMap((one, index) => [one, second[index]]);

await using file = await createSavefile(Deno.args[0], { linkType: 1 });
for (const one of both) await file.write(one);

for await (const { src, operation, target, status, wait } of requests(both)) {
  console.log(`${src} ${operation} ${target}: ${status} after ${wait} s`);
}
