import assert from "node:assert/strict";
import { TESTDATA } from "../../scripts/support/golden.ts";
import { runOn } from "../support/run.ts";

const capture = (name: string) => decodeURIComponent(new URL(`${name}.pcap`, TESTDATA).pathname);

Deno.test("seamless BFD, and BFD from port 49152, are decoded, which tcpdump 4.99.3 cannot do", async () => {
  const { lines } = await runOn(capture("seamless_bfd"), "-t");
  assert.deepEqual(lines.map((line) => line.replace(/^.*?: /, "")), [
    "BFDv1, S-BFD, State Down, Flags: [Demand], length: 24",
    "BFDv1, S-BFD, State Up, Flags: [none], length: 24",
    "BFDv1, Control, State Up, Flags: [none], length: 24",
  ]);
});

Deno.test("control protocols have fields, which are right where tcpdump's text is not", async () => {
  const matches: [name: string, where: string, count: number][] = [
    ["vrrp", "vrrp.ipv6_addr == fe80::1", 1],
    ["hsrp", "hsrp.opcode == 1", 1],
    ["pim1", "pimv1.prune_ip == 198.51.100.7", 1],
    ["pim2", "pim.bsr == 203.0.113.1", 1],
    ["pim2", "udp.dstport == 2", 2],
    ["dvmrp", "dvmrp.saddr == 10.0.0.0", 1],
    ["msdp", "msdp.sa.src_addr == 198.51.100.7", 2],
    ["ldp", "ldp.msg.tlv.sess.advbit == true", 1],
    ["lsp_ping", "mpls_echo.tlv.fec.l2cid_vcid == 7", 2],
    ["lmp", "lmp.wavelength == 1550", 2],
    ["rsvp", "rsvp.sender.sub_group_id == 6", 2],
    ["openflow10", "udp.dstport == 2", 3],
    ["forces", "forces.path.range_end == 5", 1],
  ];
  for (const [name, where, count] of matches) {
    const { lines } = await runOn(capture(name), "--fields frame.number --where", where);
    assert.deepEqual([where, lines.length], [where, count]);
  }
});
