/**
 * wiredump as a library: read and write captures, compile filters and dissect packets.
 *
 * @module
 */

export * from "./pcap.ts";
export { listInterfaces, type NetworkInterface } from "./src/live/interfaces.ts";
export type { LiveCapture } from "./src/live/capture.ts";
export { openLive } from "./src/live/open.ts";
export type { CaptureStatistics, LiveOptions } from "./src/live/options.ts";
export { libpcapVersion } from "./src/live/version.ts";

export { InsufficientDataError, UnknownAttributeError } from "./src/fields/errors.ts";
export type { FieldValue } from "./src/fields/values.ts";
export type { Dissection } from "./src/library/packets/dissection.ts";
export { dissect, Dissector, type DissectorOptions } from "./src/library/packets/dissector.ts";
export { type FieldDescription, listFields } from "./src/library/packets/list_fields.ts";
export type { Layer, NullLayer, SearchDirection, TcpFlags, TcpLayer } from "./src/library/packets/layer.ts";
export type * from "./src/library/packets/field_names.ts";
export type * from "./src/library/packets/field_types.ts";
export { dissectLayer } from "./src/library/packets/bare_layer.ts";
export { clonePacket } from "./src/library/packets/clone.ts";
export { ancestorsOf, descendantsOf, linkPackets, unlinkPackets } from "./src/library/packets/links.ts";
export { Printer, type PrinterOptions } from "./src/library/packets/printer.ts";
export { compileWhere, type Where } from "./src/library/packets/where.ts";

export type { ExpiryReason, StreamLimits } from "./src/connections/limits.ts";
export { Aggregate, type PacketListener, type Selector } from "./src/library/traces/aggregate.ts";
export type { Attribute, AttributeFactory } from "./src/library/traces/attribute.ts";
/** The attributes that come with the library. */
export * as attributes from "./src/library/traces/attributes.ts";
export { Decomposition } from "./src/library/traces/decomposition.ts";
export type {
  DecompositionOptions,
  KeyFunction,
  StreamEvent,
  SubstreamOptions,
} from "./src/library/traces/decomposition.ts";
export { DuplicateStreamError, MissingStreamError, type StreamKey } from "./src/library/traces/stream_key.ts";
export { TcpSessionizer } from "./src/library/traces/tcp_sessionizer.ts";
export { Trace, type TraceOptions } from "./src/library/traces/trace.ts";
export type { Direction, TracedPacket } from "./src/library/traces/traced_packet.ts";
export { Defragmenter, type DefragmenterOptions, type ReassembledPacket } from "./src/library/packets/defragmenter.ts";
export { type StreamChunk, TcpReassembler } from "./src/library/packets/tcp_reassembler.ts";

/** Builds packets and whole TCP conversations. */
export * as build from "./src/build/mod.ts";
export { type PacketChanges, PacketEditError } from "./src/build/edit/changes.ts";
export { editPacket } from "./src/build/edit/edit.ts";

export { protocol, streamProtocol } from "./src/plugins/define.ts";
export type * from "./src/plugins/definition.ts";

export { connections } from "./src/library/connections/connections.ts";
export * from "./src/library/connections/types.ts";
export { flows, type GroupedFlowOptions } from "./src/library/functions/flows.ts";
export type { CaptureInput } from "./src/library/functions/input.ts";
export type { AnalysisOptions, DecodingOptions, KeyLogInput } from "./src/library/functions/options.ts";
export type { FlowRecord, FlowTotals, JsonValue, RequestRecord } from "./src/library/functions/records.ts";
export { type RequestOptions, requests } from "./src/library/functions/requests.ts";
