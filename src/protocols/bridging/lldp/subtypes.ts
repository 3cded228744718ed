import type { Bytes, Emitter } from "../../../dissect/mod.ts";

/** Prints what follows the subtype of an organisation's TLV. All of it is captured. */
type SubtypePrinter<Field> = (value: Bytes, out: Emitter, field: Field) => void;

/** An organisation's TLVs by subtype. A value shorter than `shortest` is passed over, and one without a printer is dumped. */
export type Subtypes<Field> = Readonly<
  Record<number, readonly [name: string, shortest?: number, print?: SubtypePrinter<Field>]>
>;
