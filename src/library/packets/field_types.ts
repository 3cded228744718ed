/** The names of fields and the types of their values. This is types only, so nothing of it is loaded to run. */

import type { FieldValue } from "../../fields/values.ts";
import type * as Names from "./field_names.ts";

/** Any string. Unlike `string` itself, it leaves the names beside it for an editor to offer. */
export type OtherName = string & Record<never, never>;

/** A field's name. An editor completes the known ones, and any other string is accepted too. */
export type FieldName =
  | Names.NumberField
  | Names.BigintField
  | Names.BooleanField
  | Names.StringField
  | Names.BytesField
  | Names.GroupField
  | Names.ProtocolField
  | OtherName;

/** The name of a group of fields, such as `dns.answer`. */
export type GroupName = Names.GroupField | OtherName;

/** The type of a field's values: `number` for `tcp.dstport`, and any {@link FieldValue} for a name that is not known. */
export type FieldType<Name extends string> = Name extends Names.NumberField ? number
  : Name extends Names.StringField ? string
  : Name extends Names.BooleanField | Names.GroupField | Names.ProtocolField ? boolean
  : Name extends Names.BytesField ? Uint8Array<ArrayBuffer>
  : Name extends Names.BigintField ? bigint
  : FieldValue;

/** The values of a layer or a group by their names. A group is a list of such objects, and a field that repeats a list. */
export interface FieldObject {
  /** By its full name. */
  readonly [name: string]: FieldValue | readonly FieldValue[] | readonly FieldObject[] | undefined;
}

/** A packet as `--json` prints it. */
export interface PacketJson {
  /** The fields of the capture record. */
  frame: Record<string, unknown>;
  /** From the outside in, each with its name and its fields. */
  layers: ({ layer: string } & Record<string, unknown>)[];
}
