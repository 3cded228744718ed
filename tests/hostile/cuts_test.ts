import assert from "node:assert/strict";
import { Gauntlet } from "../../scripts/fuzz/gauntlet.ts";
import { testFiles } from "../../scripts/fuzz/reading.ts";
import { cutsOf } from "../../scripts/support/damage.ts";
import { readPackets } from "../../scripts/support/pcap.ts";
import { samplePackets } from "../support/packets.ts";

const FLAGS = "-ntSevvv --decode=all";

Deno.test("every packet, cut at every length, stays within its bytes and leaves the next one alone", async () => {
  // Two of them, so that what dissectors remember is the same on both sides of the comparison.
  const [first, second] = [new Gauntlet(), new Gauntlet()], [, next] = await samplePackets();
  // What depends on earlier packets is left out.
  const layersOf = (json) =>
    JSON.parse(json.replace(/,"dns\.(response_to|time)":[^,}]+/g, "")).layers.filter(({ layer }) => layer !== "udp");
  const nextText = first.text(next, FLAGS), nextLayers = layersOf(first.fields(next));
  for (const capture of testFiles(".pcap")) {
    for (const [index, packet] of (await readPackets(capture)).entries()) {
      const place = `${capture.pathname.split("/").at(-1)}, packet ${index + 1}`;
      for (const cut of cutsOf(packet, 0)) {
        try {
          assert.equal(first.text(cut, FLAGS, 0x00), second.text(cut, FLAGS, 0x41));
          first.text(cut, "-nt");
          first.fields(cut);
        } catch (error) {
          throw new Error(`${place}, ${cut.damage}`, { cause: error });
        }
      }
      assert.deepEqual([first.text(next, FLAGS), layersOf(first.fields(next))], [nextText, nextLayers], place);
    }
  }
});
