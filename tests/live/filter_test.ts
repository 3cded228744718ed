import assert from "node:assert/strict";
import { compileFilter, linkTypeFromName, openLive } from "../../mod.ts";
import { portOf, range } from "../support/captures.ts";
import { udpFrame } from "../support/frames.ts";
import { listen, liveTest, send } from "./support.ts";

const FRAMES = [[], [2], [3], [2, 3]].flatMap((vlans) =>
  [53, 80].map((port) => udpFrame({ port, vlans, payloadLength: port }))
);

/** Holds each filter, run by the kernel, to what it selects from an unfiltered capture of the same frames. */
async function agree(name: string, filters: readonly string[], options = {}) {
  const stopper = new AbortController();
  await using captures = new AsyncDisposableStack();
  const open = async (filter) =>
    captures.use(
      await openLive(name, { ...options, filter, bufferSize: 1 << 20, signal: stopper.signal, onWarning: assert.fail }),
    );
  const [plain, ...filtered] = await Promise.all(["", ...filters].map(open));
  await send(FRAMES);
  stopper.abort();
  const everything = await Array.fromAsync(plain);
  assert.ok(everything.length >= FRAMES.length);
  for (const [index, capture] of filtered.entries()) {
    const filter = compileFilter(filters[index], plain.interfaces[0]);
    const expected = everything.filter(({ data, length }) => filter.matches(data, length)).map(({ data }) =>
      data.toHex()
    );
    assert.deepEqual((await Array.fromAsync(capture)).map(({ data }) => data.toHex()), expected, filters[index]);
    assert.equal(capture.statistics().received, expected.length, `${filters[index]} in the kernel`);
  }
}

const ETHERNET_FILTERS = [
  "udp port 53",
  "not ip",
  "vlan",
  "not vlan",
  "vlan 2",
  "vlan 2 and vlan 3 and port 80",
  "port 80 or (vlan and port 53)",
  "ether proto 0x8100",
  "ether[14:2] & 0xfff = 3",
  "ether[12:4] = 0x81000002",
  "len = 99",
  "ether src 02:00:00:00:00:01 and vlan and udp[2:2] = 53",
];

liveTest(
  "incoming frames, whose VLAN tag Linux strips, are selected as from a file",
  () => agree("right", ETHERNET_FILTERS),
);
liveTest("outgoing frames, which keep their tag, are selected as from a file", () => agree("left", ETHERNET_FILTERS));

for (const name of ["LINUX_SLL", "LINUX_SLL2"]) {
  liveTest(`${name} packets are selected as from a file`, () => {
    const filters = ["udp port 53", "not ip", "inbound", "outbound and port 80", "ip[9] = 17", "greater 110"];
    return agree("any", filters, { linkType: linkTypeFromName(name) });
  });
}

liveTest("the kernel knows direction and interface on Ethernet", async (net) => {
  const index = parseInt(net.ip("link show right"));
  for (const [filter, port] of [["inbound", 1], ["outbound", 2], [`ifindex ${index} and not port 1`, 2]] as const) {
    const stopper = new AbortController();
    await using capture = await openLive("right", { filter, signal: stopper.signal });
    await send([1]);
    await send([2], "right");
    stopper.abort();
    assert.deepEqual((await Array.fromAsync(capture)).map(portOf), [port], filter);
  }
});

liveTest("a program too large for the kernel runs in user space, with a warning", async (net) => {
  const hosts = range(1, 3000).map((number) => `host 10.${number % 200}.${number >> 4}.${number * 7 % 251}`);
  await using program = await listen("-q -F", net.write("filter", `${hosts.join(" or ")} or port 2`));
  await send([1, 2, 3]);
  const { stdout, stderr } = await program.stop();
  assert.match(stderr, /WARNING: right: the filter runs in user space/);
  assert.match(stdout, /^[^\n]*192\.0\.2\.2\.2: UDP, length 18\n\n$/);
});
