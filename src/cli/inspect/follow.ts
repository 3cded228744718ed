/** `--follow`: the reassembled bytes of one TCP or UDP connection, or the plain text of the TLS on it. */

import type { Tracker } from "../../analysis/tracker.ts";
import { CLIENT, type Connection } from "../../connections/connection.ts";
import { TCP, UDP } from "../../connections/headers.ts";
import type { KeyLog } from "../../dissect/key_log.ts";
import { among } from "../../fields/field.ts";
import { StreamAssembler } from "../../streams/assembler.ts";
import { warn } from "../terminal.ts";
import { FollowWriter } from "./follow_writer.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

/** Called for each packet of the transport, with the number of its stream. */
type Follower = (connection: Connection, number: number) => void;

export function followPlan(context: OutputContext): OutputPlan {
  const { run: { settings, terminal }, catalogue } = context, { stream, protocol } = settings.inspect.follow!;
  const writer = new FollowWriter(context), keyLog = protocol === "tls" ? settings.dissect.keyLog : undefined;
  const transport = protocol === "udp" ? UDP : TCP;
  let streamCount = 0;

  function close(): void {
    writer.close();
    if (stream >= streamCount) {
      const last = streamCount === 0 ? "there are none" : `the last is ${streamCount - 1}`;
      throw new Error(`there is no ${transport === UDP ? "UDP" : "TCP"} stream ${stream}: ${last}`);
    }
    if (keyLog === undefined || keyLog.outcomes.has("decrypted")) return;
    const [reason = keyLog.isInUse ? "it has no encrypted TLS records" : "no --keylog"] = keyLog.outcomes.keys();
    throw new Error(`TCP stream ${stream} was not decrypted: ${reason}`);
  }

  return {
    wants: keyLog && among([catalogue.get("tls")]),
    locates: true,
    tracking: true,
    start({ tracker }) {
      const { table } = tracker!;
      const follow = keyLog
        ? followTls(tracker!, stream, writer, keyLog)
        : transport === UDP
        ? followUdp(stream, writer)
        : followTcp(tracker!, stream, writer);
      table.onExpiry((slot, reason) => {
        const isCut = (reason === "idle" || reason === "limit") && !table.slots.isClosing;
        if (!isCut || table.protocolOf(slot) !== transport || table.numberOf(slot) !== stream) return;
        if (transport === TCP && ["closed", "reset"].includes(table.tcp.stateOf(slot))) return;
        const option = reason === "limit" ? "--max-flows" : transport === TCP ? "--tcp-idle" : "--idle";
        warn(terminal, `${option} ended stream ${stream} while it was open; whatever follows is under another number`);
      });
      return {
        close,
        take({ connection }) {
          if (connection.headers.protocol !== transport) return;
          const number = table.numberOf(connection.slot);
          streamCount = Math.max(streamCount, number + 1);
          follow(connection, number);
        },
      };
    },
  };
}

function followTcp({ table }: Tracker, stream: number, writer: FollowWriter): Follower {
  const assembler = new StreamAssembler<undefined>(
    table,
    ({ side, start, end, bytes }) =>
      bytes ? writer.write(side === CLIENT, bytes) : writer.gap(side === CLIENT, end - start),
  );
  return (connection, number) => void (number === stream && assembler.add(connection, undefined));
}

function followUdp(stream: number, writer: FollowWriter): Follower {
  return ({ side, headers }, number) => {
    if (number !== stream || !headers.hasPayload) return;
    const { payload } = headers;
    writer.write(side === CLIENT, payload.capturedBytes());
    if (!payload.isComplete) writer.gap(side === CLIENT, payload.length - payload.captured);
  };
}

/** An earlier connection is read until its data begins, since the followed one may resume its session. */
function followTls({ table, streams }: Tracker, stream: number, writer: FollowWriter, keyLog: KeyLog): Follower {
  let spent: number | undefined;
  keyLog.onlyCounted = stream;
  if (streams === undefined) throw new Error("-T leaves no TLS to follow");
  streams.context.tap = {
    isExclusive: true,
    take({ slot, isClient }, piece) {
      const number = table.numberOf(slot), isGap = typeof piece === "number";
      if (number !== stream) spent = isGap || piece.length > 0 ? number : spent;
      else if (isGap) writer.gap(isClient, piece);
      else writer.write(isClient, piece.capturedBytes());
    },
  };
  return ({ slot }, number) => void ((number > stream || number === spent) && streams.ignore(slot));
}
