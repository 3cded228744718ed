/** Addresses as small immutable values. Printed, they may become names; `toString` is always numeric. */

export type IpAddress = Ipv4Address | Ipv6Address;
export type Address = IpAddress | MacAddress;

export class Ipv4Address {
  /** A signed 32-bit integer, which the engine stores without boxing. */
  declare readonly bits: number;

  constructor(bits: number) {
    this.bits = bits;
  }

  toString(): string {
    const { bits } = this;
    return `${bits >>> 24}.${bits >> 16 & 0xff}.${bits >> 8 & 0xff}.${bits & 0xff}`;
  }
}

export const IPV6_GROUP_COUNT = 8;

export class Ipv6Address {
  /** Four signed 32-bit words, most significant first. */
  declare readonly word0: number;
  declare readonly word1: number;
  declare readonly word2: number;
  declare readonly word3: number;

  constructor(word0: number, word1: number, word2: number, word3: number) {
    this.word0 = word0;
    this.word1 = word1;
    this.word2 = word2;
    this.word3 = word3;
  }

  /** One of the eight 16-bit groups. */
  group(index: number): number {
    const word = index < 4 ? (index < 2 ? this.word0 : this.word1) : (index < 6 ? this.word2 : this.word3);
    return index & 1 ? word & 0xffff : word >>> 16;
  }

  /** Whether the text ends in dotted decimal: IPv4-compatible and IPv4-mapped addresses, RFC 4291 section 2.5.5. */
  get embedsIpv4(): boolean {
    if ((this.word0 | this.word1) !== 0) return false;
    return this.word2 === 0xffff || (this.word2 === 0 && this.word3 >>> 16 !== 0);
  }

  /** A bit mask of the groups that `::` stands for: the first longest run of two or more zeros, RFC 5952. */
  get elidedGroups(): number {
    let best = 0, bestLength = 1;
    for (let index = 0, run = 0; index < IPV6_GROUP_COUNT; index++) {
      run = this.group(index) === 0 ? run + 1 : 0;
      if (run > bestLength) {
        bestLength = run;
        best = (1 << run) - 1 << index + 1 - run;
      }
    }
    return best;
  }

  toString(): string {
    if (this.embedsIpv4) return (this.word2 === 0 ? "::" : "::ffff:") + new Ipv4Address(this.word3);
    const elided = this.elidedGroups;
    let text = elided & 1 ? ":" : "";
    for (let index = 0; index < IPV6_GROUP_COUNT; index++) {
      if (!(elided >> index & 1)) text += this.group(index).toString(16) + (index < IPV6_GROUP_COUNT - 1 ? ":" : "");
      else if (!(elided >> index + 1 & 1)) text += ":";
    }
    return text;
  }
}

export class MacAddress {
  /** The upper and lower 24 bits. */
  declare readonly oui: number;
  declare readonly station: number;

  constructor(oui: number, station: number) {
    this.oui = oui;
    this.station = station;
  }

  toString(): string {
    return `${colonTriple(this.oui)}:${colonTriple(this.station)}`;
  }
}

function colonTriple(bits: number): string {
  const digits = bits.toString(16).padStart(6, "0");
  return `${digits.slice(0, 2)}:${digits.slice(2, 4)}:${digits.slice(4)}`;
}
