/** Tells by content which protocol one side of a connection speaks, and where its next message begins. */

import type { Bytes } from "../dissect/bytes.ts";
import { TRUNCATED } from "../packet/signals.ts";
import type { Arrival } from "./arrival.ts";
import type { StreamContext } from "./context.ts";
import { GrowingBytes } from "./growing_bytes.ts";
import type { StreamProtocol, Verdict } from "./protocol.ts";

/** A probe that cannot tell from this many bytes is taken to have said no. */
const MAX_PROBE_LENGTH = 512;

/** What is known of a connection apart from its bytes. */
export interface Outset {
  readonly context: StreamContext;
  readonly slot: number;
  readonly isDatagram: boolean;
  /** The side that is most likely the client, and whether that is certain. */
  readonly clientSide: number;
  readonly knowsClient: boolean;
  /** The protocol that it had last. */
  readonly last: StreamProtocol | undefined;
  /** The protocol that `--decode-as` gives it, until that hands it over. */
  readonly settled?: StreamProtocol;
}

export interface Recognition {
  readonly protocol: StreamProtocol;
  readonly clientSide: number;
}

/** Asks the probes in their order. The result is false if none accepts, and undefined if one may with more bytes. */
export function recognise(
  { context, slot, isDatagram, clientSide, knowsClient, last, settled }: Outset,
  side: number,
  data: Bytes,
  isStart: boolean,
): Recognition | false | undefined {
  if (settled !== undefined && (isStart || isDatagram)) return { protocol: settled, clientSide };
  const clientPort = context.table.portOf(slot, clientSide), serverPort = context.table.portOf(slot, clientSide ^ 1);
  const isClient = side === clientSide;
  const order = context.probeOrders.of({
    isDatagram,
    isStart,
    isClient,
    knowsClient,
    clientPort,
    serverPort,
    last,
    settled,
  });
  let mayYet = false;
  for (let index = 0; index < order.length; index++) {
    const { protocol, probing } = order[index];
    let verdict: Verdict;
    try {
      verdict = protocol.stream.probe(data, probing);
    } catch (error) {
      if (error !== TRUNCATED) context.fault(error, protocol);
    }
    if (verdict) return { protocol, clientSide: probing.isClient ? side : side ^ 1 };
    mayYet ||= verdict === undefined;
  }
  return mayYet && !isDatagram && data.isComplete && data.length < MAX_PROBE_LENGTH ? undefined : false;
}

/** Holds segments that are too short to tell by. A message is looked for at the start of each, and where `seek` says. */
export class Recogniser {
  readonly #buffer = new GrowingBytes();
  /** Each held segment's distance from the buffer's start, and its packet. */
  readonly #starts: { readonly offset: number; readonly arrival: Arrival }[] = [];

  /** Whether it holds nothing. */
  get isEmpty(): boolean {
    return this.#starts.length === 0;
  }

  /** Gives the bytes from the message's start on, or nothing so far. `tryAt` hears of each start that is tried. */
  add(
    data: Bytes,
    arrival: Arrival,
    tryAt: (data: Bytes) => Verdict,
    seek: (data: Bytes) => number | undefined,
  ): { readonly data: Bytes; readonly arrival: Arrival } | undefined {
    const starts = this.#starts, offset = this.#buffer.length;
    const all = offset === 0 ? data : this.#buffer.append(data.capturedBytes());
    for (starts.push({ offset, arrival }); starts.length > 0; starts.shift()) {
      const rest = all.from(starts[0].offset), verdict = tryAt(rest);
      const further = verdict === false ? starts[0].offset + (seek(rest) || Infinity) : Infinity;
      if (further < (starts.at(1)?.offset ?? all.length)) starts.splice(1, 0, { ...starts[0], offset: further });
      if (verdict === false) continue;
      const found = verdict ? { data: rest, arrival: starts[0].arrival } : undefined;
      if (found) this.clear();
      else this.#keep(rest);
      return found;
    }
    this.clear();
  }

  /** Gives up what it holds, with the packet that brought the first of it. */
  takeFirst(): { readonly data: Bytes; readonly arrival: Arrival } | undefined {
    const held = this.isEmpty ? undefined : { data: this.#buffer.bytes, arrival: this.#starts[0].arrival };
    this.clear();
    return held;
  }

  clear(): void {
    this.#buffer.clear();
    this.#starts.length = 0;
  }

  #keep(rest: Bytes): void {
    const dropped = this.#starts[0].offset;
    if (dropped === 0 && this.#buffer.length > 0) return;
    this.#buffer.clear();
    this.#buffer.append(rest.capturedBytes());
    this.#starts.forEach(({ offset, arrival }, index) => this.#starts[index] = { offset: offset - dropped, arrival });
  }
}
