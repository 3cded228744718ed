import { clockOf } from "../../fields/time.ts";
import type { Packet } from "../../packet/packet.ts";
import { type ExpiryReason, type Limits, withDefaults } from "../../connections/limits.ts";
import type { DissectorOptions } from "../packets/dissector.ts";
import type { FieldName } from "../packets/field_types.ts";
import { RecencyMap } from "../../connections/recency_map.ts";
import { Aggregate } from "./aggregate.ts";
import type { AttributeFactory } from "./attribute.ts";
import { EVERY_FIELD } from "./intake.ts";
import { ComputedKeys, FieldKeys, type Identity, type KeyId, type KeySchema } from "./key_schema.ts";
import { DuplicateStreamError, MissingStreamError, type StreamKey } from "./stream_key.ts";
import { Trace } from "./trace.ts";
import type { Direction, TracedPacket } from "./traced_packet.ts";

/** What every kind of decomposition can be told. */
export interface SubstreamOptions<Stream extends Aggregate> extends DissectorOptions {
  /** What each new stream is a clone of: a trace, or another decomposition. The default is a plain trace. */
  readonly substream?: Stream;
  /** How many expired streams to keep for {@link Decomposition.expired}, the latest. The default is 100,000. */
  readonly maxExpired?: number;
}

/** Gives the key of a packet's stream, under any names, or nothing for a packet that goes to none. */
export type KeyFunction = (traced: TracedPacket) => StreamKey | undefined;

/** How a {@link Decomposition} splits packets. */
export interface DecompositionOptions<Stream extends Aggregate> extends SubstreamOptions<Stream> {
  /** The fields whose values make a stream's key. In a tunnel, the innermost values count. Or a function that makes it. */
  readonly by: readonly FieldName[] | KeyFunction;
  /** Whether a packet with source and destination swapped belongs to the same stream, in reverse. */
  readonly twoWay?: boolean;
}

/** What happened to a substream. */
export interface StreamEvent<Stream extends Aggregate = Aggregate> {
  /** "added" comes before its first packet. "erased" is for an active stream that is discarded. */
  readonly type: "added" | "expired" | "erased";
  /** The substream. */
  readonly stream: Stream;
  /** Why it expired, unless {@link Decomposition.expire} was the cause. */
  readonly reason?: ExpiryReason;
}

interface Active<Stream> {
  readonly id: KeyId;
  /** The key's values in the order in which the first packet had them, which tells forward from reverse. */
  readonly ordered: KeyId;
  readonly stream: Stream;
  queue: RecencyMap<KeyId, Active<Stream>>;
  readonly serial: number;
  lastUse: number;
}

const DEFAULT_MAX_EXPIRED = 100_000;
/** Every TCP packet has this field, and it costs less to find than the layer. */
const TCP_MARK = "tcp.srcport";

/**
 * Splits packets into substreams by the values of some fields. Streams expire by the limits, on capture time.
 *
 * ```ts
 * import { attributes, Decomposition, openSavefile } from "@wiredump/wiredump";
 *
 * const pairs = new Decomposition({ by: ["ip.src", "ip.dst"], twoWay: true })
 *   .addStreamAttribute("bytes", attributes.bytes());
 * await using file = await openSavefile("testdata/sample.pcap");
 * await pairs.addAll(file);
 * for (const stream of pairs.streams) console.log(stream.key, stream.get("bytes.forward"), stream.get("bytes.reverse"));
 * ```
 */
export class Decomposition<Stream extends Aggregate = Trace> extends Aggregate {
  readonly #options: DecompositionOptions<Stream>;
  readonly #limits: Limits;
  readonly #schema: KeySchema;
  #prototype: Aggregate;
  #tcp = new RecencyMap<KeyId, Active<Stream>>();
  #others = new RecencyMap<KeyId, Active<Stream>>();
  #expired: Stream[] = [];
  #listeners: ((event: StreamEvent) => void)[] = [];
  #serial = 0;
  #now = -Infinity;
  /** The key that the packet being added was given. */
  #given: Identity | undefined;

  /** Makes one with no streams yet. Later changes to `substream` do not reach it. */
  constructor(options: DecompositionOptions<Stream>) {
    super(options, false);
    this.#options = options;
    this.#limits = withDefaults(options);
    const { by, twoWay = false } = options;
    this.#schema = typeof by === "function" ? new ComputedKeys(by, twoWay) : new FieldKeys(by, twoWay);
    this.#prototype = options.substream?.clone() ?? new Trace();
  }

  /** The streams that can still take packets, in the order in which they began. */
  get active(): Stream[] {
    return this.#entries().map(({ stream }) => stream);
  }

  /** The streams that have ended, in the order in which they did. */
  get expired(): Stream[] {
    return this.#expired.slice(Math.max(0, this.#expired.length - this.#maxExpired));
  }

  /** The expired streams, and then the active ones. */
  get streams(): Stream[] {
    return [...this.expired, ...this.active];
  }

  /** Adds an attribute of which each new stream gets its own copy. */
  addStreamAttribute(name: string, create: AttributeFactory, tier: number = 0): this {
    // Clones share the prototype, so it is never changed.
    this.#prototype = this.#prototype.clone().addAttribute(name, create, tier);
    this.reconfigured();
    return this;
  }

  /** Adds a listener that is called for each stream that is added, expires or is erased. Clones tell the same one. */
  onStream(listener: (event: StreamEvent<Stream>) => void): this {
    this.#listeners.push(listener as (event: StreamEvent) => void);
    this.reconfigured();
    return this;
  }

  /** Takes the next packet into the stream of a key, whatever its own would be. The stream is started if need be. */
  addTo(key: StreamKey, packet: Packet | TracedPacket): TracedPacket {
    this.#given = this.#schema.ofKey(key);
    try {
      return this.add(packet);
    } finally {
      this.#given = undefined;
    }
  }

  /** The active stream with a key, which may be written either way round if it is two-way. */
  find(key: StreamKey): Stream | undefined {
    return this.#find(this.#schema.ofKey(key).id)?.stream;
  }

  /**
   * Starts a stream before its first packet: one that is set up already, or else a new one like the others.
   *
   * @throws {DuplicateStreamError} If an active stream has the key.
   */
  addSubstream(key: StreamKey, stream?: Stream): Stream {
    const identity = this.#schema.ofKey(key);
    if (this.#find(identity.id) !== undefined) throw new DuplicateStreamError(key, identity.text);
    if (stream !== undefined) this.reconfigured();
    return this.#open(identity, Object.keys(key).some((name) => name.startsWith("tcp.")), stream).stream;
  }

  /**
   * Ends an active stream. A later packet with its key starts another.
   *
   * @throws {MissingStreamError} If no active stream has the key.
   */
  expire(key: StreamKey): Stream {
    return this.#expire(this.#require(key));
  }

  /**
   * Discards an active stream.
   *
   * @throws {MissingStreamError} If no active stream has the key.
   */
  erase(key: StreamKey): void {
    const { id, queue, stream } = this.#require(key);
    queue.delete(id);
    this.#tell({ type: "erased", stream });
  }

  /** Expires every active stream, as at the end of the input. */
  override finish(): void {
    for (const entry of this.#entries()) if (this.#find(entry.id) === entry) this.#expire(entry, "end");
    super.finish();
  }

  /** Forgets every packet and stream, as if it were new. Its configuration stays, and no listener is told. */
  override clear(): this {
    this.#tcp = new RecencyMap();
    this.#others = new RecencyMap();
    this.#expired = [];
    this.#now = -Infinity;
    return super.clear();
  }

  /** From another decomposition, it also takes what new streams are clones of, and the listeners for streams. */
  override copyFrom(other: Aggregate): this {
    if (other instanceof Decomposition) {
      this.#prototype = other.#prototype;
      this.#listeners = [...other.#listeners];
    }
    return super.copyFrom(other);
  }

  /** An empty decomposition with the same configuration. */
  override clone(): Decomposition<Stream> {
    return this.configureStreams(new Decomposition<Stream>({ ...this.#options, substream: undefined }));
  }

  /** Gives a new decomposition all of this one's configuration but its options. */
  protected configureStreams<Copy extends Decomposition<Stream>>(copy: Copy): Copy {
    copy.#prototype = this.#prototype;
    copy.#listeners.push(...this.#listeners);
    return this.configure(copy);
  }

  /** Adds what its keys and streams need. A listener can give a new stream anything. */
  protected override needs(): readonly string[] {
    const streams = [this.#prototype, ...this.active].flatMap((stream) => this.needsOf(stream));
    const own = this.#listeners.length > 0 ? [EVERY_FIELD] : [];
    return [...new Set([...super.needs(), ...this.#schema.needs, TCP_MARK, ...own, ...streams])];
  }

  /** False for a user's subclass. */
  protected override isBuiltIn(): boolean {
    return this.constructor === Decomposition;
  }

  /** Whether a packet that comes without a key goes to a stream at all. */
  protected takes(_traced: TracedPacket): boolean {
    return true;
  }

  /** Hands the packet to its stream. */
  protected override accept(traced: TracedPacket): void {
    const given = this.#given;
    this.#given = undefined;
    if (given === undefined && !this.takes(traced)) return;
    this.#advance(clockOf(traced.packet.timestamp));
    const identity = given ?? this.#schema.ofPacket(traced);
    if (identity === undefined) return;
    const { id, ordered } = identity, isTcp = traced.packet.has(TCP_MARK);
    const entry = this.#tcp.touch(id) ?? this.#others.touch(id) ?? this.#open(identity, isTcp);
    if (isTcp && entry.queue !== this.#tcp) {
      // It may now hold TCP sessions, which must not be cut short.
      entry.queue.delete(id);
      (entry.queue = this.#tcp).add(id, entry);
    }
    entry.lastUse = this.#now;
    const direction: Direction = ordered === entry.ordered ? "forward" : "reverse";
    entry.stream.add(traced, this.#options.twoWay ? direction : this.directionOf(traced));
  }

  /** The direction of a packet in a one-way decomposition's stream: the one that it came with. */
  protected directionOf(traced: TracedPacket): Direction {
    return traced.direction;
  }

  get #maxExpired(): number {
    return this.#options.maxExpired ?? DEFAULT_MAX_EXPIRED;
  }

  #entries(): Active<Stream>[] {
    return [...this.#tcp.values(), ...this.#others.values()].sort((left, right) => left.serial - right.serial);
  }

  #find(id: KeyId): Active<Stream> | undefined {
    return this.#tcp.get(id) ?? this.#others.get(id);
  }

  #require(key: StreamKey): Active<Stream> {
    const { id, text } = this.#schema.ofKey(key), entry = this.#find(id);
    if (entry === undefined) throw new MissingStreamError(key, text);
    return entry;
  }

  #advance(seconds: number): void {
    // Streams that were added before any packet start their wait with the first.
    if (this.#now === -Infinity) { for (const entry of this.#entries()) entry.lastUse = seconds; }
    this.#now = Math.max(this.#now, seconds);
    this.#expireIdle(this.#tcp, this.#limits.tcpIdleSeconds);
    this.#expireIdle(this.#others, this.#limits.idleSeconds);
  }

  #expireIdle(queue: RecencyMap<KeyId, Active<Stream>>, idleSeconds: number): void {
    while (queue.oldest && this.#now - queue.oldest.lastUse > idleSeconds) this.#expire(queue.oldest, "idle");
  }

  #open(identity: Identity, isTcp: boolean, stream = this.#prototype.clone() as Stream): Active<Stream> {
    if (this.#tcp.size + this.#others.size >= this.#limits.maxStreams) {
      const tcp = this.#tcp.oldest, other = this.#others.oldest;
      this.#expire(tcp && (!other || tcp.lastUse <= other.lastUse) ? tcp : other!, "limit");
    }
    const { id, ordered } = identity, queue = isTcp ? this.#tcp : this.#others;
    stream.key = identity.key;
    stream.parent = this;
    const entry = queue.add(id, { id, ordered, stream, queue, serial: this.#serial++, lastUse: this.#now });
    this.#tell({ type: "added", stream });
    return entry;
  }

  #expire({ id, queue, stream }: Active<Stream>, reason?: ExpiryReason): Stream {
    queue.delete(id);
    stream.finish();
    if (this.#expired.push(stream) > 2 * this.#maxExpired) this.#expired = this.expired;
    this.#tell({ type: "expired", stream, reason });
    return stream;
  }

  #tell(event: StreamEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
