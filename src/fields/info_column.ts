/** The value of `_ws.col.Info`, which takes a second dissection of each packet, for text. */

import { Emitter } from "../dissect/emitter.ts";
import { DEFAULT_OPTIONS, type DissectOptions } from "../dissect/options.ts";
import { PacketDissector } from "../dissect/packet_dissector.ts";
import type { Tables } from "../dissect/tables.ts";
import type { PacketRecord } from "../packet/batch.ts";

const ADDRESSES = /^IP6? \S+ > \S+: +/;

/** Gives each packet's line of text, without its time and addresses. */
export class InfoColumn {
  readonly #dissector: PacketDissector;
  readonly #decoder = new TextDecoder();

  constructor(tables: Tables, { packetType, secrets }: DissectOptions = DEFAULT_OPTIONS) {
    const options = { ...DEFAULT_OPTIONS, packetType, secrets, decode: ["all"] };
    // The dissection for fields meets the same faults, and reports them.
    this.#dissector = new PacketDissector(new Emitter(tables, options), () => {});
  }

  of(record: PacketRecord, bytes: Uint8Array): string {
    const { out } = this.#dissector;
    out.discardFrom(0);
    this.#dissector.dissect(record, bytes);
    return this.#decoder.decode(out.bytes.subarray(0, out.end)).split("\n", 1)[0].replace(ADDRESSES, "").trim();
  }
}
