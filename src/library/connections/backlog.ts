import type { Side } from "./side.ts";

/** Dropping goes this far below the limit, so that the sides need not be sorted again at the next batch. */
const LOW_WATER = 0.75;
/** setTimeout fires at once when given more than this. */
const MAX_DELAY_MILLISECONDS = 2 ** 31 - 1;

/** Keeps the unread bytes of all sides within one limit. */
export class Backlog {
  #cost = 0;
  readonly #holders = new Set<Side>();
  /** Present while the capture waits for readers. */
  #waiting: { readonly side: Side; readonly resume: () => void; hasMoved: boolean } | undefined;

  constructor(private readonly limit: number, private readonly stallSeconds: number) {}

  get isFull(): boolean {
    return this.#cost > this.limit;
  }

  account(side: Side, change: number): void {
    this.#cost += change;
    if (side.cost > 0) this.#holders.add(side);
    else this.#holders.delete(side);
    if (this.#waiting === undefined || change >= 0) return;
    this.#waiting.hasMoved = true;
    if (this.#cost <= this.limit * LOW_WATER || this.#waiting.side.cost === 0) this.#waiting.resume();
  }

  /**
   * Makes room. Sides that nobody has been given go first, and then the largest. One with a reader is waited for, but not
   * for ever, since that reader may itself be waiting for a later part of the capture.
   */
  async relieve(): Promise<void> {
    const order = [...this.#holders].sort((left, right) =>
      Number(left.isSelected) - Number(right.isSelected) || right.cost - left.cost
    );
    for (const side of order) {
      if (side.hasReader && side.cost > 0 && await this.#moves(side)) return;
      if (side.cost > 0) side.drop(this.#overflow(side));
      if (this.#cost <= this.limit * LOW_WATER) return;
    }
  }

  /** Waits until there is room or the side is empty. False if no reader has taken anything in the time allowed. */
  async #moves(side: Side): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const waiting = this.#waiting = { side, resume: resolve, hasMoved: false };
    const timer = setTimeout(resolve, Math.min(this.stallSeconds * 1000, MAX_DELAY_MILLISECONDS));
    await promise;
    clearTimeout(timer);
    this.#waiting = undefined;
    return waiting.hasMoved;
  }

  #overflow({ from, stream }: Side): Error {
    return new RangeError(
      `the bytes from the ${from} of stream ${stream} were dropped, since more than bufferBytes (${this.limit}) lay unread; ` +
        "read all sides at once, cancel those that are not wanted, or raise it",
    );
  }
}
