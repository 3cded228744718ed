/** Tables that give names to a field's values or bits. */

type Fallback = string | ((value: number) => string);

export class ValueNames {
  constructor(private readonly names: Readonly<Record<number, string>>, private readonly fallback: Fallback) {}

  /** The value's name, if it has one. */
  get(value: number): string | undefined {
    return this.names[value];
  }

  has(value: number): boolean {
    return this.names[value] !== undefined;
  }

  /** The value's name, or else the fallback. */
  name(value: number, fallback: Fallback = this.fallback): string {
    return this.names[value] ?? (typeof fallback === "string" ? fallback : fallback(value));
  }
}

/** Names for values. `fallback` stands for, or makes the text of, a value without one. */
export function valueNames(names: Readonly<Record<number, string>>, fallback: Fallback = "Unknown"): ValueNames {
  return new ValueNames(names, fallback);
}

interface BitListStyle {
  /** What to say when no named bit is set. The default is "none". */
  readonly none?: Fallback;
  /** The default is ", ". */
  readonly separator?: string;
}

export class BitNames {
  constructor(private readonly bits: readonly (readonly [number, string])[], private readonly style: BitListStyle) {}

  /** Every bit that has a name. */
  get mask(): number {
    return this.bits.reduce((all, [mask]) => all | mask, 0);
  }

  /** The names of the bits that are set, in the table's order. */
  list(value: number, none: Fallback = this.style.none ?? "none"): string {
    const { separator = ", " } = this.style;
    let text: string | undefined;
    for (let index = 0; index < this.bits.length; index++) {
      const bit = this.bits[index], mask = bit[0] | 0;
      if ((value & mask) === mask) text = text === undefined ? bit[1] : text + separator + bit[1];
    }
    return text ?? (typeof none === "string" ? none : none(value));
  }
}

/** Names for bits, as `[mask, name]` pairs in the order in which they are printed. */
export function bitNames(bits: readonly (readonly [number, string])[], style: BitListStyle = {}): BitNames {
  return new BitNames(bits, style);
}
