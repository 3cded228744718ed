/** What HPACK and QPACK decode to. */

import type { Stream } from "../../../streams/mod.ts";

/** A name or value is undefined where it refers to a part of the table that the capture lacks. */
export interface Header {
  readonly name: string | undefined;
  readonly value: string | undefined;
}

export const UNKNOWN_HEADER: Header = { name: undefined, value: undefined };
/** A header that the peer's table may have, but for which ours was too small. */
export const FORGOTTEN_HEADER: Header = { ...UNKNOWN_HEADER };

/** One byte can stand for a whole entry of the table, so a short block could otherwise decode to gigabytes. */
export const MAX_HEADER_LIST_SIZE = 1 << 20;

/** The size by which both tables and lists are measured (RFC 7541, section 4.1). */
export function sizeOf({ name = "", value = "" }: Header): number {
  return name.length + value.length + 32;
}

/** The headers or trailers of one message, in their order. */
export class HeaderList {
  readonly headers: Header[] = [];
  /** False if a header is unknown or left out, so that the lack of one proves nothing. */
  isWhole = true;
  #size = 0;
  #hasForgotten = false;

  add(header: Header): void {
    this.#size += sizeOf(header);
    const fits = this.#size <= MAX_HEADER_LIST_SIZE;
    if (fits) this.headers.push(header);
    if (!fits || header.name === undefined) this.isWhole = false;
    this.#hasForgotten ||= header === FORGOTTEN_HEADER;
  }

  warnOfLimits(stream: Pick<Stream, "warn">): void {
    if (this.#size > MAX_HEADER_LIST_SIZE) stream.warn("header lists cut for being over 1 MiB when decoded");
    if (this.#hasForgotten) stream.warn("header lists with unknown parts because their table was over 64 KiB");
  }

  /** The first value of that name. */
  get(name: string): string | undefined {
    for (const header of this.headers) if (header.name === name) return header.value;
  }
}
