import assert from "node:assert/strict";
import { build, dissect, flows, requests } from "../../mod.ts";
import { tshark } from "./support.ts";

const { conversation, TcpConversation, dns, ethernet, vlan } = build;
const flagsOf = (packets) => packets.map((packet) => /\[(.*?)\]/.exec(`${dissect(packet)}`)[1]).join(" ");
const HTTP = [
  { client: "GET /big HTTP/1.1\r\nHost: a\r\n\r\n" },
  { wait: 0.1 },
  { wait: 0.15 },
  { server: "HTTP/1.1 200 OK\r\nContent-Length: 100000\r\n\r\n" },
  { server: new Uint8Array(100_000) },
];

Deno.test("tshark finds nothing amiss in conversations, and reassembles them", async () => {
  const shapes = [
    { clientSeq: 0xfffffff0, serverSeq: 0xffffff00 },
    { server: "2001:db8::80", close: "server", link: () => [] },
    { clientPort: 1, mss: 32120, link: () => [ethernet(), vlan({ id: 3 })] },
  ];
  const fields = ["tcp.analysis.flags", "tcp.len", "http.time"];
  const rows = await tshark(shapes.flatMap((options) => conversation(HTTP, options)), fields);
  assert.deepEqual(rows.filter((row) => !/^1+$/.test(row.checksums) || row.isMalformed || row.values[0]), []);
  assert.equal(rows.filter(({ values }) => values[2]).length, shapes.length);
  const fullSizes = new Set(rows.map(({ values }) => Number(values[1])).filter((size) => size > 1000 && size !== 3640));
  assert.deepEqual([...fullSizes], [1460, 1440, 32120]);
});

Deno.test("requests and flows read a conversation as it was written", async () => {
  const packets = conversation(HTTP, { start: 1000 });
  const [{ target, status, wait, response_bytes }] = await Array.fromAsync(requests(packets));
  assert.deepEqual([target, status, wait, response_bytes], ["/big", "200", 0.25, 100_043]);
  assert.deepEqual(packets[0].timestamp, { seconds: 1000, nanoseconds: 0 });
  assert.equal((await Array.fromAsync(flows(packets))).length, 1);
  const questions = [{ name: "a.example" }];
  const lookup = conversation([{ client: dns({ questions }) }, { server: dns({ questions, rcode: "REFUSED" }) }], {
    serverPort: 53,
  });
  assert.equal((await Array.fromAsync(requests(lookup)))[0].status, "REFUSED");
});

Deno.test("a conversation begins and ends as asked", () => {
  const turns = [{ client: "abcde" }];
  assert.equal(flagsOf(conversation(turns, { mss: 2 })), "S S. . . . . P. F. F. .");
  assert.equal(flagsOf(conversation(turns, { open: false, close: false })), "P. .");
  assert.equal(flagsOf(conversation(turns, { close: "server-reset" })), "S S. . P. R.");
});

Deno.test("a segment that is sent again does not move the numbers", () => {
  const talk = new TcpConversation();
  talk.open(), talk.send("client", "one"), talk.send("client", "two"), talk.segment("client", "one", { seq: 1001 });
  assert.equal(dissect(talk.segment("server")).layer("tcp").acknowledgement, 1007);
});

Deno.test("a wrong turn or option is refused with its cause", () => {
  const mistakes = [
    [[{ client: "a", server: "b" }], {}, /turns\[0\] must be exactly one of/],
    [[{ sever: "a" }], {}, /did you mean 'server'/],
    [["GET /"], {}, /expected an object/],
    [[{ client: 5 }], {}, /what the client sends must be a string or a Uint8Array/],
    [[{ wait: -1 }], {}, /wait must be a number of seconds/],
    [[], { port: 80 }, /unknown key 'port'/],
    [[], { client: "10.0.0.1", server: "::1" }, /server must be an IPv4 address/],
    [[], { mss: 0 }, /mss must be/],
    [[], { close: true }, /close must be one of/],
  ];
  for (const [turns, options, message] of mistakes) assert.throws(() => conversation(turns, options), message);
  assert.throws(() => new TcpConversation().send("peer", "a"), /"client" or "server"/);
});
