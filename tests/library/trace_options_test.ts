import assert from "node:assert/strict";
import { attributes, build, Decomposition, openSavefile, protocol, Trace } from "../../mod.ts";

const testdata = (name) => new URL(`../../testdata/${name}`, import.meta.url);

Deno.test("a trace decrypts with its keyLog", async () => {
  const lastMethod = async (options) => {
    await using file = await openSavefile(testdata("tls13.pcap"));
    const trace = new Trace(options).addAttribute("method", attributes.latest("http.request.method"));
    return (await trace.addAll(file)).get("method");
  };
  assert.equal(await lastMethod({}), undefined);
  assert.equal(await lastMethod({ keyLog: testdata("tls13.keys") }), "GET");
});

Deno.test("an aggregate dissects with its protocols and packetType", () => {
  const packet = build.packet(build.ipv4(), build.udp({ dstport: 9999 }), Uint8Array.of(0x80, ...new Uint8Array(15)));
  const beacon = protocol({
    name: "beacon",
    udp: 9999,
    fields: { id: "uint" },
    dissect: (data, field) => void field.id(data.u8(0)),
  });
  assert.equal(new Trace({ protocols: [beacon] }).add(packet).packet.get("beacon.id"), 0x80);
  assert.equal(new Trace().add(packet).packet.has("rtp"), false);
  assert.ok(new Decomposition({ by: ["ip.src"], packetType: "rtp" }).add(packet).packet.has("rtp"));
});
