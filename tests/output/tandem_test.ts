import assert from "node:assert/strict";
import { goldenNames } from "../../scripts/support/golden.ts";
import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import { seededRandom } from "../../scripts/support/random.ts";
import { main } from "../../src/cli/main.ts";
import { startHelperThread } from "../../src/cli/helper_thread.ts";
import { Folder } from "../support/folder.ts";
import { samplePackets, testdata } from "../support/packets.ts";

const ENTRY = new URL("../../cli.ts", import.meta.url).href;
/** Enough for a helper to be started, and then to take part. */
const PACKETS = 580_000, LAST_BEFORE_HELP = 510_000;

/** Segments of many connections, and among them every other packet that we have, which the helper may hand back. */
async function mixture(segmentsPerOther: number): Promise<Uint8Array> {
  const all = (await Promise.all(goldenNames().map((name) => readPackets(testdata(name))))).flat();
  const frames = all.filter(({ linkType, data }) => linkType === 1 && data.length < 300), random = seededRandom(7);
  const segments = (await samplePackets()).filter(({ data }) => data[23] === 6 || data[20] === 6),
    quiet = frames.find(({ data }) => data[13] === 6);
  let last = quiet;
  return encodePcap(
    1,
    Array.from({ length: PACKETS }, (_, index) => {
      if (index < LAST_BEFORE_HELP - 20_000) return quiet;
      if (index % (segmentsPerOther + 1) === 0) return frames[random(frames.length)];
      if (index % 3 === 0) return last;
      const segment = segments[random(segments.length)], data = segment.data.slice();
      new DataView(data.buffer).setUint16(data[12] === 8 ? 34 : 54, 20000 + random(5000));
      return last = { ...segment, data };
    }),
  );
}

/** A digest of the text. With a helper, the run waits for it, so that it does take part. */
async function digestOf(args: string[], entry?: string) {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  let started: Promise<unknown> | undefined;
  const code = await main(args, {
    output: { isTerminal: false, write: async (bytes) => void (hash.update(bytes), await started) },
    interactive: false,
    report() {},
    startHelper: entry === undefined ? undefined : () => {
      const worker = navigator.hardwareConcurrency > 1 ? startHelperThread(entry) : undefined;
      started = worker &&
        new Promise((resolve) => ["message", "error"].forEach((type) => worker.addEventListener(type, resolve)));
      return worker;
    },
  });
  return [code, hash.digest("hex")];
}

Deno.test("two threads print the same bytes as one, and so does one whose helper fails to start", async () => {
  using folder = new Folder();
  const path = folder.write("mixture.pcap", await mixture(39));
  for (const flags of ["-nv", "-nevvX", "-nv --decode=all"]) {
    const args = [...flags.split(" "), "-r", path], alone = await digestOf(args);
    assert.equal(alone[0], 0);
    assert.deepEqual(await digestOf(args, ENTRY), alone, flags);
    if (flags === "-nv") {
      assert.deepEqual(await digestOf(args, `file://${folder.write("broken.js", "throw 1")}`), alone);
    }
  }
});

Deno.test("the text is the same when a helper that hands back too many packets is dismissed", async () => {
  using folder = new Folder();
  const args = ["-nv", "-r", folder.write("mixture.pcap", await mixture(1))];
  assert.deepEqual(await digestOf(args, ENTRY), await digestOf(args));
});
