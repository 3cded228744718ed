import type { Catalogue } from "../../fields/catalogue.ts";
import { FRAME } from "../../fields/derived.ts";
import type { Field } from "../../fields/field.ts";
import { type FieldValue, wireString } from "../../fields/values.ts";
import type { Packet } from "../../packet/packet.ts";
import { FRACTION_DIGITS } from "../../text/calendar.ts";
import { type Comparable, comparableOf, type Form } from "../../where/comparable.ts";
import { compileWhere as compile } from "../../where/compile.ts";
import type { LayerTest } from "../../where/layers.ts";
import { rangeOf } from "../../where/literals.ts";
import { KeySubject, PacketSubject, type Subject, type ValueTest } from "../../where/subject.ts";
import { among } from "../../fields/field.ts";
import { Inspector } from "../../analysis/inspector.ts";
import { catalogue, catalogueWith } from "../catalogue.ts";
import type { DecodingOptions } from "../functions/options.ts";
import type { StreamKey } from "../traces/stream_key.ts";
import type { TracedPacket } from "../traces/traced_packet.ts";
import { HISTORY_FIELDS } from "./reading.ts";
import { inspect, InspectedPacket } from "./inspected_packet.ts";

/** A compiled where expression. Its `consecutive` clauses keep state, so use it on one run of packets at a time. */
export interface Where {
  /**
   * Whether a packet passes. A packet from a trace is judged by its place there. Plain packets are dissected here, and
   * taken to follow each other. So are those from `dissect`, if the expression has a field such as `tcp.stream`.
   */
  matches(packet: Packet | TracedPacket): boolean;
  /** Whether the key of a stream passes. Fields that are not in the key are absent, and `consecutive` is false. */
  matchesKey(key: StreamKey): boolean;
}

/**
 * Compiles an expression of the `--where` language.
 *
 * ```ts
 * import { compileWhere, openSavefile } from "@wiredump/wiredump";
 *
 * const where = compileWhere('tcp.port in {80, 8080} && http.request.method == "GET"');
 * await using file = await openSavefile("testdata/http.pcap");
 * for await (const packet of file) if (where.matches(packet)) console.log(packet.length);
 * ```
 *
 * @throws {FilterError} If it is malformed, names an unknown field, or compares one with a value of another type.
 */
export function compileWhere(expression: string, { protocols }: Pick<DecodingOptions, "protocols"> = {}): Where {
  return whereWithFields(expression, catalogueWith(protocols)).where;
}

/** Also says which fields the expression reads. */
export function whereWithFields(
  expression: string,
  known: Catalogue = catalogue(),
): { readonly where: Where; readonly fields: readonly Field[] } {
  const { fields, test } = compile(expression, known);
  const needsHistory = fields.some(among([...HISTORY_FIELDS, FRAME.number]));
  let inspector: Inspector | undefined, count = 0;
  const where: Where = {
    matches(packet) {
      if ("trace" in packet) {
        return test(new DissectionSubject(InspectedPacket.of(packet.packet), packet.trace, packet.index));
      }
      if (packet instanceof InspectedPacket && (!needsHistory || InspectedPacket.hasHistory(packet))) {
        return test(new DissectionSubject(packet, ...InspectedPacket.placeOf(packet)));
      }
      inspector ??= new Inspector(known, { wants: among(fields), onFault() {} });
      return test(new PacketSubject(inspect(inspector, packet, ++count).log, inspector));
    },
    matchesKey: (key) =>
      test(
        new KeySubject(
          Object.entries(key).flatMap(([name, values]) => {
            // A computed key may have names of its own.
            const field = known.find(name);
            if (field === undefined) return [];
            return [values ?? []].flat().map((value) => [field, comparableFromKey(value, field)] as const);
          }),
        ),
      ),
  };
  return { where, fields };
}

/** A dissection may have its fields in more than one log. */
class DissectionSubject implements Subject {
  constructor(private readonly packet: InspectedPacket, readonly trace: object, readonly position: number) {}

  has(field: Field): boolean {
    return this.#with(field = this.#own(field)).has(field);
  }

  some(field: Field, test: ValueTest, form: Form): boolean {
    return this.#with(field = this.#own(field)).some(field, test, form);
  }

  someIn(field: Field, layers: LayerTest, test?: ValueTest, form?: Form): boolean {
    return this.#with(field = this.#own(field)).someIn(field, layers, test, form);
  }

  /** Catalogues share all fields but those of plugins, which come last. */
  #own(field: Field): Field {
    return field.index < catalogue().fields.size ? field : InspectedPacket.catalogueOf(this.packet).get(field.name);
  }

  #with(field: Field): PacketSubject {
    return new PacketSubject(InspectedPacket.logWith(this.packet, field), this.trace, this.position);
  }
}

/** Turns a key's value, as users see it, back into the form that `--where` compares. */
function comparableFromKey(value: FieldValue, field: Field): Comparable {
  if (typeof value === "string") {
    return field.type === "string" ? wireString(value) : rangeOf({ kind: "word", text: value }, field).low;
  }
  if (typeof value === "number" && field.type === "time") {
    return rangeOf({ kind: "word", text: value.toFixed(FRACTION_DIGITS) }, field).low;
  }
  return comparableOf(value);
}
