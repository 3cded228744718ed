import assert from "node:assert/strict";
import { TESTDATA } from "../../scripts/support/golden.ts";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { bytes } from "../../testdata/recipes/_bytes.ts";
import { ethernet, ipv4, udp } from "../../testdata/recipes/_frames.ts";
import { Folder } from "../support/folder.ts";
import { runOn } from "../support/run.ts";

const capture = (name: string) => decodeURIComponent(new URL(`${name}.pcap`, TESTDATA).pathname);

Deno.test("ERSPAN, WCCP and NHRP are decoded, which tcpdump 4.99.3 cannot do", async () => {
  const inner = "IP 198.51.100.1.1 > 198.51.100.2.2: UDP, length 2";
  const { lines } = await runOn(capture("gre_newer"), "-t");
  assert.deepEqual(lines.map((line) => line.replace(/^.*?length \d+: /, "")), [
    `erspan type1: ${inner}`,
    `erspan session 7 vlan 100: ${inner}`,
    `erspan session 7 bso Good/unknown ft Ethernet: ${inner}`,
    `wccp T:1 A:0 U:0 SId:61 Alt:0 Pri:72: ${inner}`,
    "NHRP: res reply, id 5, src nbma 192.0.2.1, 10.0.0.1 -> 10.0.0.2 (code 0, nbma 192.0.2.1, proto 10.0.0.1)",
    "NHRP: error indication, code <NHRP loop detected>, src nbma 192.0.2.1, 10.0.0.1 -> 10.0.0.2",
  ]);
});

Deno.test("--where sees inside every tunnel, also where tcpdump's text stops", async () => {
  const carrying = {
    gre: 6,
    gre_newer: 4,
    l2tp: 2,
    vxlan: 6,
    geneve: 2,
    nsh: 2,
    mpls: 4,
    mobility: 2,
    broadcom_li: 3,
    macsec: 2,
  };
  for (const [name, count] of Object.entries(carrying)) {
    const { lines } = await runOn(capture(name), "--fields udp.dstport --where", "udp.dstport == 2");
    assert.deepEqual([name, lines.length], [name, count]);
  }
});

Deno.test("fields hold the values that tcpdump misprints or passes over", async () => {
  for (
    const [name, field, value] of [
      ["sctp", "m3ua.routing_context", "2"],
      ["mpcp", "macc.queue_report", "1,2,3"],
      ["mobility", "mip6.mobility_opt", "3,4,5,1"],
    ]
  ) {
    assert.equal((await runOn(capture(name), "--fields", field)).lines.find(Boolean), value);
  }
});

Deno.test("tunnels nested too deeply end the packet with a mark", async () => {
  let packet = ipv4(17, udp(1, 2));
  for (let depth = 0; depth < 40; depth++) packet = ipv4(47, ["0000 0800", packet]);
  const data = bytes(ethernet(0x0800, packet)), timestamp = { seconds: 0, nanoseconds: 0 };
  using folder = new Folder();
  const { stdout, code } = await runOn(folder.write("deep", encodePcap(1, [{ data, length: data.length, timestamp }])));
  assert.match(stdout, /nested too deeply\]\n$/);
  assert.equal(code, 0);
});
