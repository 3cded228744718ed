import assert from "node:assert/strict";
import * as files from "../../src/system/name_files.ts";

Deno.test("hosts: all addresses of a name, the first name of an address", () => {
  const hosts = files.parseHosts("192.0.2.1 Web www # note\r\n2001:DB8:0::1 web\n192.0.2.1 late\n999.0.0.1 bad\nx\n");
  assert.deepEqual(hosts.getAll("WEB"), ["192.0.2.1", "2001:db8::1"]);
  assert.equal(hosts.nameOf("192.0.2.1"), "Web");
  assert.deepEqual([...hosts.names()], ["web", "www", "late"]);
});

Deno.test("services are kept apart by transport", () => {
  const { tcp, udp } = files.parseServices("http 80/tcp www\nntp 123/udp\nbig 70000/tcp\nzip 6/ddp\n");
  assert.deepEqual([...tcp.entries()], [[80, "http"]]);
  assert.deepEqual([tcp.get("www"), tcp.get("ntp"), udp.get("ntp")], [80, undefined, 123]);
});

Deno.test("protocols, networks and ethers", () => {
  assert.equal(files.parseProtocols("tcp 6 TCP").get("TCP"), 6);
  assert.equal(files.parseNetworks("lab 192.168").get("lab"), 0xc0a80000);
  assert.equal(files.parseEthers("2:0:5E:0:53:a printer").nameOf("02:00:5e:00:53:0a"), "printer");
});

Deno.test("AppleTalk: two octets name a network and three a node", () => {
  const names = files.parseAppleTalkNames("# lab\r\n1.254\tether\r\n1.254.110 ace\n7 short\n1.2.3.4 long\n");
  assert.deepEqual([...names.entries()], [["510", "ether"], ["510.110", "ace"]]);
});

Deno.test("a missing file has no entries", () => {
  assert.deepEqual([...files.readHosts("/no/such/file").names()], []);
});

Deno.test("a forbidden file has no entries", { permissions: "none" }, () => {
  assert.deepEqual([...files.readProtocols().names()], []);
});
