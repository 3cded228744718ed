import type { DissectorOptions } from "../packets/dissector.ts";
import { Aggregate } from "./aggregate.ts";
import type { TracedPacket } from "./traced_packet.ts";

/** How a {@link Trace} is set up. */
export interface TraceOptions extends DissectorOptions {
  /** Whether to keep every packet. By default only the attributes are kept, in constant memory. */
  readonly keepPackets?: boolean;
}

/**
 * An ordered run of packets, and what its attributes make of them.
 *
 * ```ts
 * import { attributes, openSavefile, Trace } from "@wiredump/wiredump";
 *
 * const trace = new Trace()
 *   .addAttribute("size", attributes.mean("frame.len"))
 *   .addAggregate("port80", new Trace({ keepPackets: true }), "tcp.port == 80");
 * await using file = await openSavefile("testdata/sample.pcap");
 * await trace.addAll(file);
 * console.log(trace.get("size"), trace.get("port80.count"));
 * ```
 */
export class Trace extends Aggregate {
  readonly #options: TraceOptions;
  #packets: TracedPacket[] = [];

  /** Makes an empty trace. */
  constructor(options: TraceOptions = {}) {
    super(options, options.keepPackets ?? false);
    this.#options = options;
  }

  /** Its packets in order, which are none unless it keeps them. */
  get packets(): readonly TracedPacket[] {
    return this.#packets;
  }

  /** Forgets every packet, as if it were new. Its configuration stays. */
  override clear(): this {
    this.#packets = [];
    return super.clear();
  }

  /** An empty trace with the same configuration. */
  override clone(): Trace {
    return this.configure(new Trace(this.#options));
  }

  /** False for a user's subclass. */
  protected override isBuiltIn(): boolean {
    return this.constructor === Trace;
  }

  /** Keeps the packet, if asked to. */
  protected override accept(traced: TracedPacket): void {
    if (this.#options.keepPackets) this.#packets.push(traced);
  }
}
