/** A stretch of a datagram or a stream that arrived early. Without `bytes`, the capture cut it off. */
export interface Piece<Origin> {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array | undefined;
  readonly origin: Origin;
}

/** About what the objects around a piece's bytes take. */
const PIECE_OVERHEAD = 384;

/** Pieces in order and without overlaps. Where two overlap, the bytes that came first win. */
export class Pieces<Origin> {
  /** The memory that they take. */
  cost = 0;
  /** How many positions they cover. */
  covered = 0;
  #items: Piece<Origin>[] = [];
  /** Pieces before this index have been taken. */
  #head = 0;

  get count(): number {
    return this.#items.length - this.#head;
  }

  get first(): Piece<Origin> | undefined {
    return this.#items[this.#head];
  }

  /** Copies the parts of a piece that are new. */
  add({ start, end, bytes, origin }: Piece<Origin>): void {
    const items = this.#items, from = this.#firstEndingAfter(start), merged: Piece<Origin>[] = [];
    let index = from;
    for (let at = start; at < end; index++) {
      const next = items[index], stop = Math.min(end, next?.start ?? end);
      if (at < stop) {
        const piece = { start: at, end: stop, bytes: bytes?.slice(at - start, stop - start), origin };
        this.#count(piece, 1);
        merged.push(piece);
      }
      if (next === undefined || next.start >= end) break;
      merged.push(next);
      at = next.end;
    }
    if (merged.length > index - from) items.splice(from, index - from, ...merged);
  }

  shift(): Piece<Origin> {
    const piece = this.#items[this.#head++];
    this.#count(piece, -1);
    if (2 * this.#head > this.#items.length) {
      this.#items = this.#items.slice(this.#head);
      this.#head = 0;
    }
    return piece;
  }

  #count({ start, end, bytes }: Piece<Origin>, sign: 1 | -1): void {
    this.cost += sign * (PIECE_OVERHEAD + (bytes?.length ?? 0));
    this.covered += sign * (end - start);
  }

  #firstEndingAfter(position: number): number {
    let low = this.#head, high = this.#items.length;
    while (low < high) {
      const middle = low + high >>> 1;
      if (this.#items[middle].end > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
