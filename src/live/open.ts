import type { PacketSource } from "../packet/batch.ts";
import { DEFAULT_SNAP_LENGTH } from "../packet/packet.ts";
import { Capture } from "./capture.ts";
import type { CaptureStatistics, LiveOptions } from "./options.ts";

const MAX_BUFFER_SIZE = 2 ** 31 - 1;

/**
 * A capture in progress. Iteration ends when it is closed or its signal aborts, and throws if an interface vanishes.
 * Where a method takes an interface's name, the default is the first.
 */
export interface LiveCapture extends PacketSource {
  /** The counts so far, of one interface or else of all together. They can still be had after closing. */
  statistics(interfaceName?: string): CaptureStatistics;
  /** Changes the filter for packets that arrive from now on; "" takes all. After an error the old one stays. */
  setFilter(expression: string): Promise<void>;
  /** The LINKTYPE_ numbers that an interface offers. */
  linkTypes(interfaceName?: string): number[];
  /** Changes every interface's link type, and compiles the filter for it. */
  setLinkType(linkType: number): void;
  /** The clocks that an interface can stamp packets with. */
  timestampTypes(interfaceName?: string): { name: string; description: string }[];
  /** Sends a frame, link-layer header included. */
  inject(frame: Uint8Array, interfaceName?: string): void;
}

/**
 * Starts capturing on an interface, or on several at once. Needs libpcap, `--allow-ffi`, and root or CAP_NET_RAW.
 *
 * ```ts
 * await using capture = await openLive("lo", { filter: "udp port 53", signal: AbortSignal.timeout(100) });
 * for await (const packet of capture) console.log(packet.length);
 * console.log(capture.statistics().droppedByKernel);
 * ```
 *
 * @throws {Deno.errors.NotFound} If there is no such interface.
 * @throws {Deno.errors.PermissionDenied} If the system does not let this user capture.
 * @throws {FilterError} If the filter does not compile.
 */
export async function openLive(
  interfaces: string | readonly string[],
  options: LiveOptions = {},
): Promise<LiveCapture> {
  const names = typeof interfaces === "string" ? [interfaces] : [...new Set(interfaces)];
  if (names.length === 0 || names.includes("")) throw new RangeError("no interface is named");
  checkRange("snapLength", options.snapLength, DEFAULT_SNAP_LENGTH);
  checkRange("bufferSize", options.bufferSize, MAX_BUFFER_SIZE);
  return await Capture.open(names, options);
}

function checkRange(name: string, value: number | undefined, max: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= max)) return;
  throw new RangeError(`${name} must be an integer from 1 to ${max}, not ${value}`);
}
