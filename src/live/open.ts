import { Capture, type LiveCapture } from "./capture.ts";
import type { LiveOptions } from "./options.ts";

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
export function openLive(
  interfaces: string | readonly string[],
  options: LiveOptions = {},
): Promise<LiveCapture> {
  return Capture.open(typeof interfaces === "string" ? [interfaces] : interfaces, options);
}
