import type { IpAddress } from "./addresses.ts";
import type { Segment } from "./context.ts";

/** A key is the two ports and the IP version, then the ends' addresses, a word of each in turn. */
const PORTS = 0, VERSION = 1, LOWER_END = 2, UPPER_END = 3, IPV4_KEY_WORDS = 4, KEY_WORDS = 10;
const INITIAL_CAPACITY = 1 << 10;
const NONE = -1;

/**
 * Keeps a number for each end of each connection, in typed arrays, so that a million connections cost the garbage
 * collector nothing. When it is full, a new connection replaces one that has not been used lately.
 */
export class ConnectionTable {
  /** One value an end. The other end of the one at `index` is at `index ^ 1`. A look-up may replace the array. */
  values: Int32Array = new Int32Array(2 * INITIAL_CAPACITY);
  /** Whether the last look-up added its connection. */
  isNew = false;

  #keys: Int32Array = new Int32Array(KEY_WORDS * INITIAL_CAPACITY);
  #buckets: Int32Array = new Int32Array(INITIAL_CAPACITY).fill(NONE);
  #chain: Int32Array = new Int32Array(INITIAL_CAPACITY);
  #usedLately: Uint8Array = new Uint8Array(INITIAL_CAPACITY);
  #count = 0;
  #clockHand = 0;
  readonly #key = new Int32Array(KEY_WORDS);
  /** Secret, so that nobody can craft connections that all land in one bucket. */
  readonly #seeds = crypto.getRandomValues(new Int32Array(2 * KEY_WORDS));

  /** `limit` is a power of two. */
  constructor(private readonly limit: number) {}

  /** The index in {@link ConnectionTable.values} of the end that sent a segment. */
  senderOf({ datagram, sourcePort, destinationPort }: Segment): number {
    const { source, destination } = datagram, key = this.#key;
    const senderIsUpper = sourcePort === destinationPort ? follows(source, destination) : sourcePort > destinationPort;
    key[PORTS] = senderIsUpper ? destinationPort << 16 | sourcePort : sourcePort << 16 | destinationPort;
    key[VERSION] = datagram.version;
    store(key, senderIsUpper ? UPPER_END : LOWER_END, source);
    store(key, senderIsUpper ? LOWER_END : UPPER_END, destination);

    const keys = this.#keys;
    let entry = this.#buckets[this.#bucketOf(key, 0)];
    while (entry !== NONE && !matches(key, keys, entry * KEY_WORDS)) entry = this.#chain[entry];
    this.isNew = entry === NONE;
    if (entry === NONE) entry = this.#add();
    else this.#usedLately[entry] = 1;
    return 2 * entry + (senderIsUpper ? 1 : 0);
  }

  /** A multilinear hash, whose upper bits are the good ones. */
  #bucketOf(keys: Int32Array, at: number): number {
    const seeds = this.#seeds;
    let hash = 0;
    for (let word = wordsOf(keys, at) - 1; word >= 0; word--) {
      const value = keys[at + word];
      hash = hash + Math.imul(value >>> 16, seeds[2 * word]) + Math.imul(value & 0xffff, seeds[2 * word + 1]) | 0;
    }
    return hash >>> Math.clz32(this.#buckets.length - 1);
  }

  #add(): number {
    if (this.#count === this.#chain.length && this.#count < this.limit) this.#grow();
    const entry = this.#count < this.#chain.length ? this.#count++ : this.#evict();
    for (let word = 0; word < KEY_WORDS; word++) this.#keys[entry * KEY_WORDS + word] = this.#key[word];
    this.#link(entry);
    return entry;
  }

  #link(entry: number): void {
    const bucket = this.#bucketOf(this.#keys, entry * KEY_WORDS);
    this.#chain[entry] = this.#buckets[bucket];
    this.#buckets[bucket] = entry;
  }

  /** Frees the next entry that has not been used since the clock hand last passed it. */
  #evict(): number {
    const usedLately = this.#usedLately, chain = this.#chain, mask = chain.length - 1;
    let entry = this.#clockHand;
    for (; usedLately[entry]; entry = entry + 1 & mask) usedLately[entry] = 0;
    this.#clockHand = entry + 1 & mask;
    const bucket = this.#bucketOf(this.#keys, entry * KEY_WORDS);
    let previous = this.#buckets[bucket];
    if (previous === entry) this.#buckets[bucket] = chain[entry];
    else {
      while (chain[previous] !== entry) previous = chain[previous];
      chain[previous] = chain[entry];
    }
    return entry;
  }

  #grow(): void {
    const capacity = 2 * this.#count;
    this.values = copied(this.values, new Int32Array(2 * capacity));
    this.#keys = copied(this.#keys, new Int32Array(KEY_WORDS * capacity));
    this.#usedLately = copied(this.#usedLately, new Uint8Array(capacity));
    this.#buckets = new Int32Array(capacity).fill(NONE);
    this.#chain = new Int32Array(capacity);
    for (let entry = 0; entry < this.#count; entry++) this.#link(entry);
  }
}

function copied<Items extends Int32Array | Uint8Array>(items: Items, larger: Items): Items {
  larger.set(items);
  return larger;
}

function store(key: Int32Array, at: number, address: IpAddress): void {
  if (address.version === 4) key[at] = address.bits;
  else {
    key[at] = address.word0;
    key[at + 2] = address.word1;
    key[at + 4] = address.word2;
    key[at + 6] = address.word3;
  }
}

function wordsOf(keys: Int32Array, at: number): number {
  return keys[at + VERSION] === 4 ? IPV4_KEY_WORDS : KEY_WORDS;
}

function matches(key: Int32Array, keys: Int32Array, at: number): boolean {
  for (let word = wordsOf(key, 0) - 1; word >= 0; word--) if (key[word] !== keys[at + word]) return false;
  return true;
}

/** Any fixed order will do, and equal ports are rare. */
function follows(first: IpAddress, second: IpAddress): boolean {
  return first.toString() > second.toString();
}
