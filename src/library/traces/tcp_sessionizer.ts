import type { Aggregate } from "./aggregate.ts";
import type { AttributeFactory } from "./attribute.ts";
import { bytes, duration, latest, sum } from "./attributes.ts";
import { Decomposition, type SubstreamOptions } from "./decomposition.ts";
import { Trace } from "./trace.ts";
import type { Direction, TracedPacket } from "./traced_packet.ts";

function sessionAttributes(): Record<string, AttributeFactory> {
  return {
    bytes: bytes(),
    duration: duration(),
    state: latest("tcp.state"),
    name: latest("tcp.stream_name"),
    rtt: latest("tcp.analysis.initial_rtt"),
    retransmissions: sum("tcp.analysis.retransmission"),
    outOfOrder: sum("tcp.analysis.out_of_order"),
    zeroWindows: sum("tcp.analysis.zero_window"),
    resets: sum("tcp.flags.reset"),
  };
}

/**
 * A decomposition into TCP sessions, keyed by `tcp.stream`. Other packets go to no stream. Forward is from the client.
 * Each session has the attributes `count`, `bytes`, `duration`, `state`, `name`, `rtt`, `retransmissions`,
 * `outOfOrder`, `zeroWindows` and `resets`.
 *
 * ```ts
 * import { openSavefile, TcpSessionizer } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/sample.pcap");
 * const sessions = await new TcpSessionizer().addAll(file);
 * for (const session of sessions.streams) console.log(session.key, session.get<string>("state"), session.get("rtt"));
 * ```
 */
export class TcpSessionizer<Stream extends Aggregate = Trace> extends Decomposition<Stream> {
  readonly #options: SubstreamOptions<Stream>;

  /** Makes one with no sessions yet. */
  constructor(options: SubstreamOptions<Stream> = {}) {
    super({ ...options, by: ["tcp.stream"], substream: withSessionAttributes(options.substream) });
    this.#options = options;
  }

  /** An empty sessionizer with the same configuration. */
  override clone(): TcpSessionizer<Stream> {
    return this.configureStreams(new TcpSessionizer<Stream>({ ...this.#options, substream: undefined }));
  }

  /** Adds the fields that tell sessions and their sides. */
  protected override needs(): readonly string[] {
    return [...super.needs(), "tcp.state", "tcp.from_client"];
  }

  /** False for a user's subclass. */
  protected override isBuiltIn(): boolean {
    return this.constructor === TcpSessionizer;
  }

  /** Only TCP packets have a session. */
  protected override takes({ packet }: TracedPacket): boolean {
    return packet.has("tcp.state");
  }

  /** Forward if the client sent it. */
  protected override directionOf({ packet }: TracedPacket): Direction {
    return packet.get("tcp.from_client") ? "forward" : "reverse";
  }
}

function withSessionAttributes<Stream extends Aggregate>(substream: Stream | undefined): Stream {
  const session = substream?.clone() ?? new Trace();
  for (const [name, create] of Object.entries(sessionAttributes())) session.addAttribute(name, create);
  return session as Stream;
}
