/** The `, seq 1:5, ack 9` of a segment, which counts from where each direction of its connection began. */

import type { Headers } from "../../../connections/headers.ts";
import { TcpFlag } from "../../../connections/tcp_flags.ts";
import { type Emitter, literals, runState, writeUint } from "../../../dissect/mod.ts";
import { Origins } from "./origins.ts";

/** Beyond this many, a connection that has gone quiet is forgotten, and starts counting anew if it comes back. */
const MAX_CONNECTIONS = 1 << 20;
const BOUNDARY_FLAGS = TcpFlag.SYN | TcpFlag.FIN | TcpFlag.RST;
const { SEQ, COLON, ACK } = literals({ SEQ: ", seq ", COLON: ":", ACK: ", ack " });

export const ORIGINS = runState(() => new Origins(MAX_CONNECTIONS));

export function printSequenceNumbers(segment: Headers, out: Emitter): void {
  const origins = out.state(ORIGINS), { flags, payloadLength } = segment;
  let { sequence, acknowledgement } = segment;
  if (flags & TcpFlag.ACK && !out.options.absoluteSequence) {
    const sender = origins.senderOf(segment), receiver = sender ^ 1, { values } = origins;
    // The segment that sets the origins shows its numbers as they are.
    if (flags & TcpFlag.SYN || origins.isNew) {
      values[sender] = sequence;
      values[receiver] = acknowledgement - 1;
    } else {
      sequence = sequence - values[sender] | 0;
      acknowledgement = acknowledgement - values[receiver] | 0;
    }
    origins.acknowledged = values[receiver];
  } else origins.acknowledged = 0;

  const view = out.room();
  let at = out.end;
  if (out.verbosity > 1 || payloadLength > 0 || flags & BOUNDARY_FLAGS) {
    at = writeUint(view, SEQ.writeTo(view, at), sequence);
    if (payloadLength > 0) at = writeUint(view, COLON.writeTo(view, at), sequence + payloadLength | 0);
  }
  out.end = flags & TcpFlag.ACK ? writeUint(view, ACK.writeTo(view, at), acknowledgement) : at;
}
