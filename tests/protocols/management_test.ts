import assert from "node:assert/strict";
import { binding, NULL, pdu, snmp } from "../../testdata/recipes/_ber.ts";
import { liveTest, start } from "../live/support.ts";
import { runOnPackets, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const rows = async (name: string, fields: string, flags = "") =>
  (await runOn(testdata(name), flags, "--fields", fields)).lines.filter((line) => line.trim());

Deno.test("NetFlow has as many records as its header counts", async () => {
  const { stdout } = await runOn(testdata("netflow"), "-t -T cnfp");
  const times = "  started 1.000, last 2.500", counts = "    6 FSPA tos 0, 10 (1500 octets) ";
  const route = (host: number) => `    203.0.113.${host}/24:6912:40000 > 198.51.100.2/16:64501:80 >> 192.0.2.254`;
  assert.deepEqual(stdout.replace(/^IP .*?: /gm, "").split("\n"), [
    "NetFlow v1, 3.000 uptime, 1700000000.000000005,  1 recs",
    ...[times, "    203.0.113.1:40000 > 198.51.100.2:80 >> 192.0.2.254", counts],
    "NetFlow v5, 3.000 uptime, 1700000000.000000005, #77,  2 recs",
    ...[times, route(1), counts, times, route(2), counts],
    "NetFlow v6, 3.000 uptime, 1700000000.000000005, #77,  2 recs",
    ...[times, route(1), `${counts}(14<>18 encaps) [|cnfp]`],
    "NetFlow v9",
    "",
  ]);
});

Deno.test("sFlow's sampled packets are fields, and one that is cut short ends no other", async () => {
  const [first] = await rows("sflow", "tcp.dstport,udp.dstport,sflow.vlan.out,sflow.sample.type");
  assert.equal(first, "80\t6343,9\t3\t1,1,3,5");
  assert.equal((await runOn(testdata("sflow"), "--flows --csv")).stdout.includes("tcp"), false);
});

Deno.test("Kerberos 5 gives its principals and errors, over UDP and TCP", async () => {
  const names = "kerberos.msg_type,kerberos.CNameString,kerberos.SNameString,kerberos.realm,kerberos.error_code";
  const request = "10\tuser\tkrbtgt,EXAMPLE.COM\tEXAMPLE.COM\t";
  assert.deepEqual((await rows("kerberos", names)).slice(-3), [
    request,
    "30\t\tkrbtgt,EXAMPLE.COM\tEXAMPLE.COM\t25",
    request,
  ]);
});

Deno.test("SNMP, RADIUS and PTP 2.1 have fields", async () => {
  assert.ok((await rows("snmp", "snmp.value.int,snmp.value.oid")).includes("-3\t2.999.1"));
  assert.deepEqual(await rows("snmp", "snmp.msgUserName", "--where snmp.encryptedPDU"), ["admin"]);
  assert.deepEqual(await rows("radius", "eap.identity"), ["user"]);
  assert.deepEqual(await rows("ptp", "ptp.v2.sequenceid", "--where ptp.v2.minorversionptp==1"), ["2"]);
});

Deno.test("an object identifier of any length is printed", async () => {
  const name = `1.3${".1".repeat(5000)}`;
  const { stdout } = await runOnPackets(timed(snmp(0, pdu(0, binding(NULL, name)))), []);
  assert.ok(stdout.endsWith(` .${name}\n`));
});

// In a namespace, since host names are looked up.
liveTest("without -n, SNMP objects have tcpdump's names", async () => {
  const { stdout } = await start("-r", testdata("snmp"), "--where", "snmp.generic_trap==0").ended();
  assert.match(stdout, / E:cisco 192\.0\.2\.7 coldStart 5 system\.sysDescr\.0=1\n/);
});
