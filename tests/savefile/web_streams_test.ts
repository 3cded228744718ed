import assert from "node:assert/strict";
import { createSavefile, openSavefile, SavefileError } from "../../pcap.ts";
import { numberedCapture, portOf, portsIn, range } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";

Deno.test("readable pipes into writable, and both files are closed after it", async () => {
  using folder = new Folder();
  const input = await openSavefile(folder.write("in", numberedCapture(50)));
  const output = await createSavefile(folder.path("out.pcapng.gz"));
  await input.readable.pipeTo(output.writable);
  assert.deepEqual(await portsIn(folder.path("out.pcapng.gz")), range(1, 50));
  await assert.rejects(output.flush(), /closed/);
});

Deno.test("readable carries on after a loop, reads nothing ahead, and closes its source when cancelled", async () => {
  const file = await openSavefile(numberedCapture(9)),
    next = async () => (await file[Symbol.asyncIterator]().next()).value;
  const reader = file.readable.getReader();
  assert.deepEqual([await next(), (await reader.read()).value, await next()].map(portOf), [1, 2, 3]);
  await reader.cancel();
  assert.equal(await next(), undefined);
});

Deno.test("a fault at either end of a pipe leaves a whole file of the packets before it", async () => {
  using folder = new Folder();
  const cut = await openSavefile(numberedCapture(5).subarray(0, -3));
  await assert.rejects(cut.readable.pipeTo((await createSavefile(folder.path("cut"))).writable), SavefileError);
  assert.deepEqual(await portsIn(folder.path("cut")), range(1, 4));
  const [first, second] = await Array.fromAsync(await openSavefile(numberedCapture(2)));
  const { writable } = await createSavefile(folder.path("unsound"));
  await assert.rejects(ReadableStream.from([first, { ...second, length: 1 }]).pipeTo(writable), TypeError);
  assert.deepEqual(await portsIn(folder.path("unsound")), [1]);
});
