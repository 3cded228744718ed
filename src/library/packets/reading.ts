/** What `LoneReader` and `CaptureReader` share. */

import type { InspectorOptions } from "../../analysis/needs.ts";
import { INFO_COLUMN } from "../../fields/columns.ts";
import { CONNECTION_FIELDS, FRAME } from "../../fields/derived.ts";
import type { Field, FieldTest } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { blankLog } from "../../fields/reader.ts";
import { neededForSelection } from "../../output/json.ts";

/** A log with only some of a packet's fields. */
export interface Reading {
  readonly log: PacketLog;
  readonly has: FieldTest;
}

export type ReadingOptions = Pick<InspectorOptions, "limits" | "dissect" | "onFault">;

/** The fields that no dissector reports, and that follow from earlier packets. */
export const HISTORY_FIELDS: readonly Field[] = [...CONNECTION_FIELDS, FRAME.time_delta, FRAME.time_relative];

/** A dissector's own error is not thrown at users' code, which finds that layer marked invalid. */
export function ignoreFault(): void {}

/** Whether a field is recorded by default. The packet's line of text is recorded only on request. */
export function isUsual({ name }: Field): boolean {
  return name !== INFO_COLUMN;
}

/** The fast path uses an empty log again for the next packet, so one that is to be kept is replaced. */
export function readingOf(log: PacketLog, has: FieldTest): Reading {
  return { log: log.first === undefined ? blankLog() : log, has };
}

/** Passes the fields that must be recorded in order to show these ones, by one look-up in a table. */
export function testOf(fields: readonly Field[], all: Iterable<Field>): FieldTest {
  const isNeeded = neededForSelection(fields), passes: boolean[] = [];
  for (const field of all) passes[field.index] = isNeeded(field);
  const table = Uint8Array.from(passes, Number);
  return ({ index }) => table[index] === 1;
}
