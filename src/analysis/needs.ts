/** What a run asks of each packet, and which stages that takes. */

import type { Headers } from "../connections/headers.ts";
import type { StreamLimits } from "../connections/limits.ts";
import type { MemoryBudget } from "../connections/memory_budget.ts";
import type { Separator } from "../connections/networks.ts";
import type { Catalogue } from "../fields/catalogue.ts";
import { TCP_CONNECTION, UDP_CONNECTION } from "../fields/derived.ts";
import type { Field } from "../fields/field.ts";
import { SUMMARIES } from "../fields/frame.ts";
import type { ReaderOptions } from "../fields/reader.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { isStreamProtocol, type StreamProtocol } from "../streams/protocol.ts";

const NAME_FIELDS: readonly Field[] = [TCP_CONNECTION.stream_name, UDP_CONNECTION.stream_name];

export interface InspectorOptions extends ReaderOptions {
  readonly limits?: StreamLimits;
  /** For a run whose outputs take from it too. */
  readonly budget?: MemoryBudget;
  readonly isLive?: boolean;
  /** The kinds of tag that keep apart connections with the same addresses and ports. */
  readonly separate?: readonly Separator[];
  /** Whether to keep connections. The default is to do so if a field that `wants` passes needs them. */
  readonly tracking?: boolean;
  /** Whether to tell their names and applications even if no wanted field needs that. */
  readonly naming?: boolean;
  /** Whether request records are wanted, and with "fields" the wanted fields of their messages too. */
  readonly requests?: boolean | "fields";
  /** Whether the bytes of a wanted protocol's layer are read, so that requests must keep those as well. */
  readonly readsLayerBytes?: boolean;
  /** Whether the caller reads no layers from a log, but only the wanted fields, so that the fast path may be taken. */
  readonly locates?: boolean;
  /**
   * For a caller that reads every field of a located packet's headers by itself, the packets for which it can. Their logs
   * have only what the payload brings, and the caller asks the tracker for the fields of the frame and the connection.
   */
  readonly readsHeaders?: (record: PacketRecord, headers: Headers) => boolean;
}

export function needsNames({ naming, wants = () => true }: InspectorOptions): boolean {
  return naming === true || NAME_FIELDS.some(wants);
}

/** Gives a test of whether the run wants anything of the protocol of some name. */
export function protocolTest(catalogue: Catalogue, { wants, requests }: InspectorOptions): (name: string) => boolean {
  if (requests || wants === undefined || SUMMARIES.some(wants)) return () => true;
  const names = new Set(catalogue.fields.values().filter(wants).map(({ protocol }) => protocol));
  return (name) => names.has(name);
}

/** `-T` puts its own protocol in place of the streams' fields, unless it names one that the streams read on UDP alone. */
export function needsStreams(catalogue: Catalogue, options: InspectorOptions): boolean {
  if (options.requests) return true;
  const protocols = [...catalogue.tables.known].filter(isStreamProtocol), forced = options.dissect?.packetType;
  if (forced !== undefined && !protocols.some(({ name, stream }) => name === forced && !stream.frame)) return false;
  return needsNames(options) || leadsToWanted(protocols, catalogue, options);
}

/** Whether anything that the run wants depends on what a UDP connection did before a long pause. */
export function needsIdleUdp(catalogue: Catalogue, options: InspectorOptions): boolean {
  const { tracking, wants = () => true } = options;
  if (tracking || needsNames(options) || Object.values(UDP_CONNECTION).some(wants)) return true;
  const protocols = [...catalogue.tables.known].filter(isStreamProtocol).filter(({ stream }) => stream.datagrams);
  return leadsToWanted(protocols, catalogue, options);
}

function leadsToWanted(protocols: readonly StreamProtocol[], catalogue: Catalogue, options: InspectorOptions): boolean {
  const isWanted = protocolTest(catalogue, options);
  return protocols.some(({ name, stream }) => [name, ...stream.leadsTo ?? []].some(isWanted));
}
