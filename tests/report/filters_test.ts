import assert from "node:assert/strict";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { bytes, u16 } from "../../testdata/recipes/_bytes.ts";
import { ethernet, FROM_SERVER, ipv4, overIpv4, overUdp, udp } from "../../testdata/recipes/_frames.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE, testdata, timed } from "../support/packets.ts";
import { tryOffers } from "./offers.ts";
import { served } from "./traffic.ts";

const tagged = (vlan: number) => (frame) => ethernet(0x8100, u16(vlan), frame.subarray(12));
const inVxlan = (frame) => overUdp(4789, "08000000 00002a00", frame);
const inGre = (frame) => overIpv4(47, bytes("00000800", frame.subarray(14)));
const wrapped = (frames, wrap) => frames.map((frame) => typeof frame === "number" ? frame : wrap(frame));

/** Runs every offer, and gives the rows by client port as `where capture`, with a dash for what is not offered. */
async function offered(frames, options = [], kept = []) {
  using folder = new Folder();
  const { offers, faults } = await tryOffers(folder.write("in.pcap", encodePcap(1, timed(...frames))), options, kept);
  assert.deepEqual(faults, []);
  return offers.map(({ keys, where, capture }) =>
    `${keys.split(" ")[1]} ${where ? "where" : "-"} ${capture ? "capture" : "-"}`
  ).sort();
}

Deno.test("after port reuse, a row's expression selects its own packets", async () => {
  const frames = [...served(1), ...served(2), ...served(1)];
  assert.deepEqual(await offered(frames), ["1 where -", "1 where -", "2 where capture"]);
  assert.deepEqual(await offered(frames, ["not port 2"]), ["1 where -", "1 where -"]);
});

Deno.test("a capture filter steps into VLANs and VXLAN, and is not offered for other tunnels", async () => {
  const frames = [
    ...wrapped(served(1), tagged(7)),
    ...wrapped(wrapped(served(2), tagged(7)), tagged(8)),
    ...wrapped(wrapped(served(3), inVxlan), tagged(9)),
    ...wrapped(served(4), inGre),
    ...served(5).map((frame, index) => index === 0 ? tagged(7)(frame) : frame),
  ];
  assert.deepEqual(await offered(frames), [
    "1 where capture",
    "2 where capture",
    "3 where capture",
    "4 where -",
    "5 where -",
  ]);
});

Deno.test("swapped ports and quoted packets belong to other rows", async () => {
  const error = overIpv4(1, bytes("03030000 00000000", ipv4(17, udp(1, 2))), FROM_SERVER);
  const frames = [overIpv4(17, udp(1, 2)), overIpv4(17, udp(2, 1)), error];
  assert.deepEqual(await offered(frames), ["1 where capture", "192.0.2.1 where capture", "2 where capture"]);
});

Deno.test("expressions keep to what the run selected", async () => {
  const frames = [...served(1), ...served(2)];
  assert.deepEqual(await offered(frames, ["--skip", "2", "-c", "9"]), ["1 where -", "2 where -"]);
  assert.deepEqual(await offered(frames, ["--where", "tcp.len > 0 || tcp.flags.fin == 1"]), ["1 where -", "2 where -"]);
  assert.deepEqual(await offered(frames, [], ["dst port 80 or less 0"]), ["1 where capture", "2 where capture"]);
  const twins = [1, 2].flatMap((vlan) => wrapped(served(1), tagged(vlan)));
  assert.deepEqual(await offered(twins, [], ["--separate", "vlan"]), ["1 where -", "1 where -"]);
});

Deno.test("every offer on awkward captures selects exactly its row", async () => {
  const { offers, faults } = await tryOffers(SAMPLE);
  assert.deepEqual([faults, offers.filter(({ where }) => where).length], [[], 11]);
  for (
    const name of ["ipv4", "ipv6", "icmp", "icmpv6", "arp", "geneve", "gre", "pppoe", "null", "sflow", "linux_cooked"]
  ) {
    const { offers, faults } = await tryOffers(testdata(name));
    assert.deepEqual([name, faults, offers.length > 0], [name, [], true]);
  }
});
