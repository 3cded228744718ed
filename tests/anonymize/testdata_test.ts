/** What must hold for the anonymous copy of every capture in `testdata/`. The dissectors say what the original holds. */

import assert from "node:assert/strict";
import { isIP } from "node:net";
import { readPackets } from "../../scripts/support/pcap.ts";
import { LINKS } from "../../src/anonymize/links.ts";
import { latin1 } from "../../src/text/decode.ts";
import { address } from "../../testdata/recipes/_bytes.ts";
import { Folder } from "../support/folder.ts";
import { testdata } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const NAMES = [...Deno.readDirSync(new URL("../../testdata", import.meta.url))]
  .flatMap(({ name }) => /^(.*)\.pcap$/.exec(name)?.[1] ?? []).sort();
/** With padding and port 1 behind it, this IPv6 option spells the MAC address 02:00:00:00:00:01. */
const ROUTER_ALERT = "\x05\x02\0\0";
const HAS_PAYLOAD =
  "len(tcp.payload) > 0 || (len(udp.payload) > 0 && !(udp.port in {2152, 4789, 4790, 6081, 6635, 8472}))";

const countWithPayload = async (path: string) => (await runOn(path, "--count --where", HAS_PAYLOAD)).stdout;

/** Every address in any field, but for those that are so plain that any header may have their bytes. */
async function addressesIn(path: string) {
  const words = new Set((await runOn(path, "--json")).stdout.match(/(?<=")[0-9a-f.:]{7,39}(?=")/g));
  return [...words].flatMap((word) => {
    if (/^(..:){5}..$/.test(word)) return Uint8Array.fromHex(word.replaceAll(":", ""));
    return isIP(word) ? address(isIP(word) === 4 ? word : new URL(`http://[${word}]`).hostname.slice(1, -1)) : [];
  }).filter((bytes) => bytes[0] !== 0 && new Set(bytes).size > 2).map(latin1);
}

/** These carry IP in a tunnel or framing that the copy cuts, so those packets count under the flow around them. */
const CUT_TUNNELS =
  "arista broadcom_li gre gre_newer l2tp llc macsec mobility mpls nsh pim2 ppp ppp_serial pppoe vlan vxlan".split(
    " ",
  );
/** A copy's fragments cannot be put together, so the first one counts as the datagram and not the last. */
const FRAGMENTED = ["ipv4", "ipv6", "sample"];

async function flowsIn(path: string) {
  // These come from addresses or payloads.
  const changed = { src: 0, dst: 0, application: 0, name: 0, stream: 0 };
  return (await runOn(path, "--flows --json")).lines.map((line) => ({ ...JSON.parse(line), ...changed }));
}

/** What stays the same even where packets change their flow. */
function outlineOf(flows) {
  const total = (key: string) => flows.reduce((sum, flow) => sum + flow[key], 0);
  return [flows.filter(({ protocol }) => protocol === "tcp"), total("packets"), total("bytes")];
}

Deno.test("the searches find addresses and payloads in an original", async () => {
  assert.ok((await addressesIn(testdata("http"))).includes(latin1(address("192.0.2.1"))));
  for (const name of ["http", "dns"]) assert.match(await countWithPayload(testdata(name)), /^[1-9]/);
});

for (const name of NAMES) {
  Deno.test(`the anonymous copy of ${name} has no address or payload, and the same connections`, async () => {
    using folder = new Folder();
    const input = testdata(name), output = folder.path("out.pcap");
    assert.equal((await runOn(input, `--anonymize=${folder.write("key", "5a".repeat(32))} -w`, output)).code, 0);
    const originals = await readPackets(input), copies = await readPackets(output);
    const outline = (packets: typeof copies) => packets.map(({ length, timestamp }) => [length, timestamp]);
    assert.deepEqual(outline(copies), outline(originals));

    const texts = copies.map(({ data }) => latin1(data).replaceAll(ROUTER_ALERT, "|")), all = texts.join("|");
    for (const address of await addressesIn(input)) {
      assert.equal(
        texts.findIndex((text) => text.includes(address)),
        -1,
        `has ${Buffer.from(address, "latin1").toHex()}`,
      );
    }
    for (const { data } of originals) {
      for (const [word] of latin1(data).matchAll(/[a-z]{6}/gi)) assert.ok(!all.includes(word), `has ${word}`);
    }
    assert.equal(await countWithPayload(output), "0 packets\n");

    const before = await flowsIn(input), after = await flowsIn(output);
    assert.deepEqual(outlineOf(after), outlineOf(before));
    const isWhole = LINKS.has(originals[0].linkType) && !CUT_TUNNELS.includes(name) && !FRAGMENTED.includes(name);
    if (isWhole) assert.deepEqual(after, before);
  });
}
