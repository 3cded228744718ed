import type { Side } from "./side.ts";

/** A full backlog is emptied down to this share of the limit, so that the next batch does not fill it again. */
const LOW_WATER = 0.75;
/** How long the caller's loop gets to attach readers to its latest connections. It may have a file to open first. */
const LOOP_MILLISECONDS = 50;
/** setTimeout fires at once when given more than this. */
const MAX_DELAY_MILLISECONDS = 2 ** 31 - 1;

const costOf = (sides: readonly Side[]): number => sides.reduce((sum, { cost }) => sum + cost, 0);

/** Keeps the unread bytes of all sides within one limit. */
export class Backlog {
  #cost = 0;
  readonly #holders = new Set<Side>();
  readonly #lowWater: number;
  #hasMoved = false;
  /** Present while the capture waits for readers. */
  #resume: (() => void) | undefined;

  constructor(private readonly limit: number, private readonly stallSeconds: number) {
    this.#lowWater = limit * LOW_WATER;
  }

  get isFull(): boolean {
    return this.#cost > this.limit;
  }

  account(side: Side, change: number): void {
    this.#cost += change;
    if (side.cost > 0) this.#holders.add(side);
    else this.#holders.delete(side);
    this.#hasMoved ||= change < 0;
    if (this.#cost <= this.#lowWater) this.#resume?.();
  }

  /**
   * Waits for readers if they can make room, and else drops sides that have none. A reader may itself be waiting for a
   * later part of the capture, so those that stall are dropped too.
   */
  async relieve(isLoopBusy: boolean): Promise<void> {
    const unread = () => [...this.#holders].filter(({ hasReader }) => !hasReader);
    if (costOf(unread()) > this.#lowWater) {
      if (isLoopBusy && await this.#wait(LOOP_MILLISECONDS) && !this.isFull) return;
      this.#drop(unread());
    } else if (!await this.#wait(this.stallSeconds * 1000)) this.#drop([...this.#holders]);
  }

  /** Waits until there is room or the time is up. False if no reader has taken anything by then. */
  async #wait(milliseconds: number): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(resolve, Math.min(milliseconds, MAX_DELAY_MILLISECONDS));
    this.#resume = resolve;
    this.#hasMoved = false;
    await promise;
    clearTimeout(timer);
    this.#resume = undefined;
    return this.#hasMoved;
  }

  /** Drops some of these until the rest fit: first those that have not passed `where`, and then the largest. */
  #drop(sides: Side[]): void {
    let cost = costOf(sides);
    sides.sort((left, right) => Number(left.isSelected) - Number(right.isSelected) || right.cost - left.cost);
    for (const side of sides) {
      if (cost <= this.#lowWater) return;
      cost -= side.cost;
      side.drop(() =>
        new RangeError(
          `the bytes from the ${side.from} of stream ${side.stream} were dropped, since more than bufferBytes ` +
            `(${this.limit}) lay unread; read all sides at once, cancel those that are not wanted, or raise it`,
        )
      );
    }
  }
}
