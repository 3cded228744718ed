/** UDP and TCP headers. */

import { TcpFlag } from "../connections/tcp_flags.ts";
import { fillChecksum, TCP, UDP } from "./checksums.ts";
import { CLIENT } from "./defaults.ts";
import { checkNotNested, type Header, header, type Neighbours, pseudoHeaderOf } from "./header.ts";
import { type Setting, Settings } from "./settings.ts";
import { fitting, join, paddedOptions, u16, u32 } from "./wire.ts";

export const UDP_LENGTH = 8, TCP_LENGTH = 20, UDP_CHECKSUM = 6, TCP_CHECKSUM = 16;
const DISCARD_PORT = 9, HTTP_PORT = 80;

/** The fields that UDP and TCP share. */
export interface TransportFields {
  /** The default is 40000, or 53 for a DNS response. */
  readonly srcport?: number;
  /** The default is 9 for UDP and 80 for TCP, 53 for a DNS query, and 40000 for a DNS response. */
  readonly dstport?: number;
  /** Replaces the computed value. To UDP, zero means that there is none. */
  readonly checksum?: number;
}

/** The fields of a UDP header. */
export interface UdpFields extends TransportFields {
  /** Replaces the computed value. */
  readonly length?: number;
}

/** The fields of a TCP header. */
export interface TcpFields extends TransportFields {
  /**
   * Letters of `FSRPAUEC`, as in `"SA"`; tcpdump's, as in `"S."`; or the bits as a number. The default is `"A"`, and
   * `"PA"` with a payload.
   */
  readonly flags?: string | number;
  /** The default is 0. */
  readonly seq?: number;
  /** The default is 0. */
  readonly ack?: number;
  /** The default is 64240. */
  readonly window?: number;
  /** The urgent pointer. */
  readonly urgent?: number;
  /** The option for the maximum segment size. */
  readonly mss?: number;
  /** The option for the window's shift count. */
  readonly windowScale?: number;
  /** The option that allows selective acknowledgements. */
  readonly sackPermitted?: boolean;
  /** The option with blocks that were received. */
  readonly sack?: readonly (readonly [left: number, right: number])[];
  /** The option with the sender's clock and its echo of the other's. */
  readonly timestamps?: readonly [value: number, echo: number];
  /** Further options, which follow those above and are padded to whole words. */
  readonly options?: Uint8Array;
}

function portsOf(given: Settings<TransportFields>, usual: number): (neighbours: Neighbours) => number[] {
  const source = given.optional("srcport")?.uint(16), destination = given.optional("dstport")?.uint(16);
  return ({ inner }) => u16(source ?? inner?.ports?.[0] ?? CLIENT.port, destination ?? inner?.ports?.[1] ?? usual);
}

/** A UDP header: RFC 768. */
export function udp(fields: UdpFields = {}): Header {
  checkNotNested("udp", arguments);
  const given = new Settings("udp", fields, ["srcport", "dstport", "length", "checksum"]);
  const ports = portsOf(given, DISCARD_PORT), checksum = given.optional("checksum")?.uint(16);
  const givenLength = given.optional("length")?.uint(16);
  return header({
    name: "udp",
    carries: ["dns"],
    protocol: UDP,
    encode(payload, neighbours) {
      const length = givenLength ?? fitting("udp", UDP_LENGTH + payload.length);
      const datagram = join([ports(neighbours), u16(length, checksum ?? 0), payload]);
      if (checksum !== undefined) return datagram;
      fillChecksum(datagram, UDP_CHECKSUM, pseudoHeaderOf("udp", neighbours, length, UDP), true);
      return datagram;
    },
  });
}

/** Each bit's letter, and then tcpdump's where it has another. */
const FLAG_LETTERS = ["F", "S", "R", "P", "A.", "U", "E", "CW"];

/** A bit that is named twice is refused, which keeps words such as `ECE` from passing as letters. */
export function flagBits(setting: Setting): number {
  if (typeof setting.value !== "string") return setting.uint(12);
  const bits = [...setting.value].map((letter) => FLAG_LETTERS.findIndex((letters) => letters.includes(letter)));
  if (bits.includes(-1) || new Set(bits).size < bits.length) setting.refuse(`letters of FSRPAUEC, such as "SA"`);
  return bits.reduce((flags, bit) => flags | 1 << bit, 0);
}

export const usualFlags = (payload: Uint8Array): number => TcpFlag.ACK | (payload.length > 0 ? TcpFlag.PSH : 0);

function pairOf(setting: Setting): number[] {
  const pair = setting.list();
  return pair.length === 2 ? u32(...pair.map((number) => number.uint(32))) : setting.refuse("a pair of numbers");
}

const NO_OPERATION = 1, MSS = 2, WINDOW_SCALE = 3, SACK_PERMITTED = 4, SACK = 5, TIMESTAMPS = 8;

/** An option, with padding before it so that it ends on a word. */
function option(kind: number, value: readonly number[] | undefined): number[] {
  if (value === undefined) return [];
  return [...Array<number>(2 - value.length & 3).fill(NO_OPERATION), kind, 2 + value.length, ...value];
}

function optionsOf(given: Settings<TcpFields>): Uint8Array {
  const mss = given.optional("mss"), scale = given.optional("windowScale"), times = given.optional("timestamps");
  const blocks = given.get("sack", []).list().flatMap(pairOf);
  return paddedOptions("tcp", [
    option(MSS, mss && u16(mss.uint(16))),
    option(SACK_PERMITTED, given.get("sackPermitted", false).bit() ? [] : undefined),
    option(TIMESTAMPS, times && pairOf(times)),
    option(WINDOW_SCALE, scale && [scale.uint(8)]),
    option(SACK, blocks.length > 0 ? blocks : undefined),
    given.optional("options")?.bytes() ?? [],
  ]);
}

export const DEFAULT_WINDOW = 64240;
// deno-fmt-ignore
export const TCP_KEYS: readonly (keyof TcpFields)[] = [
  "srcport", "dstport", "flags", "seq", "ack", "window", "urgent", "mss", "windowScale", "sackPermitted", "sack",
  "timestamps", "options", "checksum",
];

/** A TCP header: RFC 9293. */
export function tcp(fields: TcpFields = {}): Header {
  checkNotNested("tcp", arguments);
  const given = new Settings("tcp", fields, TCP_KEYS), ports = portsOf(given, HTTP_PORT), options = optionsOf(given);
  const numbers = u32(given.get("seq", 0).uint(32), given.get("ack", 0).uint(32));
  const flags = given.has("flags") ? flagBits(given.get("flags")) : undefined;
  const checksum = given.optional("checksum")?.uint(16), words = (TCP_LENGTH + options.length) / 4;
  const rest = u16(given.get("window", DEFAULT_WINDOW).uint(16), checksum ?? 0, given.get("urgent", 0).uint(16));
  return header({
    name: "tcp",
    carries: ["dns"],
    protocol: TCP,
    encode(payload, neighbours) {
      const control = u16(words << 12 | (flags ?? usualFlags(payload)));
      const segment = join([ports(neighbours), numbers, control, rest, options, payload]);
      if (checksum !== undefined) return segment;
      fillChecksum(segment, TCP_CHECKSUM, pseudoHeaderOf("tcp", neighbours, segment.length, TCP));
      return segment;
    },
  });
}
