/** Addresses as people write them. */

const IPV6_GROUPS = 8;
export const IPV4_OCTETS = 4;

const MAC_FORMS = [
  ...[":", "-", "\\."].map((separator) => `[\\da-f]{1,2}(?:${separator}[\\da-f]{1,2}){5}`),
  "[\\da-f]{4}\\.[\\da-f]{4}\\.[\\da-f]{4}",
  "[\\da-f]{12}",
];
const MAC = new RegExp(`^(?:${MAC_FORMS.join("|")})$`, "i");

/** The six bytes of `2:0:5e:0:53:a` (also with dots or dashes), `0200.5e00.530a` or `02005e00530a`. */
export function parseMac(text: string): number[] | undefined {
  return MAC.test(text) ? text.match(/[\da-f]{1,2}/gi)!.map((octet) => parseInt(octet, 16)) : undefined;
}

/** The one to four bytes of a dotted decimal number. */
export function parseOctets(text: string): number[] | undefined {
  if (!/^\d+(\.\d+){0,3}$/.test(text)) return undefined;
  const octets = text.split(".").map(Number);
  return octets.every((octet) => octet <= 0xff) ? octets : undefined;
}

/** The sixteen bytes of an IPv6 address in any form of RFC 4291, section 2.2. */
export function parseIpv6(text: string): number[] | undefined {
  const [, front, dotted] = /^(.*:)(\d+\.[\d.]+)$/.exec(text) ?? [];
  const tail = dotted === undefined ? [] : parseOctets(dotted);
  if (dotted !== undefined && tail?.length !== IPV4_OCTETS) return undefined;
  const halves = (dotted === undefined ? text : `${front}0:0`).split("::").map((half) => half ? half.split(":") : []);
  const missing = IPV6_GROUPS - halves.flat().length;
  if (halves.length > 2 || (halves.length === 2 ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...halves[0], ...Array<string>(missing).fill("0"), ...halves[1] ?? []];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  const bytes = groups.map((group) => parseInt(group, 16)).flatMap((group) => [group >> 8, group & 0xff]);
  return [...bytes.slice(0, bytes.length - tail!.length), ...tail!];
}

/** The four bytes of a 32-bit number, highest first. */
export function bytesOfWord(word: number): number[] {
  return [word >>> 24, word >>> 16 & 0xff, word >>> 8 & 0xff, word & 0xff];
}

/** The number that up to four bytes make, highest first. */
export function wordOfBytes(bytes: readonly number[]): number {
  return bytes.reduce((word, byte) => word * 0x100 + byte, 0);
}

/** A netmask of `size` bytes whose first `bits` bits are set. */
export function prefixMask(bits: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => 0xff00 >> Math.min(Math.max(bits - 8 * index, 0), 8) & 0xff);
}
