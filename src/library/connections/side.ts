import { Queue } from "./queue.ts";
import { type ConnectionSide, type Gap, GapError } from "./types.ts";

/** About what a chunk or a gap takes besides its bytes. */
const PIECE_COST = 256;

/** Segments are copied together into chunks of up to this size, which costs far less than a buffer for each. */
const MAX_CHUNK = 64 << 10;

/** A buffer of unread bytes, of which the first `length` are filled. */
interface Chunk {
  readonly bytes: Uint8Array<ArrayBuffer>;
  length: number;
}

/** A number is the length of a gap, which is `Infinity` if it is unknown. */
type Piece = Chunk | number;

/** Makes the error that a side ends with. Most sides that fail are never read, and an error is costly to make. */
export type Failure = () => unknown;

/** What the sides of one capture share. */
export interface Supply {
  readonly onGap: ((gap: Gap) => void) | undefined;
  /** Keeps the capture being read until the returned function is called. */
  demand(): () => void;
  /** Called when a side's unread bytes take more memory, or less. */
  account(side: Side, change: number): void;
  /** Called when a side will take no more. */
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
  /** The last piece, if that is a chunk that nobody has taken. */
  #tail: Chunk | undefined;
  #offset = 0;
  #failure: Failure | undefined;
  #readable: ReadableStream<Uint8Array<ArrayBuffer>> | undefined;
  #isCancelled = false;
  #wake: (() => void) | undefined;

  constructor(private readonly supply: Supply, readonly stream: number, public from: Gap["from"]) {}

  get hasReader(): boolean {
    return this.#readable?.locked === true;
  }

  /** Most sides of a large capture are never read, and a stream is costly to make. */
  get readable(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return this.#readable ??= new ReadableStream({
      pull: (controller) => this.#pull(controller),
      cancel: () => {
        this.#isCancelled = true;
        this.drop();
      },
    }, { highWaterMark: 0 });
  }

  /** Adds a copy of the bytes, or a gap of the given length. */
  add(piece: Uint8Array | number): void {
    if (!this.isOpen) return;
    if (typeof piece === "number") return this.#push(piece);
    const tail = this.#tail, fits = tail === undefined ? 0 : Math.min(piece.length, tail.bytes.length - tail.length);
    if (tail !== undefined && fits > 0) {
      tail.bytes.set(fits < piece.length ? piece.subarray(0, fits) : piece, tail.length);
      tail.length += fits;
    }
    const length = piece.length - fits;
    if (length === 0) return;
    // Chunks grow with what lies unread, so that little room is wasted on a side that sends little.
    const bytes = new Uint8Array(Math.max(length, Math.min(this.cost, MAX_CHUNK)));
    bytes.set(fits > 0 ? piece.subarray(fits) : piece);
    this.#push({ bytes, length });
  }

  /** Adds a datagram as a chunk of its own, so that the reader sees its boundaries. */
  addDatagram(bytes: Uint8Array): void {
    if (this.isOpen) this.#push({ bytes: bytes.slice(), length: bytes.length });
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
    this.#pieces = this.#tail = undefined;
    this.#charge(-this.cost);
  }

  #push(piece: Piece): void {
    this.#tail = typeof piece === "number" ? undefined : piece;
    (this.#pieces ??= new Queue()).push(piece);
    this.#charge(costOf(piece));
    this.#wake?.();
  }

  async #pull(controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> {
    try {
      while (!this.#isCancelled) {
        const piece = this.#pieces?.shift();
        if (piece === this.#tail) this.#tail = undefined;
        if (piece !== undefined) this.#charge(-costOf(piece));
        if (typeof piece === "number") this.#passGap(piece);
        else if (piece !== undefined) {
          this.#offset += piece.length;
          return controller.enqueue(piece.bytes.subarray(0, piece.length));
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
  return PIECE_COST + (typeof piece === "number" ? 0 : piece.bytes.length);
}
