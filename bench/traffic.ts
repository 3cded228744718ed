/** Generated traffic, as a stream of pcap bytes. It is the same on every run. */

import { seededRandom } from "../scripts/support/random.ts";
import { Bytes, checksum, Datagram, transportChecksum } from "../src/dissect/mod.ts";
import { encodePcap } from "../scripts/support/pcap.ts";
import { bytes, dns, ethernet, type Header, ipv4, ipv6, tcp, udp } from "../src/build/mod.ts";

export interface Traffic {
  readonly packets: number;
  /** How many different clients there are. */
  readonly clients: number;
  /** How many packets a TCP session has, besides its handshake and its close. */
  readonly sessionLength: number;
}

const FIN = 0x01, SYN = 0x02, ACK = 0x10, PUSH = 0x08;
const CONCURRENT_FLOWS = 200, DNS_SHARE = 5, IPV6_SHARE = 5, MICROSECONDS_APART = 40;
const FILE_HEADER_LENGTH = 24, RECORD_HEADER_LENGTH = 16, ETHERNET_LENGTH = 14, CHUNK_LENGTH = 1 << 20;
const PAYLOAD_LENGTHS = [0, 0, 0, 90, 400, 1400];
const START_SECONDS = 1_700_000_000;

interface Flow {
  readonly isIpv6: boolean;
  readonly isDns: boolean;
  readonly client: number;
  readonly ports: readonly [number, number];
  readonly next: [number, number];
  sent: number;
}

/** One frame of each shape, which packets are copied from. */
function templates(ip: Header): { query: Uint8Array; segments: Uint8Array[] } {
  const segment = tcp({ window: 512, timestamps: [0x12345678, 0x23456789] });
  return {
    query: bytes(ethernet(), ip, udp(), dns({ questions: [{ name: "www.example.com" }] })),
    segments: PAYLOAD_LENGTHS.map((length) => bytes(ethernet(), ip, segment, new Uint8Array(length))),
  };
}

export function* generate({ packets, clients, sessionLength }: Traffic): Generator<Uint8Array> {
  const random = seededRandom(1), shapes = [templates(ipv4()), templates(ipv6())];
  const begin = (): Flow => {
    const isDns = random(DNS_SHARE) === 0, ports = [32768 + random(28000), isDns ? 53 : 443] as const;
    return {
      isIpv6: random(IPV6_SHARE) === 0,
      isDns,
      client: random(clients),
      ports,
      next: [random(2 ** 32), random(2 ** 32)],
      sent: 0,
    };
  };
  const flows = Array.from({ length: CONCURRENT_FLOWS }, begin);
  yield encodePcap(1, []).subarray(0, FILE_HEADER_LENGTH);
  for (let number = 0; number < packets;) {
    const chunk = Bytes.of(new Uint8Array(CHUNK_LENGTH + 2048));
    let size = 0;
    for (; size < CHUNK_LENGTH && number < packets; number++) {
      const index = random(flows.length), flow = flows[index], { query, segments } = shapes[Number(flow.isIpv6)];
      const step = flow.sent++, isData = step >= 2 && step < 2 + sessionLength;
      const frame = flow.isDns ? query : segments[isData ? random(segments.length) : 0],
        time = number * MICROSECONDS_APART;
      [START_SECONDS + Math.floor(time / 1e6), time % 1e6, frame.length, frame.length]
        .forEach((word, at) => chunk.memory.setUint32(size + 4 * at, word, true));
      chunk.buffer.set(frame, size += RECORD_HEADER_LENGTH);
      const flags = isData ? ACK | PUSH : step === 0 ? SYN : step === 1 ? SYN | ACK : FIN | ACK;
      fillIn(
        chunk.slice(size + ETHERNET_LENGTH, frame.length - ETHERNET_LENGTH),
        flow,
        isData ? random(2) : step % 2,
        flags,
      );
      size += frame.length;
      if (flow.isDns || step > 2 + sessionLength) flows[index] = begin();
    }
    yield chunk.buffer.subarray(0, size);
  }
}

/** Gives a copied packet its flow's addresses, ports and numbers, and mends its checksums. */
function fillIn(packet: Bytes, { isIpv6, isDns, client, ports, next }: Flow, side: number, flags: number): void {
  const { memory, start } = packet, segment = packet.from(isIpv6 ? 40 : 20), at = segment.start;
  const hostWords = isIpv6 ? [start + 20, start + 36] : [start + 12, start + 16];
  memory.setUint32(hostWords[side], 0x0a000000 + client);
  memory.setUint32(hostWords[side ^ 1], 0xc0000202);
  memory.setUint32(at, ports[side] * 0x10000 + ports[side ^ 1]);
  if (!isDns) {
    memory.setUint32(at + 4, next[side]);
    memory.setUint32(at + 8, flags & ACK ? next[side ^ 1] : 0);
    memory.setUint8(at + 13, flags);
    next[side] += segment.length - 32 + Number((flags & (SYN | FIN)) !== 0);
  }
  const datagram = isIpv6
    ? new Datagram(6, packet.ipv6(8), packet.ipv6(24), 0)
    : new Datagram(4, packet.ipv4(12), packet.ipv4(16), 0);
  const mend = (field: number, compute: () => number): void => {
    memory.setUint16(field, 0);
    memory.setUint16(field, compute());
  };
  mend(at + (isDns ? 6 : 16), () => transportChecksum(segment, datagram, isDns ? 17 : 6));
  if (!isIpv6) mend(start + 10, () => checksum(packet.slice(0, 20)));
}
