import type { FilterOptions } from "../filter/mod.ts";

/** How {@link openLive} captures. */
export interface LiveOptions extends Pick<FilterOptions, "netmask" | "optimize" | "hosts"> {
  /** An expression of the filter language. It selects the same frames as it would from a savefile. */
  readonly filter?: string;
  /** The most bytes to keep of each packet. The default, and the most allowed, is 262144. */
  readonly snapLength?: number;
  /** Whether to take frames addressed to other hosts too. The default is true. */
  readonly promiscuous?: boolean;
  /** Whether to put a Wi-Fi interface in monitor mode. */
  readonly monitorMode?: boolean;
  /** Whether to deliver each packet at once. Otherwise the kernel gathers packets for up to a tenth of a second. */
  readonly immediate?: boolean;
  /** The size in bytes of the kernel's buffer for each interface. The default is 32 MiB. */
  readonly bufferSize?: number;
  /** Which way the packets must be going. The default is both. */
  readonly direction?: "in" | "out" | "inout";
  /** The LINKTYPE_ number to capture with, where the interface offers several. */
  readonly linkType?: number;
  /** The clock that stamps the packets, by a name from pcap-tstamp(7), such as "adapter". */
  readonly timestampType?: string;
  /** Stops the capture. Iteration first yields what the kernel already holds, and then ends without an error. */
  readonly signal?: AbortSignal;
  /** Told of what the capture can go on without, such as promiscuous mode or a filter in the kernel. */
  readonly onWarning?: (message: string) => void;
}

/** Counts of packets since a capture began. */
export interface CaptureStatistics {
  /** Those that passed the kernel's filter, dropped ones included. On loopback, Linux counts each packet twice. */
  readonly received: number;
  /** Those lost because the kernel's buffer was full. */
  readonly droppedByKernel: number;
  /** Those that the interface or its driver lost. */
  readonly droppedByInterface: number;
}
