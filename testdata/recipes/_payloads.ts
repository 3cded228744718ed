/** Small packets and fillers for the recipes of link layers. */

import { bytes, text } from "./_bytes.ts";
import { ethernet, ipv4, ipv6, udp } from "./_frames.ts";

export const IP = ipv4(17, udp(1, 2, text("hi"))), IP6 = ipv6(17, udp(1, 2, text("hi")));
export const FRAME = ethernet(0x0800, IP), SNAP_IP = bytes("aaaa03 000000 0800", IP);

export const upTo = (count: number): number[] => [...Array(count).keys()];
/** The bytes 1, 2, 3 and so on, which show where each field is read from. */
export const ramp = (count: number): Uint8Array => Uint8Array.from(upTo(count), (index) => index + 1);
