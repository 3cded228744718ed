import type { Bytes } from "../dissect/bytes.ts";
import { Datagram } from "../dissect/context.ts";
import type { LayerProblem, LayerRecorder } from "../dissect/emitter.ts";
import { bindFields, ignoringRecorder, nameOfField, type RawValue, type UntypedFields } from "../dissect/fields.ts";
import type { AnyProtocol } from "../dissect/protocol.ts";
import type { Timestamp } from "../packet/packet.ts";
import { IsoTimes } from "../text/calendar.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Field, FieldTest } from "./field.ts";
import { Group, MAX_DECOMPRESSED_BYTES, type PacketLog } from "./log.ts";

/** How one protocol is recorded in this run. */
interface Plan {
  readonly protocol: AnyProtocol;
  /** The protocol's own field, if that is wanted. */
  readonly presence: Field | undefined;
  readonly functions: UntypedFields;
  readonly isWanted: boolean;
  /** Nothing of it is wanted and nothing lies inside it. */
  readonly skipped: boolean;
}

/** What a run wants of each packet. */
interface RecorderOptions {
  readonly wants: FieldTest;
  /** Whether even the layers of which no field is wanted must be there. */
  readonly allLayers: boolean;
}

const REMEMBERED_PLANS = 8;

/** Writes the wanted fields of each layer into a packet's log. */
export class Recorder implements LayerRecorder {
  log!: PacketLog;
  /** Present in runs that read streams: whether they read datagrams of this protocol. */
  streamsTake: ((carried: AnyProtocol) => boolean) | undefined;
  readonly #plans = new Map<AnyProtocol, Plan>();
  /** The names of the planned protocols of which a field is wanted. */
  readonly #wantedLayers = new Set<string>();
  /** The plans of the last packet's layers, which are likely to be this one's. */
  readonly #lastPlans: (Plan | undefined)[] = new Array(REMEMBERED_PLANS).fill(undefined);

  constructor(private readonly catalogue: Catalogue, private readonly options: RecorderOptions) {}

  get isQuoted(): boolean {
    return this.log.layer.quoted;
  }

  get wantsFields(): boolean {
    return this.#wantedLayers.has(this.log.layer.name);
  }

  enter(protocol: AnyProtocol, data: Bytes, context: unknown): UntypedFields | undefined {
    const { log } = this, place = log.layers.length % REMEMBERED_PLANS;
    let plan = this.#lastPlans[place];
    if (plan?.protocol !== protocol) plan = this.#lastPlans[place] = this.#plans.get(protocol) ?? this.#plan(protocol);
    log.layer.payload ??= data;
    if (plan.skipped) return undefined;
    const layer = log.enter(protocol.name, data, context);
    if (protocol.carries === "quotes") layer.quotes = true;
    if (protocol.joinsLayers) log.rejoin();
    if (plan.presence !== undefined) log.add(plan.presence, layer, log.layer, undefined);
    return plan.functions;
  }

  leave(): void {
    this.log.leave();
  }

  wants(protocol: AnyProtocol): boolean {
    return (this.#plans.get(protocol) ?? this.#plan(protocol)).isWanted;
  }

  checkpoint(): () => void {
    const { log } = this, { layer } = log;
    return () => {
      while (log.layer !== layer) log.leave();
    };
  }

  flag(problem: LayerProblem): void {
    this.log.layer[problem] = true;
  }

  payload(data: Bytes): void {
    this.log.layer.payload = data;
  }

  /** A quoted packet or a first fragment is in no connection's streams, so its payload is dissected where it stands. */
  defer(carried: AnyProtocol | undefined): boolean {
    const { log, streamsTake } = this, { layer, layers } = log;
    if (streamsTake === undefined || layer.quoted) return false;
    log.carried = carried;
    if (layer.name !== "tcp" && (carried === undefined || !streamsTake(carried))) return false;
    return log.isDeferred = !layers.some(({ context }) => context instanceof Datagram && context.fragmented);
  }

  countDecompressed(length: number): boolean {
    return (this.log.decompressedBytes += length) <= MAX_DECOMPRESSED_BYTES;
  }

  #plan(protocol: AnyProtocol): Plan {
    const { fields, tables } = this.catalogue, { name } = protocol;
    // An everyday protocol may call a rare one directly.
    if (!tables.known.has(protocol)) tables.needAll();
    const { wants, allLayers } = this.options, own = this.catalogue.get(name), presence = wants(own) ? own : undefined;
    let isWanted = allLayers || presence !== undefined;
    const functions = bindFields(protocol.fields, (declared, key) => {
      const field = fields.get(nameOfField(name, key, declared));
      if (field === undefined || !wants(field)) return ignoringRecorder(declared);
      isWanted = true;
      this.#wantedLayers.add(name);
      if (field.type === "group") return this.#groupRecorder(field);
      return field.isMoment ? this.#dateRecorder(field) : this.#valueRecorder(field);
    });
    const plan = { protocol, presence, functions, isWanted, skipped: protocol.carries === "nothing" && !isWanted };
    this.#plans.set(protocol, plan);
    return plan;
  }

  #valueRecorder(field: Field): (value: RawValue) => RawValue {
    return (value) => {
      this.log.record(field, value);
      return value;
    };
  }

  #dateRecorder(field: Field): (value: Timestamp) => Timestamp {
    const times = new IsoTimes();
    return (value) => {
      this.log.record(field, times.of(value.seconds, value.nanoseconds).toString());
      return value;
    };
  }

  #groupRecorder(field: Field): (body: () => unknown) => unknown {
    return (body) => {
      const { log } = this, outer = log.group, group = new Group();
      log.record(field, group);
      log.group = group;
      const result = body();
      log.group = outer;
      return result;
    };
  }
}
