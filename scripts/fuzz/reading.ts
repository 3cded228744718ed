/** Reads whole connections for their fields, flows, requests and files, and throws if anything misbehaves. */

import { ConnectionFlows } from "../../src/analysis/flows/connection_flows.ts";
import { Inspector } from "../../src/analysis/inspector.ts";
import { RequestRecords } from "../../src/analysis/requests/record.ts";
import { routeOf } from "../../src/analysis/requests/route.ts";
import { KeyLog } from "../../src/dissect/key_log.ts";
import { DEFAULT_OPTIONS } from "../../src/dissect/options.ts";
import { rethrow } from "../../src/dissect/packet_dissector.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import { inspect } from "../../src/library/packets/inspected_packet.ts";
import { terminalSafeJson } from "../../src/output/json_values.ts";
import type { Packet } from "../../src/packet/packet.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
import type { StreamContext } from "../../src/streams/context.ts";
import { KEY_LOG } from "../../tests/support/quic.ts";
import { TESTDATA } from "../support/golden.ts";
import { TlsPeers } from "../support/peers.ts";
import { checkJson, checkTypes } from "./gauntlet.ts";

export function testFiles(extension: string): URL[] {
  return [...Deno.readDirSync(TESTDATA)].map(({ name }) => name).filter((name) => name.endsWith(extension)).sort()
    .map((name) => new URL(name, TESTDATA));
}

/** The captures of real programs, which each have the answers that their clients got beside them. */
export const RECORDINGS = testFiles(".json").map(({ href }) => new URL(href.replace(/json$/, "pcap")));
export const KEYS = [...testFiles(".keys").map((url) => Deno.readTextFileSync(url)), TlsPeers.keyLog, KEY_LOG].join(
  "\n",
);

const catalogue = new Catalogue(ALL_PROTOCOLS), keyLog = new KeyLog();
keyLog.addText(new TextEncoder().encode(KEYS));

/** Protocols take other paths when none of their fields is wanted. `prepare` can listen in. */
export function readConnections(
  packets: readonly Packet[],
  wantsFields: boolean,
  prepare?: (context: StreamContext) => void,
): void {
  const inspector = new Inspector(catalogue, {
    tracking: true,
    naming: true,
    dissect: { ...DEFAULT_OPTIONS, keyLog },
    onFault: rethrow,
    ...wantsFields ? { requests: "fields" } : { requests: true, wants: () => false },
  });
  const tracker = inspector.tracker!, { context } = tracker.streams!, records = new RequestRecords();
  const flows = new ConnectionFlows(tracker, (row) => checkJson(terminalSafeJson(row)));
  context.requestListeners.push((request) => {
    const record = records.of(request);
    checkJson(terminalSafeJson([record, routeOf(record.protocol, record.target)]));
  });
  let openFiles = 0;
  context.openFile = () => (openFiles++, { write() {}, skip() {}, end: () => void openFiles-- });
  prepare?.(context);
  for (const [index, packet] of packets.entries()) {
    const inspection = inspect(inspector, packet, index + 1);
    checkTypes(inspection.log);
    flows.add(inspection);
    if (!(context.heldBytes >= 0)) throw new Error(`streams are counted for ${context.heldBytes} bytes`);
  }
  while (!tracker.table.slots.close());
  // A count that drifts would in time either lift the limit on memory or leave no room under it.
  const left = { held: context.heldBytes, inner: context.innerPairs, early: context.reassembly.cost, openFiles };
  for (const [name, count] of Object.entries(left)) if (count !== 0) throw new Error(`${name} is ${count} at the end`);
}

/** The form of a line in tests/hostile/connections.jsonl. */
export function describePackets(packets: readonly Packet[]): string {
  return JSON.stringify(packets.map(({ length, data }) => ({ length, data: data.toHex() })));
}
