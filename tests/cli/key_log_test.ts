import assert from "node:assert/strict";
import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import { CLIENT, pcapOf, TcpPeers, TlsPeers } from "../../scripts/support/peers.ts";
import { isInstalled } from "../../scripts/test_packages.ts";
import { KeyLogFile } from "../../src/analysis/keys/key_log_file.ts";
import { KeyLog } from "../../src/dissect/key_log.ts";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import { RECORDS } from "../../testdata/recipes/_rfc8448.ts";
import { Folder } from "../support/folder.ts";
import { testdata } from "../support/packets.ts";
import { Program, WIREDUMP } from "../support/program.ts";
import { runOn } from "../support/run.ts";
import { keysOf } from "../support/tls.ts";

const CAPTURE = testdata("tls13"), KEYS = Deno.readTextFileSync(keysOf("tls13"));
const URIS = "--where http.request.uri --fields http.request.uri";
const { lines: ALL } = await runOn(CAPTURE, `${URIS} --keylog`, keysOf("tls13"));
const remarks = ({ stderr }) => stderr.split("\n").slice(1, -1);

Deno.test("a key log is read as people and programs leave it", async () => {
  using folder = new Folder();
  const lastSecret = KEYS.split("\n").findLast((line) => line.startsWith("CLIENT_TRAFFIC"));
  const forms = [
    `\ufeff# comment\r\n\r\n${KEYS.replaceAll("\n", " \r\n")}`,
    KEYS + KEYS + lastSecret.slice(0, 100),
    KEYS + lastSecret.slice(0, -32),
    KEYS.toUpperCase().trim(),
    new Uint8Array(Uint16Array.from(`\ufeff${KEYS}`, (character) => character.charCodeAt(0)).buffer),
  ];
  assert.ok(ALL.length > 8);
  for (const form of forms) {
    const result = await runOn(CAPTURE, `${URIS} --keylog`, folder.write("keys", form));
    assert.deepEqual([result.lines, remarks(result)], [ALL, []]);
  }
  const halves = ["CLIENT", "SERVER"].map((side) => folder.write(side, KEYS.replace(RegExp(`^${side}.*`, "gm"), "")));
  assert.deepEqual((await runOn(CAPTURE, URIS, "--keylog", halves[0], "--keylog", halves[1])).lines, ALL);
});

Deno.test("what is wrong with a key log is said, without a word of it", async () => {
  using folder = new Folder();
  const complaint = async (content) => {
    const result = await runOn(CAPTURE, `${URIS} --keylog`, folder.write("keys", content));
    assert.doesNotMatch(result.stderr, /[\da-f]{20}/);
    return `${result.code} ${remarks(result)[0]}`;
  };
  assert.match(await complaint(`# a\nCLIENT_RANDOM ${"ab".repeat(32)} abc\n${KEYS}`), /^0 .*keys, line 2: not a label/);
  assert.match(
    await complaint("-----BEGIN PRIVATE KEY-----\nMIGH\n"),
    /^1 .*a private key or certificate is not a key/,
  );
  assert.match(await complaint(Deno.readFileSync(CAPTURE)), /^1 .*not a key log/);
  assert.match(await complaint(new Uint8Array(2 << 20)), /^1 .*not a key log/);
  assert.match(await complaint("# nothing\n"), /^0 .*holds no secret/);
  assert.match((await runOn(CAPTURE, `${URIS} --keylog`, folder.path("none"))).stderr, /none: No such file/);
  assert.match((await runOn(CAPTURE, "--keylog", keysOf("tls13"))).stderr, /--keylog does nothing without/);
  const keys = folder.write("keys.pcapng", KEYS);
  assert.match((await runOn(CAPTURE, "--embed-keys --keylog", keys, "-w", keys)).stderr, /refusing to overwrite/);
});

Deno.test("a key log that appears, grows and is emptied is followed", async () => {
  using folder = new Folder();
  const keyLog = new KeyLog(), file = new KeyLogFile(folder.path("keys"), keyLog, () => {});
  const line = (digit) => `CLIENT_RANDOM ${digit.repeat(64)} ${digit.repeat(96)}\n`;
  const secretAfter = (content, digit) => {
    folder.write("keys", content);
    file.readMore();
    return keyLog.get(Uint8Array.fromHex(digit.repeat(64)), "CLIENT_RANDOM")?.toHex();
  };
  await file.load(true);
  assert.equal(secretAfter(line("1") + line("2").slice(0, -33), "2"), undefined);
  assert.equal(secretAfter(line("1") + line("2"), "2"), "2".repeat(96));
  assert.equal(secretAfter(line("3"), "3"), "3".repeat(96));
});

Deno.test("packets from a pipe wait for a secret that comes after them", async () => {
  using folder = new Folder();
  const keys = folder.path("keys");
  await using program = new Program([...WIREDUMP, ..."-n -l -r - --keylog".split(" "), keys, ...URIS.split(" ")], {
    stdin: "piped",
  });
  // A time to come counts as the present, so a slow start does not use up the wait.
  const timestamp = { seconds: Math.floor(Date.now() / 1000) + 60, nanoseconds: 0 },
    input = program.child.stdin.getWriter();
  await input.write(encodePcap(1, (await readPackets(CAPTURE)).map((packet) => ({ ...packet, timestamp }))));
  await program.says("does not exist yet");
  await new Promise((resolve) => setTimeout(resolve, 700));
  folder.write("keys", KEYS);
  await program.says(ALL.at(-1));
  await input.close();
  assert.equal((await program.ended()).stdout, `${ALL.join("\n")}\n`);
});

Deno.test("--embed-keys stores the secrets of the saved connections alone, and they are used unasked", async () => {
  using folder = new Folder();
  const [saved, again, copy] = ["saved", "again", "copy"].map((name) => folder.path(`${name}.pcapng`));
  const secretsIn = (path) => Deno.readTextFileSync(path).match(/(CLIENT|SERVER)_\w+ \w{64} \w+\n/g) ?? [];
  const args = ["--keylog", keysOf("tls13"), "--where", "tcp.stream in {1 2}", "-w", saved];
  assert.deepEqual(remarks(await runOn(CAPTURE, "--embed-keys", ...args)), []);
  assert.equal(secretsIn(saved).filter((line) => KEYS.includes(line)).length, 8);
  assert.deepEqual((await runOn(saved, URIS)).lines, ["/chacha20", "/padded"]);
  await runOn(saved, "--embed-keys -c 12 -w", again);
  await runOn(saved, "-w", copy);
  assert.deepEqual([secretsIn(again).length, secretsIn(copy).length], [4, 8]);

  assert.match((await runOn(CAPTURE, "--embed-keys -w", copy)).stderr, /saved without a secret: 7 of 7/);
  assert.match((await runOn(CAPTURE, "--embed-keys -w", folder.path("a.pcap"))).stderr, /needs -w NAME.pcapng/);
});

Deno.test("--embed-keys finds a hello that thousands of unfinished messages interrupt, after a flood of them", async () => {
  using folder = new Folder();
  const halves = (first, count) =>
    Array.from({ length: count }, (_, index) => new TcpPeers(first + index, 80))
      .flatMap((peers) => [...peers.open(), peers.segment(CLIENT, text("GET / HTTP/1.1\r\nCookie: a"))]);
  const peers = new TcpPeers(0, 443), hello = bytes(RECORDS[0][1]);
  const frames = [
    ...halves(1, 20_000),
    ...peers.open(),
    peers.segment(CLIENT, hello.subarray(0, 20)),
    ...halves(30_000, 4000),
    peers.segment(CLIENT, hello.subarray(20)),
  ];
  await Deno.writeFile(folder.path("flood.pcap"), ReadableStream.from(pcapOf(frames)));
  const [keys, saved] = [folder.write("keys", TlsPeers.keyLog), folder.path("saved.pcapng")];
  const result = await runOn(folder.path("flood.pcap"), "--embed-keys --keylog", keys, "-w", saved);
  assert.deepEqual(remarks(result), []);
  assert.match(new TextDecoder().decode(Deno.readFileSync(saved)), /CLIENT_TRAFFIC_SECRET_0/);
});

Deno.test("tshark decrypts a file from --embed-keys", { ignore: !isInstalled("tshark") }, async () => {
  using folder = new Folder();
  await runOn(CAPTURE, "--embed-keys --keylog", keysOf("tls13"), "-w", folder.path("a.pcapng"));
  const args = ["-r", folder.path("a.pcapng"), ..."-n -Y http.request -T fields -e http.request.uri".split(" ")];
  assert.equal((await new Program(["tshark", ...args]).ended()).stdout, `${ALL.join("\n")}\n`);
});
