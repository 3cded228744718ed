import type { FieldType } from "../dissect/fields.ts";
import type { ValueNames } from "../dissect/value_names.ts";
import type { Entry, PacketLog } from "./log.ts";

/**
 * A "time" is a whole number of nanoseconds, and an "epoch" is such a time since 1970. A "protocol" is present wherever
 * its layer is.
 */
export type CatalogueType = FieldType | "epoch" | "protocol";

/** Every field's index is below this. */
export const MAX_FIELDS = 1 << 13;

/** Says which fields are to be recorded. */
export type FieldTest = (field: Field) => boolean;

/** A computed value, and the layer that it belongs to. */
export type Found = Pick<Entry, "value" | "layer">;

/** How a field follows from others. */
export interface Computation<Source = Field> {
  readonly sources: readonly Source[];
  compute(log: PacketLog, sources: readonly Field[]): readonly Found[];
}

export interface ComputedDeclaration extends Computation<string> {
  readonly type: CatalogueType;
  readonly protocol: string;
}

/** A name by which users ask for a value. */
export class Field {
  /** The form of its values, which is the type that users see. */
  readonly type: Exclude<CatalogueType, "date" | "epoch">;
  /** Whether its values are points in time, and so compare with dates. */
  readonly isMoment: boolean;

  constructor(
    /** Its place in the catalogue, for those who keep something for each field in an array. */
    readonly index: number,
    readonly name: string,
    declared: CatalogueType,
    /** The name of the layer that records it. */
    readonly protocol: string,
    /** For an either-direction name such as `ip.addr`, the fields that it stands for. */
    readonly members: readonly Field[] = [],
    /** The names of a number's values, if they have any: "TCP" for 6 in `ip.proto`. */
    readonly valueNames?: ValueNames,
    /** For a field that nothing records. */
    readonly computation?: Computation,
  ) {
    this.type = declared === "date" ? "string" : declared === "epoch" ? "time" : declared;
    this.isMoment = this.type !== declared;
  }

  /** Whether a value that was recorded as `recorded` answers to this name. */
  covers(recorded: Field): boolean {
    return recorded === this || (this.members.length > 0 && this.members.includes(recorded));
  }

  get isNumeric(): boolean {
    return NUMERIC_TYPES.includes(this.type);
  }
}

/** Passes these fields, and those that they stand for or follow from. */
export function among(fields: readonly Field[]): FieldTest {
  const chosen = new Set(fields);
  // A set's iterator also visits what is added meanwhile.
  for (const { members, computation } of chosen) {
    for (const field of computation?.sources ?? members) chosen.add(field);
  }
  return (field) => chosen.has(field);
}

/** Some fields by their keys, with undefined in place of each that a run does not want. */
export type Wanted<Key extends string> = Readonly<Record<Key, Field | undefined>>;

export function onlyWanted<Key extends string>(fields: Readonly<Record<Key, Field>>, wants: FieldTest): Wanted<Key> {
  const entries = Object.entries<Field>(fields).map(([key, field]) => [key, wants(field) ? field : undefined]);
  return Object.fromEntries(entries);
}

const NUMERIC_TYPES: readonly CatalogueType[] = ["uint", "int", "bigint", "float", "time"];
