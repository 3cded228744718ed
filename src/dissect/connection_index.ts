import { type Address, Ipv4Address, Ipv6Address, MacAddress } from "./addresses.ts";

/** A key is the two ports, the kind of connection, and then the ends' addresses, a word of each in turn. */
const PORTS = 0, KIND = 1, LOWER_END = 2, UPPER_END = 3, IPV4_KEY_WORDS = 4, KEY_WORDS = 10;
/** The kind is the protocol, and below it the address's version. */
const VERSION_BITS = 4, VERSION_MASK = 0xf;

export const NONE = -1;

/** Who sends to whom. */
export interface Endpoints {
  readonly source: Address;
  readonly destination: Address;
}

export interface Ports {
  readonly sourcePort: number;
  readonly destinationPort: number;
}

/**
 * Finds a connection's entry number from a packet of either direction. It is all typed arrays, so that a million
 * connections cost the garbage collector nothing. Its owner hands out the entry numbers.
 */
export class ConnectionIndex {
  #keys: Int32Array = new Int32Array(0);
  #buckets: Int32Array = new Int32Array(0);
  #chain: Int32Array = new Int32Array(0);
  readonly #key = new Int32Array(KEY_WORDS);
  /** Secret, so that nobody can craft connections that all land in one bucket. */
  readonly #seeds = crypto.getRandomValues(new Int32Array(2 * KEY_WORDS));

  constructor(capacity: number) {
    this.grow(capacity);
  }

  /** Chooses the connection that `find` and `insert` concern. Returns which end sent the packet: 0 or 1. */
  select({ source, destination }: Endpoints, { sourcePort, destinationPort }: Ports, protocol: number): number {
    const key = this.#key;
    const sender = sourcePort > destinationPort ? 1 : 0;
    key[KIND] = protocol << VERSION_BITS | source.version;
    store(key, LOWER_END + sender, source);
    store(key, UPPER_END - sender, destination);
    return finishKey(key, sender, sourcePort, destinationPort);
  }

  /** The same from a packet in which two IP addresses run from `start` up to the ports. */
  selectAt(packet: DataView, start: number, ports: number, protocol: number): number {
    const key = this.#key, size = ports - start >> 1;
    const both = packet.getInt32(ports), sourcePort = both >>> 16, destinationPort = both & 0xffff;
    const sender = sourcePort > destinationPort ? 1 : 0;
    key[KIND] = protocol << VERSION_BITS | (size === 4 ? 4 : 6);
    for (let at = 0; at < size; at += 4) {
      key[LOWER_END + (at >> 1) + sender] = packet.getInt32(start + at);
      key[UPPER_END + (at >> 1) - sender] = packet.getInt32(start + size + at);
    }
    return finishKey(key, sender, sourcePort, destinationPort);
  }

  find(): number {
    const key = this.#key, keys = this.#keys;
    let entry = this.#buckets[this.#bucketOf(key, 0)];
    while (entry !== NONE && !matches(key, keys, entry * KEY_WORDS)) entry = this.#chain[entry];
    return entry;
  }

  insert(entry: number): void {
    for (let word = 0; word < KEY_WORDS; word++) this.#keys[entry * KEY_WORDS + word] = this.#key[word];
    this.#link(entry);
  }

  remove(entry: number): void {
    const chain = this.#chain, bucket = this.#bucketOf(this.#keys, entry * KEY_WORDS);
    let previous = this.#buckets[bucket];
    if (previous === entry) this.#buckets[bucket] = chain[entry];
    else {
      while (chain[previous] !== entry) previous = chain[previous];
      chain[previous] = chain[entry];
    }
  }

  /** Every entry so far must be in use. */
  grow(capacity: number): void {
    const count = this.#chain.length, keys = new Int32Array(KEY_WORDS * capacity);
    keys.set(this.#keys);
    this.#keys = keys;
    this.#buckets = new Int32Array(2 ** Math.ceil(Math.log2(Math.max(2, capacity)))).fill(NONE);
    this.#chain = new Int32Array(capacity);
    for (let entry = 0; entry < count; entry++) this.#link(entry);
  }

  protocolOf(entry: number): number {
    return this.#keys[entry * KEY_WORDS + KIND] >> VERSION_BITS;
  }

  portOf(entry: number, end: number): number {
    return this.#keys[entry * KEY_WORDS + PORTS] >>> (end === 0 ? 16 : 0) & 0xffff;
  }

  addressOf(entry: number, end: number): Address {
    const keys = this.#keys, at = entry * KEY_WORDS + LOWER_END + end;
    const version = keys[entry * KEY_WORDS + KIND] & VERSION_MASK;
    if (version === 4) return new Ipv4Address(keys[at]);
    if (version === 6) return new Ipv6Address(keys[at], keys[at + 2], keys[at + 4], keys[at + 6]);
    return new MacAddress(keys[at], keys[at + 2]);
  }

  /** A multilinear hash, whose upper bits are the good ones. */
  #bucketOf(keys: Int32Array, at: number): number {
    const seeds = this.#seeds;
    const kind = keys[at + KIND];
    let hash = kind + mix(keys[at + PORTS], seeds, PORTS) + mix(keys[at + LOWER_END], seeds, LOWER_END) +
        mix(keys[at + UPPER_END], seeds, UPPER_END) | 0;
    if (isLong(kind)) {
      for (let word = IPV4_KEY_WORDS; word < KEY_WORDS; word++) hash = hash + mix(keys[at + word], seeds, word) | 0;
    }
    // Without this, addresses that count upward fall into step with some seeds.
    return Math.imul(hash ^ hash >>> 15, GOLDEN_RATIO) >>> Math.clz32(this.#buckets.length - 1);
  }

  #link(entry: number): void {
    const bucket = this.#bucketOf(this.#keys, entry * KEY_WORDS);
    this.#chain[entry] = this.#buckets[bucket];
    this.#buckets[bucket] = entry;
  }
}

const GOLDEN_RATIO = 0x9e3779b1 | 0;

function store(key: Int32Array, at: number, address: Address): void {
  if (address.version === 4) key[at] = address.bits;
  else if (address.version === 6) {
    key[at] = address.word0;
    key[at + 2] = address.word1;
    key[at + 4] = address.word2;
    key[at + 6] = address.word3;
  } else {
    key[at] = address.oui;
    key[at + 2] = address.station;
    key[at + 4] = key[at + 6] = 0;
  }
}

function mix(value: number, seeds: Int32Array, word: number): number {
  return Math.imul(value >>> 16, seeds[2 * word]) + Math.imul(value & 0xffff, seeds[2 * word + 1]) | 0;
}

/** Whether a key of this kind uses all of its words. */
function isLong(kind: number): boolean {
  return (kind & VERSION_MASK) !== 4;
}

function matches(key: Int32Array, keys: Int32Array, at: number): boolean {
  const kind = key[KIND];
  let difference = key[PORTS] ^ keys[at + PORTS] | kind ^ keys[at + KIND] | key[LOWER_END] ^ keys[at + LOWER_END] |
    key[UPPER_END] ^ keys[at + UPPER_END];
  if (isLong(kind)) {
    for (let word = IPV4_KEY_WORDS; word < KEY_WORDS; word++) difference |= key[word] ^ keys[at + word];
  }
  return difference === 0;
}

/** Adds the ports, and returns the sender's end. The lower end has the lower port, or failing that the lower address. */
function finishKey(key: Int32Array, sender: number, sourcePort: number, destinationPort: number): number {
  key[PORTS] = Math.min(sourcePort, destinationPort) << 16 | Math.max(sourcePort, destinationPort);
  return sourcePort === destinationPort ? orderAddresses(key) : sender;
}

/** Returns 1 if it has swapped them. */
function orderAddresses(key: Int32Array): number {
  const end = isLong(key[KIND]) ? KEY_WORDS : IPV4_KEY_WORDS;
  let at = LOWER_END;
  while (at < end && key[at] === key[at + 1]) at += 2;
  if (at === end || key[at] < key[at + 1]) return 0;
  for (; at < end; at += 2) {
    const first = key[at];
    key[at] = key[at + 1];
    key[at + 1] = first;
  }
  return 1;
}
