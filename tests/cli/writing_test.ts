import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { isInstalled } from "../../scripts/test_packages.ts";
import { BIG, join, mixedCapture, numberedCapture, portsIn, range, START } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";
import { udpFrame } from "../support/frames.ts";
import { run, runOn } from "../support/run.ts";

const tcpdump = (...args: string[]) => new Deno.Command("tcpdump", { args: ["-n", "-r", ...args] }).outputSync().stdout;

/** The ports in each file of a folder. */
async function contents(folder: Folder) {
  return Object.fromEntries(
    await Promise.all(folder.names().map(async (name) => [name, await portsIn(folder.path(name))])),
  );
}

/** Copies numbered packets into a folder, under a name and with flags that rotate. */
async function rotate(output: Folder, count: number, name: string, flags: string) {
  using folder = new Folder();
  return await runOn(folder.write("in", numberedCapture(count, 500)), flags, "-w", output.path(name));
}

Deno.test(
  "pcap is byte for byte tcpdump's, and tcpdump reads our pcapng",
  { ignore: !isInstalled("tcpdump") },
  async () => {
    using folder = new Folder();
    const bigEndian = join(BIG.fileHeader({ magic: 0xa1b23c4d }), BIG.u32(START, 123_456_789, 60, 70), udpFrame());
    for (const path of [folder.write("a", numberedCapture(5000)), folder.write("b", bigEndian)]) {
      for (const flags of ["-w -", "-w - --nano", "-w - -c 7 not port 3", "-w - tcp"]) {
        assert.deepEqual((await runOn(path, flags)).bytes, tcpdump(path, ...flags.split(" ")));
      }
      await runOn(path, "--nano --pcapng -w", folder.path("copy"));
      assert.deepEqual(tcpdump(folder.path("copy"), "--nano", "-xx"), tcpdump(path, "--nano", "-xx"));
    }
  },
);

Deno.test("-s cuts a copy, and --print prints beside it", async () => {
  using folder = new Folder();
  const { lines } = await runOn(folder.write("in", numberedCapture(2)), "-s 40 --print -w", folder.path("out.zst"));
  assert.equal(lines.length, 2);
  const packets = await readPackets(folder.path("out.zst"));
  assert.deepEqual(packets.map(({ data, length }) => [data.length, length]), [[40, 60], [40, 60]]);
});

Deno.test("mixed link types go into pcapng, and pcap refuses them with advice", async () => {
  using folder = new Folder();
  const path = folder.write("in", mixedCapture());
  assert.deepEqual(await readPackets((await runOn(path, "-w - --pcapng")).bytes), await readPackets(path));
  const { code, stderr } = await runOn(path, "-w", folder.path("out.pcap"));
  assert.equal(code, 1);
  assert.match(stderr, /not both EN10MB and RAW; write pcapng/);
});

Deno.test("a file that is being read is not overwritten, under any name", async () => {
  using folder = new Folder();
  const path = folder.write("in", numberedCapture(2));
  Deno.linkSync(path, folder.path("hard"));
  Deno.symlinkSync(path, folder.path("soft"));
  const list = folder.write("list", `${folder.write("first", numberedCapture(1))}\n${path}\n`);
  for (const input of [["-r", path], ["-V", list], ["-r", path, "-C1"]]) {
    for (const name of ["in", "hard", "soft"]) {
      const { code, stderr } = await run(["-n", ...input, "-w", folder.path(name)]);
      assert.match(stderr, /refusing to overwrite/);
      assert.deepEqual([code, await portsIn(path)], [1, [1, 2]]);
    }
  }
});

Deno.test("a failed write is status 1", { ignore: Deno.build.os !== "linux" }, async () => {
  using folder = new Folder();
  const { code, stderr } = await runOn(folder.write("in", numberedCapture(1)), "-w /dev/full");
  assert.equal(code, 1);
  assert.match(stderr, /\/dev\/full: No space left on device\n$/);
});

Deno.test("-C starts a file once the last is over the size", async () => {
  using output = new Folder();
  await rotate(output, 5, "f", "-C 1k");
  assert.deepEqual(await contents(output), { f: [1, 2], f1: [3, 4], f2: [5] });
});

Deno.test("-C with -W is a ring, whose numbers are padded", async () => {
  using output = new Folder(), wide = new Folder();
  await rotate(output, 5, "f", "-C 1k -W 2");
  assert.deepEqual(await contents(output), { f0: [5], f1: [3, 4] });
  await rotate(wide, 3, "f", "-C 1k -W 11");
  assert.deepEqual(wide.names(), ["f00", "f01"]);
});

Deno.test("-G follows the packets' times, and -W ends it", async () => {
  using output = new Folder();
  const { code, stderr } = await rotate(output, 9, "%s", "-G 3 -W 2");
  assert.deepEqual(await contents(output), { [START]: range(1, 3), [START + 3]: range(4, 6) });
  assert.match(stderr, /Maximum file limit reached: 2\n$/);
  assert.equal(code, 0);
});

Deno.test("-C, -G and -W together keep only the newest files", async () => {
  using output = new Folder();
  await rotate(output, 9, "%s-", "-C 1k -G 3 -W 3");
  assert.deepEqual(await contents(output), {
    [`${START + 3}-1`]: [6],
    [`${START + 6}-0`]: [7, 8],
    [`${START + 6}-1`]: [9],
  });
});

Deno.test("-G warns of a name without a time", async () => {
  using output = new Folder();
  assert.match((await rotate(output, 1, "f", "-G 3")).stderr, /WARNING: each file of -G will overwrite the last/);
});

Deno.test("-z runs on every file, the last too, without a shell", async () => {
  using output = new Folder();
  await rotate(output, 3, "a b;$c", "-C 1k -z gzip");
  assert.deepEqual(await contents(output), { "a b;$c.gz": [1, 2], "a b;$c1.gz": [3] });
});

Deno.test("a failing -z is a warning, and costs no packets", async () => {
  using output = new Folder();
  const { code, stderr } = await rotate(output, 3, "f", "-C 1k -z false");
  assert.match(stderr, /WARNING: false .*f1: exit status 1/);
  assert.deepEqual([code, await contents(output)], [0, { f: [1, 2], f1: [3] }]);
});
