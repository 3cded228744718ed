import { Queue } from "./queue.ts";
import { type ConnectionSide, type Gap, GapError } from "./types.ts";

/** About what a chunk or a gap takes besides its bytes. */
const PIECE_COST = 256;

/** A number is the length of a gap, which is `Infinity` if it is unknown. */
type Piece = Uint8Array<ArrayBuffer> | number;

/** Makes the error that a side ends with. Most sides that fail are never read, and an error is dear to make. */
export type Failure = () => unknown;

/** What the sides of one capture share. */
export interface Supply {
  readonly onGap: ((gap: Gap) => void) | undefined;
  /** Reads the capture until the function has been called. */
  demand(): () => void;
  /** Hears that a side's unread bytes take more memory, or less. */
  account(side: Side, change: number): void;
  /** Hears that a side will take no more. */
  release(side: Side): void;
}

/** Holds one side's bytes from when the capture brings them until they are read. */
export class Side {
  /** The memory that its unread pieces take. */
  cost = 0;
  ended: ConnectionSide["ended"];
  /** Whether it still takes pieces. */
  isOpen = true;
  /** Whether its connection has passed `where`. */
  isSelected = false;
  #pieces: Queue<Piece> | undefined;
  #offset = 0;
  #failure: Failure | undefined;
  #readable: ReadableStream<Uint8Array<ArrayBuffer>> | undefined;
  #isCancelled = false;
  #wake: (() => void) | undefined;

  constructor(private readonly supply: Supply, readonly stream: number, public from: Gap["from"]) {}

  get hasReader(): boolean {
    return this.#readable?.locked === true;
  }

  /** Most sides of a large capture are never read, and a stream is dear to make. */
  get readable(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return this.#readable ??= new ReadableStream({
      pull: (controller) => this.#pull(controller),
      cancel: () => {
        this.#isCancelled = true;
        this.drop();
      },
    }, { highWaterMark: 0 });
  }

  /** The bytes are lent. */
  add(piece: Uint8Array | number): void {
    if (!this.isOpen) return;
    const own = typeof piece === "number" ? piece : piece.slice();
    (this.#pieces ??= new Queue()).push(own);
    this.#charge(costOf(own));
    this.#wake?.();
  }

  /** Ends it after what it holds, and then with `failure` if there is one. */
  end(failure?: Failure): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.#failure = failure;
    this.supply.release(this);
    this.#wake?.();
  }

  /** Ends it at once. A reader gets the error in place of what it held. */
  drop(failure?: Failure): void {
    this.end();
    this.#failure = failure;
    this.#pieces = undefined;
    this.#charge(-this.cost);
  }

  async #pull(controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> {
    try {
      while (!this.#isCancelled) {
        const piece = this.#pieces?.shift();
        if (piece !== undefined) this.#charge(-costOf(piece));
        if (typeof piece === "number") this.#passGap(piece);
        else if (piece !== undefined) {
          this.#offset += piece.length;
          return controller.enqueue(piece);
        } else if (this.isOpen) await this.#more();
        else if (this.#failure) throw this.#failure();
        else return controller.close();
      }
    } catch (error) {
      this.drop();
      throw error;
    }
  }

  #more(): Promise<void> {
    return new Promise((resolve) => {
      const isMet = this.supply.demand();
      this.#wake = () => {
        this.#wake = undefined;
        isMet();
        resolve();
      };
    });
  }

  #passGap(length: number): void {
    const { stream, from, supply: { onGap } } = this;
    const gap = { stream, from, offset: this.#offset, length: length < Infinity ? length : undefined };
    if (onGap === undefined) throw new GapError(gap);
    this.#offset += gap.length ?? 0;
    onGap(gap);
  }

  #charge(change: number): void {
    this.cost += change;
    this.supply.account(this, change);
  }
}

function costOf(piece: Piece): number {
  return PIECE_COST + (typeof piece === "number" ? 0 : piece.length);
}
