/** Walks the list that pcap_findalldevs makes. Offsets are those of 64-bit Linux and macOS. */

import { IS_DARWIN, textIn } from "../libc.ts";
import { MESSAGE_SIZE, type NativeLibraries } from "./library.ts";

const NEXT = 0;
const PcapIf = { NAME: 8, DESCRIPTION: 16, ADDRESSES: 24, FLAGS: 32 } as const;
const PcapAddr = { ADDRESS: 8, NETMASK: 16 } as const;

/** By address family: where a sockaddr keeps its address. */
const ADDRESS_PLACES: ReadonlyMap<number, { offset: number; length: number }> = new Map([
  [2, { offset: 4, length: 4 }],
  [IS_DARWIN ? 30 : 10, { offset: 8, length: 16 }],
]);

interface NativeDevice {
  readonly name: string;
  readonly description: string;
  readonly flags: number;
  readonly addresses: { address: Uint8Array; netmask: Uint8Array | undefined }[];
}

export function findDevices(native: NativeLibraries): NativeDevice[] {
  const list = new BigUint64Array(1);
  const message = new Uint8Array(MESSAGE_SIZE);
  if (native.pcap.pcap_findalldevs(list, message) < 0) throw new Error(textIn(message));
  const first = Deno.UnsafePointer.create(list[0]);
  try {
    return linked(first).map((device) => ({
      name: native.text(device.getPointer(PcapIf.NAME)),
      description: native.text(device.getPointer(PcapIf.DESCRIPTION)),
      flags: device.getUint32(PcapIf.FLAGS),
      addresses: linked(device.getPointer(PcapIf.ADDRESSES)).flatMap((entry) => {
        const address = ipAddress(entry.getPointer(PcapAddr.ADDRESS));
        return address ? [{ address, netmask: ipAddress(entry.getPointer(PcapAddr.NETMASK)) }] : [];
      }),
    }));
  } finally {
    native.pcap.pcap_freealldevs(first);
  }
}

function linked(first: Deno.PointerValue): Deno.UnsafePointerView[] {
  const entries: Deno.UnsafePointerView[] = [];
  for (let pointer = first; pointer; pointer = entries.at(-1)!.getPointer(NEXT)) {
    entries.push(new Deno.UnsafePointerView(pointer));
  }
  return entries;
}

function ipAddress(sockaddr: Deno.PointerValue): Uint8Array | undefined {
  if (!sockaddr) return undefined;
  const view = new Deno.UnsafePointerView(sockaddr);
  const place = ADDRESS_PLACES.get(IS_DARWIN ? view.getUint8(1) : view.getUint16(0));
  return place && new Uint8Array(view.getArrayBuffer(place.length, place.offset)).slice();
}
