/** How packets, and the keys that users write, are told to belong to the same stream. */

import type { Field } from "../../fields/field.ts";
import { UnknownAttributeError } from "../../fields/errors.ts";
import { nearestWord } from "../../text/suggest.ts";
import { type KeyValue, keyValue, textOfValues } from "../../analysis/key_text.ts";
import { catalogue } from "../catalogue.ts";
import { InspectedPacket } from "../packets/inspected_packet.ts";
import { EVERY_FIELD } from "./intake.ts";
import { normalised } from "./key_values.ts";
import type { StreamKey } from "./stream_key.ts";
import type { TracedPacket } from "./traced_packet.ts";

/** Stands for a key's values. One number stands for itself, which is quicker than text. */
export type KeyId = string | number;

/** A key in the forms that a decomposition needs. */
export class Identity {
  /** Identifies the values in their order, and so differs between the two directions. */
  declare readonly ordered: KeyId;
  /** The same for both directions of a two-way stream. */
  declare readonly id: KeyId;

  /** `mirrors` says where each value's counterpart in the other direction is. */
  constructor(
    private readonly names: readonly string[],
    private readonly values: readonly KeyValue[],
    mirrors: readonly number[] | undefined,
    prefix: string = "",
  ) {
    if (values.length === 1 && typeof values[0] === "number" && prefix === "") {
      this.id = this.ordered = values[0];
      return;
    }
    const text = this.ordered = textOfValues(values);
    const mirrored = mirrors && textOfValues(mirrors.map((index) => values[index]));
    this.id = prefix + (mirrored !== undefined && mirrored < text ? mirrored : text);
  }

  get text(): string {
    return textOfValues(this.values);
  }

  get key(): StreamKey {
    return Object.fromEntries(this.names.map((name, index) => [name, this.values[index]]));
  }
}

export interface KeySchema {
  readonly needs: readonly string[];
  /** Undefined for a packet that goes to no stream. */
  ofPacket(traced: TracedPacket): Identity | undefined;
  ofKey(key: StreamKey): Identity;
}

/** Keys of the values of some fields. */
export class FieldKeys implements KeySchema {
  readonly #fields: readonly Field[];
  readonly #mirrors: readonly number[] | undefined;

  constructor(readonly needs: readonly string[], twoWay: boolean) {
    this.#fields = needs.map((name) => catalogue().get(name));
    this.#mirrors = twoWay ? mirrorsOf(this.#fields) : undefined;
  }

  ofPacket(traced: TracedPacket): Identity {
    const packet = InspectedPacket.of(traced.packet);
    const values = this.#fields.map((field) => keyValue(InspectedPacket.logWith(packet, field), field));
    return new Identity(this.needs, values, this.#mirrors);
  }

  /** The key may use any of a field's names. */
  ofKey(key: StreamKey): Identity {
    const values: KeyValue[] = this.#fields.map(() => undefined);
    for (const [name, value] of Object.entries(key)) {
      const field = catalogue().get(name), index = this.#fields.indexOf(field);
      if (index < 0) throw new UnknownAttributeError(name, nearestWord(name, this.needs), "key field");
      values[index] = normalised(value, field);
    }
    return new Identity(this.needs, values, this.#mirrors);
  }
}

/** Keys that a function makes, under any names and in any order. Their values count as they are. */
export class ComputedKeys implements KeySchema {
  readonly needs: readonly string[] = [EVERY_FIELD];

  constructor(
    private readonly compute: (traced: TracedPacket) => StreamKey | undefined,
    private readonly twoWay: boolean,
  ) {}

  ofPacket(traced: TracedPacket): Identity | undefined {
    const key = this.compute(traced);
    return key === undefined ? undefined : this.ofKey(key);
  }

  ofKey(key: StreamKey): Identity {
    if (typeof key !== "object" || key === null || key instanceof Promise) {
      throw new TypeError(`a stream's key is an object, such as { network: "192.0.2" }, not ${key}`);
    }
    const names = Object.keys(key).filter((name) => key[name] !== undefined).sort();
    const values = names.map((name) => key[name]);
    const mirrors = this.twoWay ? names.map((name) => mirrorIndex(name, names)) : undefined;
    return new Identity(names, values, mirrors, JSON.stringify(names));
  }
}

function mirrorsOf(fields: readonly Field[]): number[] {
  return fields.map((field) => {
    const mirror = catalogue().mirrorOf(field);
    if (!fields.includes(mirror)) throw new RangeError(`a two-way key with ${field.name} needs ${mirror.name} too`);
    return fields.indexOf(mirror);
  });
}

/** A computed name's counterpart has `dst` for `src`, and the other way round. */
function mirrorIndex(name: string, names: readonly string[]): number {
  const mirror = name.replace(/src|dst/, (end) => end === "src" ? "dst" : "src");
  if (!names.includes(mirror)) throw new RangeError(`a two-way key with ${name} needs ${mirror} too`);
  return names.indexOf(mirror);
}
