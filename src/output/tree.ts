/** Packets as trees of layers and fields, for people. Each name is the one that `--where` and `--fields` take. */

import { Style } from "../dissect/line_writer.ts";
import type { FieldTest } from "../fields/field.ts";
import { type Entry, Group, LayerLog, type PacketLog, type Scope } from "../fields/log.ts";
import { decodedString } from "../fields/values.ts";
import { hexBytes } from "../text/format.ts";
import { visible } from "./cells.ts";
import type { RowBuffer } from "./row_buffer.ts";

const INDENT = "  ";
/** `--fields` gives longer values whole. */
const MAX_SHOWN_BYTES = 48;

interface TreeOptions {
  /** Each protocol's full name. */
  readonly titles: ReadonlyMap<string, string>;
  readonly shows: FieldTest;
  readonly color: boolean;
}

export class TreeWriter {
  constructor(private readonly out: RowBuffer, private readonly options: TreeOptions) {}

  writePacket({ frame, layers }: PacketLog): void {
    for (const layer of [frame, ...layers]) this.#writeLayer(layer);
    this.out.text("\n");
  }

  /** The layers of a packet that an ICMP error quotes stand further in. */
  #writeLayer(layer: LayerLog): void {
    const { name, quoted, truncated, invalid } = layer, indent = quoted ? INDENT : "";
    const heading = this.#styled(Style.HOST, `${this.options.titles.get(name) ?? name} (${name})`);
    const faults = [...truncated ? ["truncated"] : [], ...invalid ? ["invalid"] : []];
    const remarks = [...quoted ? ["quoted"] : [], ...faults.map((fault) => this.#styled(Style.PROBLEM, fault))];
    this.out.unicode(`${indent}${[heading, ...remarks].join(", ")}\n`);
    this.#writeScope(layer, indent + INDENT);
  }

  #writeScope({ first }: Scope, indent: string): void {
    for (let entry = first; entry !== undefined; entry = entry.sibling) {
      const { field, value } = entry;
      if (!this.options.shows(field)) continue;
      if (value instanceof Group) {
        this.out.text(`${indent}${field.name}\n`);
        this.#writeScope(value, indent + INDENT);
      } else this.#writeValue(this.out.text(indent + this.#styled(Style.FAINT, `${field.name}: `)), entry).text("\n");
    }
  }

  #writeValue(out: RowBuffer, { field, value }: Entry): RowBuffer {
    if (typeof value === "string") return out.unicode(visible(decodedString(value)));
    if (typeof value === "bigint" && field.type === "time") return out.seconds(value);
    if (typeof value === "number" && field.valueNames?.has(value)) {
      return out.unicode(`${field.valueNames.name(value)} (${value})`);
    }
    if (!(value instanceof Uint8Array)) return out.text(String(value instanceof LayerLog || value));
    out.text(hexBytes(value.subarray(0, MAX_SHOWN_BYTES)));
    return value.length > MAX_SHOWN_BYTES ? out.unicode(`… (${value.length} bytes)`) : out;
  }

  #styled(style: string, text: string): string {
    return this.options.color ? style + text + Style.PLAIN : text;
  }
}
