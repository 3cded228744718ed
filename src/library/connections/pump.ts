import type { Backlog } from "./backlog.ts";
import type { FollowerOwner } from "./follower.ts";
import { Queue } from "./queue.ts";
import { Side, type Supply } from "./side.ts";
import type { CapturedConnection, Gap } from "./types.ts";

/** Reads the capture for as long as the loop over connections, or the reader of any side, waits for something. */
export class Pump implements Supply, FollowerOwner {
  steps!: AsyncGenerator<void, void>;
  readonly #announced = new Queue<CapturedConnection>();
  readonly #open = new Set<Side>();
  #demands = 0;
  #running: Promise<void> | undefined;
  #isOver = false;
  #isLeft = false;
  /** What the loop gets after the connections that wait for it. */
  #failure: { error: unknown } | undefined;
  #wakeLoop: (() => void) | undefined;

  constructor(
    private readonly backlog: Backlog,
    private readonly maxWaiting: number,
    readonly onGap: ((gap: Gap) => void) | undefined,
  ) {}

  /** The next connection, or nothing after the last. */
  async next(): Promise<CapturedConnection | undefined> {
    while (this.#announced.size === 0 && !this.#isOver && !this.#failure) {
      const isMet = this.demand();
      await new Promise<void>((resolve) =>
        this.#wakeLoop = () => {
          this.#wakeLoop = undefined;
          isMet();
          resolve();
        }
      );
    }
    if (this.#announced.size === 0 && this.#failure) throw this.#failure.error;
    return this.#announced.shift();
  }

  /** Called when the loop has ended. The input is closed once the sides that have a reader by now have ended too. */
  async leave(): Promise<void> {
    this.#isLeft = true;
    const error = new Error("the loop over connections was left before this side had a reader");
    for (const side of this.#open) if (!side.hasReader) side.end(() => error);
    if (this.#open.size > 0) return;
    const earlier = this.#failure;
    await this.#run();
    // Closing gives the warnings, and their listener may throw.
    if (this.#failure !== earlier) throw this.#failure!.error;
  }

  openSide(stream: number, from: Gap["from"]): Side {
    const side = new Side(this, stream, from);
    if (this.#isLeft || this.#failure) side.isOpen = false;
    else this.#open.add(side);
    return side;
  }

  announce(connection: CapturedConnection): void {
    if (this.#isLeft || this.#failure) return;
    if (this.#announced.size < this.maxWaiting) this.#announced.push(connection);
    else {
      const advice = "read each without holding the loop up, or raise bufferBytes";
      this.#failure = {
        error: new RangeError(`more than ${this.maxWaiting} connections waited for the loop; ${advice}`),
      };
    }
    this.#wakeLoop?.();
  }

  demand(): () => void {
    this.#demands++;
    this.#run();
    return () => this.#demands--;
  }

  account(side: Side, change: number): void {
    this.backlog.account(side, change);
  }

  release(side: Side): void {
    this.#open.delete(side);
    if (this.#isAbandoned) this.#run();
  }

  get #isAbandoned(): boolean {
    return this.#isLeft && this.#open.size === 0;
  }

  /** Reads on while there is demand. The work starts in a later microtask, and the promise never rejects. */
  #run(): Promise<void> {
    return this.#running ??= Promise.resolve().then(async () => {
      try {
        while (!this.#isOver && (this.#demands > 0 || this.#isAbandoned)) {
          if (this.#isAbandoned) this.#isOver = (await this.steps.return()).done!;
          else if (this.backlog.isFull) await this.backlog.relieve(this.#wakeLoop === undefined && !this.#isLeft);
          else this.#isOver = (await this.steps.next()).done === true;
        }
      } catch (error) {
        this.#isOver = true;
        this.#failure ??= { error };
        for (const side of this.#open) side.end(() => error);
      }
      this.#running = undefined;
      if (this.#isOver) this.#wakeLoop?.();
    });
  }
}
