import assert from "node:assert/strict";
import { TESTDATA } from "../../scripts/support/golden.ts";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { wiredumpText } from "../../scripts/support/wiredump.ts";
import { LinkType } from "../../src/packet/link_types.ts";
import { bytes } from "../../testdata/recipes/_bytes.ts";
import { runOn } from "../support/run.ts";

const capture = (name: string) => decodeURIComponent(new URL(`${name}.pcap`, TESTDATA).pathname);

Deno.test("--where sees through every link layer", async () => {
  // deno-fmt-ignore
  const carrying = {
    wlan: 3, radiotap: 1, ppi: 1, ppp: 3, ppp_serial: 2, pppoe: 3, cisco_hdlc: 2, frame_relay: 4, sun_atm: 2, fddi: 1,
    token_ring: 4, arcnet: 4, dsa: 5, broadcom_tag: 2, arista: 1, nflog: 2, pflog: 2, pktap: 2, juniper_ether: 3,
  };
  for (const [name, count] of Object.entries(carrying)) {
    const { lines } = await runOn(capture(name), "--fields udp.dstport --where", "udp.dstport == 2");
    assert.deepEqual([name, lines.length], [name, count]);
  }
});

Deno.test("link headers are fields, with or without -e", async () => {
  for (
    const [name, field, value] of [
      ["wlan", "wlan.ssid", "ab"],
      ["wlan", "wlan.bssid", "02:00:00:00:00:03"],
      ["radiotap", "radiotap.dbm_antsignal", "-32"],
      ["wpan", "wpan.dst_pan", "43981"],
      ["ppp", "lcp.opt.mru", "1500"],
      ["frame_relay", "fr.dlci", "100"],
      ["pflog", "pflog.ifname", "em0"],
      ["pktap", "pktap.cmdname", "curl"],
      ["nflog", "nflog.prefix", "in"],
      ["broadcom_prepended", "brcm_tag.port", "5"],
      ["ipx", "ipxsap.server.name", "FILES,FILES"],
      ["appletalk", "nbp.object", "ab"],
    ]
  ) {
    assert.deepEqual([field, (await runOn(capture(name), "--fields", field)).lines.find(Boolean)], [field, value]);
  }
});

Deno.test("a link header that wraps itself without end is cut off", async () => {
  const data = bytes("00000800 c0000000".repeat(100));
  const file = encodePcap(LinkType.PPI, [{ data, length: data.length, timestamp: { seconds: 0, nanoseconds: 0 } }]);
  assert.equal(await wiredumpText(file, "-nt"), " [ppi: nested too deeply]\n");
});
