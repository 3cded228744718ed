import assert from "node:assert/strict";
import { dissect, Dissector, InsufficientDataError, listFields, UnknownAttributeError } from "../../mod.ts";
import { bytes, text, u16, u32le } from "../../testdata/recipes/_bytes.ts";
import { ethernet, ipv4, overIpv4, overTcp, overUdp, tcp } from "../../testdata/recipes/_frames.ts";
import { clientHello, tlsRecord } from "../../testdata/recipes/_tls.ts";
import { samplePackets, timed } from "../support/packets.ts";

const dissected = (frame) => dissect(timed(frame)[0]);
const cutTo = (size, frame) => dissect({ ...timed(frame)[0], data: frame.subarray(0, size) });
const names = (layers) => layers.map(({ name }) => name).join(" ");

const INNER = ethernet(0x8100, u16(7, 0x0800), ipv4(6, tcp(1234, 80, text("hi")), { src: "10.0.0.1" }));
const TUNNELLED = overUdp(4789, "08000000 00002a00", INNER);

Deno.test("get gives the outermost value, getAll every one, and absence is undefined", () => {
  const packet = dissected(TUNNELLED);
  assert.equal(packet.get("ip.src"), "192.0.2.1");
  assert.deepEqual(packet.getAll("ip.src"), ["192.0.2.1", "10.0.0.1"]);
  assert.deepEqual(packet.getAll("tcp.port"), [1234, 80]);
  assert.deepEqual([packet.get("vxlan.vni"), packet.get("tcp.flags.syn"), packet.get("dns.id")], [
    42,
    false,
    undefined,
  ]);
  assert.deepEqual([packet.has("vlan"), packet.has("ipv6")], [true, false]);
  assert.deepEqual(packet.get("tcp.payload"), text("hi"));
});

Deno.test("ANTARES's names are aliases", () => {
  const packet = new Dissector().dissect(timed(overTcp(80))[0]);
  const values = ["ip.srcaddr", "ip.dstaddr", "tcp.src_port", "tcp.dst_port", "tcp.sessionID"].map((name) =>
    packet.get(name)
  );
  assert.deepEqual(values, ["192.0.2.1", "192.0.2.2", 40000, 80, 0]);
});

Deno.test("an unknown name suggests the nearest", () => {
  assert.throws(() => dissected(TUNNELLED).get("tcp.scrport"), {
    name: "UnknownAttributeError",
    suggestion: "tcp.srcport",
  });
  assert.throws(() => listFields("dsn"), /did you mean 'dns'/);
  assert.deepEqual(listFields("udp").find(({ name }) => name === "udp.port"), { name: "udp.port", type: "uint" });
});

Deno.test("a layer knows its family, and searches it in either direction", () => {
  const packet = dissected(TUNNELLED), vxlan = packet.layer("vxlan");
  assert.equal(names(packet.layers), "eth ip udp vxlan eth vlan ip tcp");
  assert.equal(names(packet.layer("tcp").ancestors), "ip vlan eth vxlan udp ip eth");
  assert.equal(names(vxlan.descendants), "eth vlan ip tcp");
  const found = ["outward", "inward", "both", "here"].map((direction) => vxlan.find("ip.src", direction));
  assert.deepEqual(found, ["192.0.2.1", "10.0.0.1", "192.0.2.1", undefined]);
  assert.equal(packet.layer("tcp").find("ip.src"), "10.0.0.1");
  assert.equal(vxlan.find("frame.len"), TUNNELLED.length);
});

Deno.test("a layer is a view of the packet's bytes, with its lengths", () => {
  const frame = overTcp(9000, text("0123456789")), packet = cutTo(58, frame), segment = packet.layer("tcp");
  assert.deepEqual(packet.layers.map(({ headerLength }) => headerLength), [14, 20, 20]);
  assert.deepEqual([segment.payloadLength, segment.capturedPayloadLength, segment.payload], [10, 4, text("0123")]);
  assert.equal(segment.payload.buffer, frame.buffer);
});

Deno.test("TCP's accessors follow the wire, where RST is 4 and PSH is 8", () => {
  const layerWith = (flags) =>
    dissected(overIpv4(6, tcp(1, 2, "", { flags, seq: 0xfffffffe, ack: 7, window: 9 }))).layer("tcp");
  const { sourcePort, destinationPort, sequence, acknowledgement, window, flags } = layerWith(4);
  assert.deepEqual([sourcePort, destinationPort, sequence, acknowledgement, window], [1, 2, 0xfffffffe, 7, 9]);
  assert.deepEqual([flags.rst, flags.psh, layerWith(8).flags.rst, layerWith(8).flags.psh], [true, false, false, true]);
});

Deno.test("the loopback header has typed accessors", () => {
  const layer = dissect({ ...timed(bytes(u32le(2), ipv4(6, tcp(1, 2))))[0], linkType: 0 }).layer("null");
  assert.deepEqual([layer.family, layer.etherType, layer.headerLength, layer.payloadLength], [2, 0x0800, 4, 40]);
});

Deno.test("too little data and an unknown attribute are distinct errors", () => {
  const segment = cutTo(40, overTcp(80)).layer("tcp");
  assert.deepEqual([segment.truncated, segment.sourcePort, segment.find("udp.length")], [true, 40000, undefined]);
  for (const read of [() => segment.window, () => segment.find("tcp.flags"), () => segment.payloadLength]) {
    assert.throws(read, InsufficientDataError);
  }
  assert.throws(() => segment.find("tcp.nothing"), UnknownAttributeError);
});

Deno.test("TLS and HTTP are recognised on any port", () => {
  const hello = dissected(overTcp(25, tlsRecord(22, clientHello("mail.example"))));
  assert.equal(hello.get("tls.handshake.extensions_server_name"), "mail.example");
  assert.deepEqual(hello.getAll("tls.handshake.extensions_alpn_str"), ["h2", "http/1.1"]);
  const request = dissected(overTcp(1234, text("PATCH /a HTTP/1.1\r\nhOsT:  caf\xc3\xa9 \r\nX-A: 1\r\n\r\nbody")));
  assert.deepEqual([request.get("http.request.method"), request.get("http.host")], ["PATCH", "café"]);
  assert.deepEqual(request.getAll("http.header.name"), ["hOsT", "X-A"]);
  assert.deepEqual(request.layer("http").payload, text("body"));
});

Deno.test("a Dissector numbers packets and streams, and dissect does not", async () => {
  const packets = await samplePackets(), dissector = new Dissector();
  const fields = packets.map((packet) => dissector.dissect(packet));
  assert.deepEqual([...new Set(fields.map((packet) => packet.get("tcp.stream")))], [undefined, 0, 1, 2, 3]);
  assert.deepEqual([fields[4].get("frame.number"), fields[4].get("frame.time_delta")], [5, 0.001]);
  assert.equal(dissect(packets[4]).get("tcp.stream"), undefined);
});
