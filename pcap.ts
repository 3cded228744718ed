/**
 * Savefiles and capture filters alone. It is a part of `mod.ts` without the protocols, and so much quicker to fetch and load.
 *
 * @module
 */

export type { Batch, MetadataBlock, PacketRecord, PacketSource } from "./src/packet/batch.ts";
export { linkTypeDescription, linkTypeFromName, linkTypeName } from "./src/packet/link_types.ts";
export type { CaptureInterface, Packet, Timestamp, TimestampPrecision } from "./src/packet/packet.ts";
export { SavefileError } from "./src/savefile/error.ts";
export type { Compression, SavefileFormat, SavefileHeader } from "./src/savefile/format.ts";
export { openSavefile, type Savefile } from "./src/savefile/reader.ts";
export { createSavefile, type SavefileOptions, type SavefileWriter } from "./src/savefile/writer.ts";
export { compileFilter, FilterError, resolveFilterHosts } from "./src/filter/mod.ts";
export type { Filter, FilterOptions, HostAddresses, Instruction, ResolveOptions } from "./src/filter/mod.ts";
