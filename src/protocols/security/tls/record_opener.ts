/**
 * Opens the protected records of one side. Neither a record's sequence number nor which key it has is on the wire, so
 * after a loss both are found by trying: only the right pair authenticates.
 */

import type { Plaintext, RecordKeys } from "./record_protection.ts";

/** The time during which a side uses one secret. */
export interface Epoch {
  /** Only TLS 1.3 has the first two. */
  readonly carries: "early data" | "handshake" | "data";
  /** There are none while the secret is missing, and one for each possible cipher while that is unknown. */
  keys(): readonly RecordKeys[];
}

/** How many records one loss may take away, and how many if the key has never opened one. */
const MAX_LOST_RECORDS = 1 << 14, MAX_LOST_UNPROVEN = 64;
/** The search for a number goes on with the next record after this many tries. */
const TRIES_PER_RECORD = 256;
/**
 * Once as many tries have failed as the longest loss needs, each record gets only this many. A record that opens earns
 * this many more.
 */
const FEWEST_TRIES = 8;
/** How far the number in a later epoch may be from the count of the records that were missed. */
const EPOCH_SLACK = 16;
/** Keys that fail on this many records in a row, with nothing lost, are not tried again. */
const MAX_FAILURES = 16;

export class RecordOpener {
  /** Whether the last record that was opened follows some of the application's data that was not. */
  skippedData = false;
  /** The current one first. */
  #epochs: readonly Epoch[] = [];
  /** The current epoch's keys, once they have opened a record. */
  #proven: RecordKeys | undefined;
  /** The number after that of the last record that was opened, and how many records have been missed since. */
  #number = 0;
  #missed = 0;
  /** After a loss of unknown size, how many records are known to be too few. */
  #ruledOut: number | undefined;
  #failures = 0;
  #triesLeft = MAX_LOST_RECORDS;

  /** Whether the next record is worth buffering. */
  get canOpen(): boolean {
    if (this.#failures >= MAX_FAILURES) return false;
    return this.#proven !== undefined || this.#epochs.some((epoch) => epoch.keys().length > 0);
  }

  get carries(): Epoch["carries"] | undefined {
    return this.#epochs.at(0)?.carries;
  }

  get isProven(): boolean {
    return this.#proven !== undefined;
  }

  /** Whether the secret that the application's data ends up under is missing. */
  get lacksKey(): boolean {
    return !this.#epochs.at(-1)?.keys().length;
  }

  /** How much shorter than its body a record's text is, if that is known. */
  get overhead(): number | undefined {
    return this.#ruledOut === undefined ? this.#proven?.overhead : undefined;
  }

  begin(epochs: readonly Epoch[]): void {
    this.#epochs = epochs;
    this.#proven = undefined;
    this.#number = this.#missed = this.#failures = 0;
    this.#ruledOut &&= 0;
  }

  /** Goes on to the next epoch, or after the last to updated keys. */
  advance(): void {
    this.begin(this.#laterEpochs());
  }

  /** Called for a record that cannot be opened. */
  miss(): void {
    this.#missed++;
  }

  /** Called when an unknown number of records are lost. What was taken for records since the last loss may be none. */
  lose(): void {
    if (this.#ruledOut !== undefined) this.#missed = 0;
    this.#ruledOut = 0;
  }

  open(record: Uint8Array): Plaintext | undefined {
    const next = this.#number + this.#missed,
      lost = this.#ruledOut,
      most = this.isProven ? MAX_LOST_RECORDS : MAX_LOST_UNPROVEN;
    const tries = Math.max(FEWEST_TRIES, Math.min(TRIES_PER_RECORD, this.#triesLeft));
    const from = next + (lost ?? 0),
      to = lost === undefined ? next + 1 : Math.min(from + tries, next + most);
    const plaintext = this.#try(record, this.#epochs, from, to) ?? this.#tryLaterEpochs(record);
    const earned = plaintext === undefined ? from - to : FEWEST_TRIES;
    this.#triesLeft = Math.max(0, Math.min(MAX_LOST_RECORDS, this.#triesLeft + earned));
    if (plaintext !== undefined) return plaintext;
    this.#missed++;
    if (lost !== undefined) this.#ruledOut = to - next;
    if (lost === undefined || to - next === most) this.#failures++;
  }

  #tryLaterEpochs(record: Uint8Array): Plaintext | undefined {
    const from = Math.max(0, this.#missed - EPOCH_SLACK);
    const to = this.#missed + (this.#ruledOut === undefined ? 1 : EPOCH_SLACK);
    for (let epochs = this.#laterEpochs(); epochs.length > 0; epochs = epochs.slice(1)) {
      const plaintext = this.#try(record, epochs, from, to);
      if (plaintext !== undefined) return plaintext;
    }
  }

  /** Tries the first of these epochs with a range of numbers, and goes on from there if one fits. */
  #try(record: Uint8Array, epochs: readonly Epoch[], from: number, to: number): Plaintext | undefined {
    const isCurrent = epochs === this.#epochs;
    for (const keys of isCurrent && this.#proven ? [this.#proven] : epochs[0].keys()) {
      for (let number = from; number < to; number++) {
        const plaintext = keys.open(record, number);
        if (plaintext === undefined) continue;
        this.skippedData = epochs[0].carries !== "handshake" && number > (isCurrent ? this.#number : 0);
        this.#epochs = epochs;
        this.#proven = keys;
        this.#number = number + 1;
        this.#missed = this.#failures = 0;
        this.#ruledOut = undefined;
        return plaintext;
      }
    }
  }

  #laterEpochs(): readonly Epoch[] {
    if (this.#epochs.length !== 1) return this.#epochs.slice(1);
    const keys = (this.#proven ? [this.#proven] : this.#epochs[0].keys()).flatMap((keys) => keys.updated?.() ?? []);
    return keys.length === 0 ? [] : [{ carries: "data", keys: () => keys }];
  }
}
