/** How a protocol declares its named values, and the functions through which its dissector reports them. */

import type { Timestamp } from "../packet/packet.ts";
import type { IpAddress, Ipv4Address, Ipv6Address, MacAddress } from "./addresses.ts";
import type { ValueNames } from "./value_names.ts";

/** What a dissector passes for each type of field. */
interface FieldValues {
  uint: number;
  int: number;
  /** Signed or unsigned, where 53 bits are not enough. */
  bigint: bigint;
  float: number;
  /** An interval in nanoseconds. */
  time: bigint;
  bool: boolean;
  /** One character a byte, as `Bytes.string` gives it. */
  string: string;
  /** A date and time. Users see it as a string in RFC 3339's form, and compare it as a time. */
  date: Timestamp;
  bytes: Uint8Array;
  ipv4: Ipv4Address;
  ipv6: Ipv6Address;
  /** An address of either family. */
  ip: IpAddress;
  mac: MacAddress;
}

/** What is recorded. A date is recorded as its text. */
export type RawValue = FieldValues[Exclude<keyof FieldValues, "date">];

/** A "group" holds no value: it keeps together the fields of one repeated thing, such as a DNS answer. */
export type FieldType = keyof FieldValues | "group";

/**
 * A field's type, and its name after the protocol's prefix where that is not simply the key in snake_case:
 * `{ seqRaw: "uint", syn: ["bool", "flags.syn"] }` declares `tcp.seq_raw` and `tcp.flags.syn`. A name that begins
 * with a slash takes no prefix, for a format that several protocols carry: `"/x509ce.dNSName"`.
 *
 * A number may end its declaration with the table that names its values, the same one that the dissector prints from:
 * `{ opcode: ["uint", OPERATIONS], hardware: ["uint", "hw.type", HARDWARE] }`.
 */
type FieldDeclaration =
  | FieldType
  | readonly [type: FieldType, name: string]
  | readonly [type: "uint" | "int", valueNames: ValueNames]
  | readonly [type: "uint" | "int", name: string, valueNames: ValueNames];
export type FieldDeclarations = Readonly<Record<string, FieldDeclaration>>;

type Recorder<Type> = Type extends keyof FieldValues ? <Value extends FieldValues[Type]>(value: Value) => Value
  : <Result>(body: () => Result) => Result;

/**
 * One function for each declared field. It reports a value and hands it back, so it wraps a read where the read
 * happens: `const ttl = field.ttl(data.u8(8))`. A group's function runs a body and groups what that reports.
 */
export type Fields<Declarations extends FieldDeclarations> = {
  readonly [Key in keyof Declarations]: Recorder<
    Declarations[Key] extends readonly [infer Type, ...unknown[]] ? Type : Declarations[Key]
  >;
};

/** Declares fields apart from their protocol, so that helper functions can name the type `Fields<typeof FIELDS>`. */
export function fields<const Declarations extends FieldDeclarations>(declarations: Declarations): Declarations {
  return declarations;
}

export function typeOfField(declaration: FieldDeclaration): FieldType {
  return typeof declaration === "string" ? declaration : declaration[0];
}

/** The name by which users know a field of this protocol. */
export function nameOfField(protocol: string, key: string, declaration: FieldDeclaration): string {
  const given = typeof declaration === "string" ? undefined : declaration[1];
  const name = typeof given === "string" ? given : key.replace(/[A-Z]/g, "_$&").toLowerCase();
  return name.startsWith("/") ? name.slice(1) : `${protocol}.${name}`;
}

export function valueNamesOfField(declaration: FieldDeclaration): ValueNames | undefined {
  const last = declaration.at(-1);
  return typeof last === "string" ? undefined : last;
}

/** The functions of any protocol's fields, as the machinery sees them. */
export type UntypedFields = Readonly<Record<string, (argument: never) => unknown>>;

const passValue = (value: RawValue): RawValue => value;
const runGroup = (body: () => unknown): unknown => body();

/** Whether anybody wants a field, for values that cost something to make. */
export function isWanted(recorder: unknown): boolean {
  return recorder !== passValue;
}

/** The function for a field that nobody wants. The compiler inlines it away. */
export function ignoringRecorder(declaration: FieldDeclaration): UntypedFields[string] {
  return typeOfField(declaration) === "group" ? runGroup : passValue;
}

/** Makes a protocol's field functions, one from each declaration. */
export function bindFields(
  declarations: FieldDeclarations,
  recorderFor: (declaration: FieldDeclaration, key: string) => UntypedFields[string],
): UntypedFields {
  return Object.fromEntries(Object.entries(declarations).map(([key, declared]) => [key, recorderFor(declared, key)]));
}
