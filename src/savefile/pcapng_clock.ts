/** pcapng counts time in 64-bit ticks, whose length each interface chooses. */

import type { PacketRecord } from "../packet/batch.ts";
import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";

const POWER_OF_TWO_FLAG = 0x80;
const HALF_WORD = 2 ** 16;
const WORD = 2 ** 32;

export class Clock {
  readonly #ticksPerSecond: number;
  readonly #exactTicksPerSecond: bigint;
  readonly #offsetSeconds: number;
  /** Zero unless a tick is a whole number of nanoseconds. */
  readonly #nanosecondsPerTick: number;

  /** `resolution` is the value of if_tsresol: a number of decimal places or, with the top bit, of binary ones. */
  constructor(resolution: number, offsetSeconds = 0) {
    const base = resolution & POWER_OF_TWO_FLAG ? 2n : 10n;
    this.#exactTicksPerSecond = base ** BigInt(resolution & ~POWER_OF_TWO_FLAG);
    this.#ticksPerSecond = Number(this.#exactTicksPerSecond);
    this.#offsetSeconds = offsetSeconds;
    const whole = NANOSECONDS_PER_SECOND % this.#ticksPerSecond === 0;
    this.#nanosecondsPerTick = whole ? NANOSECONDS_PER_SECOND / this.#ticksPerSecond : 0;
  }

  /** Sets the record's time from the two halves of a tick count. */
  stamp(record: PacketRecord, high: number, low: number): void {
    if (this.#nanosecondsPerTick === 0) return this.#stampSlowly(record, high, low);
    // Long division in two steps keeps every value exact in a double.
    const rate = this.#ticksPerSecond;
    const upper = high * HALF_WORD + (low >>> 16);
    const upperSeconds = Math.floor(upper / rate);
    const lower = (upper - upperSeconds * rate) * HALF_WORD + (low & (HALF_WORD - 1));
    const lowerSeconds = Math.floor(lower / rate);
    record.seconds = upperSeconds * HALF_WORD + lowerSeconds + this.#offsetSeconds;
    record.nanoseconds = (lower - lowerSeconds * rate) * this.#nanosecondsPerTick;
  }

  /** Writes a time as a little-endian tick count, high half first. Ticks must be whole nanoseconds. */
  write(view: DataView, at: number, seconds: number, nanoseconds: number): void {
    const rate = this.#ticksPerSecond;
    const upper = Math.floor(seconds / HALF_WORD) * rate;
    const lower = (upper % HALF_WORD) * HALF_WORD + (seconds % HALF_WORD) * rate +
      Math.floor(nanoseconds / this.#nanosecondsPerTick);
    view.setUint32(at, Math.floor(upper / HALF_WORD) + Math.floor(lower / WORD), true);
    view.setUint32(at + Uint32Array.BYTES_PER_ELEMENT, lower >>> 0, true);
  }

  #stampSlowly(record: PacketRecord, high: number, low: number): void {
    const ticks = BigInt(high) << 32n | BigInt(low);
    const rate = this.#exactTicksPerSecond;
    record.seconds = Number(ticks / rate) + this.#offsetSeconds;
    record.nanoseconds = Number(ticks % rate * BigInt(NANOSECONDS_PER_SECOND) / rate);
  }
}
