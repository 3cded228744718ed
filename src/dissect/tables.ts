/** The tables through which protocols find each other, so that none needs to import what it carries. */

import { POSTPONED } from "../packet/signals.ts";
import type { Bytes } from "./bytes.ts";
import type { Datagram, Frame, Segment } from "./context.ts";
import type { Emitter } from "./emitter.ts";
import type { AnyProtocol, Protocol } from "./protocol.ts";

const KEY_SPACE = 1 << 16;

/** Holds the keys of a protocol until it is loaded. A look-up of one calls it, and it postpones the packet. */
type Reservation = () => never;
export type Binding<Context, Result = unknown> = Protocol<Context, Result> | Reservation;

/** Protocols by a 16-bit number. A look-up is two array reads. */
class NumberTable<Context, Result = unknown> {
  readonly #slots = new Uint8Array(KEY_SPACE);
  readonly #bindings: (Binding<Context, Result> | undefined)[] = [undefined];
  /** Keys above this are not looked up, which spares the processor's cache a miss for each ephemeral port. */
  #highestKey = 0;

  bind(binding: Binding<Context, Result> | undefined, key: number): void {
    if (!this.#bindings.includes(binding)) this.#bindings.push(binding);
    this.#slots[key] = this.#bindings.indexOf(binding);
    this.#highestKey = Math.max(this.#highestKey, key);
  }

  get(key: number): Protocol<Context, Result> | undefined {
    const binding = key > this.#highestKey ? undefined : this.#bindings[this.#slots[key]];
    return typeof binding === "function" ? binding() : binding;
  }
}

/** Protocols by any other key. */
class KeyTable<Key, Context> {
  readonly #bindings = new Map<Key, Binding<Context>>();

  bind(binding: Binding<Context>, key: Key): void {
    this.#bindings.set(key, binding);
  }

  get(key: Key): Protocol<Context> | undefined {
    const binding = this.#bindings.get(key);
    return typeof binding === "function" ? binding() : binding;
  }
}

/** Protocols by TCP or UDP port, and those that are recognised by content. */
class PortTable {
  readonly #bySource = new NumberTable<Segment>();
  readonly #byDestination = new NumberTable<Segment>();
  readonly #byContent: Protocol<Segment>[] = [];
  /** When both of a packet's ports are bound, the one that was bound first wins. */
  readonly #ranks = new Map<number, number>();
  /** The ports that `--decode-as` has given away, each with its protocol's name. */
  readonly settled: Map<number, string> = new Map();

  /** Gives a port to one protocol alone, which has no dissector here if it is read only on streams. */
  settle(port: number, name: string, protocol: Protocol<Segment> | undefined): void {
    this.#bySource.bind(protocol, port);
    this.#byDestination.bind(protocol, port);
    this.#ranks.set(port, -1);
    this.settled.set(port, name);
  }

  bind(binding: Binding<Segment>, port: number, side?: "source" | "destination"): void {
    if (side !== "destination") this.#bySource.bind(binding, port);
    if (side !== "source") this.#byDestination.bind(binding, port);
    if (!this.#ranks.has(port)) this.#ranks.set(port, this.#ranks.size);
  }

  /** Offers every payload first to a protocol that tcpdump lacks, for fields or when `--decode` names it. */
  bindToContent(binding: Binding<Segment>): void {
    if (typeof binding !== "function") this.#byContent.push(binding);
  }

  /** Whether either port has a protocol. It postpones the packet if that is not loaded. */
  isBound({ sourcePort, destinationPort }: Segment): boolean {
    const bySource = this.#bySource.get(sourcePort), byDestination = this.#byDestination.get(destinationPort);
    return bySource !== undefined || byDestination !== undefined;
  }

  find(data: Bytes, out: Emitter, segment: Segment): Protocol<Segment> | undefined {
    const recognised = out.decodesMore ? this.#findByContent(data, out, segment) : undefined;
    return recognised ?? this.findByPort(data, out, segment);
  }

  findByPort(data: Bytes, out: Emitter, segment: Segment): Protocol<Segment> | undefined {
    const { sourcePort, destinationPort } = segment;
    let bySource = this.#bySource.get(sourcePort), byDestination = this.#byDestination.get(destinationPort);
    if (bySource?.accepts?.(data, out, segment) === false) bySource = undefined;
    if (byDestination?.accepts?.(data, out, segment) === false) byDestination = undefined;
    if (bySource && byDestination && bySource !== byDestination) {
      return this.#ranks.get(sourcePort)! < this.#ranks.get(destinationPort)! ? bySource : byDestination;
    }
    return bySource ?? byDestination;
  }

  #findByContent(data: Bytes, out: Emitter, segment: Segment): Protocol<Segment> | undefined {
    const only = this.settled.size === 0
      ? undefined
      : this.settled.get(segment.sourcePort) ?? this.settled.get(segment.destinationPort);
    for (let index = 0; index < this.#byContent.length; index++) {
      const protocol = this.#byContent[index];
      if (only !== undefined && protocol.name !== only) continue;
      if (out.decodes(protocol.name) && protocol.accepts?.(data, out, segment)) return protocol;
    }
  }
}

/** The key of a SNAP protocol in {@link Tables.snap}. */
export function snapKey(oui: number, protocolId: number): number {
  return oui * KEY_SPACE + protocolId;
}

export class Tables {
  /** Every protocol that is loaded, which makes the catalogue of fields. */
  readonly known: Set<AnyProtocol> = new Set();

  /** A link layer returns the length of its header, which `-x` skips. */
  readonly linkType: NumberTable<void, number> = new NumberTable();
  readonly etherType: NumberTable<Frame> = new NumberTable();
  /** For unnumbered information frames whose two SAPs are the same. */
  readonly llcSap: NumberTable<Frame> = new NumberTable();
  readonly snap: KeyTable<number, Frame> = new KeyTable();
  /** By the BSD address family of loopback headers. */
  readonly addressFamily: KeyTable<number, Frame> = new KeyTable();
  readonly ipProtocol: NumberTable<Datagram> = new NumberTable();
  readonly tcpPort: PortTable = new PortTable();
  readonly udpPort: PortTable = new PortTable();
  /** What SCTP's data chunks carry: by either port, or else by payload protocol identifier. */
  readonly sctpPort: KeyTable<number, Segment> = new KeyTable();
  readonly sctpPayload: KeyTable<number, Segment> = new KeyTable();
  /** By the name that `-T` takes. */
  readonly tcpType: KeyTable<string, Segment> = new KeyTable();
  readonly udpType: KeyTable<string, Segment> = new KeyTable();
  /** By TCP option kind, for options that are protocols. The view begins at the kind; the result is its validity. */
  readonly tcpOption: NumberTable<{ readonly flags: number }, boolean> = new NumberTable();

  /** Whether every protocol is loaded. */
  isComplete = false;

  /** Postpones the packet unless every protocol is loaded. */
  needAll(): void {
    if (!this.isComplete) throw POSTPONED;
  }
}
