/**
 * wiredump as a library: read and write captures, compile filters and dissect packets.
 *
 * @module
 */

export type { Batch, PacketRecord, PacketSource } from "./src/packet/batch.ts";
export { linkTypeDescription, linkTypeFromName, linkTypeName } from "./src/packet/link_types.ts";
export type { CaptureInterface, Packet, Timestamp, TimestampPrecision } from "./src/packet/packet.ts";
