import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { isInstalled } from "../../scripts/test_packages.ts";
import { createSavefile, openSavefile } from "../../mod.ts";
import { BIG, join, type Layout, LITTLE, range, START } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";
import { udpFrame } from "../support/frames.ts";
import { testdata } from "../support/packets.ts";
import { Program } from "../support/program.ts";
import { run, runOn } from "../support/run.ts";
import { keysOf } from "../support/tls.ts";

const text = (value: string) => new TextEncoder().encode(value);
const padded = (bytes: Uint8Array) => join(bytes, new Uint8Array(-bytes.length & 3));
const remarks = ({ stderr }) => stderr.split("\n").filter((line) => line.startsWith("wiredump:"));
const withTshark = { ignore: !isInstalled("tshark") };
const KEYS = Deno.readFileSync(keysOf("tls13")), TLS = await readPackets(testdata("tls13"));
const FIELDS = "frame.comment,frame.packet_flags_direction,frame.drop_count";

function options(host: Layout, ...entries: [number, Uint8Array][]) {
  return join(...entries.map(([code, value]) => join(host.u16(code, value.length), padded(value))), host.u32(0));
}

function ticks(host: Layout, count: bigint) {
  return host.u32(Number(count >> 32n), Number(count & 0xffffffffn));
}

function packet(host: Layout, data: Uint8Array, second: number, ...entries: [number, Uint8Array][]) {
  const time = ticks(host, BigInt(START + second) * 1000n);
  const list = entries.length > 0 ? [options(host, ...entries)] : [];
  return host.block(6, host.u32(0), time, host.u32(data.length, data.length), padded(data), ...list);
}

function secrets(host: Layout, type: number, data: Uint8Array) {
  return host.block(10, host.u32(type, data.length), data);
}

/** Every kind of metadata, around datagrams to ports 1 to 3. Its clock counts milliseconds. */
function annotated(host = LITTLE, title = "MARK section") {
  const time = ticks(host, BigInt(START) * 1000n);
  return join(
    host.block(0x0a0d0d0a, host.u32(0x1a2b3c4d), host.u16(1, 0), host.i64(-1), options(host, [1, text(title)])),
    secrets(host, 0x57474b4c, text("MARK wireguard\n")),
    host.block(
      1,
      host.u16(1, 0),
      host.u32(0),
      options(host, [2, text("eth0")], [3, text("MARK uplink")], [8, host.i64(1e9)], [9, Uint8Array.of(3)]),
    ),
    host.block(4, options(host, [1, join(Uint8Array.of(192, 0, 2, 1), text("MARK.example\0"))])),
    packet(host, udpFrame({ port: 1 }), 0, [1, text("MARK première")], [1, text("two")], [2, host.u32(1)]),
    host.block(0xbad, host.u32(32473), text("MARK custom!")),
    host.block(0x40000bad, host.u32(32473), text("PRIVATE")),
    packet(host, udpFrame({ port: 2 }), 1, [2, host.u32(2)], [4, host.i64(7)], [19373, text("....PRIVATE")]),
    packet(host, udpFrame({ port: 3 }), 2),
    host.block(5, host.u32(0), time, options(host, [1, text("MARK counts")], [2, time], [5, host.i64(9)])),
  );
}

/** Enough that what follows it is read in a later batch. */
const FILLER = range(1, 40).map(() => packet(LITTLE, udpFrame({ payloadLength: 60_000 }), TLS.length));

function encrypted({ isLate = false } = {}) {
  const packets = TLS.map(({ data }, index) => packet(LITTLE, data, index)), keys = secrets(LITTLE, 0x544c534b, KEYS);
  const origin = LITTLE.interface({ resolution: 3 });
  return join(LITTLE.section(), ...isLate ? [origin, ...packets, ...FILLER, keys] : [keys, origin, ...packets]);
}

const secretsIn = (path: string) => Deno.readTextFileSync(path).match(/(CLIENT|SERVER)_\w+ \w{64} \w+\n/g) ?? [];

function marksIn(...paths: string[]) {
  return paths.flatMap((path) => Deno.readTextFileSync(path).match(/MARK.[a-z]+|PRIVATE/g) ?? []).sort();
}
const MARKS = ["counts", "custom", "premi", "section", "uplink", "wireguard"].map((word) => `MARK ${word}`)
  .concat("MARK.example");

async function tshark(path: string, flags: string) {
  return (await new Program(["tshark", "-r", path, ...flags.split(" ")]).ended()).stdout;
}

Deno.test("a copy keeps all that may be copied, from either byte order, and a copy of it is the same", async () => {
  using folder = new Folder();
  const [little, big, again] = ["little", "big", "again"].map((name) => folder.path(`${name}.pcapng`));
  assert.deepEqual(remarks(await runOn(folder.write("in", annotated()), "-w", little)), []);
  assert.deepEqual(marksIn(little), MARKS);
  await runOn(folder.write("in", annotated(BIG)), "-w", big);
  await runOn(little, "-w", again);
  for (const path of [big, again]) assert.deepEqual(Deno.readFileSync(path), Deno.readFileSync(little));

  const time = ticks(LITTLE, BigInt(START) * 1000n);
  const list = options(LITTLE, [1, text("MARK counts")], [2, time], [5, LITTLE.i64(9)]);
  const statistics = LITTLE.block(5, LITTLE.u32(0), time, list);
  assert.deepEqual(Deno.readFileSync(little).slice(-statistics.length), statistics);
});

Deno.test("pcapng keeps each interface's times, and pcap says when it cuts them", async () => {
  using folder = new Folder();
  const data = udpFrame(), out = folder.path("out.pcapng");
  const section = (resolution: number, count: bigint) =>
    join(
      LITTLE.section(),
      LITTLE.interface({ resolution }),
      LITTLE.block(6, LITTLE.u32(0), ticks(LITTLE, count), LITTLE.u32(data.length, data.length), data),
    );
  const input = folder.write("in", join(section(3, 7n), section(6, 7n), section(9, 7n), section(0x88, 1n)));
  async function copied(flags: string) {
    assert.deepEqual(remarks(await runOn(input, `${flags} -w`, out)), []);
    return (await readPackets(out)).map(({ timestamp }) => timestamp.nanoseconds);
  }
  for (const flags of ["--nano", "--anonymize", "--merge"]) {
    assert.deepEqual(await copied(flags), [7e6, 7e3, 7, 3906250]);
  }
  await using file = await openSavefile(Deno.readFileSync(out));
  await Array.fromAsync(file);
  assert.deepEqual(file.interfaces.map(({ timeDigits }) => timeDigits), [3, undefined, 9]);
  assert.deepEqual(await copied("--micro"), [7e6, 7e3, 0, 3906000]);

  const pcap = folder.path("out.pcap");
  assert.match(remarks(await runOn(input, "-w", pcap)).join(), /no room for the input's nanoseconds without --nano;/);
  for (const flags of ["--micro", "-c 2", "--nano"]) {
    assert.deepEqual(remarks(await runOn(input, `${flags} -w`, pcap)), []);
  }
  await runOn(pcap, "-w", out);
  assert.deepEqual(await readPackets(out), await readPackets(pcap));
});

Deno.test("blocks before the first interface are kept when they arrive on their own", async () => {
  const bytes = annotated(), kinds = [];
  await using file = await openSavefile(ReadableStream.from(Array.from(bytes, (byte) => Uint8Array.of(byte))));
  for await (const { blocks = [] } of file.batches()) kinds.push(...blocks.map(({ kind }) => kind));
  assert.deepEqual(kinds, ["secrets", "names", "custom", "statistics"]);
});

Deno.test("comments, directions and drop counts are fields", async () => {
  using folder = new Folder();
  const input = folder.write("in", annotated(BIG));
  assert.deepEqual((await runOn(input, "--fields", FIELDS)).lines, ["MARK première,two\t1\t", "\t2\t7", "\t\t"]);
  for (const where of ['frame.comment contains "è"', 'frame.packet_flags_direction == "Inbound"']) {
    assert.deepEqual((await runOn(input, "--fields frame.number --where", where)).lines, ["1"]);
  }
});

Deno.test("inbound and outbound go by the flags, and say when there are none", async () => {
  using folder = new Folder();
  const input = folder.write("in", annotated());
  for (const [filter, ports] of [["inbound", "1"], ["outbound and udp", "2"], ["inbound or dst port 3", "1,3"]]) {
    const result = await runOn(input, "--fields udp.dstport", filter);
    assert.equal(result.lines.join(), ports);
    assert.match(remarks(result).join(), /1 packet had no direction/);
  }
  const plain = await runOn(folder.write("plain", encrypted()), "inbound");
  assert.equal(plain.code, 1);
  assert.match(plain.stderr, /'inbound' is not supported/);
});

Deno.test("one warning says what pcap or --split drops", async () => {
  using folder = new Folder();
  const input = folder.write("in", annotated()), blocks = "name records, decryption secrets, statistics, custom blocks";
  for (const flags of ["-w", "-G 1 -w"]) {
    const warnings = remarks(await runOn(input, flags, folder.path("out%S.pcap")));
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], RegExp(`comments, direction flags, drop counts, interface options, ${blocks};`));
  }
  const split = await runOn(input, "--split udp.dstport -w", folder.path("parts"));
  assert.match(
    remarks(split).join(),
    /--split lack the input's decryption secrets other than those of TLS, statistics, custom blocks$/,
  );
  assert.deepEqual(marksIn(folder.path("parts/1.pcapng")), [
    "MARK premi",
    "MARK section",
    "MARK uplink",
    "MARK.example",
  ]);

  const plain = join(LITTLE.section(), LITTLE.interface({ name: "eth0" }), LITTLE.packet(udpFrame()));
  assert.deepEqual(remarks(await runOn(folder.write("in", plain), "-w", folder.path("out.pcap"))), []);
  const unknown = folder.write("in", join(plain, LITTLE.block(0x777, text("what"))));
  assert.match(remarks(await runOn(unknown, "-w", folder.path("out.pcapng"))).join(), /copy lacks .* unknown/);
});

Deno.test("metadata survives merging, joining, --context and rotation", async () => {
  using folder = new Folder();
  const input = folder.write("in", annotated()), out = folder.path("out.pcapng");
  const other = folder.write("other", annotated(BIG, "MARK other"));
  const both = [...MARKS, ...MARKS.map((mark) => mark.replace("section", "other"))].sort();
  for (const inputs of [["--merge", "-r", input, "-r", other], ["-V", folder.write("list", `${input}\n${other}\n`)]]) {
    assert.deepEqual(remarks(await run(["-n", ...inputs, "-w", out])), []);
    assert.deepEqual(marksIn(out), both);
  }
  const context = await runOn(input, "--context 1 --where udp.dstport==2 -w", out);
  assert.deepEqual(marksIn(out), MARKS.filter((mark) => mark !== "MARK wireguard"));
  assert.match(remarks(context).join(), /lacks the input's decryption secrets other than those of TLS/);

  using rotated = new Folder();
  await runOn(input, "-G 1 -w", rotated.path("%S.pcapng"));
  assert.equal(rotated.names().length, 3);
  assert.deepEqual([...new Set(marksIn(...rotated.names().map((name) => rotated.path(name))))], MARKS);
});

Deno.test("blocks between batches are written though no packet passes", async () => {
  using folder = new Folder();
  const blocks = range(1, 40).map(() => LITTLE.block(0xbad, LITTLE.u32(1), text("MARK big "), new Uint8Array(30_000)));
  const input = folder.write("in", join(LITTLE.section(), LITTLE.interface(), LITTLE.packet(udpFrame()), ...blocks));
  await runOn(input, "-w", folder.path("out.pcapng"), "tcp");
  assert.equal(marksIn(folder.path("out.pcapng")).length, 40);
});

Deno.test("a copy of some packets has the secrets of its own connections, and none from --keylog", async () => {
  using folder = new Folder();
  const input = folder.write("in", encrypted()), out = folder.path("out.pcapng");
  const count = () => secretsIn(out).length;
  await runOn(input, "-w", out, "--where", "tcp.stream in {1 2}");
  assert.equal(count(), 8);
  const { lines } = await runOn(out, "--where http.request.uri --fields http.request.uri");
  assert.deepEqual(lines, ["/chacha20", "/padded"]);
  await runOn(input, "-w", out, "udp");
  assert.equal(count(), 0);
  await runOn(testdata("tls13"), "--where tcp --keylog", keysOf("tls13"), "-w", out);
  assert.equal(count(), 0);
});

Deno.test("secrets that follow their hellos are copied too, and a warning says where they cannot be", async () => {
  using folder = new Folder();
  const [early, late] = [false, true].map((isLate) => folder.write(`in${isLate}`, encrypted({ isLate })));
  const [expected, out] = ["expected", "out"].map((name) => folder.path(`${name}.pcapng`));
  await runOn(early, "-w", expected, "--where", "tcp.stream in {1 2}");
  assert.deepEqual(remarks(await runOn(late, "-w", out, "--where", "tcp.stream in {1 2}")), []);
  assert.deepEqual(secretsIn(out), secretsIn(expected));

  const other = secrets(LITTLE, 0x544c534b, text(`CLIENT_RANDOM ${"0".repeat(64)} ${"0".repeat(96)}\n`));
  const both = folder.write("both", join(LITTLE.section(), other, encrypted({ isLate: true })));
  for (const [input, flags, path] of [[late, "-w", "/dev/null"], [late, "-G 20 -w", out], [both, "-G 20 -w", out]]) {
    const { stderr } = await runOn(input, `--pcapng ${flags}`, path.replace("out", "%s"), "tcp");
    assert.match(stderr, /lacks the input's TLS secrets that follow their hellos/);
  }
});

Deno.test("each file of --split gets the secrets of its own connection, wherever they were", async () => {
  using folder = new Folder();
  for (const isLate of [false, true]) {
    const input = folder.write("in", encrypted({ isLate })), parts = folder.path(`${isLate}`);
    assert.deepEqual(remarks(await runOn(input, "--split tcp.stream -w", parts)), []);
    assert.equal(secretsIn(`${parts}/1.pcapng`).length, 4);
    const { lines } = await runOn(`${parts}/1.pcapng`, "--where http.request.uri --fields http.request.uri");
    assert.deepEqual(lines, ["/chacha20"]);
  }
});

Deno.test("each file of --split gets the names of its own addresses, wherever they were", async () => {
  using folder = new Folder();
  const frames = [1, 2].map((port) => udpFrame({ port }));
  frames[1][29] = 77;
  const record = (last: number, name: string) => [1, join(Uint8Array.of(192, 0, 2, last), text(`MARK.${name}\0`))];
  const mac = [3, join(frames[0].subarray(6, 12), text("MARK.card\0"))];
  const names = LITTLE.block(4, options(LITTLE, record(1, "one"), record(77, "two"), record(99, "unused"), mac));
  const packets = [...frames, ...frames].map((data) => packet(LITTLE, data, 0));
  for (const [index, blocks] of [[names, names, ...packets], [...packets, ...FILLER, names]].entries()) {
    const input = folder.write("in", join(LITTLE.section(), LITTLE.interface({ resolution: 3 }), ...blocks));
    const parts = folder.path(`${index}`);
    assert.deepEqual(remarks(await runOn(input, "--split ip.src -w", parts)), []);
    assert.deepEqual(marksIn(`${parts}/192.0.2.1.pcapng`), ["MARK.card", "MARK.one"]);
    assert.deepEqual(marksIn(`${parts}/192.0.2.77.pcapng`), ["MARK.card", "MARK.two"]);
    assert.equal((await readPackets(`${parts}/192.0.2.77.pcapng`)).length, 2);
  }
});

Deno.test("an anonymous copy has none of it, and no warning says so", async () => {
  using folder = new Folder();
  const input = folder.write("in", join(annotated(), encrypted()));
  for (const flags of [[], ["-G", "100000"], ["--merge"], ["--context", "1", "--where", "ip"]]) {
    using outputs = new Folder();
    const result = await runOn(input, "--anonymize -w", outputs.path("%d.pcapng"), ...flags);
    assert.deepEqual([result.code, remarks(result)], [0, []]);
    const path = outputs.path(outputs.names()[0]);
    assert.doesNotMatch(Deno.readTextFileSync(path), /MARK|PRIVATE|SECRET|eth0/);
    await using file = await openSavefile(path);
    let total = 0;
    for await (const { blocks, records, count } of file.batches()) {
      assert.equal(blocks, undefined);
      assert.ok(records.every((record) => record.options === undefined && record.interface.options === undefined));
      total += count;
    }
    assert.ok(total >= 3);
  }
});

Deno.test("tshark finds the same comments, flags and names in a copy", withTshark, async () => {
  using folder = new Folder();
  const input = folder.write("in", annotated()), out = folder.path("out.pcapng");
  await runOn(input, "-w", out);
  const fields = `${FIELDS},frame.interface_description,ip.src_host`.replaceAll(",", " -e ");
  const [before, after] = await Promise.all(
    [input, out].map((path) => tshark(path, `-N n -Y udp -T fields -e ${fields}`)),
  );
  assert.match(before, /MARK première.*MARK uplink/);
  assert.equal(after, before);
});

Deno.test("tshark decrypts the same requests in a whole copy and a filtered one", withTshark, async () => {
  using folder = new Folder();
  const paths = [folder.write("in", encrypted()), folder.path("whole.pcapng"), folder.path("filtered.pcapng")];
  await runOn(paths[0], "-w", paths[1]);
  await runOn(paths[0], "-w", paths[2], "tcp");
  const flags = "-n -Y http.request -T fields -e http.request.uri";
  const [before, ...copies] = await Promise.all(paths.map((path) => tshark(path, flags)));
  assert.match(before, /\/chacha20/);
  assert.deepEqual(copies, [before, before]);
});

Deno.test("the library's writeBatch makes the same copy as -w, and keeps the blocks of a batch without packets", async () => {
  using folder = new Folder();
  const input = folder.write("in.pcapng", annotated());
  async function copy(name: string, keeps: boolean) {
    await using file = await openSavefile(input);
    await using writer = await createSavefile(folder.path(name));
    for await (const batch of file.batches()) {
      batch.retain(() => keeps);
      await writer.writeBatch(batch);
    }
    return folder.path(name);
  }
  await runOn(input, "-w", folder.path("program.pcapng"));
  assert.deepEqual(Deno.readFileSync(await copy("all.pcapng", true)), Deno.readFileSync(folder.path("program.pcapng")));
  const empty = await copy("none.pcapng", false);
  assert.deepEqual(marksIn(empty), MARKS.filter((mark) => mark !== "MARK premi"));
  assert.equal((await runOn(empty)).code, 0);
});
