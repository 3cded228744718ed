/** Random damage of the kinds that break parsers: edge values in lengths, loops, repeats, splices and cuts. */

export type Random = (bound: number) => number;

export function pick<Item>(random: Random, items: ArrayLike<Item>): Item {
  return items[random(items.length)];
}

const EDGES = [
  0,
  1,
  2,
  3,
  4,
  8,
  0x7f,
  0x80,
  0xc0,
  0xff,
  0x100,
  0x7fff,
  0x8000,
  0xffff,
  0x7fffffff,
  0x80000000,
  0xfffffffc,
  0xffffffff,
];
const MAX_LENGTH = 0xffff;

type Mutation = (data: Uint8Array, random: Random, other: Uint8Array) => Uint8Array;

function writeNumber(data: Uint8Array, random: Random, valueAt: (at: number) => number): Uint8Array {
  const at = random(data.length), size = pick(random, [1, 1, 2, 2, 4]), value = valueAt(at), isLittle = random(5) === 0;
  for (let index = 0; index < size; index++) data[at + index] = value >>> 8 * (isLittle ? index : size - 1 - index);
  return data;
}

function joined(...parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole.subarray(0, MAX_LENGTH);
}

/** Those that keep the length come several times, since a packet whose lengths still add up is read further. */
const MUTATIONS: readonly Mutation[] = [
  ...Array<Mutation[]>(3).fill([
    (data, random) => writeNumber(data, random, () => pick(random, EDGES)),
    (data, random) => writeNumber(data, random, () => random(256)),
    (data, random) => writeNumber(data, random, (at) => data[at] + random(9) - 4),
    (data, random) => writeNumber(data, random, (at) => data[at] ^ 1 << random(8)),
  ]).flat(),
  (data, random) => writeNumber(data, random, (at) => data.length - at - random(8)),
  // A compression pointer, as in DNS.
  (data, random) => writeNumber(data, random, () => 0xc000 | random(data.length)),
  (data, random) => data.fill(pick(random, [0, 0xff, 0x1b, 0x9b]), random(data.length)),
  (data, random) => data.copyWithin(random(data.length), random(data.length), random(data.length)),
  (data, random) => data.subarray(0, random(data.length) + 1),
  (data, random, other) => joined(data.subarray(0, random(data.length)), other.subarray(random(other.length))),
  (data, random) => {
    const end = random(data.length) + 1, part = data.subarray(Math.max(0, end - 1 - random(64)), end);
    return joined(
      data.subarray(0, end),
      ...Array<Uint8Array>(pick(random, [1, 2, 40, 40, 40, 1000])).fill(part),
      data.subarray(end),
    );
  },
];

export function mutateBytes(original: Uint8Array, random: Random, other: Uint8Array): Uint8Array {
  let data: Uint8Array = original.slice();
  for (let count = 1 + random(4); count > 0 && data.length > 0; count--) {
    data = pick(random, MUTATIONS)(data, random, other);
  }
  return data;
}

/** Makes the outer lengths of an Ethernet frame with IPv4 agree with its new size, so that its payload is read. */
export function mendLengths(frame: Uint8Array): void {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  if (frame.length < 42 || view.getUint16(12) !== 0x0800 || frame[14] !== 0x45) return;
  view.setUint16(16, frame.length - 14);
  if (frame[23] === 17) view.setUint16(38, frame.length - 34);
}

const ODD_WORDS = [
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  "!",
  "..",
  "/",
  ":",
  "\\",
  '"',
  "-1",
  "0",
  "0x",
  "4294967296",
  "1e999",
  "\u201c",
  "\0",
  "__proto__",
  "constructor",
];

export function mutateExpression(expression: string, random: Random, other: string): string {
  const split = (text: string): string[] => text.match(/[\w.:]+|\s+|./gs) ?? [],
    words = split(expression),
    others = split(other);
  for (let count = 1 + random(3); count > 0; count--) {
    const at = random(words.length + 1), word = pick(random, random(3) === 0 ? ODD_WORDS : others);
    const insertions = [
      [],
      [word],
      [word],
      [" ", word, " "],
      [word.slice(0, random(word.length))],
      Array(pick(random, [2, 50, 1500])).fill(word),
    ];
    words.splice(
      at,
      random(3),
      ...random(8) === 0 ? [pick(random, [" and ", " or "]), ...others] : pick(random, insertions),
    );
  }
  return words.join("");
}
