/** What the HTML report keeps of a capture beyond its summary, in bounded memory. */

import type { Inspection } from "../analysis/inspector.ts";
import type { Tracker } from "../analysis/tracker.ts";
import type { Catalogue } from "../fields/catalogue.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { Census } from "./filters/census.ts";
import { Examiner, FINDINGS_BYTES } from "./findings/examiner.ts";
import { ListedConnections } from "./listed_connections.ts";
import { Summary } from "./summary.ts";

/** About the most memory that it takes, apart from its columns in the table of connections. */
export const CONTENTS_BYTES = FINDINGS_BYTES + (32 << 20);

export class Contents {
  readonly summary = new Summary();
  readonly connections = new ListedConnections();
  readonly census: Census;
  readonly examiner: Examiner;
  /** How many packets the snapshot length has cut short. */
  snapped = 0;
  /** How many connections ended early to make room for others. */
  evicted = 0;

  constructor(catalogue: Catalogue, tracker: Tracker) {
    this.census = new Census(tracker.table.slots);
    this.examiner = new Examiner(catalogue, tracker, (row, troubles, slot) => {
      if (row.ended === "limit") this.evicted++;
      this.summary.addConnection(row);
      this.connections.add(row, troubles, this.census.addConnection(row, slot));
    });
  }

  add(inspection: Inspection, record: PacketRecord): void {
    if (record.capturedLength < record.length) this.snapped++;
    this.summary.addPacket(inspection);
    this.examiner.add(inspection);
    this.census.addPacket(inspection, record);
  }
}
