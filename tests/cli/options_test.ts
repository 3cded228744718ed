import assert from "node:assert/strict";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { OPTION_GROUPS } from "../../src/cli/options/table.ts";
import { runOn } from "../support/run.ts";

const parse = (line: string) => parseArguments(line.split(" "));
const OPTIONS = OPTION_GROUPS.flatMap(({ options }) => options);

Deno.test("options are read with getopt's habits", () => {
  const plain = parse("-n -v -v -X -c 10 -r file --number tcp port 80");
  for (
    const line of [
      "-nnvvX -c10 -#r file tcp port 80",
      "tcp -nvvXc 10 port -rfile 80 --num",
      "-nvvX -a -c 10 -r file -# -- tcp port 80",
    ]
  ) assert.deepEqual(parse(line), plain);
  assert.deepEqual(parse("-- len -1 --count").expression, ["len", "-1", "--count"]);
  assert.equal(parse("--time-stamp-p=nano").precision, "nano");
  assert.equal(parse("--nano --micro").precision, "micro");
  assert.equal(parse("-w -n").writePath, "-n");
});

Deno.test("sizes and durations take units", () => {
  assert.deepEqual(["2", "2k", "2M", "2g"].map((size) => parse(`-C ${size}`).rotateBytes), [
    2e6,
    2048,
    2 << 20,
    2 ** 31,
  ]);
  assert.deepEqual(["30s", "5m", "1h30m", "7"].map((time) => parse(`--duration ${time}`).durationSeconds), [
    30,
    300,
    5400,
    7,
  ]);
});

Deno.test("a bad command line is named, with status 1", async () => {
  for (
    const [flags, expected] of Object.entries({
      "-Y": /invalid option -- 'Y'\nUsage/,
      "--bogus": /unrecognized option '--bogus'/,
      "--list": /ambiguous; possibilities: '--list-interfaces'/,
      "--count=1": /doesn't allow an argument/,
      "-c": /requires an argument -- 'c'/,
      "--skip": /'--skip' requires an argument/,
      "-c 0": /invalid packet count 0/,
      "-c 1x": /invalid packet count 1x/,
      "-s 262145": /invalid snaplen/,
      "-C 1t": /invalid file size/,
      "-tttttt": /only -t, -tt/,
      "-y NOPE": /invalid data link type NOPE/,
      "--color=pink": /auto, always, never/,
      "--duration 5x": /invalid duration/,
      "--duration 5s": /applies to live capture/,
      "-V list": /mutually exclusive/,
      "-w - -C 1": /need a file name/,
      "-w - --print": /no room/,
    })
  ) {
    const { code, stdout, stderr } = await runOn("unread.pcap", flags);
    assert.match(stderr, expected);
    assert.deepEqual([code, stdout], [1, ""]);
  }
});

Deno.test("no two options share a name", () => {
  const names = OPTIONS.flatMap(({ short, long }) => [short, long]).filter(Boolean);
  assert.equal(new Set(names).size, names.length);
});

Deno.test("--help lists the table, and --version the versions", async () => {
  const { code, stdout } = await runOn("unread.pcap", "-h");
  assert.equal(code, 0);
  for (const { help } of OPTIONS) assert.ok(stdout.includes(help ?? ""), help);
  assert.deepEqual(stdout.split("\n").filter((line) => line.length > 80), []);
  const { version } = JSON.parse(Deno.readTextFileSync(new URL("../../deno.json", import.meta.url)));
  assert.equal((await runOn("unread.pcap", "--version")).lines[0], `wiredump version ${version}`);
});
