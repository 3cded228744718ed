/**
 * Sums a capture's flows by their application, with any protocols of your own among them.
 *
 *     deno run --allow-read=testdata/lookup.pcap examples/bytes_by_application.ts testdata/lookup.pcap
 */

import { flows } from "../mod.ts";
import lookup from "./lookup_plugin.ts";

const totals = new Map<string, number>();
for await (const { application, protocol, bytes } of flows(Deno.args[0], { protocols: [lookup] })) {
  const name = application ?? protocol;
  totals.set(name, (totals.get(name) ?? 0) + bytes);
}
for (const [name, bytes] of [...totals].sort(([, left], [, right]) => right - left)) console.log(name, bytes);
