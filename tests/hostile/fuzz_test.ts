import assert from "node:assert/strict";
import { caseSeries } from "../../scripts/fuzz/cases.ts";
import { Gauntlet } from "../../scripts/fuzz/gauntlet.ts";
import { readConnections } from "../../scripts/fuzz/reading.ts";
import { loadTargets } from "../../scripts/fuzz/targets.ts";

const CASES = {
  packets: 20_000,
  connections: 150,
  conversations: 400,
  quic: 100,
  program: 26,
  keylogs: 200,
  savefiles: 600,
  filters: 1000,
  where: 2000,
};
const targets = await loadTargets();

for (const [name, count] of Object.entries(CASES)) {
  Deno.test(`${count} damaged ${name} cases give output or a proper error`, async () => {
    const caseAt = caseSeries({ [name]: targets[name] }, 1);
    for (let number = 0; number < count; number++) {
      const trial = caseAt(number);
      await assert.doesNotReject(async () => await trial.run(), trial.describe());
    }
  });
}

Deno.test("the connections that once broke something no longer do", () => {
  for (const line of Deno.readTextFileSync(new URL("connections.jsonl", import.meta.url)).trim().split("\n")) {
    const packets = JSON.parse(line).map(({ length, data }, index) => {
      const timestamp = { seconds: index >> 3, nanoseconds: (index & 7) * 1e8 };
      return { length, data: Uint8Array.fromHex(data), linkType: 1, timestamp };
    });
    assert.doesNotThrow(() => readConnections(packets, true), line);
  }
});

Deno.test("the packets that once broke something no longer do", () => {
  const gauntlet = new Gauntlet(), findings = Deno.readTextFileSync(new URL("findings.jsonl", import.meta.url));
  for (const line of findings.trim().split("\n")) {
    const { flags, data, ...rest } = JSON.parse(line);
    const packet = { ...rest, data: Uint8Array.fromHex(data), timestamp: { seconds: 0, nanoseconds: 0 } };
    assert.doesNotThrow(() => [gauntlet.text(packet, flags), gauntlet.fields(packet)], line);
  }
});
