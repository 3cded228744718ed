import assert from "node:assert/strict";
import { openPcap } from "../../ffi/pcap/library.ts";
import { FilterError, libpcapVersion, linkTypeFromName, listInterfaces, openLive } from "../../mod.ts";
import { portOf, range } from "../support/captures.ts";
import { udpFrame } from "../support/frames.ts";
import { liveTest, send } from "./support.ts";

/** The packets that a capture gets while `work` is done, and the capture. */
async function during(names, options, work) {
  const stopper = new AbortController();
  await using capture = await openLive(names, { ...options, signal: stopper.signal });
  await work(capture);
  stopper.abort();
  return { packets: await Array.fromAsync(capture), capture };
}

Deno.test("without libpcap, the error names the package", () => {
  assert.throws(() => openPcap(["libpcap-absent.so"]), /install the package libpcap0\.8/);
});

liveTest("libpcap gives its version", () => assert.match(libpcapVersion(), /^libpcap version 1\.\d+/));

liveTest("interfaces are listed with their state and addresses", (net) => {
  net.ip("address add 192.0.2.7/28 dev left");
  net.ip("address add 2001:db8::7/64 dev left nodad");
  const byName = Object.fromEntries(listInterfaces().map((device) => [device.name, device]));
  assert.deepEqual(byName.left.addresses, [
    { address: "192.0.2.7", prefixLength: 28 },
    { address: "2001:db8::7", prefixLength: 64 },
  ]);
  assert.deepEqual([byName.left.up, byName.left.loopback, byName.lo.loopback, "any" in byName], [
    true,
    false,
    true,
    true,
  ]);
});

liveTest("an abort first yields all that the kernel holds, as packets that last", async () => {
  const before = Math.floor(Date.now() / 1000);
  const { packets, capture } = await during("right", {}, () => send(range(1, 9000)));
  assert.deepEqual(packets.map(portOf), range(1, 9000));
  const { timestamp, ...rest } = packets[0];
  assert.deepEqual(rest, { data: udpFrame({ port: 1 }), length: 60, linkType: 1, interfaceName: "right" });
  assert.ok(timestamp.seconds >= before && timestamp.seconds <= Date.now() / 1000);
  assert.ok(packets.some(({ timestamp }) => timestamp.nanoseconds % 1000 !== 0));
  assert.deepEqual(capture.statistics(), { received: 9000, droppedByKernel: 0, droppedByInterface: 0 });
});

liveTest("loopback shows each packet once", async () => {
  const { packets } = await during("lo", {}, () => send([1, 2, 3], "lo"));
  assert.deepEqual(packets.map(portOf), [1, 2, 3]);
});

liveTest("what overflows the kernel's buffer is counted", async () => {
  const { packets, capture } = await during("right", { bufferSize: 1 << 19 }, () => send(range(1, 20000)));
  const { received, droppedByKernel } = capture.statistics();
  assert.ok(droppedByKernel > 0);
  assert.deepEqual([received, packets.length + droppedByKernel], [20000, 20000]);
});

liveTest("snapLength cuts packets, and direction chooses among them", async () => {
  for (const [direction, ports] of Object.entries({ in: [1], out: [2], inout: [1, 2] })) {
    const { packets } = await during(
      "right",
      { direction, snapLength: 40 },
      () => send([1]).then(() => send([2], "right")),
    );
    assert.deepEqual(
      packets.map((packet) => [portOf(packet), packet.data.length, packet.length]),
      ports.map((port) => [port, 40, 60]),
    );
  }
});

liveTest("the filter can be changed, and a bad one changes nothing", async () => {
  const { packets } = await during("right", { filter: "port 1" }, async (capture) => {
    await send([1, 2]);
    await capture.setFilter("port 4");
    await assert.rejects(capture.setFilter("prot 3"), FilterError);
    await send([1, 3, 4]);
    await capture.setFilter("");
    await send([5]);
  });
  assert.deepEqual(packets.map(portOf), [1, 4, 5]);
});

liveTest("the link type can be changed, and the filter follows", async () => {
  const [first, second] = ["LINUX_SLL", "LINUX_SLL2"].map(linkTypeFromName);
  const { packets } = await during("any", { filter: "inbound and port 2" }, async (capture) => {
    assert.deepEqual([capture.interfaces[0].linkType, capture.linkTypes()], [second, [first, second]]);
    assert.throws(() => capture.setLinkType(1), /EN10MB is not one of/);
    capture.setLinkType(first);
    await send([1, 2]);
  });
  assert.deepEqual(packets.map(({ linkType, data }) => [linkType, data.subarray(16)]), [[
    first,
    udpFrame({ port: 2 }).slice(14),
  ]]);
});

liveTest("several interfaces are read as one", async (net) => {
  net.addPair("near", "far");
  const { packets, capture } = await during(["right", "far"], {}, () => send([1, 2]).then(() => send([3], "near")));
  assert.deepEqual(packets.map((packet) => `${packet.interfaceName} ${portOf(packet)}`).sort(), [
    "far 3",
    "right 1",
    "right 2",
  ]);
  assert.deepEqual([capture.statistics("far").received, capture.statistics().received], [1, 3]);
});

liveTest("closing ends a wait on an idle link, and is safe inside the loop", async () => {
  const idle = await openLive("right");
  const waiting = Array.fromAsync(idle);
  await idle.close();
  assert.deepEqual(await waiting, []);
  assert.throws(() => idle.inject(udpFrame()), /closed/);

  const busy = await openLive("right", { immediate: true });
  await send([1, 2, 3]);
  const ports = [];
  for await (const packet of busy) {
    ports.push(portOf(packet));
    await busy.close();
  }
  assert.deepEqual(ports, [1]);
});

liveTest("timers fire while there is always more to read", async () => {
  await using capture = await openLive("right");
  await using sender = await openLive("left", { filter: "arp" });
  const frame = udpFrame({ payloadLength: 1400 });
  const flood = (count) => range(1, count).forEach(() => sender.inject(frame));
  flood(5000);
  let fired = false, batches = 0;
  for await (const batch of capture.batches()) {
    if (batches++ === 0) setTimeout(() => fired = true, 30);
    if (fired || batches > 2000) break;
    flood(batch.count);
  }
  assert.ok(fired);
});

liveTest("what cannot be opened says why", async () => {
  await assert.rejects(openLive("absent"), Deno.errors.NotFound);
  await assert.rejects(openLive("right", { filter: "tcp prot 80" }), FilterError);
  await assert.rejects(openLive("right", { snapLength: -1 }), RangeError);
  await assert.rejects(openLive([]), RangeError);
});
