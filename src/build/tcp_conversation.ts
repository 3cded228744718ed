/** TCP connections whose numbers, acknowledgements and times add up. */

import { TcpFlag } from "../connections/tcp_flags.ts";
import type { Packet, Timestamp } from "../packet/packet.ts";
import { CLIENT, SERVER } from "./defaults.ts";
import { bytes, encoderOf, type Header, type Part } from "./header.ts";
import { ipv4, ipv6 } from "./ip.ts";
import { ethernet } from "./link.ts";
import { packet } from "./packet.ts";
import { type Payload, Setting, Settings } from "./settings.ts";
import { DEFAULT_TIME, durationOf, later, type Time, timestampOf } from "./time.ts";
import { DEFAULT_WINDOW, flagBits, tcp, TCP_KEYS, TCP_LENGTH, type TcpFields, usualFlags } from "./transport.ts";

/** The client is the side that opens the connection. */
export type Side = "client" | "server";

/** The endpoints, sequence numbers and timing of a connection. */
export interface TcpConversationOptions {
  /** An IPv4 or IPv6 address. The default is `192.0.2.1`, or `2001:db8::1` if the server's is IPv6. */
  readonly client?: string;
  /** The default is `192.0.2.2` or `2001:db8::2`. */
  readonly server?: string;
  /** The default is 40000. */
  readonly clientPort?: number;
  /** The default is 80. */
  readonly serverPort?: number;
  /** The client's first sequence number. The default is 1000. */
  readonly clientSeq?: number;
  /** The server's first sequence number. The default is 5000. */
  readonly serverSeq?: number;
  /** The most payload in a segment. The default is 1460, and 1440 over IPv6. */
  readonly mss?: number;
  /** The time of the first packet. The default is noon UTC on 1 January 2024. */
  readonly start?: Time;
  /** The seconds from one packet to the next. The default is 0.001. */
  readonly interval?: number;
  /** The headers before IP in a side's packets. The default is Ethernet, and none makes raw IP. */
  readonly link?: (side: Side) => readonly Header[];
}

// deno-fmt-ignore
export const CONVERSATION_KEYS: readonly (keyof TcpConversationOptions)[] = [
  "client", "server", "clientPort", "serverPort", "clientSeq", "serverSeq", "mss", "start", "interval", "link",
];

const SIDES = ["client", "server"] as const, WINDOW_SCALE = 7;
/** A receiver acknowledges every second segment: RFC 9293 section 3.8.6.3. Those must fit in the first window. */
const SEGMENTS_PER_ACK = 2, MAX_MSS = DEFAULT_WINDOW / SEGMENTS_PER_ACK;

const otherThan = (side: Side): Side => side === "client" ? "server" : "client";

function ethernetFrom(side: Side): Header[] {
  return [ethernet(side === "client" ? {} : { src: SERVER.mac, dst: CLIENT.mac })];
}

/** The bytes that TCP carries for a part, which for `dns()` begin with their length. */
function streamBytes(setting: Setting): Uint8Array {
  if (encoderOf(setting.value) === undefined) return setting.payload();
  return bytes(tcp({ checksum: 0 }), setting.value as Header).subarray(TCP_LENGTH);
}

interface Sender {
  readonly headers: readonly Header[];
  readonly port: number;
  next: number;
  /** How many of its segments of data await an acknowledgement. */
  unacknowledged: number;
}

/**
 * A TCP connection, made step by step. Each method returns the packets of its step, so that a test can lose, repeat or
 * reorder them. {@link conversation} does the usual steps in one call.
 *
 * ```ts
 * import { build } from "@wiredump/wiredump";
 *
 * const talk = new build.TcpConversation({ serverPort: 7 });
 * const opening = talk.open(), one = talk.segment("client", "one"), two = talk.segment("client", "two");
 * const outOfOrder = [...opening, two, one, ...talk.close()];
 * ```
 */
export class TcpConversation {
  readonly #senders: Readonly<Record<Side, Sender>>;
  readonly #mss: number;
  readonly #interval: number;
  /** The time of the last packet, or the start, and the nanoseconds from then to the next if a wait has set them. */
  #time: Timestamp;
  #pause: number | undefined = 0;

  /** @throws {TypeError | RangeError} If an option is unknown or out of range. */
  constructor(options: TcpConversationOptions = {}) {
    const given = new Settings("conversation", options, CONVERSATION_KEYS);
    const version = (given.optional("client") ?? given.get("server", SERVER[4])).ip().length === 4 ? 4 : 6;
    const { client = CLIENT[version], server = SERVER[version], link = ethernetFrom } = options;
    given.optional("server")?.ip(version);
    if (typeof link !== "function") given.get("link").refuse("a function from a side to its headers", TypeError);
    const sender = (side: Side, src: string, dst: string, port: number, seq: number): Sender => ({
      headers: [
        ...new Setting("conversation: what link returns", link(side)).list().map(({ value }) => value as Header),
        (version === 4 ? ipv4 : ipv6)({ src, dst }),
      ],
      port: given.get(`${side}Port`, port).uint(16),
      next: given.get(`${side}Seq`, seq).uint(32),
      unacknowledged: 0,
    });
    this.#senders = {
      client: sender("client", client, server, CLIENT.port, 1000),
      server: sender("server", server, client, 80, 5000),
    };
    this.#mss = given.get("mss", version === 4 ? 1460 : 1440).between(1, MAX_MSS);
    this.#interval = durationOf(given.get("interval", 0.001));
    this.#time = timestampOf(given.get("start", DEFAULT_TIME));
  }

  /** The three packets of the handshake. */
  open(): Packet<ArrayBuffer>[] {
    const offer = { mss: this.#mss, windowScale: WINDOW_SCALE };
    return [
      this.segment("client", "", { flags: "S", ...offer }),
      this.segment("server", "", { flags: "SA", ...offer }),
      this.segment("client"),
    ];
  }

  /**
   * A payload or a `dns()` in segments, with the other side's acknowledgements between them. The last are acknowledged by
   * that side's next packet.
   */
  send(side: Side, payload: Part): Packet<ArrayBuffer>[] {
    const sender = this.#sender(side), data = streamBytes(new Setting(`conversation: what the ${side} sends`, payload));
    const packets: Packet<ArrayBuffer>[] = [];
    for (let at = 0; at < data.length; at += this.#mss) {
      if (sender.unacknowledged >= SEGMENTS_PER_ACK) packets.push(this.segment(otherThan(side)));
      const end = at + this.#mss;
      packets.push(this.segment(side, data.subarray(at, end), { flags: end < data.length ? "A" : "PA" }));
    }
    return packets;
  }

  /** Exactly one segment, which acknowledges all that the other side has sent. `fields` replace what it would have. */
  segment(side: Side, payload: Payload = "", fields: TcpFields = {}): Packet<ArrayBuffer> {
    const sender = this.#sender(side), receiver = this.#senders[otherThan(side)];
    const data = new Setting("segment: its payload", payload).payload();
    const flags = flagBits(new Settings("segment", fields, TCP_KEYS).get("flags", usualFlags(data)));
    const isAck = (flags & TcpFlag.ACK) !== 0, time = later(this.#time, this.#pause ?? this.#interval);
    const { srcport = sender.port, dstport = receiver.port, seq = sender.next, ack = isAck ? receiver.next : 0 } =
      fields;
    const result = packet({ time }, ...sender.headers, tcp({ ...fields, srcport, dstport, seq, ack, flags }), data);
    // A segment that repeats earlier bytes does not move the side's numbers back.
    const end = seq + data.length + (flags & TcpFlag.SYN ? 1 : 0) + (flags & TcpFlag.FIN ? 1 : 0) >>> 0;
    if ((end - sender.next | 0) > 0) sender.next = end;
    if (data.length > 0) sender.unacknowledged++;
    if (isAck && ack === receiver.next) receiver.unacknowledged = 0;
    [this.#time, this.#pause] = [time, undefined];
    return result;
  }

  /** A bare acknowledgement from each side that owes one. */
  acknowledge(): Packet<ArrayBuffer>[] {
    return SIDES.filter((side) => this.#senders[side].unacknowledged > 0).map((side) => this.segment(otherThan(side)));
  }

  /** Puts the next packet this many seconds after the last. Returns the acknowledgements that are sent meanwhile. */
  wait(seconds: number): Packet<ArrayBuffer>[] {
    const pause = (this.#pause ?? 0) + durationOf(new Setting("conversation: wait", seconds));
    this.#pause = undefined;
    const packets = pause > this.#interval ? this.acknowledge() : [];
    this.#pause = Math.max(0, pause - packets.length * this.#interval);
    return packets;
  }

  /** The three packets of an orderly close, which `side` begins. */
  close(side: Side = "client"): Packet<ArrayBuffer>[] {
    const fin = { flags: "FA" };
    return [this.segment(side, "", fin), this.segment(otherThan(side), "", fin), this.segment(side)];
  }

  #sender(side: Side): Sender {
    if (!SIDES.includes(side)) new Setting("conversation: a side", side).refuse(`"client" or "server"`);
    return this.#senders[side];
  }
}
