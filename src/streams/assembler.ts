import { CLIENT, type Connection, SERVER } from "../connections/connection.ts";
import type { Piece } from "../connections/pieces.ts";
import type { ConnectionTable } from "../connections/table.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import { ByteStream, GRACE_SECONDS, ReassemblyBudget } from "./byte_stream.ts";

/** About what a connection takes here and in whoever takes its bytes, and the room for that in a full budget. */
const CONNECTION_COST = 2048, LEAST_BYTES = 16 << 20;

/** A stretch of one side of the connection whose `tcp.stream` is `stream`. Without bytes it is a gap. */
interface StreamPiece<Origin> extends Piece<Origin | undefined> {
  readonly slot: number;
  readonly stream: number;
  readonly side: number;
}

/** Gives the bytes of the TCP connections that it is shown, in order, for those who want bytes and not messages. */
export class StreamAssembler<Origin> {
  readonly #streams = new Map<number, readonly ByteStream<Origin>[]>();
  readonly #budget: ReassemblyBudget;
  readonly #meter: () => void;

  constructor(private readonly table: ConnectionTable, private readonly deliver: (piece: StreamPiece<Origin>) => void) {
    this.#budget = new ReassemblyBudget(table.limits);
    this.#meter = table.slots.meter(LEAST_BYTES, () => this.#streams.size * CONNECTION_COST);
    table.onExpiry((slot) => this.end(slot));
  }

  /** Whether everything up to that side's FIN has been delivered. */
  isFinished(slot: number, side: number): boolean {
    return this.#streams.get(slot)?.[side].isFinished === true;
  }

  /** How many bytes the other side has acknowledged beyond all of that side's that were seen. */
  missingTail(slot: number, side: number): number {
    return this.#streams.get(slot)?.[side].missingTail ?? 0;
  }

  /** Delivers all that a connection still has waiting, and forgets it. */
  end(slot: number): void {
    for (const stream of this.#streams.get(slot) ?? []) stream.flush();
    this.#streams.delete(slot);
  }

  add({ slot, side, headers }: Connection, origin: Origin): void {
    if (!headers.isTcp || !headers.hasPayload) return;
    if (!this.#streams.has(slot)) {
      this.#streams.set(slot, [this.#open(slot, CLIENT), this.#open(slot, SERVER)]);
      this.#meter();
    }
    const streams = this.#streams.get(slot)!, other = streams[side ^ 1];
    if (headers.has(TcpFlag.ACK)) {
      other.acknowledge(headers.acknowledgement);
      other.skipLost(this.table.slots.now, GRACE_SECONDS);
    }
    streams[side].add(headers, origin);
    this.#budget.enforce();
  }

  #open(slot: number, side: number): ByteStream<Origin> {
    const stream = this.table.numberOf(slot);
    let position = 0;
    const pass = (length: number, bytes: Uint8Array | undefined, origin: Origin | undefined) =>
      this.deliver({ slot, stream, side, start: position, end: position += length, bytes, origin });
    return new ByteStream<Origin>({
      receive: (data, _, origin) => pass(data.length, data.capturedBytes(), origin),
      gap: (length, origin) => pass(length, undefined, origin),
    }, this.#budget);
  }
}
