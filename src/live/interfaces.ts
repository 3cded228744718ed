import { findDevices } from "../../ffi/pcap/devices.ts";
import { NativeLibraries } from "../../ffi/pcap/library.ts";

/** Something that packets can be captured on. */
export interface NetworkInterface {
  /** What {@link openLive} takes. */
  readonly name: string;
  /** A few words on it, where libpcap has any. */
  readonly description: string | undefined;
  /** Whether it is switched on. */
  readonly up: boolean;
  /** Whether it is ready to carry packets. */
  readonly running: boolean;
  /** Whether it leads back to this host. */
  readonly loopback: boolean;
  /** Whether it is a radio. */
  readonly wireless: boolean;
  /** Whether it has a link or an association; "none" where the question does not apply. */
  readonly connection: "unknown" | "connected" | "disconnected" | "none";
  /** Its IPv4 and IPv6 addresses. */
  readonly addresses: readonly { readonly address: string; readonly prefixLength: number }[];
}

const Flag = { LOOPBACK: 0x1, UP: 0x2, RUNNING: 0x4, WIRELESS: 0x8 } as const;
const CONNECTIONS = ["unknown", "connected", "disconnected", "none"] as const;
const CONNECTION_SHIFT = 4;
const IPV4_LENGTH = 4;

/**
 * The interfaces that libpcap can capture on, the most promising first. Needs `--allow-ffi`.
 *
 * ```ts
 * for (const { name, up } of listInterfaces()) console.log(name, up ? "up" : "down");
 * ```
 */
export function listInterfaces(): NetworkInterface[] {
  using native = new NativeLibraries();
  return findDevices(native).map(({ name, description, flags, addresses }) => ({
    name,
    description: description || undefined,
    up: (flags & Flag.UP) !== 0,
    running: (flags & Flag.RUNNING) !== 0,
    loopback: (flags & Flag.LOOPBACK) !== 0,
    wireless: (flags & Flag.WIRELESS) !== 0,
    connection: CONNECTIONS[(flags >> CONNECTION_SHIFT) % CONNECTIONS.length],
    addresses: addresses.map(({ address, netmask }) => ({
      address: addressText(address),
      prefixLength: netmask ? netmask.reduce((bits, byte) => bits + Math.clz32(~(byte << 24)), 0) : 8 * address.length,
    })),
  }));
}

function addressText(address: Uint8Array): string {
  if (address.length === IPV4_LENGTH) return address.join(".");
  // The URL parser writes IPv6 addresses in their shortest form.
  return new URL(`http://[${address.toHex().replace(/.{4}(?!$)/g, "$&:")}]`).hostname.slice(1, -1);
}
