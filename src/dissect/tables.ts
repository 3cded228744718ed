/** The tables through which protocols find each other, so that none needs to import what it carries. */

import type { Bytes } from "./bytes.ts";
import type { Datagram, Frame, Segment } from "./context.ts";
import type { Emitter } from "./emitter.ts";
import type { AnyProtocol, Protocol } from "./protocol.ts";

const KEY_SPACE = 1 << 16;

/** Protocols by a 16-bit number. A look-up is two array reads. */
export class NumberTable<Context, Result = unknown> {
  readonly #slots = new Uint8Array(KEY_SPACE);
  readonly #protocols: (Protocol<Context, Result> | undefined)[] = [undefined];
  /** Spares the cache a miss for each ephemeral port. */
  #highestKey = 0;

  constructor(private readonly known: Set<AnyProtocol>) {}

  bind(protocol: Protocol<Context, Result>, ...keys: number[]): void {
    this.known.add(protocol);
    const slot = this.#protocols.push(protocol) - 1;
    for (const key of keys) this.#slots[key] = slot;
    this.#highestKey = Math.max(this.#highestKey, ...keys);
  }

  get(key: number): Protocol<Context, Result> | undefined {
    return key > this.#highestKey ? undefined : this.#protocols[this.#slots[key]];
  }
}

/** Protocols by any other key. */
export class KeyTable<Key, Context> {
  readonly #protocols = new Map<Key, Protocol<Context>>();

  constructor(private readonly known: Set<AnyProtocol>) {}

  bind(protocol: Protocol<Context>, ...keys: Key[]): void {
    this.known.add(protocol);
    for (const key of keys) this.#protocols.set(key, protocol);
  }

  get(key: Key): Protocol<Context> | undefined {
    return this.#protocols.get(key);
  }
}

/** Protocols by TCP or UDP port, and those that are recognised by content. */
export class PortTable {
  readonly #bySource: NumberTable<Segment>;
  readonly #byDestination: NumberTable<Segment>;
  readonly #onAnyPort: Protocol<Segment>[] = [];
  readonly #optional: Protocol<Segment>[] = [];
  /** When both ports are bound, the one that comes first here wins. Ports that are not here come last. */
  precedence: readonly number[] = [];

  constructor(private readonly known: Set<AnyProtocol>) {
    this.#bySource = new NumberTable(known);
    this.#byDestination = new NumberTable(known);
  }

  /** Binds ports on either side. */
  bind(protocol: Protocol<Segment>, ...ports: number[]): void {
    this.bindSource(protocol, ...ports);
    this.bindDestination(protocol, ...ports);
  }

  bindSource(protocol: Protocol<Segment>, ...ports: number[]): void {
    this.#bySource.bind(protocol, ...ports);
  }

  bindDestination(protocol: Protocol<Segment>, ...ports: number[]): void {
    this.#byDestination.bind(protocol, ...ports);
  }

  /** Offers a protocol, through its `accepts`, every payload that no port claims. */
  bindAnyPort(protocol: Protocol<Segment>): void {
    this.known.add(protocol);
    this.#onAnyPort.push(protocol);
  }

  /** Offers every payload first to a protocol that tcpdump lacks, for fields or when `--decode` names it. */
  bindOptional(protocol: Protocol<Segment>): void {
    this.known.add(protocol);
    this.#optional.push(protocol);
  }

  find(data: Bytes, out: Emitter, segment: Segment): Protocol<Segment> | undefined {
    const optional = out.decodesMore ? this.#findOptional(data, out, segment) : undefined;
    if (optional !== undefined) return optional;
    const { sourcePort, destinationPort } = segment;
    let bySource = this.#bySource.get(sourcePort), byDestination = this.#byDestination.get(destinationPort);
    if (bySource?.accepts?.(data, out, segment) === false) bySource = undefined;
    if (byDestination?.accepts?.(data, out, segment) === false) byDestination = undefined;
    if (bySource && byDestination && bySource !== byDestination) {
      return this.#rank(sourcePort) < this.#rank(destinationPort) ? bySource : byDestination;
    }
    return bySource ?? byDestination ?? this.#recognise(data, out, segment);
  }

  #findOptional(data: Bytes, out: Emitter, segment: Segment): Protocol<Segment> | undefined {
    for (const protocol of this.#optional) {
      if (out.decodes(protocol.name) && protocol.accepts?.(data, out, segment)) return protocol;
    }
  }

  #recognise(data: Bytes, out: Emitter, segment: Segment): Protocol<Segment> | undefined {
    for (const protocol of this.#onAnyPort) if (protocol.accepts?.(data, out, segment)) return protocol;
  }

  #rank(port: number): number {
    const rank = this.precedence.indexOf(port);
    return rank < 0 ? Infinity : rank;
  }
}

/** The key of a SNAP protocol in {@link Tables.snap}. */
export function snapKey(oui: number, protocolId: number): number {
  return oui * KEY_SPACE + protocolId;
}

export class Tables {
  /** Every protocol, which makes the catalogue of fields. */
  readonly known: Set<AnyProtocol> = new Set();

  /** A link layer returns the length of its header, which `-x` skips. */
  readonly linkType: NumberTable<void, number> = new NumberTable(this.known);
  readonly etherType: NumberTable<Frame> = new NumberTable(this.known);
  /** For unnumbered information frames whose two SAPs are the same. */
  readonly llcSap: NumberTable<Frame> = new NumberTable(this.known);
  readonly snap: KeyTable<number, Frame> = new KeyTable(this.known);
  /** By the BSD address family of loopback headers. */
  readonly addressFamily: KeyTable<number, Frame> = new KeyTable(this.known);
  readonly ipProtocol: NumberTable<Datagram> = new NumberTable(this.known);
  readonly tcpPort: PortTable = new PortTable(this.known);
  readonly udpPort: PortTable = new PortTable(this.known);
  /** What SCTP's data chunks carry: by either port, or else by payload protocol identifier. */
  readonly sctpPort: KeyTable<number, Segment> = new KeyTable(this.known);
  readonly sctpPayload: KeyTable<number, Segment> = new KeyTable(this.known);
  /** By the name that `-T` takes. */
  readonly tcpType: KeyTable<string, Segment> = new KeyTable(this.known);
  readonly udpType: KeyTable<string, Segment> = new KeyTable(this.known);
  /** By TCP option kind, for options that are protocols. The view begins at the kind; the result is its validity. */
  readonly tcpOption: NumberTable<{ readonly flags: number }, boolean> = new NumberTable(this.known);

  /** Lists protocols that no table leads to, because their carriers call them directly. */
  nested(...protocols: AnyProtocol[]): void {
    for (const protocol of protocols) this.known.add(protocol);
  }
}
