/** The name records of pcapng, by address, so that each file of `--split` can get those of its own packets. */

import { Inspector } from "../../analysis/inspector.ts";
import { Bytes } from "../../dissect/bytes.ts";
import { Catalogue } from "../../fields/catalogue.ts";
import { among, type Field } from "../../fields/field.ts";
import { publicValue } from "../../fields/values.ts";
import type { MetadataBlock, PacketRecord } from "../../packet/batch.ts";
import { entriesOf, type OptionEntry } from "../../packet/options.ts";
import { ProtocolLoader } from "../../protocols/loader.ts";

/** The types of record, each with the address that its value begins with. */
const ADDRESS_TYPES: Readonly<Record<number, { size: number; read: "ipv4" | "ipv6" | "mac" }>> = {
  1: { size: 4, read: "ipv4" },
  2: { size: 16, read: "ipv6" },
  3: { size: 6, read: "mac" },
};
const FIELDS = ["ip.src", "ip.dst", "ipv6.src", "ipv6.dst", "eth.src", "eth.dst"];
/** Limits on the records that are kept. `RECORD_OVERHEAD` is about what the objects of one take in memory. */
const MAX_BYTES = 64 << 20, RECORD_OVERHEAD = 400, MAX_PER_ADDRESS = 16;

export class NameRecords {
  readonly #byAddress = new Map<string, OptionEntry[]>();
  readonly #fields: readonly Field[];
  readonly #inspector: Inspector;
  #bytes = 0;

  private constructor(catalogue: Catalogue) {
    this.#fields = FIELDS.map((name) => catalogue.get(name));
    this.#inspector = new Inspector(catalogue, { wants: among(this.#fields), locates: true, onFault() {} });
  }

  static async load(): Promise<NameRecords> {
    return new NameRecords(new Catalogue((await new ProtocolLoader().loadAll()).tables));
  }

  /** Says whether it could take all of the block's records. */
  add({ data }: MetadataBlock): boolean {
    return entriesOf(data).map((record) => this.#addRecord(record)).every(Boolean);
  }

  /** The records for the addresses in any of a packet's layers. */
  of(packet: PacketRecord, bytes: Uint8Array): OptionEntry[] {
    const { log } = this.#inspector.inspect(packet, bytes);
    return this.#fields.flatMap((field) => log.findAll(field))
      .flatMap((entry) => this.#byAddress.get(String(publicValue(entry))) ?? []);
  }

  #addRecord([type, value]: OptionEntry): boolean {
    const layout = ADDRESS_TYPES[type];
    if (layout === undefined || value.length < layout.size) return false;
    const address = Bytes.of(value)[layout.read](0).toString(), known = this.#byAddress.get(address) ?? [];
    if (known.some(([, other]) => other.toBase64() === value.toBase64())) return true;
    if (known.length === MAX_PER_ADDRESS || this.#bytes > MAX_BYTES) return false;
    this.#byAddress.set(address, [...known, [type, value.slice()]]);
    this.#bytes += RECORD_OVERHEAD + value.length;
    return true;
  }
}
