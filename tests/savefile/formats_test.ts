import assert from "node:assert/strict";
import { gzipSync, zstdCompressSync } from "node:zlib";
import fc from "npm:fast-check@4";
import { openSavefile } from "../../mod.ts";
import { readPackets } from "../../scripts/support/pcap.ts";
import { BIG, join, LITTLE, numberedCapture, portOf, portsIn, range, START } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";
import { udpFrame } from "../support/frames.ts";

const data = udpFrame();

for (const layout of [LITTLE, BIG]) {
  const order = layout.little ? "little-endian" : "big-endian";

  Deno.test(`${order} pcap: micro, nano and modified`, async () => {
    for (const [magic, extra, nanoseconds] of [[0xa1b2c3d4, 0, 7000], [0xa1b23c4d, 0, 7], [0xa1b2cd34, 8, 7000]]) {
      const record = join(layout.u32(START, 7, data.length, 99), new Uint8Array(extra), data);
      await using file = await openSavefile(join(layout.fileHeader({ magic }), record, record));
      assert.deepEqual([file.format, file.version, file.bigEndian], ["pcap", { major: 2, minor: 4 }, !layout.little]);
      const timestamp = { seconds: START, nanoseconds };
      const packet = { data, length: 99, timestamp, linkType: 1, interfaceName: undefined };
      assert.deepEqual(await Array.fromAsync(file), [packet, packet]);
    }
  });

  Deno.test(`${order} pcapng: timestamp resolution and offset`, async () => {
    for (
      const [clock, ticks, seconds, nanoseconds] of [
        [{ resolution: 0 }, 5n, 5, 0],
        [{ resolution: 3, offset: -2 }, 5250n, 3, 250_000_000],
        [{ resolution: 9 }, 1_700_000_000_999_999_999n, START, 999_999_999],
        [{ resolution: 12, offset: START }, 1_000_000_001_999n, START + 1, 1],
        [{ resolution: 0x80 | 20 }, 7n << 19n, 3, 500_000_000],
      ] as const
    ) {
      const [packet] = await readPackets(
        join(layout.section(), layout.interface(clock), layout.packet(data, { ticks })),
      );
      assert.deepEqual(packet.timestamp, { seconds, nanoseconds });
    }
  });

  Deno.test(`${order} pcapng: simple and obsolete blocks are read, unknown ones skipped`, async () => {
    const packets = await readPackets(join(
      layout.section(),
      layout.block(0xbad, data),
      layout.interface({ snapLength: 42 }),
      layout.block(3, layout.u32(data.length), data.subarray(0, 42)),
      layout.block(0x7777),
      layout.block(2, layout.u16(0, 5), layout.u32(0, 3_000_000, 20, 60), data.subarray(0, 20)),
    ));
    assert.deepEqual(packets.map((packet) => [packet.data, packet.length, packet.timestamp.seconds]), [
      [data.slice(0, 42), 60, 0],
      [data.slice(0, 20), 60, 3],
    ]);
  });
}

Deno.test("an odd snapshot length never cuts a record", async () => {
  for (const [declared, reported] of [[0, 262144], [2 ** 32 - 1, 262144], [10, 10]]) {
    const header = LITTLE.fileHeader({ snapLength: declared });
    await using file = await openSavefile(join(header, LITTLE.u32(0, 0, 60, 60), data));
    assert.equal(file.interfaces[0].snapLength, reported);
    assert.deepEqual((await Array.fromAsync(file))[0].data, data);
  }
});

Deno.test("pcapng sections differ in byte order, and interfaces in everything", async () => {
  await using file = await openSavefile(join(
    LITTLE.section(),
    LITTLE.interface({ name: "eth0", snapLength: 96 }),
    LITTLE.interface({ name: "tun0", linkType: 101 }),
    LITTLE.packet(data, { index: 1 }),
    LITTLE.packet(data),
    BIG.section(),
    BIG.interface({ name: "büro", linkType: 113 }),
    BIG.packet(data),
  ));
  const seen = (await Array.fromAsync(file)).map(({ interfaceName, linkType }) => `${interfaceName} ${linkType}`);
  assert.deepEqual(seen, ["tun0 101", "eth0 1", "büro 113"]);
  assert.deepEqual(file.interfaces.map(({ snapLength }) => snapLength), [96, 262144, 262144]);
});

Deno.test("gzip members and zstd frames may part anywhere", async () => {
  const plain = numberedCapture(5000);
  const parts = [plain.subarray(0, 10), plain.subarray(10, 200_001), plain.subarray(200_001)];
  const skippable = join(LITTLE.u32(0x184d2a53, 3), new Uint8Array(3));
  assert.deepEqual(await portsIn(join(...parts.map((part) => gzipSync(part)))), range(1, 5000));
  assert.deepEqual(
    await portsIn(join(...parts.flatMap((part) => [skippable, zstdCompressSync(part)]))),
    range(1, 5000),
  );
});

Deno.test("a stream reads the same however it is chopped", async () => {
  const plain = numberedCapture(20);
  const forms = fc.constantFrom(plain, gzipSync(plain), zstdCompressSync(plain));
  await fc.assert(
    fc.asyncProperty(forms, fc.integer({ min: 1, max: 200 }), async (bytes, size) => {
      const chunks = range(0, Math.floor(bytes.length / size)).map((index) =>
        bytes.subarray(index * size).slice(0, size)
      );
      await using file = await openSavefile(ReadableStream.from(chunks));
      assert.deepEqual((await Array.fromAsync(file)).map(portOf), range(1, 20));
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("records larger than a read come whole, and packets stay valid", async () => {
  using folder = new Folder();
  const bodies = [60, 130_000, 140_000, 3 << 20, 1, 0, 300_000, 5 << 20, 60]
    .map((length, index) => new Uint8Array(length).fill(index + 1));
  const records = bodies.flatMap((body) => [LITTLE.u32(0, 0, body.length, body.length), body]);
  const path = folder.write("misnamed.gz", join(LITTLE.fileHeader(), ...records));
  for (const input of [path, new URL(`file://${path}`)]) {
    assert.deepEqual((await readPackets(input)).map((packet) => packet.data), bodies);
  }
});

Deno.test("a second loop carries on, and closing ends a loop", async () => {
  const file = await openSavefile(numberedCapture(5));
  const ports = [];
  for await (const packet of file) if (ports.push(portOf(packet)) === 2) break;
  for await (const packet of file) if (ports.push(portOf(packet)) === 4) await file.close();
  assert.deepEqual(ports, [1, 2, 3, 4]);
});

Deno.test("a URL is fetched", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => url.endsWith(".pcap") ? new Response(numberedCapture(3).slice()) : new Response("", { status: 404 }),
  );
  const base = `http://127.0.0.1:${server.addr.port}`;
  assert.equal((await readPackets(new URL("/a.pcap", base))).length, 3);
  await assert.rejects(openSavefile(new URL("/missing", base)), /404/);
});
