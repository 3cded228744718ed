import assert from "node:assert/strict";
import { compileFilter, createSavefile, dissect, FilterError, openSavefile } from "../../mod.ts";
import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import { mixedCapture, numberedCapture, portsIn } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";

const [PACKET] = await readPackets(numberedCapture(1));

Deno.test("a writer refuses an unsound packet or option, and names it", async () => {
  using folder = new Folder();
  await using file = await createSavefile(folder.path("out"));
  const mistakes = [
    [{ length: 10 }, /length must be/],
    [{ length: undefined }, /length must be/],
    [{ linkType: undefined }, /linkType must be/],
    [{ timestamp: new Date() }, /timestamp must be/],
    [{ timestamp: { seconds: Date.now(), nanoseconds: 0 } }, /milliseconds/],
    [{ timestamp: { seconds: 1 } }, /nanoseconds must be/],
  ];
  for (const [change, message] of mistakes) await assert.rejects(file.write({ ...PACKET, ...change }), message);
  await assert.rejects(createSavefile(folder.path("other"), { format: "pcap-ng" }), /"pcap" or "pcapng"/);
  assert.throws(() => Deno.statSync(folder.path("other")));
});

Deno.test("a packet that its file had unsound is still copied", async () => {
  using folder = new Folder();
  const [odd] = await readPackets(encodePcap(1, [{ ...PACKET, length: 10 }])),
    file = await createSavefile(folder.path("out"));
  await Promise.all([file.write(odd), file.write(dissect(odd)), file.close()]);
  assert.deepEqual((await readPackets(folder.path("out"))).map(({ length }) => length), [10, 10]);
});

Deno.test("a write that is not awaited has the bytes of its moment", async () => {
  using folder = new Folder();
  const file = await createSavefile(folder.path("out")), data = PACKET.data.slice();
  const writes = [1, 2, 3].map((port) => file.write({ ...PACKET, data: data.fill(port, 37, 38) }));
  await Promise.all([...writes, file.close()]);
  assert.deepEqual(await portsIn(folder.path("out")), [1, 2, 3]);
});

Deno.test("a filter needs no options, and judges each packet by its link type", async () => {
  const filter = compileFilter("udp dst port 2"), packets = await readPackets(mixedCapture());
  assert.deepEqual(packets.map((packet) => filter.matches(packet)), [false, false, true, true]);
  assert.ok(filter.matches(packets[2].data));
  assert.throws(() => compileFilter("udp and"), FilterError);
});

Deno.test("a savefile opens from a buffer, a blob or a response, and a URL in a string gets advice", async () => {
  const bytes = numberedCapture(2);
  for (const input of [bytes.slice().buffer, new Blob([bytes]), new Response(bytes)]) {
    await using file = await openSavefile(input);
    assert.equal((await Array.fromAsync(file)).length, 2);
  }
  await assert.rejects(openSavefile(new Response("", { status: 404 })), /answered 404/);
  await assert.rejects(openSavefile("https://example.invalid/a.pcap"), /new URL/);
});

Deno.test("the filter example of docs/library.md keeps the packets of every link type", async () => {
  using folder = new Folder();
  const page = Deno.readTextFileSync(new URL("../../docs/library.md", import.meta.url));
  const code = /## Filtering and writing\s+```ts\n([^]*?)```/.exec(page)[1]
    .replace("../", new URL("../../", import.meta.url).href).replace("port 53", "port 2")
    .replace('"testdata/dns.pcap"', JSON.stringify(folder.write("in.pcapng", mixedCapture())))
    .replace(/await Deno.makeTempFile\(.*?\)/, JSON.stringify(folder.path("out.pcapng")));
  await import(`file://${folder.write("example.ts", code)}`);
  const kept = await readPackets(folder.path("out.pcapng"));
  assert.deepEqual(kept, (await readPackets(mixedCapture())).slice(2));
});
