/** Sorts the bytes of a capture into the sides of its connections, and tells when each ends. */

import type { Inspection } from "../../analysis/inspector.ts";
import type { Tracker } from "../../analysis/tracker.ts";
import { CLIENT, type Connection, SERVER } from "../../connections/connection.ts";
import { TCP, UDP } from "../../connections/headers.ts";
import type { ExpiryReason } from "../../connections/limits.ts";
import { StreamAssembler } from "../../streams/assembler.ts";
import { GRACE_SECONDS } from "../../streams/byte_stream.ts";
import { Deadlines } from "../../streams/deadlines.ts";
import type { Analysis, Consumer } from "../functions/analysis.ts";
import type { Failure, Side } from "./side.ts";
import type { CapturedConnection, ConnectionOptions, ConnectionSide, Gap } from "./types.ts";

/** Makes the sides that a {@link Follower} fills, and takes each connection that it selects. */
export interface FollowerOwner {
  openSide(stream: number, from: Gap["from"]): Side;
  announce(connection: CapturedConnection): void;
}

interface Followed {
  readonly slot: number;
  /** Indexed by the side's number in the connection table. */
  readonly sides: readonly Side[];
  hasMatched: boolean;
  /** With TLS, whether it has brought any plain text. */
  hasContent: boolean;
  clientSide: number;
}

export class Follower implements Consumer {
  /** A connection that has ended stays as null for as long as the table has it. */
  readonly #bySlot = new Map<number, Followed | null>();
  readonly #assembler: StreamAssembler<undefined>;
  /** After a reset or both FINs, segments may still be on their way. */
  readonly #closing = new Deadlines<Followed>(GRACE_SECONDS);
  #lateSegments = 0;
  #failure: Failure | undefined;

  constructor(
    private readonly analysis: Analysis,
    private readonly tracker: Tracker,
    private readonly protocol: NonNullable<ConnectionOptions["protocol"]>,
    private readonly owner: FollowerOwner,
  ) {
    const { table, streams } = tracker;
    // This listener must be added before the assembler's own, which forgets the connection.
    table.onExpiry((slot, reason) => {
      const followed = this.#bySlot.get(slot);
      if (followed) this.#end(followed, reason);
      this.#bySlot.delete(slot);
    });
    // With TLS, the assembler serves only to tell when a side has ended.
    this.#assembler = new StreamAssembler(table, ({ slot, side, start, end, bytes }) => {
      if (protocol === "tcp") this.#bySlot.get(slot)?.sides[side].add(bytes ?? end - start);
    });
    if (protocol !== "tls") return;
    if (streams === undefined) throw new TypeError("packetType leaves no TLS to follow");
    streams.context.tap = {
      isExclusive: analysis.where === undefined,
      take: ({ slot, side, isClient, isNested }, piece) => {
        const followed = isNested || (typeof piece !== "number" && piece.length === 0) ? null : this.#followed(slot);
        if (followed === null) return;
        followed.sides[side].add(typeof piece === "number" ? piece : piece.capturedBytes());
        followed.clientSide = isClient ? side : side ^ 1;
        followed.hasContent = true;
        this.#select(followed);
      },
    };
  }

  take({ log, connection }: Inspection): void {
    const { slot, side, headers } = connection, isUdp = this.protocol === "udp";
    const isMatch = this.analysis.selects(log);
    this.tick();
    if (headers.protocol !== (isUdp ? UDP : TCP) || !headers.hasPayload) return;
    const followed = this.#followed(slot);
    if (followed === null) {
      return void (this.#lateSegments += Number(headers.payloadLength > 0 && !connection.isRepeat));
    }
    followed.hasMatched ||= isMatch;
    this.#select(followed);
    if (!isUdp) return this.#addSegment(followed, connection);
    const { payload } = headers;
    followed.sides[side].addDatagram(payload.capturedBytes());
    if (!payload.isComplete) followed.sides[side].add(payload.length - payload.captured);
  }

  tick(): void {
    for (let due; (due = this.#closing.takeDue(this.tracker.table.slots.now));) this.#end(due, "end");
  }

  fail(error: unknown): void {
    this.#failure = () => error;
  }

  warnings(): string[] {
    const count = this.#lateSegments;
    return count === 0 ? [] : [`segments of new data left out for coming after their connection's end: ${count}`];
  }

  #followed(slot: number): Followed | null {
    let followed = this.#bySlot.get(slot);
    if (followed === undefined) {
      const stream = this.tracker.table.numberOf(slot);
      const sides = [this.owner.openSide(stream, "client"), this.owner.openSide(stream, "server")];
      followed = { slot, sides, hasMatched: false, hasContent: this.protocol !== "tls", clientSide: CLIENT };
      this.#bySlot.set(slot, followed);
    }
    return followed;
  }

  #select({ slot, sides, hasMatched, hasContent, clientSide }: Followed): void {
    if (!hasMatched || !hasContent || sides[CLIENT].isSelected) return;
    const { table } = this.tracker;
    const [client, server] = [clientSide, clientSide ^ 1].map((side, role) => {
      sides[side].isSelected = true;
      sides[side].from = role === CLIENT ? "client" : "server";
      return new PublicSide(String(table.addressOf(slot, side)), table.portOf(slot, side), sides[side]);
    });
    const hasOpening = this.protocol !== "udp" && table.tcp.hasOpening(slot);
    this.owner.announce({ stream: table.numberOf(slot), hasOpening, client, server });
  }

  #addSegment(followed: Followed, connection: Connection): void {
    const { slot, sides } = followed, { table } = this.tracker, assembler = this.#assembler;
    assembler.add(connection, undefined);
    const state = table.tcp.stateOf(slot);
    if (state !== "closing" && state !== "closed" && state !== "reset") return;
    const finished = [CLIENT, SERVER].filter((side) => assembler.isFinished(slot, side));
    if (finished.length === sides.length) return this.#end(followed, "end");
    for (const side of finished) {
      sides[side].ended = "closed";
      // The streams may still hold records that wait behind a gap.
      if (this.protocol === "tcp") sides[side].end();
    }
    if (state === "closing") return;
    this.#closing.delete(followed);
    this.#closing.add(followed, table.slots.now);
  }

  /** `reason` counts only if TCP has not ended it. */
  #end(followed: Followed, reason: ExpiryReason): void {
    const { slot, sides } = followed, { table, streams } = this.tracker;
    const state = this.protocol === "udp" ? undefined : table.tcp.stateOf(slot);
    const ending = state === "closed" || state === "reset" ? state : reason;
    this.#closing.delete(followed);
    const tails = sides.map((_, side) => this.protocol === "tcp" ? this.#assembler.missingTail(slot, side) : 0);
    this.#assembler.end(slot);
    for (const [side, length] of tails.entries()) if (length > 0) sides[side].add(length);
    if (this.protocol === "tls") streams!.ignore(slot);
    this.#bySlot.set(slot, null);
    for (const side of sides) {
      side.ended ??= ending;
      if (!side.isSelected) side.drop();
      else if (side.ended === "limit") {
        side.end(() => new RangeError(`maxStreams ended stream ${side.stream} early`));
      } else side.end(side.ended === "end" ? this.#failure : undefined);
    }
  }
}

class PublicSide implements ConnectionSide {
  readonly #side: Side;

  constructor(readonly address: string, readonly port: number, side: Side) {
    this.#side = side;
  }

  get readable(): ConnectionSide["readable"] {
    return this.#side.readable;
  }

  get ended(): ConnectionSide["ended"] {
    return this.#side.ended;
  }
}
