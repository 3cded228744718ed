/** What the parts of a pipeline look like. */

import type { Batch } from "../packet/batch.ts";
import type { Tally } from "../packet/matching.ts";
import type { CaptureInterface } from "../packet/packet.ts";
import type { InterfaceCounts } from "../savefile/format.ts";
import type { InputHeader } from "./inputs.ts";
import type { EmbeddedKeys } from "./keys/embedding.ts";
import type { Settings } from "./settings.ts";
import type { CopiedMetadata } from "./sinks/metadata.ts";
import type { SizeLimit } from "./size_limit.ts";
import type { Stop } from "./stop.ts";
import type { Terminal } from "./terminal.ts";

/** How many of the packets that pass are to be skipped, and how many are wanted after those. */
export interface Quota {
  readonly skip: number;
  readonly limit: number;
  /** With `--stop-after`. */
  readonly size?: SizeLimit;
}

export const UNLIMITED: Quota = { skip: 0, limit: Infinity };

/** Where selected packets end up. The pipeline awaits each call before it makes the next. */
export interface Sink {
  /** Present if it only counts. Packets may then be added here in place of being written. */
  readonly tally?: Tally;
  /** Creates its files. By now `-Z` has given up root, so modules must have been loaded before. */
  start?(): void | Promise<void>;
  /** Sees each batch after the filter, and may remove packets or give other ones. It stops where the quota is met. */
  select?(batch: Batch, quota: Quota): Promise<Batch | void>;
  /** Takes a batch, lent until it is done. `firstNumber` is its first packet's place among those selected, from 1. */
  write(batch: Batch, firstNumber: number): void | Promise<void>;
  /** Writes out what it holds back. */
  flush?(): void | Promise<void>;
  /** Finishes. Called after a failure too, which it is then given, once the sink has started. */
  close(failure?: unknown): void | Promise<void>;
}

/** What the filter and the sinks know of their run. */
export interface Run {
  readonly settings: Settings;
  readonly terminal: Terminal;
  readonly stop: Stop;
  /** Whether packets may be slow to come, as from an interface or a pipe. Outputs are then flushed on a timer. */
  readonly inputMayPause: boolean;
  /** The savefiles that it reads. */
  readonly inputPaths: readonly string[];
  /** What the first savefile says of itself. */
  readonly header?: InputHeader;
  /** The interfaces of the first source. */
  readonly interfaces: readonly CaptureInterface[];
  /** The capturing interface's IPv4 network, with `-f`. */
  readonly network?: { address: number; mask: number };
  /** Warnings that a sink adds as it closes, for `--summary` and `--report` to repeat. */
  readonly caveats: string[];
  /** With `--embed-keys`. */
  readonly embeddedKeys?: EmbeddedKeys;
  /** Present if packets are copied from savefiles to savefiles. */
  readonly metadata?: CopiedMetadata;
  /** In a live capture, each interface's totals so far. */
  counts?(): ReadonlyMap<CaptureInterface, InterfaceCounts>;
}

/** Whether standard output is written after each batch, without waiting for its buffer to fill. */
export function isEager({ settings, terminal }: Run): boolean {
  return settings.live || settings.lineBuffered || settings.packetBuffered || terminal.output.isTerminal;
}
