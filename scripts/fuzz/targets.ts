/** What is fuzzed. A case depends only on its random numbers, so its seed and number reproduce it. */

import {
  compileFilter,
  compileWhere,
  createSavefile,
  FilterError,
  openSavefile,
  type Packet,
  SavefileError,
} from "../../mod.ts";
import { DECODING_OPTIONS } from "../../src/cli/options/output.ts";
import { readPackets } from "../support/pcap.ts";
import { connectionTarget } from "./connections.ts";
import { conversationTarget, quicTarget } from "./conversations.ts";
import { Gauntlet } from "./gauntlet.ts";
import { mendLengths, mutateBytes, mutateExpression, pick, type Random } from "./mutate.ts";
import { keyLogTarget, programTarget } from "./program.ts";
import { RECORDINGS, testFiles } from "./reading.ts";

export interface Case {
  /** Enough to make a test of it. */
  describe(): string;
  run(): void | Promise<void>;
}

export type Target = (random: Random) => Case;

const TEXT_FLAGS = ["-nt", "-ntq", "-ntv", "-ntevv", "-ntvvv --decode=all", "-nteHbuvvvv -M secret", "-ntA"];
const PACKET_TYPES = DECODING_OPTIONS.find(({ short }) => short === "T")!.choices!;
const MAX_SEED_PACKETS = 40;

const FILTERS = [
  "tcp port 80 or (udp portrange 1-53 and not net 192.0.2.0/28)",
  "ip[6:2] & 0x1fff = 0 and tcp[tcpflags] & (tcp-syn|tcp-ack) != 0 and len / (ip[0] % 4) > 2 << 3",
  "vlan 2 and mpls 7 and ip6 protochain 6 and src host 2001:db8::1",
  "pppoes and ether dst 2:0:0:0:0:1 or geneve 9 and vxlan and broadcast or less 64",
  "wlan type mgt subtype beacon and wlan addr2 0200.0000.0001 or iso proto \\isis or decnet host 1.2 or llc u",
];
const WHERES = [
  'tcp.port in {80, 443, 8000..8999} && !(ip.src == 10.0.0.0/8 or http.host contains "a\\x00")',
  'dns.qry.name matches "^(?i)([a-c]+|\\d{2,3})*\\.example$" || consecutive and ipv6.addr != 2001:db8::/32',
  "tcp.flags & 0x12 == 2 and frame.time_epoch > 2024-01-01T12:00:00.5Z and udp.srcport le udp.dstport",
  "eth.src not in {02:00:00:00:00:01} or frame contains 16:03:01 or tcp.stream == 0 or tcp.flags.syn == true",
  'eth.src[0:3] == 02:00:00 ^^ frame[12-13, -1] contains 08 or tcp.payload[8:] ~ r"\\bGET\\s" or eth.dst[0] & 1',
  'len(lower(dns.qry.name)) > count(ip.addr) and string(ip.dst) matches r"\\.2$" or upper(http.host)[:2] === "A"',
  "{ip.len - ip.hdr_len} * 8 % 3 > abs(-min(tcp.port, udp.port, 7)) / max(ip.ttl, 0) or ip.src & 0.0.0.255 !== 0.0.0.1",
  'all tcp.port > 1024 xor any ip.addr#-1 in {10.0.0.0/8 192.0.2.1} or ip.src#[1,2-3] any_ne ip.dst#[1:] or ip.proto == "TCP"',
  'frame.time - frame.time_delta * 2 >= "Jan 31, 2024 12:00:00.25 CET" or http.date < "Wed, 31 Jan 2024 12:00:00 GMT" # note',
  'frame.time in {"31/Jan/2024:12:00:00 +0100".."Wed Jan 31 12:00:00 UTC 2024"} or dns.flags.rcode == NXDOMAIN',
];

/** The seeds are our own captures, and any others that are named. */
export async function loadTargets(morePaths: readonly string[] = []): Promise<Record<string, Target>> {
  const read = await Promise.all(
    [...testFiles(".pcap"), ...morePaths].map((path) => readPackets(path).catch(() => [])),
  );
  const captures = read.map((packets) => packets.filter(({ data }) => data.length > 0).slice(0, MAX_SEED_PACKETS))
    .filter(({ length }) => length > 0);
  const anyPacket = (random: Random): Packet => pick(random, pick(random, captures));
  const recordings = await Promise.all(RECORDINGS.map((url) => readPackets(url)));
  const hasStreams = await Promise.all(["dns", "http"].map((name) => readPackets(testFiles(`${name}.pcap`)[0])));
  return {
    packets: packetTarget(anyPacket),
    connections: connectionTarget(recordings),
    conversations: conversationTarget([...recordings, ...hasStreams]),
    quic: quicTarget(recordings),
    program: programTarget(recordings, anyPacket),
    keylogs: keyLogTarget(),
    savefiles: savefileTarget(await savefileSeeds(captures[0])),
    filters: expressionTarget(
      FILTERS,
      anyPacket,
      (text, { linkType, data, length }) => compileFilter(text, { linkType }).matches(data, length),
    ),
    where: expressionTarget(WHERES, anyPacket, (text, packet) => compileWhere(text).matches(packet)),
  };
}

function packetTarget(anyPacket: (random: Random) => Packet): Target {
  const gauntlet = new Gauntlet();
  return (random) => {
    const seed = anyPacket(random), data = mutateBytes(seed.data, random, anyPacket(random).data);
    if (data.length !== seed.data.length && random(4) > 0) mendLengths(data);
    const packet = { ...seed, data, length: random(4) === 0 ? Math.max(data.length, seed.length) : data.length };
    const flags = pick(random, TEXT_FLAGS) + (random(6) === 0 ? ` -T ${pick(random, PACKET_TYPES)}` : "");
    return {
      describe: () => JSON.stringify({ flags, linkType: packet.linkType, length: packet.length, data: data.toHex() }),
      run() {
        gauntlet.text(packet, flags);
        gauntlet.fields(packet);
      },
    };
  };
}

async function savefileSeeds(packets: readonly Packet[]): Promise<Uint8Array[]> {
  const seeds: Uint8Array[] = [];
  for (const format of ["pcap", "pcapng"] as const) {
    for (const compression of [undefined, "gzip", "zstd"] as const) {
      const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>(),
        bytes = new Response(readable).bytes();
      const writer = await createSavefile(writable, { format, compression });
      for (const packet of packets.slice(0, 3)) await writer.write({ ...packet, interfaceName: "eth0" });
      await writer.close();
      seeds.push(await bytes);
    }
  }
  return seeds;
}

function savefileTarget(seeds: readonly Uint8Array[]): Target {
  return (random) => {
    const file = mutateBytes(pick(random, seeds), random, pick(random, seeds));
    return {
      describe: () => file.toHex(),
      async run() {
        try {
          await using savefile = await openSavefile(file);
          await Array.fromAsync(savefile);
        } catch (error) {
          if (!(error instanceof SavefileError)) throw error;
        }
      },
    };
  };
}

function expressionTarget(
  seeds: readonly string[],
  anyPacket: (random: Random) => Packet,
  apply: (text: string, packet: Packet) => void,
): Target {
  return (random) => {
    const text = mutateExpression(pick(random, seeds), random, pick(random, seeds)), packet = anyPacket(random);
    return {
      describe: () => JSON.stringify({ text, linkType: packet.linkType }),
      run() {
        try {
          apply(text, packet);
        } catch (error) {
          if (!(error instanceof FilterError) || error.diagnostic.includes("\0")) throw error;
        }
      },
    };
  };
}
