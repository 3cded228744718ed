import { ConnectionTable } from "../../../dissect/connection_table.ts";
import { TcpFlag } from "./flags.ts";
import type { TcpHeader } from "./header.ts";

/** Beyond this many, a connection that has gone quiet is forgotten, and starts counting anew if it comes back. */
const MAX_CONNECTIONS = 1 << 20;

/** Remembers where each direction of each connection began, so that sequence numbers can be relative. */
export class SequenceOrigins {
  readonly #connections = new ConnectionTable(MAX_CONNECTIONS);

  /** Sets an acknowledging segment's origins. False if it is the one that defines them, and so prints absolute numbers. */
  track(header: TcpHeader): boolean {
    const connections = this.#connections;
    const sender = connections.senderOf(header), receiver = sender ^ 1, { values } = connections;
    const isKnown = !connections.isNew && !(header.flags & TcpFlag.SYN);
    if (!isKnown) {
      values[sender] = header.data.i32(4);
      values[receiver] = header.data.i32(8) - 1;
    }
    header.sequenceOrigin = values[sender];
    header.acknowledgementOrigin = values[receiver];
    return isKnown;
  }
}
