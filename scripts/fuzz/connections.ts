/** Damages stretches of real programs' traffic, so that the protocols on streams meet faults in every state. */

import { ConnectionFlows } from "../../src/analysis/flows/connection_flows.ts";
import { Inspector } from "../../src/analysis/inspector.ts";
import { RequestRecords } from "../../src/analysis/requests/record.ts";
import { routeOf } from "../../src/analysis/requests/route.ts";
import { KeyLog } from "../../src/dissect/key_log.ts";
import { DEFAULT_OPTIONS } from "../../src/dissect/options.ts";
import { rethrow } from "../../src/dissect/packet_dissector.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import { inspect } from "../../src/library/packets/inspected_packet.ts";
import { terminalSafeJson } from "../../src/output/json.ts";
import type { Packet } from "../../src/packet/packet.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
import { TESTDATA } from "../support/golden.ts";
import { readPackets } from "../support/pcap.ts";
import { checkJson, checkTypes } from "./gauntlet.ts";
import { mutateBytes, pick, type Random } from "./mutate.ts";
import type { Target } from "./targets.ts";

const STRETCH = 100, MOST_FAULTS = 8;
/** Ethernet, IPv4 and TCP with timestamps. Damage to these would only lose the packet. */
const HEADERS_LENGTH = 66;

/** The seeds are the recordings, which each have the answers that their clients got beside them. */
export async function connectionTarget(): Promise<Target> {
  const names = [...Deno.readDirSync(TESTDATA)].map(({ name }) => name).sort();
  const withExtension = (extension: string) => names.filter((name) => name.endsWith(extension));
  const recordings = await Promise.all(
    withExtension(".json").map((name) => readPackets(new URL(name.replace(/json$/, "pcap"), TESTDATA))),
  );
  const catalogue = new Catalogue(ALL_PROTOCOLS), keyLog = new KeyLog();
  for (const name of withExtension(".keys")) keyLog.addText(await Deno.readFile(new URL(name, TESTDATA)));
  return (random) => {
    const recording = pick(random, recordings), start = Math.max(0, random(recording.length) - STRETCH / 2);
    const packets = recording.slice(start, start + STRETCH);
    for (let count = 1 + random(MOST_FAULTS); count > 0; count--) damage(packets, random);
    return {
      describe: () => JSON.stringify(packets.map(({ length, data }) => ({ length, data: data.toHex() }))),
      run: () => read(packets, catalogue, keyLog),
    };
  };
}

/** A payload keeps its length, so that the stream goes on after it. */
function damage(packets: Packet[], random: Random): void {
  const at = random(packets.length), packet = packets[at], data = packet.data.slice();
  const payload = data.subarray(HEADERS_LENGTH), kind = random(8);
  if (kind === 0) packets.splice(at, 1);
  else if (kind === 1) packets.splice(random(packets.length), 0, ...packets.splice(at, 1));
  else if (kind === 2) packets[at] = { ...packet, data: data.subarray(0, HEADERS_LENGTH + random(payload.length + 1)) };
  else {
    payload.set(mutateBytes(payload, random, pick(random, packets).data).subarray(0, payload.length));
    packets[at] = { ...packet, data };
  }
}

function read(packets: readonly Packet[], catalogue: Catalogue, keyLog: KeyLog): void {
  const dissect = { ...DEFAULT_OPTIONS, keyLog };
  const inspector = new Inspector(catalogue, { tracking: true, requests: true, dissect, onFault: rethrow });
  const tracker = inspector.tracker!, records = new RequestRecords();
  const flows = new ConnectionFlows(tracker, (row) => checkJson(terminalSafeJson(row)));
  tracker.streams!.context.requestListeners.push((request) => {
    const record = records.of(request);
    checkJson(terminalSafeJson([record, routeOf(record.protocol, record.target)]));
  });
  for (const [index, packet] of packets.entries()) {
    const inspection = inspect(inspector, packet, index + 1);
    checkTypes(inspection.log);
    flows.add(inspection);
  }
  while (!tracker.table.slots.close());
}
