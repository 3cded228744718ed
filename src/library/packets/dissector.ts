import type { Packet } from "../../packet/packet.ts";
import type { StreamLimits } from "../../connections/limits.ts";
import type { DecodingOptions } from "../functions/options.ts";
import type { Dissection } from "./dissection.ts";
import { CaptureReader } from "./capture_reader.ts";
import type { FieldName } from "./field_types.ts";
import { InspectedPacket, loneReader } from "./inspected_packet.ts";

/**
 * Dissects one packet on its own, as far as it is asked about. It never throws on what the packet holds. For the fields
 * that depend on earlier packets, such as `tcp.stream`, use a {@link Dissector}.
 *
 * ```ts
 * import { dissect, openSavefile } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/dns.pcap");
 * for await (const packet of file) console.log(dissect(packet).get("dns.qry.name"));
 * ```
 */
export function dissect(packet: Packet): Dissection {
  const reader = loneReader();
  return new InspectedPacket(packet, reader.snapshots.take(packet, 1), reader);
}

/** How a {@link Dissector} reads. The limits bound its table of connections. */
export interface DissectorOptions extends StreamLimits, DecodingOptions {
  /**
   * The only fields that will be asked for, which spares the work of all the others. Asking for another is a
   * `RangeError`. The default is every field, and then every stream is read.
   */
  readonly fields?: readonly FieldName[];
}

/**
 * Dissects the packets of one capture in order. It remembers enough to number them and their streams, to judge TCP
 * segments, and to match replies with their requests.
 *
 * ```ts
 * import { Dissector, openSavefile } from "@wiredump/wiredump";
 *
 * const dissector = new Dissector();
 * await using file = await openSavefile("testdata/sample.pcap");
 * for await (const packet of file) {
 *   const fields = dissector.dissect(packet);
 *   if (fields.has("tcp.analysis.retransmission")) console.log(fields.get("frame.number"), fields.get("tcp.stream"));
 * }
 * ```
 */
export class Dissector {
  readonly #reader: CaptureReader;

  /** Makes one that has seen no packet yet. It reads any key log at once. */
  constructor(options: DissectorOptions = {}) {
    // Every decomposition asks whether a packet is TCP, and this field tells at no cost.
    this.#reader = new CaptureReader(options, options.fields && [...options.fields, "tcp.srcport"]);
  }

  /** Dissects the capture's next packet. One from a pcapng file brings that file's secrets along. */
  dissect(packet: Packet): Dissection {
    return this.#reader.dissect(packet);
  }

  /** What has made the results less than complete so far: limits, errors in dissectors, and missing keys. */
  warnings(): string[] {
    return this.#reader.warnings();
  }
}
