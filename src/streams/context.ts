import type { ConnectionTable } from "../connections/table.ts";
import { type Bytes, NO_BYTES } from "../dissect/bytes.ts";
import type { FieldReader } from "../fields/reader.ts";
import { ReassemblyBudget } from "./byte_stream.ts";
import { Deadlines } from "./deadlines.ts";
import { ProbeOrders } from "./probe_order.ts";
import { type BodySink, type FileDescription, isStreamProtocol, type StreamProtocol } from "./protocol.ts";
import type { TrackedRequest } from "./request.ts";
import type { RequestQueue } from "./request_queue.ts";

/** A round of requests whose pairing is in doubt is trusted after this long without an answer too many. */
const CONFIRMATION_SECONDS = 1;

interface StreamOptions {
  /** Whether the run wants anything of the protocol of this name. */
  readonly wants: (name: string) => boolean;
  /** Whether it wants at least the first few messages, which name a connection. */
  readonly wantsOpening: (name: string) => boolean;
  /** Whether it wants request records, and whether each is to keep the wanted fields of its messages. */
  readonly reportsRequests: boolean;
  readonly keepsFields: boolean;
  /** Whether those fields include the bytes of whole layers. */
  readonly keepsLayerBytes: boolean;
  /** Whether it reads any layer or field of the messages. */
  readonly recordsMessages: boolean;
}

/** Sees what TLS unwraps. A number is the length of a gap. */
interface Tap {
  /** Whether the protocols inside are left unread. */
  readonly isExclusive: boolean;
  /** `isNested` says that this TLS lies inside another. */
  take(
    from: Readonly<{ slot: number; side: number; isClient: boolean; isNested: boolean }>,
    piece: Bytes | number,
  ): void;
}

/** What all the streams of one run share. */
export class StreamContext {
  /** In the order in which they are tried. */
  readonly protocols: readonly StreamProtocol[];
  readonly probeOrders: ProbeOrders;
  /** Those that are wanted, or may lead to one that is. */
  readonly wanted: ReadonlySet<StreamProtocol>;
  /** The memory that unfinished messages, waiting requests and protocols' states take. */
  heldBytes = 0;
  /** How many pairs of streams are being read inside others. */
  innerPairs = 0;
  readonly reassembly: ReassemblyBudget;
  readonly confirmations: Deadlines<RequestQueue> = new Deadlines(CONFIRMATION_SECONDS);
  /** Each hears of every request as it ends. */
  readonly requestListeners: ((request: TrackedRequest) => void)[] = [];
  tap: Tap | undefined;
  /** Opens a file for `--export`. */
  openFile: ((description: FileDescription, request: TrackedRequest | undefined) => BodySink | undefined) | undefined;
  readonly #opened: ReadonlySet<StreamProtocol>;
  /** The position of the last packet on which each protocol failed. */
  readonly #faulted = new Map<StreamProtocol, number>();
  readonly #tcpTimeouts: Deadlines<TrackedRequest>;
  readonly #datagramTimeouts: Deadlines<TrackedRequest>;

  constructor(readonly table: ConnectionTable, readonly reader: FieldReader, readonly options: StreamOptions) {
    const protocols = this.protocols = [...reader.out.tables.known].filter(isStreamProtocol);
    this.probeOrders = new ProbeOrders(protocols);
    const leadingTo = (isWanted: (name: string) => boolean) =>
      new Set(protocols.filter(({ name, stream }) => [name, ...stream.leadsTo ?? []].some(isWanted)));
    this.wanted = leadingTo(options.wants);
    this.#opened = leadingTo((name) => options.wants(name) || options.wantsOpening(name));
    this.reassembly = new ReassemblyBudget(table.limits);
    const { keepsIdleTcp, tcpIdleSeconds, idleSeconds } = table.limits;
    this.#tcpTimeouts = new Deadlines(keepsIdleTcp ? Infinity : tcpIdleSeconds);
    this.#datagramTimeouts = new Deadlines(idleSeconds);
  }

  get now(): number {
    return this.table.slots.now;
  }

  /** Whether to read a connection of this protocol that begins with these bytes. */
  isWorthOpening(protocol: StreamProtocol, start: Bytes): boolean {
    return this.#opened.has(protocol) || protocol.stream.mayCarryAny?.(start, this.reader.out) === true;
  }

  /** Counts something that a limit has cost, for a warning at the run's end. */
  warn(loss: string): void {
    this.table.limits.losses.add(loss);
  }

  timeouts(isDatagram: boolean): Deadlines<TrackedRequest> {
    return isDatagram ? this.#datagramTimeouts : this.#tcpTimeouts;
  }

  /** Deals with one deadline that has passed. False if there is none. */
  meetDeadline(): boolean {
    const { now } = this, queue = this.confirmations.takeDue(now);
    queue?.review();
    const request = this.#tcpTimeouts.takeDue(now) ?? this.#datagramTimeouts.takeDue(now);
    request?.queue.timeOut(request);
    return queue !== undefined || request !== undefined;
  }

  report(request: TrackedRequest): void {
    if (request.isReported) return;
    request.isReported = true;
    for (const listener of this.requestListeners) listener(request);
  }

  /** Notes an error that is a protocol's fault, not the traffic's. It is thrown again in a layer, which that marks. */
  fault(error: unknown, protocol: StreamProtocol): void {
    const { reader } = this, { position } = reader.log;
    // The same bytes may be probed and measured several times.
    if (this.#faulted.get(protocol) === position) return;
    this.#faulted.set(protocol, position);
    reader.dissectPart(protocol, NO_BYTES, () => {
      throw error;
    });
  }
}
