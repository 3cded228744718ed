/** Gives damaged files to the whole program, for the outputs and inputs that only it has. */

import { createSavefile, type Packet } from "../../mod.ts";
import { KeyLogLines } from "../../src/analysis/keys/key_log_lines.ts";
import { KeyLog } from "../../src/dissect/key_log.ts";
import { UNSAFE_CHARACTERS } from "../../src/output/cells.ts";
import { bytes, padded, type Part, size, text, u16le, u32le } from "../../testdata/recipes/_bytes.ts";
import { Folder } from "../../tests/support/folder.ts";
import { run } from "../../tests/support/run.ts";
import { damagedStretch } from "./connections.ts";
import { mutateBytes, pick, type Random } from "./mutate.ts";
import { KEYS } from "./reading.ts";
import type { Target } from "./targets.ts";

/** `OUT` is a path in a temporary folder. */
const JOBS = [
  "--anonymize -w OUT.pcapng",
  "--anonymize -w OUT.pcap",
  "--embed-keys --keylog KEYS -w OUT.pcapng",
  "--dedupe -w OUT.pcapng",
  "--json --keylog KEYS",
  "--detail",
  "--summary --keylog KEYS",
  "--report OUT.html --keylog KEYS",
  "--requests --keylog KEYS",
  "--requests --by route --interval 1s",
  "--flows --csv --separate vlan,vni",
  "--export OUT --keylog KEYS",
  "--grep e --keylog KEYS",
];
const OTHER_PACKETS = 30;
/** What the engine says of a slip, which the program would pass on as if the input were at fault. */
const SLIP =
  /a bug in|internal error|Cannot (read|convert)|is not (a function|iterable)|out(side)? (of|the) (bounds|range)|Invalid (array|typed|time)|undefined|NaN/i;

const block = (
  type: number,
  ...body: Part[]
) => [u32le(type, size(padded(4, body)) + 12), padded(4, body), u32le(size(padded(4, body)) + 12)];
const option = (code: number, ...value: Part[]) => [u16le(code, size(value)), padded(4, value)];

/** Blocks of pcapng that describe an interface, names, secrets, statistics and one packet. Only their bodies are damaged. */
function metadata(random: Random, { data }: Packet): Uint8Array {
  const keys = text(KEYS.slice(0, 400)), end = u32le(0);
  const bodies: [number, Part][] = [
    [1, [
      u32le(1, 0),
      option(2, text("eth0")),
      option(3, text("uplink")),
      option(9, "03"),
      option(13, "04"),
      option(14, u32le(5, 0)),
      end,
    ]],
    [4, [option(1, "c0000201", text("a.example\0")), end, option(2, text("resolver")), end]],
    [10, [u32le(0x544c534b, keys.length), keys]],
    [5, [u32le(0, 1, 2), option(1, text("counts")), option(2, u32le(1, 2)), option(5, u32le(9, 0)), end]],
    [0xbad, [u32le(32473), text("custom")]],
    [6, [
      u32le(1, 0, 9, data.length, data.length),
      padded(4, data),
      option(1, text("note")),
      option(2, u32le(1)),
      option(4, u32le(7, 0)),
      end,
    ]],
  ];
  return bytes(
    bodies.map(([type, body]) => block(type, random(4) > 0 ? body : mutateBytes(bytes(body), random, keys))),
  );
}

async function pcapngOf(packets: readonly Packet[]): Promise<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>(), file = new Response(readable).bytes();
  const writer = await createSavefile(writable, { format: "pcapng" });
  for (const packet of packets) await writer.write(packet);
  await writer.close();
  return await file;
}

export function programTarget(recordings: readonly Packet[][], anyPacket: (random: Random) => Packet): Target {
  return (random) => {
    const damagedPacket = (): Packet => {
      const { linkType, timestamp, data: seed } = anyPacket(random), data = mutateBytes(seed, random, seed);
      return { linkType, timestamp, data, length: Math.max(data.length, seed.length) };
    };
    const packets = random(2) === 0
      ? damagedStretch(pick(random, recordings), random)
      : Array.from({ length: OTHER_PACKETS }, damagedPacket);
    const job = pick(random, JOBS), tail = metadata(random, packets[0]);
    let file = new Uint8Array(0) as Uint8Array;
    return {
      describe: () => JSON.stringify({ job, file: file.toHex() }),
      async run() {
        using folder = new Folder();
        file = bytes(await pcapngOf(packets), tail);
        const args = job.split(" ").map((word) =>
          word === "KEYS" ? folder.write("keys", KEYS) : word.replace("OUT", folder.path("out"))
        );
        const { stdout, stderr } = await run(["-n", "-r", folder.write("in.pcapng", file), ...args], {
          terminal: false,
        });
        if (SLIP.test(stderr)) {
          throw new Error(stderr.split("\n").find((line) => SLIP.test(line))!.replace(folder.root, ""));
        }
        if ((stdout + stderr).replace(/[\t\r\n]/g, "").search(UNSAFE_CHARACTERS) >= 0) {
          throw new Error(`a control character from ${job}`);
        }
      },
    };
  };
}

/** However a key log is damaged and cut into parts, it is read or refused, and no message quotes a secret. */
export function keyLogTarget(): Target {
  const whole = text(KEYS);
  return (random) => {
    const start = random(2) * random(whole.length),
      file = mutateBytes(whole.subarray(start, start + 1000), random, whole);
    const step = 1 + random(file.length);
    return {
      describe: () => JSON.stringify({ step, file: file.toHex() }),
      run() {
        const lines = new KeyLogLines(new KeyLog()), messages: string[] = [];
        new KeyLog().addText(file);
        try {
          for (let at = 0; at < file.length; at += step) lines.add(file.subarray(at, at + step));
          lines.tryUnfinished();
          lines.check("keys", false, (warning) => messages.push(warning));
        } catch (error) {
          if (!(error instanceof Error && error.message.includes("not a key log"))) throw error;
          messages.push(error.message);
        }
        if (/[\da-f]{16}/i.test(messages.join())) throw new Error("a message quotes the key log");
      },
    };
  };
}
