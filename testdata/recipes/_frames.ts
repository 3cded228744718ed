/** Shorthands for the library's `build`, for the many packets that differ only in a number and a payload. */

import * as build from "../../src/build/mod.ts";
import { TcpFlag } from "../../src/connections/tcp_flags.ts";
import { bytes, type Part, size, u16, u24 } from "./_bytes.ts";

export const { FIN, SYN, RST, PSH, ACK } = TcpFlag;
export const MAC_A = "020000000001", MAC_B = "020000000002", CLIENT_PORT = 40000;
export const FROM_SERVER = { src: "192.0.2.2", dst: "192.0.2.1" };

/** The fields of a header, with its options in the notation of `bytes`. */
type Noted<Fields> = Omit<Fields, "options"> & { readonly options?: Part };
export type IpSettings = Noted<build.Ipv4Fields>;
export type TcpSettings = Noted<build.TcpFields>;

export const withChecksum = (at: number, message: Part) => build.bytes(build.checksummed({ at }), bytes(message));

export const ethernet = (type: number, ...payload: Part[]) => build.bytes(build.ethernet({ type }), bytes(payload));
/** An IEEE 802.3 frame, whose payload begins with LLC. */
export const ieee8023 = (...payload: Part[]) => ethernet(size(payload), payload);
export const snap = (oui: number, id: number, ...payload: Part[]) => ieee8023("aaaa03", u24(oui), u16(id), payload);

/** Where the checksum lies in ICMPv6, TCP and UDP. */
const CHECKSUM_OFFSETS: Readonly<Record<number, number>> = { 58: 2, 6: 16, 17: 6 };

/** A payload of IP, whose checksum is to be filled in if it is zero. */
function carried(proto: number, payload: Part): build.Part[] {
  const message = bytes(payload), at = CHECKSUM_OFFSETS[proto];
  return message[at] === 0 && message[at + 1] === 0
    ? [build.checksummed({ at, pseudoHeader: true }), message]
    : [message];
}

export const ipv4 = (proto: number, payload: Part, { options = "", ...fields }: IpSettings = {}) =>
  build.bytes(build.ipv4({ proto, options: bytes(options), ...fields }), ...carried(proto, payload));
export const ipv6 = (proto: number, payload: Part, fields?: build.IpFields) =>
  build.bytes(build.ipv6({ proto, ...fields }), ...carried(proto, payload));

const MID_STREAM = { flags: "PA", seq: 1000, ack: 2000, window: 512, checksum: 0 };

/** These two leave the checksum zero, for `ipv4` or `ipv6` to fill in. */
export const udp = (srcport: number, dstport: number, ...payload: Part[]) =>
  build.bytes(build.udp({ srcport, dstport, checksum: 0 }), bytes(payload));
export const tcp = (
  srcport: number,
  dstport: number,
  payload: Part = "",
  { options = "", ...rest }: TcpSettings = {},
) => build.bytes(build.tcp({ ...MID_STREAM, srcport, dstport, options: bytes(options), ...rest }), bytes(payload));

/** Whole Ethernet frames, from the client unless the name says otherwise. */
export const overIpv4 = (proto: number, payload: Part, fields?: IpSettings) =>
  ethernet(0x0800, ipv4(proto, payload, fields));
export const overIpv6 = (proto: number, payload: Part, fields?: build.IpFields) =>
  ethernet(0x86dd, ipv6(proto, payload, fields));
export const overUdp = (port: number, ...payload: Part[]) => overIpv4(17, udp(CLIENT_PORT, port, payload));
export const overUdp6 = (port: number, ...payload: Part[]) => overIpv6(17, udp(CLIENT_PORT, port, payload));
export const overTcp = (port: number, ...payload: Part[]) => overIpv4(6, tcp(CLIENT_PORT, port, payload));
export const replyOverUdp = (port: number, ...payload: Part[]) =>
  overIpv4(17, udp(port, CLIENT_PORT, payload), FROM_SERVER);
export const replyOverTcp = (port: number, ...payload: Part[]) =>
  overIpv4(6, tcp(port, CLIENT_PORT, payload, { seq: 2000, ack: 1000 }), FROM_SERVER);
