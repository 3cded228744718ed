import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { initialKeys, openPacket, PacketKeys } from "../../src/protocols/security/quic/protection.ts";
import { Ranges } from "../../src/protocols/security/quic/ranges.ts";
import { versionOf } from "../../src/protocols/security/quic/versions.ts";
import { TLS_13_SUITES } from "../../src/protocols/security/tls/cipher_suites.ts";
import { bytes } from "../../testdata/recipes/_bytes.ts";
import { Folder } from "../support/folder.ts";
import { testdata } from "../support/packets.ts";
import { CLIENT_HELLO, crypto, decrypted, Quic } from "../support/quic.ts";
import { run } from "../support/run.ts";
import { brief, requestsOf, valuesOf } from "../support/streams.ts";

const CAPTURE = testdata("http3"), KEYS = CAPTURE.replace(/pcap$/, "keys"), keyLog = Deno.readTextFileSync(KEYS);
const truth = JSON.parse(Deno.readTextFileSync(CAPTURE.replace(/pcap$/, "json")));
const expected = truth.map((seen) => brief({ ...seen, ended: "complete" }));
const frames = (await readPackets(CAPTURE)).map(({ data }) => data);
const SERVER_ADDRESS_END = 29, PORTS = 34, PAYLOAD = 42;
const isServers = (frame) => frame[SERVER_ADDRESS_END] === 1;

/** Appendices A.3 and A.5 of each. */
const EXAMPLES = {
  "RFC 9001": {
    version: 1,
    initial: `cf000000010008f067a5502a4262b500 4075c0d95a482cd0991cd25b0aac406a 5816b6394100f37a1c69797554780bb3
      8cc5a99f5ede4cf73c3ec2493a1839b3 dbcba3f6ea46c5b7684df3548e7ddeb9 c3bf9c73cc3f3bded74b562bfb19fb84
      022f8ef4cdd93795d77d06edbb7aaf2f 58891850abbdca3d20398c276456cbc4 2158407dd074ee`,
    short: "4cfe4189655e5cd55c41f69080575d7999c25a5bfb",
    updated: "1223504755036d556342ee9361d253421a826c9ecdf3c7148684b36b714881f9",
  },
  "RFC 9369": {
    version: 0x6b3343cf,
    initial: `dc6b3343cf0008f067a5502a4262b500 4075d92faaf16f05d8a4398c47089698 baeea26b91eb761d9b89237bbf872630
      17915358230035f7fd3945d88965cf17 f9af6e16886c61bfc703106fbaf3cb4c fa52382dd16a393e42757507698075b2
      c984c707f0a0812d8cd5a6881eaf21ce da98f4bd23f6fe1a3e2c43edd9ce7ca8 4bed8521e2e140`,
    short: "5558b1c60ae7b6b932bc27d786f4bc2bb20f2162ba",
    updated: "c69374c49e3d2a9466fa689e49d476db5d0dfbc87d32ceeaa6343fd0ae4c7d88",
  },
};

for (const [name, example] of Object.entries(EXAMPLES)) {
  Deno.test(`the examples of ${name} open`, () => {
    const version = versionOf(example.version), initial = bytes(example.initial.replace(/\s/g, ""));
    const hello = openPacket(initial, 18, initialKeys(version, bytes("8394c8f03e515708"), false));
    assert.equal(hello.number, 1);
    assert.match(hello.frames.capturedBytes().toHex(), /^02000000000600405a020000560303ee.*002b00020304$/);
    const keysOf = (secret) => new PacketKeys(version, TLS_13_SUITES.get(0x1303), bytes(secret));
    const keys = keysOf("9ac312a7f877468ebe69422748ad00a15443f18203a07d6060f688f30f21632b");
    const ping = openPacket(bytes(example.short), 1, keys, 654360000);
    assert.deepEqual([ping.number, ping.frames.capturedBytes().toHex()], [654360564, "01"]);
    assert.deepEqual(keys.next.key, keysOf(example.updated).key);
  });
}

Deno.test("ngtcp2's requests are those that it made, through every cipher and kind of handshake", async () => {
  const { rows, warnings } = await decrypted(frames, ["--requests"], keyLog);
  assert.deepEqual(warnings, []);
  assert.deepEqual(rows.filter(({ protocol }) => protocol === "http").map(brief), expected);
  const handshakes = Array(7).fill("HANDSHAKE localhost OK");
  assert.deepEqual(rows.filter(({ protocol }) => protocol === "tls").map(brief), handshakes);
  assert.deepEqual((await requestsOf(frames)).map(brief), handshakes);
  const values = await valuesOf(frames, ["x509af.subject", "quic.key_phase"], "--keylog", KEYS);
  assert.ok(values["x509af.subject"].includes("CN=shop.example") && values["quic.key_phase"].includes(true));
});

Deno.test("a handshake is partial if the capture lacks its Retry, or the hello before that", async () => {
  const retry = frames.findIndex((frame) => isServers(frame) && frame[PAYLOAD] >> 4 === 0xf);
  for (const lost of [retry - 1, retry]) {
    const partial = (await requestsOf(frames.toSpliced(lost, 1))).filter(({ ended }) => ended === "partial");
    assert.deepEqual(partial.map(brief), ["HANDSHAKE localhost OK (partial)"]);
  }
});

Deno.test("its bodies are exported, and its secrets embedded", async () => {
  using folder = new Folder();
  await run(["-nr", CAPTURE, "--keylog", KEYS, "--embed-keys", "-w", folder.path("all.pcapng")]);
  await run(["-nr", folder.path("all.pcapng"), "--export", folder.path("out")]);
  const files = [...Deno.readDirSync(folder.path("out"))].map(({ name }) =>
    Deno.readTextFileSync(folder.path(`out/${name}`))
  );
  assert.deepEqual(truth.filter(({ body }) => !files.includes(body)), []);
  assert.ok(files.includes("x".repeat(3000)));
});

/** The records of many altered copies of the recording, each of which has a client address of its own. */
async function briefsOfEach(copies) {
  const moved = copies.flatMap((copy, index) => copy.map((frame) => frame.with(isServers(frame) ? 32 : 28, index + 1)));
  const { rows } = await decrypted(moved, ["--requests=http"], keyLog);
  return copies.map((_, index) => rows.filter(({ src }) => src === `10.1.${index + 1}.2`));
}

Deno.test("repeated and swapped packets change nothing", async () => {
  const swappable = [...frames.keys()].filter((at) =>
    frames[at + 1]?.subarray(26, PORTS + 4).toHex() === frames[at].subarray(26, PORTS + 4).toHex()
  );
  const swapped = [0, 1].map((parity) =>
    swappable.filter((at) => at % 2 === parity).reduce((all, at) => all.toSpliced(at, 2, all[at + 1], all[at]), frames)
  );
  for (const records of await briefsOfEach([frames.flatMap((frame) => [frame, frame]), ...swapped])) {
    assert.deepEqual(records.map(brief).sort(), expected.toSorted());
  }
});

Deno.test("whichever packets are lost, no record is wrong", async () => {
  const whole = (await briefsOfEach([frames]))[0];
  // ngtcp2's client closes without an acknowledgement, so nothing shows the loss of a server's last packet.
  const last = new Set(new Map(frames.map((frame, at) => [frame.subarray(PORTS, PORTS + 4).toHex(), at])).values());
  const copies = Array.from({ length: 23 }, (_, lost) => frames.filter((_, at) => at % 23 !== lost || last.has(at)));
  for (const records of await briefsOfEach(copies)) {
    assert.ok(records.length > 0);
    for (const record of records.filter(({ ended }) => ended !== "partial")) {
      const summary = (record) => `${brief(record)} ${record.request_bytes} ${record.response_bytes}`;
      assert.ok(whole.map(summary).includes(summary(record)), summary(record));
    }
  }
});

Deno.test("connections that stay closed are counted, and give nothing", async () => {
  const outcome = async (frames, keyLog) => {
    const { rows, warnings } = await decrypted(frames, ["--requests=http"], keyLog);
    return [rows.filter(({ ended }) => ended === "complete").length, warnings.join().replace(/.*not decrypted: /, "")];
  };
  assert.deepEqual(await outcome(frames, keyLog.replace(/.{8}$/gm, "00000000")), [0, "7 of 7 (wrong key: 7)"]);
  assert.deepEqual(await outcome(frames, keyLog.replace(/ .{8}(?=.* )/g, " 00000000")), [0, "7 of 7 (no key: 7)"]);
  assert.deepEqual(await outcome(frames, keyLog.replace(/^CLIENT_EARLY.*/gm, "")), [8, "1 of 7 (no key: 1)"]);
  assert.deepEqual(await outcome(frames.slice(1), keyLog), [6, "1 of 7 (handshake not captured: 1)"]);
});

Deno.test("a hello in several packets has its JA4, each time that it is sent, and a refusal has its alert", async () => {
  const quic = new Quic(),
    hello = () => [[30], [0, 30]].map((part) => quic.initial("client", crypto(CLIENT_HELLO, ...part)));
  const frames = [...hello(), ...hello(), quic.initial("server", "1c 4178 06 00")];
  for (const args of [[], ["-T", "quic"]]) {
    const values = await valuesOf(frames, ["tls.handshake.ja4"], ...args);
    assert.deepEqual(values["tls.handshake.ja4"].map((ja4) => ja4.slice(0, 10)), ["q12d0102h3", "q12d0102h3"]);
  }
  assert.deepEqual((await requestsOf(frames)).map(brief), ["HANDSHAKE shop.example no_application_protocol"]);
});

Deno.test("ranges join as their holes are filled", () => {
  const ranges = new Ranges();
  for (const number of [5, 1, 3, 3, 2]) ranges.add(number);
  assert.deepEqual([ranges.covers(1, 3), ranges.covers(3, 5), ranges.covers(0), ranges.largest], [
    true,
    false,
    false,
    5,
  ]);
  ranges.add(4);
  assert.ok(ranges.covers(1, 5));
});
