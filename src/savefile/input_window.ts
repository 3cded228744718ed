import type { ByteSource } from "./byte_source.ts";

const READ_LENGTH = 1 << 20;
/**
 * Large allocations begin 16 bytes into a page, and AMD processors copy six times slower when the destination lies just
 * past the source within their pages. This moves reads to the middle of a page.
 */
const PAGE_SKEW = 2048 - 16;
/** Room before each read for the unfinished record that the last one ended in. */
const HEADROOM = (1 << 17) + PAGE_SKEW;

/**
 * The unread part of a source, as one run of bytes. Two buffers take turns, so that the next read from a file
 * proceeds on another thread while this one is parsed.
 */
export class InputWindow {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** The first unread byte. Parsers advance it. */
  start = 0;
  /** One past the last byte. */
  end = 0;

  readonly #source: ByteSource;
  #front = new Uint8Array(HEADROOM + READ_LENGTH);
  #back = new Uint8Array(HEADROOM + READ_LENGTH);
  #pendingRead: Promise<number | null> | undefined;
  #totalRead = 0;
  #ended = false;

  constructor(source: ByteSource) {
    this.#source = source;
  }

  get available(): number {
    return this.end - this.start;
  }

  /** The unread bytes, lent until the next {@link InputWindow.require}. */
  get unread(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  /** Where the first unread byte is in the source. */
  get offset(): number {
    return this.#totalRead - this.available;
  }

  /** Reads until `length` bytes are available; false if the source ends first. Earlier views become invalid. */
  async require(length: number): Promise<boolean> {
    while (this.available < length && !this.#ended) {
      const count = await (this.#pendingRead ?? this.#read());
      this.#pendingRead = undefined;
      if (count === null) this.#ended = true;
      else this.#accept(count, length);
    }
    return this.available >= length;
  }

  /** Consumes up to `length` of the available bytes, and lends them. */
  take(length: number): Uint8Array {
    const taken = this.unread.subarray(0, length);
    this.start += taken.length;
    return taken;
  }

  async close(): Promise<void> {
    this.#ended = true;
    await this.#pendingRead?.catch(() => {});
    await this.#source.close();
  }

  #read(): Promise<number | null> {
    return this.#source.read(this.#back.subarray(HEADROOM));
  }

  #accept(count: number, wanted: number): void {
    this.#totalRead += count;
    if (this.available <= HEADROOM) {
      [this.#front, this.#back] = [this.#back, this.#front];
      this.#moveTo(this.#front, HEADROOM - this.available);
    } else {
      if (this.end + count > this.bytes.length) this.#moveTo(new Uint8Array(wanted + READ_LENGTH), 0);
      this.bytes.set(this.#back.subarray(HEADROOM, HEADROOM + count), this.end);
    }
    this.end += count;
    if (this.#source.readsAhead && !this.#ended) {
      this.#pendingRead = this.#read();
      this.#pendingRead.catch(() => {}); // Reported when it is awaited.
    }
  }

  #moveTo(buffer: Uint8Array, start: number): void {
    const unread = this.unread;
    buffer.set(unread, start);
    this.bytes = buffer;
    this.view = new DataView(buffer.buffer);
    this.start = start;
    this.end = start + unread.length;
  }
}
