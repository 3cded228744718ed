/** Gives packets their processes, in two steps, since a later packet can show that a socket is not an earlier one's. */

import { Connection } from "../connections/connection.ts";
import { withDefaults } from "../connections/limits.ts";
import { ObjectColumn } from "../connections/object_column.ts";
import { ConnectionTable } from "../connections/table.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import { Memory } from "../dissect/bytes.ts";
import { clockOf } from "../fields/time.ts";
import type { Batch } from "../packet/batch.ts";
import { type Conversation, TcpConversation, UdpConversation } from "./conversation.ts";
import type { Endpoint, Sockets } from "./sockets.ts";
import { locateTransport } from "./transport.ts";

/** A connection that is evicted at this limit loses only the processes of packets after its socket's close. */
const MAX_CONVERSATIONS = 100_000;

/** Finishes a batch. Every packet up to `horizon` must have been noted by then. */
export type Labeller = (horizon: number) => void;

export class Attribution {
  readonly #table = new ConnectionTable(withDefaults({ maxStreams: MAX_CONVERSATIONS }, true), false);
  readonly #conversations = new ObjectColumn<Conversation>(this.#table.slots.records);
  readonly #connection = new Connection();
  /** The conversation whose ports the current packet has taken over. */
  #superseded: Conversation | undefined;

  constructor(private readonly sockets: Sockets) {
    this.#table.onExpiry((slot, reason) => {
      if (reason === "reused") this.#superseded = this.#conversations.get(slot);
      this.#conversations.delete(slot);
    });
  }

  /** Takes in a batch as it arrives. Batches must be finished in the same order. */
  note({ records, count, bytes }: Batch): Labeller {
    const memory = new Memory(bytes), connection = this.#connection, { headers } = connection;
    const conversations: (Conversation | undefined)[] = new Array(count), sides = new Uint8Array(count);
    for (let index = 0; index < count; index++) {
      const record = records[index];
      if (!locateTransport(headers, record, memory)) continue;
      this.#table.slots.advance(clockOf(record));
      this.#superseded = undefined;
      this.#table.add(connection, record);
      conversations[index] = this.#conversationAt(clockOf(record));
      sides[index] = connection.side;
    }
    return (horizon) => {
      for (let index = 0; index < count; index++) {
        const record = records[index], conversation = conversations[index];
        if (conversation === undefined) continue;
        if (conversation instanceof TcpConversation) locateTransport(headers, record, memory);
        record.comment = conversation.comment(headers, sides[index], clockOf(record), horizon);
      }
    };
  }

  #conversationAt(time: number): Conversation {
    const { slot, side, headers } = this.#connection, known = this.#conversations.get(slot);
    if (!headers.isTcp) return known ?? this.#open(UdpConversation);
    if (!headers.has(TcpFlag.SYN)) return known ?? this.#open(TcpConversation);
    if (known instanceof TcpConversation && known.takesSyn(headers, side)) return known;
    const before = known ?? this.#superseded;
    if (before instanceof TcpConversation) before.end = time;
    if (known !== undefined) this.#conversations.delete(slot);
    return this.#open(TcpConversation).begin(headers, side, time);
  }

  #open<Kind extends Conversation>(kind: new (sockets: Sockets, endpoints: Endpoint[], isTcp: boolean) => Kind): Kind {
    const { slot, headers } = this.#connection, table = this.#table;
    const endpoint = (side: number) => ({
      address: table.addressOf(slot, side).toString(),
      port: table.portOf(slot, side),
    });
    const conversation = new kind(this.sockets, [endpoint(0), endpoint(1)], headers.isTcp);
    this.#conversations.set(slot, conversation);
    return conversation;
  }
}
