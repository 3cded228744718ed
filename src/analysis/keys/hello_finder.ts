/** Finds where connections of TLS and QUIC begin, by the client's random under which a key log has their secrets. */

import { Inspector } from "../inspector.ts";
import { MemoryBudget } from "../../connections/memory_budget.ts";
import { Catalogue } from "../../fields/catalogue.ts";
import { among, type Field } from "../../fields/field.ts";
import type { Batch, PacketRecord } from "../../packet/batch.ts";
import { ProtocolLoader } from "../../protocols/loader.ts";
import { CLIENT_HELLO } from "../../protocols/security/tls/names.ts";

/** A hello takes only a moment, so little needs to be remembered beside the run's own analysis. */
const LIMITS = { maxStreams: 1 << 16 };

interface FoundHello {
  readonly random: Uint8Array;
  /** The one that completes the hello. It is lent, as its batch is. */
  readonly packet: PacketRecord;
}

export class HelloFinder {
  readonly #type: Field;
  readonly #random: Field;
  readonly #inspector: Inspector;

  private constructor(catalogue: Catalogue) {
    this.#type = catalogue.get("tls.handshake.type");
    this.#random = catalogue.get("tls.handshake.random");
    this.#inspector = new Inspector(catalogue, {
      wants: among([this.#type, this.#random]),
      locates: true,
      limits: LIMITS,
      // With an empty budget, each store has only its guaranteed share.
      budget: new MemoryBudget(0),
      // A dissector's fault must not cost a capture its packets.
      onFault() {},
    });
  }

  static async load(): Promise<HelloFinder> {
    return new HelloFinder(new Catalogue((await new ProtocolLoader().loadAll()).tables));
  }

  /** No packet may be given twice or out of order, since a hello may span several. */
  find({ records, bytes, count }: Batch, from: number = 0, to: number = count): FoundHello[] {
    const found: FoundHello[] = [];
    for (let index = from; index < to; index++) {
      const packet = records[index], { log, connection } = this.#inspector.inspect(packet, bytes);
      for (const entry of log.findAll(this.#type)) {
        const random = entry.value === CLIENT_HELLO ? log.find(this.#random, entry)?.value : undefined;
        if (random instanceof Uint8Array) found.push({ random: random.slice(), packet });
      }
      // Any further hello on TCP has the same random or is encrypted, whereas QUIC may begin anew on the same ports.
      if (found.at(-1)?.packet === packet && connection.headers.isTcp) {
        this.#inspector.tracker!.streams!.ignore(connection.slot);
      }
    }
    return found;
  }
}
