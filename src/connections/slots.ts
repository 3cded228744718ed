/** Numbered places for connections or groups, which expire by the limits. */

import { NONE } from "./index.ts";
import { budgetName, type ExpiryReason, type Limits, shareUnder } from "./limits.ts";
import { ARRAYS, type Share } from "./memory_budget.ts";
import { Records } from "./records.ts";

export const INITIAL_CAPACITY = 256;
/** Pages are not resident until they are written, so growing boldly costs nothing and leaves little to collect. */
export const GROWTH = 16;
/** The most that an index takes for each slot, and the memory that slots have whatever else has filled the budget. */
const INDEX_COST = 52, LEAST_BYTES = 64 << 20;
const OLDER = 0, NEWER = 1;
/** Each slot has the queue of its kind, and the queue that it is in. */
const HOME = 0, CURRENT = 1, QUEUES = { other: 0, tcp: 1, udp: 2 }, SLEEPING = 3;
/** After a jump in time, and at the end, slots expire this many at once, so that output can be written in between. */
const EXPIRIES_AT_ONCE = 256;

/** Slots in the order of their last use, all with the same time to go idle. */
interface Queue {
  readonly idleSeconds: number;
  /** Whether an idle slot is kept, among the sleeping ones. */
  readonly keepsIdle: boolean;
  oldest: number;
  newest: number;
}

export class Slots {
  /** Each slot's data, which is all zeros when the slot is handed out. */
  readonly records: Records = new Records();
  /** Hears of a larger capacity, at a moment when every slot is in use. */
  onGrowth: (capacity: number) => void = () => {};
  /** Hears of a slot that has gone idle and is kept. */
  onSleep: (slot: number) => void = () => {};
  /** Whether no slot will be looked up or used again, so that nothing needs to be freed. */
  isClosing = false;
  #size = 0;
  /** The latest capture time, in seconds. It never runs backwards, so files out of order split no connections. */
  declare now: number;
  /** No slot can be idle before this. */
  #quietUntil = -Infinity;
  #firstFree = NONE;
  #capacity = 0;
  readonly #queues: readonly Queue[];
  readonly #links = this.records.integers(2);
  readonly #queueNumbers = this.records.integers(2);
  readonly #lastUses = this.records.doubles();
  readonly #share: Share;
  readonly #overBudget: string;
  /** Set while a store of the slots' further data has more than its share. It tells whether that is still so. */
  #isOverdrawn: (() => boolean) | undefined;

  /** `onExpiry` can still read the slot. */
  constructor(
    readonly limits: Limits,
    private readonly onExpiry: (slot: number, reason: ExpiryReason) => void,
  ) {
    this.now = -Infinity;
    this.#share = shareUnder(limits, "maxStreams", LEAST_BYTES, ARRAYS);
    this.#overBudget = budgetName(limits, "maxStreams");
    const queue = (idleSeconds: number, keepsIdle: boolean) => ({ idleSeconds, keepsIdle, oldest: NONE, newest: NONE });
    const { idleSeconds, tcpIdleSeconds, keepsIdleTcp, keepsIdleUdp } = limits;
    this.#queues = [
      queue(idleSeconds, false),
      queue(tcpIdleSeconds, keepsIdleTcp),
      queue(idleSeconds, keepsIdleUdp),
      queue(Infinity, true),
    ];
  }

  /** Lets time pass. Returns false if there is more to expire. */
  advance(seconds: number): boolean {
    if (seconds > this.now) this.now = seconds;
    if (this.#isOverdrawn !== undefined && !this.#repay()) return false;
    for (let count = 0; count < EXPIRIES_AT_ONCE; count++) {
      const slot = this.#nextIdle();
      if (slot === NONE) return true;
      this.#retire(slot);
    }
    return false;
  }

  /** Expires some slots because the input has ended. Returns false if there are more. */
  finish(): boolean {
    for (let count = 0; count < EXPIRIES_AT_ONCE && this.#size > 0; count++) {
      const slot = this.#oldest();
      this.expire(slot, this.#isIdle(slot) || this.#queueNumbers.get(slot, CURRENT) === SLEEPING ? "idle" : "end");
    }
    return this.#size === 0;
  }

  /** Like {@link Slots.finish}, when no slot will be used again. */
  close(): boolean {
    this.isClosing = true;
    return this.finish();
  }

  /**
   * For a store of data that only some slots have. It calls the result whenever it has grown. If the budget has no room
   * for its `size`, old slots expire before the next packet.
   */
  meter(least: number, size: () => number): () => void {
    const share = shareUnder(this.limits, "maxStreams", least, ARRAYS), isOverdrawn = () => !share.allows(size());
    return () => {
      if (isOverdrawn()) this.#isOverdrawn = isOverdrawn;
    };
  }

  /** Expires the slot that has been unused for longest, because of the limit of this name. */
  makeRoom(limit: string): void {
    this.limits.losses.add(`flows ended early to stay within ${limit}`);
    this.expire(this.#oldest(), "limit");
  }

  take(kind: keyof typeof QUEUES): number {
    if (this.#size >= this.limits.maxStreams) this.makeRoom("maxStreams");
    else if (!this.#share.allows((this.#size + 1) * (this.records.stride + INDEX_COST))) {
      this.makeRoom(this.#overBudget);
    }
    if (this.#size === this.#capacity) this.#grow();
    const slot = this.#firstFree === NONE ? this.#size : this.#firstFree;
    if (this.#firstFree !== NONE) {
      this.#firstFree = this.#links.get(slot, NEWER);
      this.records.clear(slot);
    }
    this.#size++;
    this.#queueNumbers.set(slot, HOME, QUEUES[kind]);
    this.#use(slot);
    return slot;
  }

  /** Notes another use of a slot. False if it had been idle for too long, and has expired instead. */
  resume(slot: number): boolean {
    if (this.#isIdle(slot) && !this.#retire(slot)) return false;
    this.#unlink(slot);
    this.#use(slot);
    return true;
  }

  expire(slot: number, reason: ExpiryReason): void {
    this.onExpiry(slot, reason);
    this.#unlink(slot);
    this.#links.set(slot, NEWER, this.#firstFree);
    this.#firstFree = slot;
    this.#size--;
  }

  /** Returns false if there is more to expire. */
  #repay(): boolean {
    for (let count = 0; this.#isOverdrawn!() && this.#size > 0; count++) {
      if (count === EXPIRIES_AT_ONCE) return false;
      this.makeRoom(this.#overBudget);
    }
    this.#isOverdrawn = undefined;
    return true;
  }

  /** Deals with an idle slot. Returns whether it is kept. */
  #retire(slot: number): boolean {
    const { keepsIdle } = this.#queueOf(slot);
    if (keepsIdle) {
      this.onSleep(slot);
      this.#unlink(slot);
      this.#append(slot, SLEEPING);
    } else this.expire(slot, "idle");
    return keepsIdle;
  }

  #use(slot: number): void {
    this.#append(slot, this.#queueNumbers.get(slot, HOME));
    this.#lastUses.set(slot, 0, this.now);
  }

  #isIdle(slot: number): boolean {
    return this.now - this.#lastUses.get(slot, 0) > this.#queueOf(slot).idleSeconds;
  }

  #nextIdle(): number {
    if (this.now <= this.#quietUntil) return NONE;
    let quietUntil = Infinity;
    for (const { oldest, idleSeconds } of this.#queues) {
      if (oldest !== NONE && this.#isIdle(oldest)) return oldest;
      quietUntil = Math.min(quietUntil, (oldest === NONE ? this.now : this.#lastUses.get(oldest, 0)) + idleSeconds);
    }
    this.#quietUntil = quietUntil;
    return NONE;
  }

  #oldest(): number {
    let found = NONE;
    for (const { oldest } of this.#queues) {
      if (oldest !== NONE && (found === NONE || this.#lastUses.get(oldest, 0) < this.#lastUses.get(found, 0))) {
        found = oldest;
      }
    }
    return found;
  }

  #queueOf(slot: number): Queue {
    return this.#queues[this.#queueNumbers.get(slot, CURRENT)];
  }

  #append(slot: number, number: number): void {
    const queue = this.#queues[number], links = this.#links;
    this.#queueNumbers.set(slot, CURRENT, number);
    links.set(slot, OLDER, queue.newest);
    links.set(slot, NEWER, NONE);
    if (queue.newest === NONE) queue.oldest = slot;
    else links.set(queue.newest, NEWER, slot);
    queue.newest = slot;
  }

  #unlink(slot: number): void {
    const queue = this.#queueOf(slot),
      links = this.#links,
      older = links.get(slot, OLDER),
      newer = links.get(slot, NEWER);
    if (older === NONE) queue.oldest = newer;
    else links.set(older, NEWER, newer);
    if (newer === NONE) queue.newest = older;
    else links.set(newer, OLDER, older);
  }

  #grow(): void {
    this.#capacity = Math.min(GROWTH * this.#capacity || INITIAL_CAPACITY, Math.ceil(this.limits.maxStreams));
    this.records.grow(this.#capacity);
    this.onGrowth(this.#capacity);
  }
}
