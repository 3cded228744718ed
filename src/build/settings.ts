/**
 * Reads what a caller gives. `deno run` checks no types, and a mistake would otherwise make a wrong packet in silence.
 */

import { IPV4_OCTETS, parseIpv6, parseMac, parseOctets } from "../text/addresses.ts";
import { didYouMean } from "../text/suggest.ts";

/** Bytes, or text that is sent as UTF-8. */
export type Payload = Uint8Array | string;

export const isPayload = (value: unknown): value is Payload => typeof value === "string" || value instanceof Uint8Array;

export function bytesOf(payload: Payload): Uint8Array {
  return typeof payload === "string" ? new TextEncoder().encode(payload) : payload;
}

export function shown(value: unknown): string {
  return Deno.inspect(value, { depth: 1, iterableLimit: 4, strAbbreviateSize: 80, breakLength: Infinity });
}

/** One value, with the words that say where it was given. */
export class Setting {
  constructor(readonly name: string, readonly value: unknown) {}

  refuse(rule: string, kind: ErrorConstructor = RangeError): never {
    throw new kind(`${this.name} must be ${rule}, not ${shown(this.value)}`);
  }

  between(least: number, most: number): number {
    const { value } = this, rule = `a whole number from ${least} to ${most}`;
    if (typeof value !== "number") this.refuse(rule, TypeError);
    return Number.isInteger(value) && value >= least && value <= most ? value : this.refuse(rule);
  }

  uint(bits: number): number {
    return this.between(0, 2 ** bits - 1);
  }

  bit(): number {
    return typeof this.value === "boolean" ? Number(this.value) : this.refuse("true or false", TypeError);
  }

  text(rule: string): string {
    return typeof this.value === "string" ? this.value : this.refuse(rule, TypeError);
  }

  bytes(): Uint8Array {
    return this.value instanceof Uint8Array ? new Uint8Array(this.value) : this.refuse("a Uint8Array", TypeError);
  }

  payload(): Uint8Array {
    return isPayload(this.value) ? bytesOf(this.value) : this.refuse("a string or a Uint8Array", TypeError);
  }

  list(): Setting[] {
    if (!Array.isArray(this.value)) this.refuse("an array", TypeError);
    return Array.from(this.value, (item, index) => new Setting(`${this.name}[${index}]`, item));
  }

  /** A number, or a name for one in any case. */
  named(bits: number, names: ReadonlyMap<string, number>): number {
    if (typeof this.value !== "string") return this.uint(bits);
    const typed = this.value.toUpperCase(), known = [...names.keys()];
    const name = known.find((name) => name.toUpperCase() === typed);
    if (name !== undefined) return names.get(name)!;
    const advice = didYouMean(this.value, known) ?? `give a number, or a name such as ${known.slice(0, 3).join(", ")}`;
    throw new RangeError(`${this.name} ${shown(this.value)} is unknown; ${advice}`);
  }

  mac(): Uint8Array {
    const rule = "a MAC address";
    return Uint8Array.from(parseMac(this.text(rule)) ?? this.refuse(rule));
  }

  /** Leading zeros are refused, since some programs read them as octal. */
  ip(version?: number): Uint8Array {
    const rule = `an IP${version ? `v${version}` : ""} address`, text = this.text(rule);
    const isIpv6 = version === undefined ? text.includes(":") : version === 6;
    const octets = isIpv6 ? parseIpv6(text) : parseOctets(text);
    const isSound = isIpv6 || (octets?.length === IPV4_OCTETS && octets.join(".") === text);
    return octets && isSound ? Uint8Array.from(octets) : this.refuse(rule);
  }
}

/** An object of settings, all of whose keys are known. */
export class Settings<Given> {
  readonly #values: Readonly<Record<string, unknown>>;

  constructor(readonly owner: string, given: Given, keys: readonly (keyof Given & string)[]) {
    const isPlain = Object.prototype.toString.call(given) === "[object Object]";
    if (!isPlain) throw new TypeError(`${owner}: expected an object of settings, not ${shown(given)}`);
    this.#values = { ...given as object };
    const unknown = Object.keys(this.#values).find((key) => !(keys as readonly string[]).includes(key));
    if (unknown === undefined) return;
    throw new TypeError(
      `${owner}: unknown key '${unknown}'; ${didYouMean(unknown, keys) ?? "it has"} (${keys.join(", ")})`,
    );
  }

  has(key: keyof Given & string): boolean {
    return this.#values[key] !== undefined;
  }

  /** With no fallback, a missing value is refused when it is read. */
  get(key: keyof Given & string, fallback?: unknown): Setting {
    return new Setting(`${this.owner}: ${key}`, this.has(key) ? this.#values[key] : fallback);
  }

  optional(key: keyof Given & string): Setting | undefined {
    return this.has(key) ? this.get(key) : undefined;
  }
}
