import type { Packet } from "../../packet/packet.ts";
import { Inspector } from "../../analysis/inspector.ts";
import type { StreamLimits } from "../../connections/limits.ts";
import { StreamAssembler } from "../../streams/assembler.ts";
import { CLIENT } from "../../connections/connection.ts";
import { catalogue } from "../catalogue.ts";
import { inspect } from "./inspected_packet.ts";

/** The next stretch of one direction of a TCP stream. */
export interface StreamChunk {
  /** The connection's `tcp.stream`. */
  readonly stream: number;
  /** Who sent it. */
  readonly from: "client" | "server";
  /** Where it begins among that side's bytes. */
  readonly offset: number;
  /** How many bytes it stands for. */
  readonly length: number;
  /** The bytes. Undefined marks a gap: the capture missed or cut them, or a limit ended the wait for them. */
  readonly data: Uint8Array<ArrayBuffer> | undefined;
  /** The packet that brought it. A gap has none, unless its packet was cut short. */
  readonly ancestors: readonly Packet[];
}

/**
 * Turns TCP segments into ordered bytes, across reordering, duplicates, fragments and sequence wrap. Where segments
 * overlap, the bytes that came first win. Each direction's chunks follow each other without a break.
 *
 * ```ts
 * import { openSavefile, TcpReassembler } from "@wiredump/wiredump";
 *
 * const reassembler = new TcpReassembler();
 * await using file = await openSavefile("testdata/sample.pcap");
 * const chunks = (await Array.fromAsync(file)).flatMap((packet) => reassembler.add(packet));
 * for (const { stream, from, length, data } of [...chunks, ...reassembler.finish()]) {
 *   console.log(stream, from, length, data ? "bytes" : "bytes missing");
 * }
 * ```
 */
export class TcpReassembler {
  readonly #inspector: Inspector;
  readonly #assembler: StreamAssembler<Packet>;
  readonly #ready: StreamChunk[] = [];

  /** Makes one that knows no connections yet. */
  constructor(limits: StreamLimits = {}) {
    this.#inspector = new Inspector(catalogue(), { wants: () => false, tracking: true, limits, onFault() {} });
    this.#assembler = new StreamAssembler(
      this.#inspector.tracker!.table,
      ({ stream, side, start, end, bytes, origin }) => {
        const from = side === CLIENT ? "client" : "server";
        this.#ready.push({
          stream,
          from,
          offset: start,
          length: end - start,
          data: bytes as Uint8Array<ArrayBuffer> | undefined,
          ancestors: origin ? [origin] : [],
        });
      },
    );
  }

  /** Takes the capture's next packet, of any kind, and gives the chunks that are now in order. */
  add(packet: Packet): StreamChunk[] {
    this.#assembler.add(inspect(this.#inspector, packet, 0).connection, packet);
    return this.#ready.splice(0);
  }

  /** Ends every connection, and gives what was still waiting behind gaps. */
  finish(): StreamChunk[] {
    while (!this.#inspector.tracker!.table.slots.finish());
    return this.#ready.splice(0);
  }
}
