/** A plugin's fields: ordinary values on its side, and the recorded forms on ours. */

import { Bytes } from "../dissect/bytes.ts";
import type { Emitter } from "../dissect/emitter.ts";
import type { FieldDeclarations, RawValue, UntypedFields } from "../dissect/fields.ts";
import { valueNames } from "../dissect/value_names.ts";
import { wireString } from "../fields/values.ts";
import { parseIpv6, parseMac, parseOctets } from "../text/addresses.ts";
import type { FieldReporters, PluginFields, PluginValues } from "./definition.ts";
import { type Guard, shown } from "./faults.ts";

/** The most characters of a value, and the most values, that the default text shows. */
const MAX_SHOWN_LENGTH = 80, MAX_SHOWN_VALUES = 32;

const bytesOf = (octets: readonly number[]): Bytes => Bytes.of(Uint8Array.from(octets));

/** Converts a plugin's value to its recorded form, or gives undefined if it is not of the field's type. */
const RECORDED: Readonly<Record<keyof PluginValues, (value: unknown) => RawValue | undefined>> = {
  uint: (value) => typeof value === "number" && Number.isSafeInteger(value) && value >= 0 ? value : undefined,
  int: (value) => typeof value === "number" && Number.isSafeInteger(value) ? value : undefined,
  bigint: (value) => typeof value === "bigint" ? value : undefined,
  float: (value) => typeof value === "number" ? value : undefined,
  bool: (value) => typeof value === "boolean" ? value : undefined,
  string: (value) => typeof value === "string" ? wireString(value) : undefined,
  bytes: (value) => value instanceof Uint8Array ? new Uint8Array(value) : undefined,
  ip(value) {
    const octets = typeof value === "string" ? parseOctets(value) ?? parseIpv6(value) : undefined;
    return octets?.length === 4 ? bytesOf(octets).ipv4(0) : octets?.length === 16 ? bytesOf(octets).ipv6(0) : undefined;
  },
  mac(value) {
    const octets = typeof value === "string" ? parseMac(value) : undefined;
    return octets && bytesOf(octets).mac(0);
  },
};

export const FIELD_TYPES: readonly string[] = Object.keys(RECORDED);

/** Runs a plugin's dissector with its field functions, and prints what it says. */
export class FieldBridge {
  /** A field keeps its name as it is written. */
  readonly declarations: FieldDeclarations;
  readonly #reporters: FieldReporters<PluginFields>;
  /** The recorders of the layer that is being read. */
  #recorders: UntypedFields | undefined;
  #words: string[] | undefined;

  constructor(fields: PluginFields, private readonly guard: Guard) {
    const entries = Object.entries(fields);
    this.declarations = Object.fromEntries(entries.map(([name, type]) => [
      name,
      typeof type === "string" ? [type, name] as const : [type[0], name, valueNames(type[1])] as const,
    ]));
    this.#reporters = Object.fromEntries(entries.map(([name, type]) => [
      name,
      typeof type === "string" ? this.#reporter(name, type, {}) : this.#reporter(name, ...type),
    ]));
  }

  dissect(out: Emitter, recorders: UntypedFields, body: (field: FieldReporters<PluginFields>) => unknown): void {
    const words = this.#words = out.printing ? [] : undefined;
    this.#recorders = recorders;
    try {
      const result = this.guard(() => body(this.#reporters));
      const text = typeof result === "string" ? result : words?.join(", ");
      if (text && out.printing) out.print`: ${wireString(text)}`;
    } finally {
      this.#recorders = undefined;
    }
  }

  #reporter(name: string, type: keyof PluginValues, names: Readonly<Record<number, string>>) {
    return <Value>(value: Value): Value => {
      const recorded = RECORDED[type](value), words = this.#words;
      if (recorded === undefined) {
        throw new TypeError(`the field ${name} is of the type ${type}, unlike ${shown(value)}`);
      }
      // Each declaration above has the type of what is recorded for it.
      this.#recorders?.[name](recorded as never);
      if (words === undefined || words.length > MAX_SHOWN_VALUES) return value;
      const text = value instanceof Uint8Array
        ? value.toHex()
        : (typeof value === "number" && names[value]) || String(value);
      const cut = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}...` : text;
      words.push(words.length < MAX_SHOWN_VALUES ? `${name} ${cut}` : "...");
      return value;
    };
  }
}
