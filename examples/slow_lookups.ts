/**
 * Pairs DNS queries with their replies through an attribute of its own, and prints each as its stream expires.
 *
 *     deno run --allow-read examples/slow_lookups.ts testdata/sample.pcap
 */

import { type Attribute, attributes, Decomposition, openSavefile, Trace } from "../mod.ts";

/** Builds on two attributes of a lower tier. */
const delay = (): Attribute<number | undefined> => ({
  value: undefined,
  update({ trace }) {
    if (trace.get("count.reverse") > 0) this.value ??= trace.get("duration");
  },
});

const lookups = new Decomposition({
  by: ["ip.addr", "udp.srcport", "udp.dstport", "dns.qry.name"],
  twoWay: true,
  maxExpired: 0,
})
  .addStreamAttribute("duration", attributes.duration())
  .addStreamAttribute("delay", delay, 1)
  .onStream(({ type, stream }) => {
    if (type !== "expired") return;
    const seconds = stream.get<number | undefined>("delay");
    // JSON keeps a name's control characters away from the terminal.
    console.log(
      JSON.stringify(stream.key!["dns.qry.name"]),
      seconds === undefined ? "no reply" : `${seconds * 1000} ms`,
    );
  });

await using file = await openSavefile(Deno.args[0]);
const all = await new Trace().addAggregate("lookups", lookups, "udp && dns && !icmp").addAll(file);
all.finish();
