import assert from "node:assert/strict";
import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import { isInstalled } from "../../scripts/test_packages.ts";
import { overUdp } from "../../testdata/recipes/_frames.ts";
import { join, numberedCapture, portsIn, range, START } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";
import { udpFrame } from "../support/frames.ts";
import { runOnPackets, SAMPLE, samplePackets, testdata, timed } from "../support/packets.ts";
import { Program, WIREDUMP } from "../support/program.ts";
import { run, runOn } from "../support/run.ts";
import { client, connection } from "../support/streams.ts";

/** Port N is at second N. */
const captureOf = (ports: number[], payloadLength = 1000) =>
  encodePcap(
    1,
    ports.map((port) => {
      const data = udpFrame({ port, payloadLength });
      return { data, length: data.length, timestamp: { seconds: START + port, nanoseconds: 0 } };
    }),
  );
const merging = (paths: string[]) => ["-n", "--merge", ...paths.flatMap((path) => ["-r", path])];

Deno.test("--merge gives the packets that mergecap does", { ignore: !isInstalled("tshark") }, async () => {
  using folder = new Folder();
  const ports = range(1, 3000), shares = [(port) => port > 2900, (port) => port % 3 > 0, (port) => port % 3 === 0];
  const files = Map.groupBy(ports, (port) => shares.findIndex((has) => has(port)));
  const paths = [
    ...[...files].map(([index, own]) => folder.write(`${index}`, captureOf(own))),
    folder.write("empty", captureOf([])),
  ];
  const [ours, theirs] = [folder.path("ours"), folder.path("theirs")];
  assert.equal((await run([...merging(paths.toReversed()), "-w", ours])).code, 0);
  await new Program(["mergecap", "-F", "pcap", "-w", theirs, ...paths]).ended();
  assert.deepEqual(await portsIn(ours), ports);
  assert.deepEqual(await readPackets(ours), await readPackets(theirs));
  const { lines } = await run([
    ...merging(paths),
    "--fields",
    "frame.number",
    "-c",
    "2",
    "dst",
    "portrange",
    "2950-3000",
  ]);
  assert.deepEqual(lines, ["2950", "2951"]);
});

/** Port N is at second N / 10, so that the last digit tells packets of one time apart. */
async function tiedFiles(folder: Folder, ...files: number[][]) {
  const packetsOf = async (ports: number[]) =>
    (await readPackets(captureOf(ports))).map((packet, index) => (
      { ...packet, timestamp: { seconds: START + Math.floor(ports[index] / 10), nanoseconds: 0 } }
    ));
  return await Promise.all(
    files.map(async (ports, index) => folder.write(`${index}`, encodePcap(1, await packetsOf(ports)))),
  );
}

Deno.test("--merge breaks ties in time as mergecap does", { ignore: !isInstalled("tshark") }, async () => {
  using folder = new Folder();
  const paths = await tiedFiles(folder, [10, 11, 20, 30, 50], [12, 21, 22, 31, 40, 51], [13, 32, 33, 52]);
  const [ours, theirs] = [folder.path("ours"), folder.path("theirs")];
  await run([...merging(paths), "-w", ours]);
  await new Program(["mergecap", "-F", "pcap", "-w", theirs, ...paths]).ended();
  assert.deepEqual(await portsIn(ours), await portsIn(theirs));
});

Deno.test("--merge keeps the order of rotated files that were cut between packets of one time", async () => {
  using folder = new Folder();
  const files = [[10, 20, 21], [22, 23, 30], [31, 40]], paths = await tiedFiles(folder, ...files);
  for (const order of [paths, paths.toReversed()]) {
    assert.equal((await run([...merging(order), "--fields", "udp.dstport"])).lines.join(), files.join());
  }
});

Deno.test("--merge reads the other files whole when one is cut, and then fails", async () => {
  using folder = new Folder();
  const paths = [
    folder.write("cut", captureOf([1, 3, 5]).subarray(0, -1)),
    folder.write("whole", captureOf([2, 4, 6])),
  ];
  const { code, lines, stderr } = await run([...merging(paths), "--fields", "udp.dstport"]);
  assert.deepEqual([code, lines.join()], [1, "1,2,3,4,6"]);
  assert.match(stderr, /wiredump: \S+cut: truncated/);
});

Deno.test("hundreds of overlapping files are split and merged again with few descriptors", async () => {
  using folder = new Folder();
  const once = await readPackets(numberedCapture(300)),
    later = ({ seconds }) => ({ seconds: seconds + 300, nanoseconds: 0 });
  const packets = [...once, ...once.map((packet) => ({ ...packet, timestamp: later(packet.timestamp) }))];
  const input = folder.write("in", encodePcap(1, packets)), parts = folder.path("parts"), output = folder.path("out");
  const line =
    `ulimit -n 64; "$@" -n -r ${input} --split udp.dstport -w ${parts} && ls ${parts}/* | "$@" -n -V - --merge -w ${output}`;
  const { code, stderr } = await new Program(["sh", "-c", line, "sh", ...WIREDUMP]).ended();
  assert.equal(code, 0, stderr);
  assert.deepEqual(await portsIn(`${parts}/7.pcap`), [7, 7]);
  assert.deepEqual(await readPackets(output), await readPackets(input));
});

Deno.test("--split goes on with its files after each flush, in both formats", async () => {
  using folder = new Folder();
  const ports = range(1, 700).map((index) => index % 2 + 1), input = folder.write("in", captureOf(ports, 60_000));
  for (const format of ["pcap", "pcapng"]) {
    await runOn(input, `--split udp.dstport -w ${folder.path(format)} ${format === "pcap" ? "" : "--pcapng"}`);
    assert.deepEqual(await portsIn(`${folder.path(format)}/2.${format}`), new Array(350).fill(2));
  }
  const { code, stderr } = await runOn(input, `--split udp.dstport -w ${folder.path("pcap")}`);
  assert.deepEqual([code, /not empty/.test(stderr)], [1, true]);
});

Deno.test("--split gives every value a safe name of its own", async () => {
  using folder = new Folder();
  const hosts = ["a.example", "A.example", "../../x", "-rf", "none", "x".repeat(400)];
  const frames = hosts.flatMap((host, index) =>
    connection([client(`GET / HTTP/1.1\r\nHost: ${host}\r\n\r\n`)], { clientPort: 2000 + index })
  );
  await runOnPackets(timed(...frames), ["--split", "http.host", "-w", folder.path("out")]);
  const names = [...Deno.readDirSync(folder.path("out"))].map(({ name }) => name.replace(/\+\w{16}/, "+")).sort();
  const stems = ["A.example+", "a.example", "none+", "none", "rf+", "x+", `${"x".repeat(64)}+`];
  assert.deepEqual(names, stems.map((stem) => `${stem}.pcap`));
});

/** As a router would pass it on, with a VLAN tag. */
function forwarded(packet) {
  const data = join(packet.data.subarray(0, 12), Uint8Array.of(0x81, 0, 0, 7), packet.data.subarray(12));
  data[0] ^= 2;
  if (data[16] === 0x08 && data[17] === 0) data[26]--, data[28]++;
  else if (data[16] === 0x86) data[25]--;
  return { ...packet, data, length: data.length };
}

Deno.test("--dedupe leaves the flows of the capture before it was doubled, retransmissions included", async () => {
  const packets = await samplePackets(), expected = (await runOn(SAMPLE, "--flows --json")).stdout;
  assert.match(expected, /"retransmissions":1/);
  for (const copyOf of [forwarded, (packet) => packet]) {
    const doubled = packets.flatMap((packet) => [packet, copyOf(packet)]);
    const { stdout, stderr } = await runOnPackets(doubled, ["--dedupe", "--flows", "--json"]);
    assert.equal(stdout, expected);
    assert.match(stderr, new RegExp(`^${packets.length} packets dropped as duplicates`, "m"));
    assert.match((await runOnPackets(doubled, ["--summary"])).stderr, /look like copies.*--dedupe/);
  }
});

Deno.test("--dedupe drops nothing from real traffic that was seen once, nor a repeat outside its time", async () => {
  for (const name of ["proxy", "http2", "http3", "pgsql", "mqtt"]) {
    assert.match((await runOn(testdata(name), "--dedupe --count")).stderr, /^0 packets dropped/m, name);
  }
  const twice = timed(overUdp(9, "00"), 0.05, overUdp(9, "00"));
  assert.deepEqual((await runOnPackets(twice, ["--dedupe", "--count"])).lines, ["2 packets"]);
  assert.deepEqual((await runOnPackets(twice, ["--dedupe=1s", "--count"])).lines, ["1 packet"]);
});
