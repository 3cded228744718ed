/** The pcap filter language, compiled to classic BPF. The rest of the program imports from here alone. */

export { BatchFilter, type BatchFilterOptions } from "./batch_filter.ts";
export type { Instruction, Program } from "./bpf/instruction.ts";
export { listProgram } from "./bpf/listing.ts";
export {
  compileFilter,
  compileKernelFilter,
  type Filter,
  type FilterOptions,
  type KernelFilter,
  rejectsEverything,
} from "./compile.ts";
export { FilterError } from "./error.ts";
export { expressionFromFile } from "./expression_file.ts";
export { filterHint } from "./hints.ts";
export type { HostAddresses } from "./names.ts";
export { resolveFilterHosts, type ResolveOptions } from "./resolve.ts";
