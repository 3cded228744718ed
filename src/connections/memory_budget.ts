/**
 * The memory that the stores of one run share, so that traffic which fills them all at once still fits.
 *
 * It is handed out as stores grow, and never taken back, since memory that one store frees is seldom of use to another
 * and seldom returns to the system. Amounts are estimates, not measurements, so the same capture gives the same result.
 */

const BUDGET_BYTES = 384 << 20;
/** Objects need room for their garbage too, which typed arrays do not. */
export const OBJECTS = 1.5, ARRAYS = 1;
/** Shares grow by this much at least, so that they seldom have to ask. */
const STEP = 64 << 10;

export class MemoryBudget {
  #left: number;

  constructor(readonly bytes: number = BUDGET_BYTES) {
    this.#left = bytes;
  }

  /** Sets memory aside, whether or not there is any left. */
  reserve(bytes: number): void {
    this.#left -= bytes;
  }

  /** A share that has `least` bytes however late it comes to need them. Each of its bytes takes `weight` of the budget. */
  share(least: number, weight: number = OBJECTS): Share {
    this.reserve(weight * least);
    return new Share(least, (bytes) => {
      const hasRoom = weight * bytes <= this.#left;
      if (hasRoom) this.reserve(weight * bytes);
      return hasRoom;
    });
  }
}

/** The most that one store has had room for. */
export class Share {
  constructor(private granted: number, private readonly ask: (bytes: number) => boolean) {}

  /** Whether the store may hold this much. The share grows if it has to and can. */
  allows(bytes: number): boolean {
    return bytes <= this.granted || this.#grow(Math.max(STEP, bytes - this.granted));
  }

  #grow(bytes: number): boolean {
    const isGranted = this.ask(bytes);
    if (isGranted) this.granted += bytes;
    return isGranted;
  }
}
