import { NativeLibraries } from "../../ffi/pcap/library.ts";

/**
 * What the system's libpcap, which only live capture uses, calls itself. Needs `--allow-ffi`.
 *
 * ```ts
 * libpcapVersion(); // such as "libpcap version 1.10.3 (with TPACKET_V3)"
 * ```
 */
export function libpcapVersion(): string {
  using native = new NativeLibraries();
  return native.text(native.pcap.pcap_lib_version());
}
