/** Addresses as small immutable values. Printed, they may become names; `toString` is always numeric. */

import { hexPair, writeDottedQuad, writeShortHex } from "../text/digits.ts";

const COLON = 0x3a;
const OCTETS = Array.from({ length: 256 }, (_, octet) => String(octet)), DOTTED = OCTETS.map((octet) => `${octet}.`);

export type IpAddress = Ipv4Address | Ipv6Address;
export type Address = IpAddress | MacAddress;

interface AddressPrinter {
  host(address: IpAddress): unknown;
  mac(address: MacAddress): unknown;
}

export class Ipv4Address {
  /** A signed 32-bit integer, which the engine stores without boxing. */
  declare readonly bits: number;

  constructor(bits: number) {
    this.bits = bits;
  }

  get version(): 4 {
    return 4;
  }

  /** Writes the numeric text and returns where it ends. Like the digit writers, it may scribble a little beyond. */
  writeTo(view: DataView, at: number): number {
    return writeDottedQuad(view, at, this.bits);
  }

  printTo(out: AddressPrinter): void {
    out.host(this);
  }

  toString(): string {
    const { bits } = this;
    return DOTTED[bits >>> 24] + DOTTED[bits >> 16 & 0xff] + (DOTTED[bits >> 8 & 0xff] + OCTETS[bits & 0xff]);
  }
}

const IPV6_GROUP_COUNT = 8;

/** For each bit mask of zero groups, its first longest run of two or more: RFC 5952 section 4.2. */
const ELISIONS = Uint8Array.from({ length: 1 << IPV6_GROUP_COUNT }, (_, zeros) => {
  let starts = zeros, length = 1;
  for (; starts & starts >> 1; length++) starts &= starts >> 1;
  return length < 2 ? 0 : (starts & -starts) * ((1 << length) - 1);
});

function zeroHalves(word: number): number {
  return (word >>> 16) - 1 >>> 31 | (word & 0xffff) - 1 >>> 31 << 1;
}

/** A word's two groups, each with a colon after it. Of a run of elided groups, only the last colon is left. */
function writeGroups(view: DataView, at: number, word: number, elided: number): number {
  if (!(elided & 1)) at = writeShortHex(view, at, word >>> 16, 1);
  view.setInt8(at, COLON);
  if ((elided & 3) !== 3) at++;
  if (!(elided & 2)) at = writeShortHex(view, at, word & 0xffff, 1);
  view.setInt8(at, COLON);
  return (elided & 6) === 6 ? at : at + 1;
}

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

  get version(): 6 {
    return 6;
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

  /** A bit mask of the groups that `::` stands for. */
  get elidedGroups(): number {
    const { word0, word1, word2, word3 } = this;
    return ELISIONS[zeroHalves(word0) | zeroHalves(word1) << 2 | zeroHalves(word2) << 4 | zeroHalves(word3) << 6];
  }

  writeTo(view: DataView, at: number): number {
    if (this.embedsIpv4) {
      for (const character of this.toString()) view.setInt8(at++, character.charCodeAt(0));
      return at;
    }
    const elided = this.elidedGroups;
    view.setInt8(at, COLON);
    at = writeGroups(view, at + (elided & 1), this.word0, elided);
    at = writeGroups(view, at, this.word1, elided >> 2);
    at = writeGroups(view, at, this.word2, elided >> 4);
    at = writeGroups(view, at, this.word3, elided >> 6);
    return at - 1 + (elided >> IPV6_GROUP_COUNT - 1);
  }

  printTo(out: AddressPrinter): void {
    out.host(this);
  }

  toString(): string {
    if (this.embedsIpv4) return (this.word2 === 0 ? "::" : "::ffff:") + new Ipv4Address(this.word3);
    const elided = this.elidedGroups;
    const parts = elided & 1 ? [""] : [];
    for (let index = 0; index < IPV6_GROUP_COUNT; index++) {
      if (!(elided >> index & 1)) parts.push(this.group(index).toString(16));
      else if (!(elided >> index + 1 & 1)) parts.push(index < IPV6_GROUP_COUNT - 1 ? "" : ":");
    }
    return parts.join(":");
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

  /** None: it is no IP address. */
  get version(): 0 {
    return 0;
  }

  writeTo(view: DataView, at: number): number {
    return writeTriple(view, writeTriple(view, at, this.oui), this.station) - 1;
  }

  printTo(out: AddressPrinter): void {
    out.mac(this);
  }

  toString(): string {
    return `${colonTriple(this.oui)}:${colonTriple(this.station)}`;
  }
}

export function isAddress(value: unknown): value is Address {
  return value instanceof Ipv4Address || value instanceof Ipv6Address || value instanceof MacAddress;
}

/** Link addresses, then IPv4, then IPv6, each in numeric order. */
export function compareAddresses(left: Address, right: Address): number {
  if (left.version !== right.version) return left.version - right.version;
  const leftWords = wordsOf(left), rightWords = wordsOf(right);
  const index = leftWords.findIndex((word, index) => word !== rightWords[index]);
  return index < 0 ? 0 : (leftWords[index] >>> 0) - (rightWords[index] >>> 0);
}

function wordsOf(address: Address): number[] {
  if (address.version === 4) return [address.bits];
  if (address.version === 0) return [address.oui, address.station];
  return [address.word0, address.word1, address.word2, address.word3];
}

/** Three bytes, each with a colon after it. */
function writeTriple(view: DataView, at: number, bits: number): number {
  view.setInt32(at, hexPair(bits >> 16 & 0xff) | COLON << 16, true);
  view.setInt32(at + 3, hexPair(bits >> 8 & 0xff) | COLON << 16, true);
  view.setInt32(at + 6, hexPair(bits & 0xff) | COLON << 16, true);
  return at + 9;
}

function colonTriple(bits: number): string {
  const high = hexPair(bits >> 16 & 0xff), middle = hexPair(bits >> 8 & 0xff), low = hexPair(bits & 0xff);
  return String.fromCharCode(high & 0xff, high >> 8, COLON, middle & 0xff, middle >> 8, COLON, low & 0xff, low >> 8);
}
