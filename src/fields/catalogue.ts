import { nameOfField, typeOfField, valueNamesOfField } from "../dissect/fields.ts";
import type { Tables } from "../dissect/tables.ts";
import type { ValueNames } from "../dissect/value_names.ts";
import { COMPUTED, COMPUTED_TITLES } from "./computed.ts";
import { ALIASES, CONNECTION_FIELDS, FRAME, FRAME_LAYER, PROCESS_FIELDS, REQUEST } from "./derived.ts";
import { UnknownAttributeError } from "./errors.ts";
import { type CatalogueType, Field, MAX_FIELDS } from "./field.ts";
import { nearestField, respelled } from "./spellings.ts";

/** Any protocol that has both of the first two fields gets the third, which stands for either. */
const DIRECTED_NAMES = [["src", "dst", "addr"], ["srcport", "dstport", "port"], ["sa", "da", "addr"]] as const;

/** The fields that no protocol declares. */
const BUILT_IN_FIELDS = [
  FRAME_LAYER,
  ...Object.values(FRAME),
  ...CONNECTION_FIELDS,
  ...Object.values(REQUEST),
  ...PROCESS_FIELDS,
];

/** Every field of the loaded protocols, by name. */
export class Catalogue {
  /** Each protocol's full name. */
  readonly titles: Map<string, string> = new Map([
    [FRAME_LAYER.name, "Capture record"],
    ["request", "Request record"],
    ["process", "Local process"],
    ...Object.entries(COMPUTED_TITLES),
  ]);
  readonly #fields = new Map<string, Field>();
  readonly #mirrors = new Map<Field, Field>();

  /** It shares the fields of `base`, whose protocols must all be in `tables` too. */
  constructor(readonly tables: Tables, base?: Catalogue) {
    for (const [name, field] of base?.fields ?? []) this.#fields.set(name, field);
    for (const field of BUILT_IN_FIELDS) this.#fields.set(field.name, field);
    this.update();
  }

  /** Takes in the protocols that have been bound since. The fields that it has stay as they are. */
  update(): void {
    const { tables } = this;
    for (const { name, title } of tables.known) {
      if (!this.titles.has(name)) this.titles.set(name, title);
      this.#add(name, "protocol", name);
    }
    for (const { name, fields } of tables.known) {
      for (const [key, declared] of Object.entries(fields)) {
        this.#add(nameOfField(name, key, declared), typeOfField(declared), name, [], valueNamesOfField(declared));
      }
    }
    for (const protocol of this.titles.keys()) this.#addEitherDirection(protocol);
    this.#addComputed();
    for (const [alias, name] of Object.entries(ALIASES)) this.#fields.set(alias, this.get(name));
    if (this.#fields.size > MAX_FIELDS) throw new RangeError(`more than ${MAX_FIELDS} fields`);
  }

  /** By every name, aliases included. */
  get fields(): ReadonlyMap<string, Field> {
    return this.#fields;
  }

  /** By any of its names, or by Wireshark's other spellings of them. */
  find(name: string): Field | undefined {
    return this.#fields.get(name) ?? this.#fields.get(respelled(name));
  }

  /** Throws, with a suggestion, if there is none. */
  get(name: string): Field {
    const field = this.find(name);
    if (field === undefined) throw new UnknownAttributeError(name, this.nearest(name));
    return field;
  }

  /** The name that was probably meant, if any is near. */
  nearest(name: string): string | undefined {
    return nearestField(respelled(name), [...this.#fields.keys()]);
  }

  /** The field that holds the same thing in the other direction: `ip.dst` for `ip.src`, and `ip.proto` for itself. */
  mirrorOf(field: Field): Field {
    return this.#mirrors.get(field) ?? field;
  }

  /** Protocols may share a name, as the two Linux cooked headers do, and then they share its fields. */
  #add(name: string, type: CatalogueType, protocol: string, members?: readonly Field[], names?: ValueNames): void {
    if (this.#fields.has(name)) return;
    this.#fields.set(name, new Field(this.#fields.size, name, type, protocol, members, names));
  }

  /** Adds each computed field whose sources belong to protocols that have been loaded. */
  #addComputed(): void {
    const fields = this.#fields;
    for (const [name, { type, protocol, sources: names, compute }] of Object.entries(COMPUTED)) {
      const sources = names.flatMap((source) => fields.get(source) ?? []);
      if (fields.has(name) || sources.length < names.length) continue;
      fields.set(name, new Field(fields.size, name, type, protocol, [], undefined, { sources, compute }));
    }
  }

  #addEitherDirection(protocol: string): void {
    for (const [from, to, either] of DIRECTED_NAMES) {
      const source = this.#fields.get(`${protocol}.${from}`), destination = this.#fields.get(`${protocol}.${to}`);
      if (source === undefined || destination === undefined) continue;
      this.#mirrors.set(source, destination).set(destination, source);
      this.#add(`${protocol}.${either}`, source.type, protocol, [source, destination], source.valueNames);
    }
  }
}
