/**
 * One of the library's loops over a capture, as a user would write it. bench/files.ts times it.
 *
 * usage: deno run --allow-read bench/library.ts LOOP CAPTURE
 */

import { dissect, Dissector, openSavefile, type Packet, Printer, type Savefile, TcpSessionizer } from "../mod.ts";

const FIELDS = ["ip.src", "ip.dst", "tcp.srcport", "tcp.dstport", "dns.qry.name"];

/** Each gives a number that depends on all of its work. */
const LOOPS: Readonly<Record<string, (file: Savefile) => Promise<number>>> = {
  read: (file) => sum(file, (packet) => packet.length),
  get: (file) => sum(file, (packet) => dissect(packet).get("ip.src")?.length ?? 0),
  five: (file) =>
    sum(file, (packet) => {
      const fields = dissect(packet);
      return FIELDS.filter((name) => fields.get(name) !== undefined).length;
    }),
  layers: (file) => sum(file, (packet) => dissect(packet).layers.length),
  listed: (file) => streamNumbers(file, new Dissector({ fields: ["ip.src", "tcp.stream"] })),
  whole: (file) => streamNumbers(file, new Dissector()),
  sessions: async (file) => (await new TcpSessionizer().addAll(file)).streams.length,
  text(file) {
    const printer = new Printer();
    return sum(file, (packet) => printer.format(packet).length);
  },
};

async function sum(file: Savefile, measure: (packet: Packet) => number): Promise<number> {
  let total = 0;
  for await (const packet of file) total += measure(packet);
  return total;
}

function streamNumbers(file: Savefile, dissector: Dissector): Promise<number> {
  return sum(file, (packet) => {
    const fields = dissector.dissect(packet);
    return (fields.get("tcp.stream") ?? 0) + (fields.get("ip.src")?.length ?? 0);
  });
}

await using file = await openSavefile(Deno.args[1]);
console.log(await LOOPS[Deno.args[0]](file));
