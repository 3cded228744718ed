import assert from "node:assert/strict";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { connections, GapError, SavefileError } from "../../mod.ts";
import { SAMPLE, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";
import { client, connection, fin, lost, reset, server } from "../support/streams.ts";
import { keysOf } from "../support/tls.ts";

const all = Array.fromAsync;
const bytesOf = async ({ readable }) => await new Blob(await all(readable)).bytes();
const textOf = async (side) => new TextDecoder().decode(await bytesOf(side));
const only = async (packets, options = {}) => (await connections(packets, options).next()).value;

/** Gives packets one at a time, and says how many it has given and whether it was closed. */
function counted(frames) {
  const packets = timed(...frames),
    source = {
      given: 0,
      isClosed: false,
      *[Symbol.iterator]() {
        try {
          for (const packet of packets) yield (source.given++, packet);
        } finally {
          source.isClosed = true;
        }
      },
    };
  return source;
}

/** Connections whose packets take turns, each with 40 kB from its server. */
function interleaved(count: number) {
  const each = Array.from(
    { length: count },
    (_, index) =>
      connection([client(`ask ${index}`), ...Array(40).fill(server(String(index).repeat(1000)))], {
        clientPort: 40000 + index,
      }),
  );
  return each[0].flatMap((_, step) => each.map((frames) => frames[step]));
}

Deno.test("each side has the bytes of --follow, on TCP, UDP and inside TLS", async () => {
  for (
    const [path, protocol, keyLog] of [[SAMPLE, "tcp"], [SAMPLE, "udp"], [testdata("tls13"), "tls", keysOf("tls13")]]
  ) {
    const found = await all(connections(path, { protocol, keyLog, onGap() {} }));
    assert.ok(found.length > 1);
    for (const one of found.slice(0, 3)) {
      for (const side of ["client", "server"]) {
        const { bytes } = await runOn(
          path,
          `--follow ${protocol}:${one.stream}:${side}`,
          ...keyLog ? ["--keylog", keyLog] : [],
        );
        assert.deepEqual(await bytesOf(one[side]), bytes);
      }
    }
  }
});

Deno.test("a side ends at its FIN, or soon after a reset, without the rest of the capture being read", async () => {
  const source = counted(
    connection([
      client("a"),
      fin("client"),
      server("b"),
      reset("client"),
      server("c"),
      3,
      ...Array(9).fill(reset("client")),
    ], { closes: false }),
  );
  const one = await only(source);
  assert.deepEqual([one.stream, one.hasOpening, one.client.address, one.client.port, one.server.port], [
    0,
    true,
    "192.0.2.1",
    40000,
    7777,
  ]);
  assert.deepEqual([await textOf(one.client), one.client.ended, source.given], ["a", "closed", 5]);
  assert.deepEqual([await textOf(one.server), one.server.ended, source.given], ["bc", "reset", 9]);
  const late = await only(timed(...connection([client("x")], { opens: false, closes: false })));
  assert.deepEqual([late.hasOpening, await textOf(late.server), late.server.ended], [false, "", "end"]);
});

Deno.test("a gap fails its side after the bytes before it, unless onGap hears of it", async () => {
  const turns = [
    client("one "),
    lost(client("two ")),
    client("three"),
    server("ok"),
    lost(server("tail")),
    client("!"),
  ];
  const packets = timed(...connection(turns, { closes: false })),
    reader = (await only(packets)).client.readable.getReader();
  assert.equal((await reader.read()).value.length, 4);
  await assert.rejects(reader.read(), (error) => error instanceof GapError && error.gap.offset === 4);
  const gaps = [], one = await only(packets, { onGap: (gap) => gaps.push(gap) });
  assert.deepEqual([await textOf(one.client), await textOf(one.server)], ["one three!", "ok"]);
  assert.deepEqual(gaps, [{ stream: 0, from: "client", offset: 4, length: 4 }, {
    stream: 0,
    from: "server",
    offset: 2,
    length: 3,
  }]);
});

Deno.test("sides can be read one after another, afterwards in any order, or not at all", async () => {
  const packets = timed(...interleaved(3)), expected = ["0", "1", "2"].map((digit) => digit.repeat(40000)), texts = [];
  for await (const { server } of connections(packets)) texts.push(await textOf(server));
  assert.deepEqual(texts, expected);
  assert.deepEqual(await Promise.all((await all(connections(packets))).reverse().map(({ client }) => textOf(client))), [
    "ask 2",
    "ask 1",
    "ask 0",
  ]);
  assert.equal((await all(connections(packets, { bufferBytes: 1, onWarning: assert.fail }))).length, 3);
});

Deno.test("slow readers hold the capture back, and lose nothing in a small buffer", async () => {
  const source = counted(interleaved(3)), pipes = [];
  let taken = 0, lead = 0;
  const write = async ({ length }) => {
    lead = Math.max(lead, source.given - (taken += length) / 1000);
    await new Promise((resolve) => setTimeout(resolve));
  };
  for await (const { client, server } of connections(source, { bufferBytes: 8000 })) {
    client.readable.cancel();
    pipes.push(server.readable.pipeTo(new WritableStream({ write })));
  }
  await Promise.all(pipes);
  assert.deepEqual([taken, lead < 25], [120_000, true]);
});

Deno.test("bytes that do not fit make their side fail, whether it has no reader or one that is stuck", async () => {
  const packets = timed(...interleaved(2)),
    options = { bufferBytes: 8000, stallSeconds: 0.01 },
    dropped = /server of stream \d were dropped/;
  const found = connections(packets, options), first = (await found.next()).value;
  assert.equal((await textOf(first.server)).length, 40000);
  const second = (await found.next()).value;
  assert.equal(await textOf(second.client), "ask 1");
  await assert.rejects(textOf(second.server), dropped);
  const one = await only(packets, options), stuck = one.server.readable.getReader();
  assert.equal(await textOf(one.client), "ask 0");
  await assert.rejects(stuck.read(), dropped);
});

Deno.test("where gives whole connections, though only a late packet passes", async () => {
  const frames = ["/a", "/b"].flatMap((path, index) =>
    connection([client("GET / HTTP/1.1\r\n\r\n"), client(`GET ${path} HTTP/1.1\r\n\r\n`)], {
      clientPort: 40000 + index,
    })
  );
  const found = await all(connections(timed(...frames), { where: 'http.request.uri == "/b"' }));
  assert.deepEqual([found.length, await textOf(found[0].client)], [1, "GET / HTTP/1.1\r\n\r\nGET /b HTTP/1.1\r\n\r\n"]);
  const options = { protocol: "tls", keyLog: keysOf("tls13"), where: "http.response" };
  assert.match(await textOf((await only(testdata("tls13"), options)).client), /^(GET|POST) \//);
});

Deno.test("leaving the loop closes the input once the sides that are being read have ended", async () => {
  const source = counted([...interleaved(2), ...connection([], { clientPort: 9 })]);
  let reading, kept;
  for await (kept of connections(source)) {
    reading = textOf(kept.server);
    break;
  }
  assert.equal((await reading).length, 40000);
  await assert.rejects(textOf(kept.client), /loop over connections was left/);
  await new Promise((resolve) => setTimeout(resolve));
  assert.deepEqual([source.isClosed, source.given < 96], [true, true]);
  const unread = counted(interleaved(1));
  for await (const _ of connections(unread)) break;
  assert.deepEqual([unread.isClosed, unread.given], [true, 1]);
  await assert.rejects(async () => {
    for await (const { stream } of connections(timed(...interleaved(2)), { maxStreams: 1, onWarning: assert.fail })) {
      if (stream === 1) break;
    }
  }, /maxStreams/);
});

Deno.test("a side that is cut short by a damaged file or by maxStreams fails, and late data is warned of", async () => {
  const cut = encodePcap(1, timed(...connection([client("a"), client("b")], { closes: false }))).subarray(0, -1);
  const found = connections(cut);
  await assert.rejects(textOf((await found.next()).value.client), SavefileError);
  await assert.rejects(found.next(), SavefileError);
  const warnings = [], onWarning = (message) => warnings.push(message);
  await assert.rejects(
    textOf((await only(timed(...interleaved(2)), { maxStreams: 1, onWarning() {} })).server),
    /maxStreams/,
  );
  await all(connections(timed(...connection([reset("client"), 3, server("late")], { closes: false })), { onWarning }));
  assert.deepEqual(warnings, ["segments of new data left out for coming after their connection's end: 1"]);
});
