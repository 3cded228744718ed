import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { TESTDATA } from "../../scripts/support/golden.ts";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { wiredumpText } from "../../scripts/support/wiredump.ts";
import { bytes, type Part, size, u16, zeros } from "../../testdata/recipes/_bytes.ts";
import { ieee8023, overIpv4, overTcp } from "../../testdata/recipes/_frames.ts";
import { runOn } from "../support/run.ts";

async function textOf(packet: Part, flags: string) {
  const data = bytes(packet), timestamp = { seconds: 0, nanoseconds: 0 };
  return await wiredumpText(encodePcap(1, [{ data, length: data.length, timestamp }]), `-n -t ${flags}`);
}

async function valuesOf(name: string, field: string) {
  const path = decodeURIComponent(new URL(`${name}.pcap`, TESTDATA).pathname);
  return (await runOn(path, `--fields ${field} --where`, field)).lines;
}

const lsp = (lifetime: Part, checksum: Part, tlvs: Part) =>
  bytes("831b0100 14010000", u16(27 + size(tlvs)), lifetime, "192001680001 0000 00000007", checksum, "03", tlvs);

Deno.test("-M checks an IS-IS digest, whatever the lifetime and checksum have become", async () => {
  const digest = createHmac("md5", "secret").update(lsp("0000", "0000", ["0a11 36", zeros(16)])).digest("hex");
  const packet = ieee8023("fefe03", lsp("04b0", "1234", ["0a11 36", digest]));
  assert.match(await textOf(packet, "-v -M secret"), / \(valid\)$/m);
  assert.match(await textOf(packet, "-v -M other"), / \(invalid\)$/m);
  assert.match(await textOf(packet, "-v"), / \(unchecked\)$/m);
});

Deno.test("an OSI checksum that ends in 0x01 is correct, although tcpdump 4.99.3 wants 0xff", async () => {
  const sumsToZero = (pdu: Uint8Array) =>
    [() => 1, (index: number) => index].every((weight) =>
      pdu.subarray(12).reduce((sum, byte, index) => sum + weight(index) * byte, 0) % 255 === 0
    );
  const pdu = lsp("04b0", "0001", ""), SEQUENCE = 23, CHECKSUM = 24;
  for (let trial = 0; trial < 1 << 16 && !sumsToZero(pdu); trial++) {
    [pdu[SEQUENCE], pdu[CHECKSUM]] = [trial, trial >> 8];
  }
  assert.match(await textOf(ieee8023("fefe03", pdu), "-v"), /chksum: 0x..01 \(correct\)/);
});

Deno.test("an OSPF acknowledgement ends at its length, and is not truncated", async () => {
  const packet = overIpv4(89, ["0205 002c c0000201", zeros(16), "0001 0201 c0000201 c0000201 80000001 1234 0024"]);
  assert.match(await textOf(packet, "-v"), /Router LSA \(1\), LSA-ID: 192\.0\.2\.1\n\t +Options: \[External\]\n$/);
});

Deno.test("BGP's NSAP prefixes and label blocks are read where they lie", async () => {
  const withdrawn = (...value: Part[]) =>
    overTcp(
      179,
      "ff".repeat(16),
      u16(27 + size(value)),
      "02 0000",
      u16(4 + size(value)),
      "900f",
      u16(size(value)),
      value,
    );
  assert.match(await textOf(withdrawn("0003 01 18 490001"), "-v"), /\t {6}49\.0001\/24\n$/);
  assert.match(
    await textOf(withdrawn("00c4 80 0013 0000fde800000001 0001 0002 000641 01 0008 a5"), "-v"),
    /CE-ID: 1, Label-Block Offset: 2, Label Base 100\n\t\tcircuit status vector \(1\) length: 8: 0xa5\n$/,
  );
});

Deno.test("fields follow the specification where tcpdump's text does not", async () => {
  assert.deepEqual(await valuesOf("bgp_families", "bgp.vplsbgp.labelblock.base"), ["100"]);
  assert.deepEqual(await valuesOf("bgp_families", "bgp.mcast_vpn_nlri_origin_router"), ["192.0.2.1,192.0.2.1"]);
  assert.deepEqual(await valuesOf("egp", "egp.gateway"), ["192.0.2.1,192.0.2.2"]);
  assert.deepEqual(await valuesOf("egp", "egp.network"), ["10.0.0.0,172.16.0.0,198.51.100.0,11.0.0.0"]);
  assert.deepEqual(await valuesOf("ospf3", "ospf.at.crypto_seq_nbr"), ["9", "9"]);
  assert.deepEqual((await valuesOf("olsr", "olsr.neighbor_addr")).slice(-2), ["2001:db8::2", "2001:db8::2"]);
});
