/**
 * Remakes the captures in testdata/ from their recipes, and their expected text from the installed tcpdump.
 *
 * usage: deno task testdata [RECIPE...]      (default: all)
 */

import { LinkType } from "../src/packet/link_types.ts";
import { bytes } from "../testdata/recipes/_bytes.ts";
import type { Recipe, Recipes } from "../testdata/recipes/_recipe.ts";
import { formatGolden, TESTDATA } from "./support/golden.ts";
import { encodePcap } from "./support/pcap.ts";
import { tcpdumpText } from "./support/tcpdump.ts";

const USUAL_FLAGS = ["", "-q", "-e", "-v", "-vv", "-vvv"];
/** 2024-01-01 12:00:00 UTC. */
const START_SECONDS = 1704110400;
const PACKETS_PER_SECOND = 1000, NANOSECONDS_APART = 1e9 / PACKETS_PER_SECOND;

function captureOf({ linkType = LinkType.EN10MB, packets }: Recipe): Uint8Array {
  return encodePcap(
    linkType,
    packets.map((packet, index) => {
      const isPacket = typeof packet === "object" && "data" in packet, data = isPacket ? packet.data : bytes(packet);
      const seconds = START_SECONDS + Math.floor(index / PACKETS_PER_SECOND);
      return {
        data,
        length: isPacket ? packet.length : data.length,
        timestamp: { seconds, nanoseconds: index % PACKETS_PER_SECOND * NANOSECONDS_APART },
      };
    }),
  );
}

async function make(name: string, recipe: Recipe): Promise<void> {
  const capture = captureOf(recipe), textByFlags = new Map<string, string>();
  await Deno.writeFile(new URL(`${name}.pcap`, TESTDATA), capture);
  if (recipe.beyondTcpdump) return;
  for (const extra of [...USUAL_FLAGS, ...recipe.flags ?? []]) {
    const flags = `-nt ${extra}`.trim();
    textByFlags.set(flags, await tcpdumpText(capture, flags));
  }
  await Deno.writeTextFile(new URL(`expected/${name}.txt`, TESTDATA), formatGolden(textByFlags));
}

const folder = new URL("recipes/", TESTDATA);
const all = [...Deno.readDirSync(folder)].map(({ name }) => name.replace(/\.ts$/, "")).filter((name) =>
  name[0] !== "_"
);
const unknown = Deno.args.find((name) => !all.includes(name));
if (unknown !== undefined) {
  console.error(`no recipe file '${unknown}' (choose from ${all.sort().join(", ")})`);
  Deno.exit(1);
}
for (const file of Deno.args.length > 0 ? Deno.args : all) {
  const recipes: Recipes = (await import(new URL(`${file}.ts`, folder).href)).default;
  for (const [name, recipe] of Object.entries(recipes)) await make(name, recipe);
}
