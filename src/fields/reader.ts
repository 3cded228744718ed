import { type Bytes, NO_BYTES } from "../dissect/bytes.ts";
import { Emitter } from "../dissect/emitter.ts";
import { DEFAULT_OPTIONS, type DissectOptions } from "../dissect/options.ts";
import { type FaultHandler, PacketDissector, WAS_POSTPONED } from "../dissect/packet_dissector.ts";
import type { AnyProtocol, Protocol } from "../dissect/protocol.ts";
import type { PacketRecord } from "../packet/batch.ts";
import type { Timestamp } from "../packet/packet.ts";
import { POSTPONED } from "../packet/signals.ts";
import type { Catalogue } from "./catalogue.ts";
import { FRAME_LAYER } from "./derived.ts";
import type { FieldTest } from "./field.ts";
import { FrameFields, SUMMARIES } from "./frame.ts";
import { LayerLog, PacketLog } from "./log.ts";
import { Recorder } from "./recorder.ts";
import { type FieldSink, LayerSink } from "./sink.ts";

/** Fields never depend on what is printed, so dissectors run as if everything were. */
const FULL_DETAIL: Partial<DissectOptions> = { verbosity: 4, quiet: false, linkHeaders: true, verifyChecksums: false };

export interface ReaderOptions {
  /** The fields to record. The default is all. */
  readonly wants?: FieldTest;
  /** Whether to log even the layers of which nothing is wanted, and that carry nothing. */
  readonly allLayers?: boolean;
  readonly dissect?: DissectOptions;
  readonly onFault?: FaultHandler;
  /** Called for each log that lacks something because of the named limit. */
  readonly onLimit?: (limit: string) => void;
  /** Adds fields of the caller's to each packet, after those of its frame. */
  readonly annotate?: (log: PacketLog, record: PacketRecord) => void;
}

/** Dissects packets one after another for their fields. */
export class FieldReader {
  readonly out: Emitter;
  readonly dissector: PacketDissector;
  readonly #recorder: Recorder;
  readonly #frameFields: FrameFields;
  readonly #wantsFrame: boolean;
  readonly #onLimit: ReaderOptions["onLimit"];
  readonly #annotate: ReaderOptions["annotate"];
  /** It is used for one packet after another, until something is written to it. */
  #blankLog = blankLog();
  #position = 0;

  constructor(
    catalogue: Catalogue,
    { wants = () => true, allLayers = false, dissect = DEFAULT_OPTIONS, onFault, onLimit, annotate }: ReaderOptions =
      {},
  ) {
    const recorder = this.#recorder = new Recorder(catalogue, { wants, allLayers: allLayers || SUMMARIES.some(wants) });
    recorder.log = this.#blankLog;
    this.#onLimit = onLimit;
    this.#annotate = annotate;
    this.#wantsFrame = wants(FRAME_LAYER);
    this.out = new Emitter(catalogue.tables, { ...dissect, ...FULL_DETAIL }, { recorder });
    this.dissector = new PacketDissector(this.out, onFault);
    this.#frameFields = new FrameFields(wants);
  }

  /** The log that layers are added to. */
  get log(): PacketLog {
    return this.#recorder.log;
  }

  /** From now on TCP leaves its payloads to the caller, and so does UDP where `takes` says so. */
  deferPayloads(takes: (carried: AnyProtocol) => boolean): void {
    this.#recorder.streamsTake = takes;
  }

  /**
   * The log shares the packet's bytes, so it lasts only as long as they do. If the packet needs a protocol that is not
   * loaded, this throws `POSTPONED` and has not counted it.
   */
  read(record: PacketRecord, bytes: Uint8Array): PacketLog {
    const log = this.#begin(this.dissector.viewOf(record, bytes, record.length), this.#position, record);
    if (this.dissector.dissect(record, bytes) === WAS_POSTPONED) throw POSTPONED;
    this.#position++;
    this.#frameFields.advance(record);
    this.reportFrame(new LayerSink(log, log.frame), record);
    this.#frameFields.addOptions(log, record);
    this.#annotate?.(log, record);
    return log;
  }

  /**
   * Begins a log without bytes or layers, for a packet whose headers the caller has read by itself. It also lacks the
   * fields of {@link FieldReader.reportFrame}.
   */
  passOver(record: PacketRecord): PacketLog {
    if (this.#blankLog.size > 0 || this.#blankLog.first !== undefined) this.#blankLog = blankLog();
    if (this.#recorder.log !== this.#blankLog) this.#recorder.log = this.#blankLog;
    this.out.beginPacket(record, 0);
    const log = this.#blankLog.restamp(this.#position++, record, record.length);
    log.isLocated = true;
    this.#frameFields.advance(record);
    this.#frameFields.addOptions(log, record);
    this.#annotate?.(log, record);
    return log;
  }

  /** Tells the current packet's number, times and lengths. */
  reportFrame(sink: FieldSink, record: PacketRecord): void {
    this.#frameFields.report(sink, record);
  }

  /** Makes a log of bytes that begin with some layer, and are in no packet. */
  readLayer<Context>(protocol: Protocol<Context>, data: Bytes, context: Context, record: PacketRecord): PacketLog {
    const log = this.#begin(data, 0, record);
    this.out.beginPacket(record, 0);
    this.dissectPart(protocol, data, context);
    return log;
  }

  /** The next packet is read as if it were the first. */
  forget(): void {
    this.out.forget();
    this.#frameFields.forget();
  }

  /** Makes a log of a datagram that the current packet has completed. */
  readAssembled(protocol: Protocol, data: Bytes): PacketLog {
    const last = this.log, log = this.#begin(data, last.position, last);
    this.dissectPart(protocol, data, undefined);
    this.#recorder.log = last;
    return log;
  }

  /** Adds a layer inside the log's current one. False if the protocol gave up on it. */
  dissectPart<Context>(protocol: Protocol<Context>, data: Bytes, context: Context): boolean {
    const { log } = this, { layer, group } = log, isRead = this.dissector.dissectPart(protocol, data, context);
    log.layer = layer;
    log.group = group;
    return isRead;
  }

  /** Like {@link FieldReader.dissectPart}, for what the protocol does besides. It leaves no layer and no field. */
  dissectUnrecorded<Context>(protocol: Protocol<Context>, data: Bytes, context: Context): boolean {
    const recorder = this.out.swapRecorder(undefined);
    try {
      return this.dissector.dissectPart(protocol, data, context);
    } finally {
      this.out.swapRecorder(recorder);
    }
  }

  /** Runs `body` with a log that is thrown away, for messages that do not belong on the current packet. */
  aside(body: () => void): void {
    const { log } = this;
    this.#recorder.log = blankLog();
    this.out.assumeLayers(0, "");
    try {
      body();
      this.#checkLimits(this.log);
    } finally {
      this.#recorder.log = log;
    }
  }

  /** Adds the fields that sum up a packet's layers, once it has them all. */
  finish(log: PacketLog): PacketLog {
    this.#checkLimits(log);
    this.#frameFields.addSummaries(log);
    return log;
  }

  #checkLimits({ exceededLimit }: PacketLog): void {
    if (exceededLimit !== undefined) this.#onLimit?.(exceededLimit);
  }

  #begin(data: Bytes, position: number, time: Timestamp): PacketLog {
    const frame = new LayerLog(FRAME_LAYER.name, data, undefined, undefined);
    const log = new PacketLog(frame, position, time, data.length);
    if (this.#wantsFrame) log.add(FRAME_LAYER, frame, frame, undefined);
    return this.#recorder.log = log;
  }
}

export function blankLog(): PacketLog {
  return new PacketLog(
    new LayerLog(FRAME_LAYER.name, NO_BYTES, undefined, undefined),
    0,
    { seconds: 0, nanoseconds: 0 },
    0,
  );
}
