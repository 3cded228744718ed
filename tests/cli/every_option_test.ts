/** Every option in tcpdump's manuals of 2005, 2024 and 2025, under each of its spellings, and every type of `-T`. */

import assert from "node:assert/strict";
import { createCipheriv } from "node:crypto";
import { OPTION_GROUPS } from "../../src/cli/options/table.ts";
import { binding, NULL, pdu, snmp } from "../../testdata/recipes/_ber.ts";
import { bytes, text, u32, zeros } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, overUdp, udp } from "../../testdata/recipes/_frames.ts";
import { listen, listening, liveTest, send, sizeOf, start, startWithMounts } from "../live/support.ts";
import { Folder } from "../support/folder.ts";
import type { Namespace } from "../support/namespace.ts";
import { runOnPackets, SAMPLE, testdata, timed } from "../support/packets.ts";
import { Program, WIREDUMP } from "../support/program.ts";
import { run, runOn } from "../support/run.ts";
import { PACKET_TYPES } from "./packet_types.ts";

// deno-fmt-ignore
const MANUAL_OPTIONS = `
  -A -b -B -c -C -d -dd -ddd -D -e -E -f -F -g -G -h -H -i -I -j -J -K -l -L -m -M -n -N -O -p -q -Q -r -R -s -S -t -tt -ttt
  -tttt -ttttt -T -u -U -v -vv -vvv -V -w -W -x -xx -X -XX -y -z -Z -# --absolute-tcp-sequence-numbers --buffer-size
  --count --direction --dont-verify-checksums --help --immediate-mode --interface --ip-oneline --lengths --linktype
  --list-data-link-types --list-interfaces --list-time-stamp-types --micro --monitor-mode --nano --no-optimize
  --no-promiscuous-mode --number --packet-buffered --print --print-sampling --relinquish-privileges --skip
  --snapshot-length --time-stamp-precision --time-stamp-type --version
`.trim().split(/\s+/);

const tested = new Set<string>();

function eachSpelling(spellings: string, define: (flag: string) => void) {
  for (const flag of spellings.split(" ")) {
    tested.add(flag);
    define(flag);
  }
}

function option(spellings: string, effect: string, body: (flag: string, folder: Folder) => Promise<void>) {
  eachSpelling(spellings, (flag) =>
    Deno.test(`${flag} ${effect}`, async () => {
      using folder = new Folder();
      await body(flag, folder);
    }));
}

function liveOption(spellings: string, effect: string, body: (flag: string, net: Namespace) => Promise<void>) {
  eachSpelling(spellings, (flag) => liveTest(`${flag} ${effect}`, (net) => body(flag, net)));
}

/** Asserts that adding `flags` to a run is what makes its text match. */
async function assertBrings(
  pattern: RegExp,
  runWith: (flags: string[]) => Promise<{ stdout: string }>,
  flags: string[],
) {
  assert.doesNotMatch((await runWith([])).stdout, pattern);
  assert.match((await runWith(flags)).stdout, pattern);
}

const reading = (capture: string, others = "") => (flags: string[]) => runOn(testdata(capture), others, ...flags);
const printing = (frame: Uint8Array) => (flags: string[]) => runOnPackets(timed(frame), flags);
const countIn = async (path: string) => (await runOn(path)).lines.length;

const TEXT_OPTIONS: [spellings: string, value: string, brings: RegExp, capture?: string, others?: string][] = [
  ["-A", "", /^Host: /m],
  ["-b", "", /AS 1\.2\b/, "bgp", "-v"],
  ["-c", "2", /^(.*\n){2}$/],
  ["--count", "", /^40 packets\n$/],
  ["-d", "", /^\(000\) ret /],
  ["-dd", "", /^\{ 0x6, 0, 0, /],
  ["-ddd", "", /^1\n6 0 0 \d+\n$/],
  ["-e", "", /ethertype IPv4 \(0x0800\)/],
  ["-g --ip-oneline", "", /length \d+\) 192\.0\.2\.1\./, "sample", "-v"],
  ["-h --help", "", /--snapshot-length/],
  ["-H", "", /MeshData/, "wlan", "-e"],
  ["-K --dont-verify-checksums", "", /Flags \[S\], seq/, "sample", "-v"],
  ["--lengths", "", /^caplen 75 len 75 /],
  ["-M", "secret", /md5 +\(invalid\)/, "tcp"],
  ["--micro", "", /^[\d:]+\.\d{6} /, "sample", "--nano"],
  ["--nano", "", /^[\d:]+\.\d{9} /],
  ["-# --number", "", /^ +1 {2}\d/],
  ["--print", "", / A\? www/, "sample", "-w /dev/null"],
  ["--print-sampling", "20", /^(.*\n){2}$/],
  ["-q", "", /\.80: tcp 0$/m],
  ["-R", "", /AH\(spi=0x\w+[,)](?!seq)/, "ah"],
  ["-S --absolute-tcp-sequence-numbers", "", /\[\.\], ack 5001,/],
  ["--skip", "2", /^.*Flags \[S\]/],
  ["-t", "", /^IP /],
  ["-tt", "", /^\d{10}\.\d{6} IP /],
  ["-ttt", "", /^ 00:00:00\.000000 .*\n 00:00:00\.001000 .*\n 00:00:00\.001000 /],
  ["-tttt", "", /^\d{4}-\d\d-\d\d \d\d:/],
  ["-ttttt", "", /^ 00:00:00\.000000 .*\n 00:00:00\.001000 .*\n 00:00:00\.002000 /],
  ["--time-stamp-precision", "nano", /^[\d:]+\.\d{9} /],
  ["-u", "", / fh\[/, "nfs_framing"],
  ["-v", "", /ttl 64/],
  ["-vv", "", /udp sum ok\] 53001\+/],
  ["-vvv", "", /\[\w+\] A 198\.51\.100\.7/],
  ["--version", "", /^wiredump version \d/],
  ["-x", "", /0x0000: {2}4500( \w{4}){7}\n/],
  ["-xx", "", /0x0000: ( \w{4}){6} 0800 4500\n/],
  ["-X", "", /0x0000: {2}4500( \w{4}){7} {2}E/],
  ["-XX", "", /0x0000: ( \w{4}){6} 0800 4500 {2}.{14}E/],
];

for (const [spellings, value, brings, capture = "sample", others] of TEXT_OPTIONS) {
  option(
    spellings,
    "changes the text",
    (flag) => assertBrings(brings, reading(capture, others), value ? [flag, value] : [flag]),
  );
}

option("-T", "reads a payload as each type", async (flag) => {
  const { choices } = OPTION_GROUPS.flatMap(({ options }) => options).find(({ short }) => short === "T");
  assert.deepEqual(choices, Object.keys(PACKET_TYPES));
  for (const [type, [frame, brings]] of Object.entries(PACKET_TYPES)) {
    await assertBrings(brings, (flags) => printing(frame)(["-v", ...flags]), [flag, type]);
  }
});

option("-E", "decrypts ESP", async (flag) => {
  const secret = "twenty-four bytes of key", vector = zeros(8), padding = "010203040506 06 11";
  const cipher = createCipheriv("des-ede3-cbc", text(secret), vector).setAutoPadding(false);
  const frame = overIpv4(50, [u32(7, 1), vector, cipher.update(bytes(udp(1, 9), padding)), zeros(12)]);
  await assertBrings(/UDP, length 0/, printing(frame), [flag, `7@192.0.2.2 3des-cbc-hmac96:${secret}`]);
});

option("-m", "names SNMP objects", async (flag, folder) => {
  const module = folder.write("mib", "A DEFINITIONS ::= BEGIN oven OBJECT IDENTIFIER ::= { iso 2 } END");
  await assertBrings(/ oven\.7/, printing(snmp(0, pdu(0, binding(NULL, "1.2.7")))), [flag, module]);
});

option("-F", "takes the filter from a file", async (flag, folder) => {
  await assertBrings(/^.*Flags \[S\]/, reading("sample"), [flag, folder.write("filter", "tcp\n")]);
});

option("-O --no-optimize", "leaves the filter longer", async (flag) => {
  const length = async (flags: string) => (await runOn(SAMPLE, flags, "tcp port 80 or tcp port 81")).lines.length;
  assert.ok(await length(`-d ${flag}`) > await length("-d"));
});

option("-r -w", "copies a file", async (_, folder) => {
  assert.equal((await runOn(SAMPLE, "-w", folder.path("copy"))).stdout, "");
  assert.deepEqual(Deno.readFileSync(folder.path("copy")), Deno.readFileSync(SAMPLE));
});

option("-V", "reads a list of files", async (flag, folder) => {
  const { lines } = await run(["-n", flag, folder.write("list", `${SAMPLE}\n${SAMPLE}\n`)]);
  assert.equal(lines.length, 2 * await countIn(SAMPLE));
});

option("-C -W", "rotates by size, within a limit", async (_, folder) => {
  await runOn(SAMPLE, "-C 1k -W 2 -w", folder.path("part"));
  assert.deepEqual(folder.names(), ["part0", "part1"]);
});

option("-G", "rotates by time", async (flag, folder) => {
  await runOnPackets(timed(overUdp(9), 10, overUdp(9)), [flag, "5", "-w", folder.path("%s")]);
  assert.deepEqual(await Promise.all(folder.names().map((name) => countIn(folder.path(name)))), [1, 1]);
});

option("-z", "runs a command on each finished file", async (flag, folder) => {
  await runOn(SAMPLE, `-C 1 ${flag} gzip -w`, folder.path("part"));
  assert.deepEqual(folder.names(), ["part.gz"]);
});

/** Reads the sample from a pipe that stays open. */
async function readingOpenPipe(...flags: string[]) {
  const program = new Program([...WIREDUMP, "-n", "-r", "-", ...flags], { stdin: "piped" });
  const pipe = program.child.stdin.getWriter();
  await pipe.write(Deno.readFileSync(SAMPLE));
  return { program, [Symbol.asyncDispose]: () => pipe.close().then(() => void 0).finally(() => program.ended()) };
}

option("-l", "prints before the input ends", async (flag) => {
  await using piped = await readingOpenPipe(flag);
  await piped.program.says((await runOn(SAMPLE, "-t")).lines.at(-1));
});

option("-U --packet-buffered", "writes before the input ends", async (flag, folder) => {
  const path = folder.write("copy", "");
  await using piped = await readingOpenPipe(flag, "-w", path);
  await piped.program.until(() => sizeOf(path) === sizeOf(SAMPLE));
});

/** What a capture on `right` prints of one datagram from `left`. */
async function captured(flags: string) {
  await using program = await listen(flags);
  await send([4001]);
  return await program.stop();
}

/** The size of the ring that a capture shares with the kernel. */
async function ringSize(flags: string) {
  await using program = await listen(flags);
  const [, from, to] = /^(\w+)-(\w+) .*socket:/m.exec(Deno.readTextFileSync(`/proc/${program.pid}/maps`));
  return Number(`0x${to}`) - Number(`0x${from}`);
}

const LIVE_MESSAGES: [spellings: string, others: string, brings: RegExp][] = [
  ["-D --list-interfaces", "", /^\d\.right /m],
  ["-i --interface", "left --duration 1ms", /listening on left,/],
  ["-I --monitor-mode", "-i right", /doesn't support monitor mode/],
  ["-j --time-stamp-type", "adapter -i right --duration 1ms", /timestamp type 'adapter' on right/],
  ["-J --list-time-stamp-types", "-i right", /[Tt]ime stamp type.* for right/],
  ["-L --list-data-link-types", "-i right", /EN10MB \(Ethernet\)/],
  ["-y --linktype", "LINUX_SLL -i any --duration 1ms", /link-type LINUX_SLL \(/],
];

for (const [spellings, others, brings] of LIVE_MESSAGES) {
  liveOption(spellings, "reaches the interface", async (flag) => {
    const { stdout, stderr } = await start(`-n ${flag} ${others}`.trim()).ended();
    assert.match(stdout + stderr, brings);
  });
}

liveOption("-B --buffer-size", "sizes the kernel's buffer", async (flag) => {
  assert.equal(await ringSize(`${flag} 2048`), 2048 * 1024);
});

liveOption("--immediate-mode", "asks the kernel for single frames, not blocks", async (flag) => {
  const layout = async (flags: string) => {
    await using _ = await listen(flags);
    return /ver:(\d)/.exec((await new Program(["ss", "--packet", "--extended", "--all"]).ended()).stdout)[1];
  };
  // These stand for TPACKET_V3 and TPACKET_V2.
  assert.deepEqual([await layout(""), await layout(flag)], ["2", "1"]);
});

liveOption("-p --no-promiscuous-mode", "leaves the interface as it is", async (flag, net) => {
  await using _ = await listen(flag);
  assert.match(net.ip("-details link show right"), /promiscuity 0/);
});

liveOption("-Q --direction", "takes one way only", async (flag) => {
  assert.match((await captured(`${flag} in`)).stdout, /\.4001:/);
  assert.doesNotMatch((await captured(`${flag} out`)).stdout, /\.4001:/);
});

liveOption("-s --snapshot-length", "cuts packets", async (flag) => {
  assert.match((await captured(`${flag} 50 --lengths`)).stdout, /^caplen 50 len 60 /);
});

liveOption("-Z --relinquish-privileges", "gives up root", async (flag) => {
  await using program = await listen(`${flag} nobody`);
  assert.match(Deno.readTextFileSync(`/proc/${program.pid}/status`), /^Uid:\t[1-9]/m);
});

const NAME_OPTIONS = [
  ["-f", "IP 192.0.2.1.49152 > near.example.4001:"],
  ["-n", "IP 192.0.2.1.49152 > 192.0.2.2.4001:"],
  ["-N", "IP far.49152 > near.4001:"],
];

for (const [spelling, expected] of NAME_OPTIONS) {
  liveOption(spelling, "changes how hosts are named", async (flag, net) => {
    net.ip("address add 192.0.2.2/31 dev right");
    const hosts = net.write("hosts", "192.0.2.1 far.example\n192.0.2.2 near.example\n");
    await using program = await listening(
      startWithMounts(`mount --bind ${hosts} /etc/hosts && exec "$@" ${flag} -i right udp`),
    );
    await send([4001]);
    assert.ok((await program.stop()).stdout.includes(expected));
  });
}

Deno.test("no option of the manuals is left out", () => {
  assert.deepEqual([...tested].sort(), MANUAL_OPTIONS.sort());
});
