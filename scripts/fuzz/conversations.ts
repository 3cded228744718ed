/**
 * Damages what real programs said, and only then sends it: bare, inside TLS or inside QUIC. Unlike damage to packets, this
 * reaches the protocols behind a cipher, and can change a message's length without breaking its stream.
 */

import { Inspector } from "../../src/analysis/inspector.ts";
import type { Bytes } from "../../src/dissect/bytes.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import { inspect } from "../../src/library/packets/inspected_packet.ts";
import { LinkType } from "../../src/packet/link_types.ts";
import type { Packet } from "../../src/packet/packet.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
import { StreamAssembler } from "../../src/streams/assembler.ts";
import { ChannelReader } from "../../src/streams/channel_reader.ts";
import { bytes, type Part } from "../../testdata/recipes/_bytes.ts";
import { ack, CLIENT_HELLO, crypto, Quic, stream } from "../../tests/support/quic.ts";
import { APPLICATION_DATA, CLIENT, HANDSHAKE, MSS, SERVER, TcpPeers, TlsPeers } from "../support/peers.ts";
import { mutateBytes, pick, type Random } from "./mutate.ts";
import { describePackets, readConnections } from "./reading.ts";
import type { Case, Target } from "./targets.ts";

const MOST_TURNS = 60, MOST_FAULTS = 4, MOST_SEGMENTS = 40, ALERT = 21;
/** RESET_STREAM, STOP_SENDING, NEW_CONNECTION_ID, PATH_CHALLENGE, CONNECTION_CLOSE and DATAGRAM: RFC 9000 section 19. */
const QUIC_FRAMES = [
  "04 00 410c 20",
  "05 04 410c",
  `18 01 00 04 a1a2a3a4 ${"00".repeat(16)}`,
  "1a 0102030405060708",
  "1d 00 02 6869",
  "31 01 00",
];

interface Turn {
  readonly side: number;
  readonly data: Uint8Array;
  /** In QUIC, its stream and whether it ends that. */
  readonly channel?: number;
  readonly isLast?: boolean;
}

interface Conversation {
  readonly port: number;
  readonly turns: Turn[];
}

class Conversations extends Map<unknown, Conversation> {
  add(key: unknown, port: number, turn: Turn): void {
    if (!this.has(key)) this.set(key, { port, turns: [] });
    const { turns } = this.get(key)!;
    if (turns.length < MOST_TURNS) turns.push({ ...turn, data: turn.data.slice() });
  }
}

/** The bytes of each TCP connection, and the plain text of those that can be decrypted. */
function overTcp(packets: readonly Packet[], catalogue: Catalogue): Conversation[] {
  const found = new Conversations(), inspector = new Inspector(catalogue, { tracking: true, wants: () => false });
  const { table } = inspector.tracker!;
  const assembler = new StreamAssembler(table, ({ slot, stream, side, bytes: data }) => {
    if (data !== undefined) found.add(stream, table.portOf(slot, SERVER), { side, data });
  });
  for (const packet of packets) assembler.add(inspect(inspector, packet, 1).connection, undefined);
  readConnections(packets, false, (context) => {
    const take = ({ slot, side }: { slot: number; side: number }, piece: Bytes | number) => {
      if (typeof piece === "number" || piece.length === 0) return;
      const key = `plain ${context.table.numberOf(slot)}`;
      found.add(key, context.table.portOf(slot, SERVER), { side, data: piece.capturedBytes() });
    };
    context.tap = { isExclusive: true, take };
  });
  return [...found.values()];
}

/** Nothing in the program gives out the plain text of QUIC's streams, so this listens in on their reader. */
function overQuic(packets: readonly Packet[]): Conversation[] {
  const found = new Conversations(), { prototype } = ChannelReader, { add } = prototype;
  prototype.add = function (this: ChannelReader, offset, data, arrival, isLast) {
    found.add(this.pair, 0, { side: this.side, data: data.capturedBytes(), channel: this.id, isLast });
    add.call(this, offset, data, arrival, isLast);
  };
  readConnections(packets, false);
  prototype.add = add;
  return [...found.values()];
}

function damagedTurns({ turns }: Conversation, other: Conversation, random: Random): Turn[] {
  const damaged = [...turns];
  for (let count = 1 + random(MOST_FAULTS); count > 0 && damaged.length > 0; count--) {
    const at = random(damaged.length), turn = damaged[at], kind = random(12), foreign = pick(random, other.turns);
    if (kind === 0) damaged.splice(at, 1);
    else if (kind === 1) damaged.splice(random(damaged.length), 0, turn);
    else if (kind === 2) damaged.splice(at, 0, foreign);
    else if (kind === 3) damaged[at] = { ...turn, side: turn.side ^ 1 };
    else damaged[at] = { ...turn, data: mutateBytes(turn.data, random, foreign.data) };
  }
  return damaged;
}

/** Half of the cases also lose, delay or cut some packets. */
function caseOf(frames: readonly Uint8Array[], random: Random): Case {
  const timestamp = (index: number) => ({ seconds: 1_700_000_000 + (index >> 3), nanoseconds: (index & 7) * 1e8 });
  const wantsFields = random(4) > 0, packets = frames.map((data) => ({ data, length: data.length }));
  for (let count = random(2) * random(MOST_FAULTS); count > 0 && packets.length > 1; count--) {
    const at = random(packets.length), [packet] = packets.splice(at, 1), kind = random(3);
    if (kind === 1) packets.splice(at + random(4), 0, packet);
    if (kind === 2) packets.splice(at, 0, { ...packet, data: packet.data.subarray(0, 54 + random(packet.length)) });
  }
  const timed = packets.map((packet, index) => ({ ...packet, timestamp: timestamp(index), linkType: LinkType.EN10MB }));
  return { describe: () => describePackets(timed), run: () => readConnections(timed, wantsFields) };
}

export function conversationTarget(captures: readonly Packet[][]): Target {
  const catalogue = new Catalogue(ALL_PROTOCOLS);
  const seeds = captures.map((packets) => overTcp(packets, catalogue)).filter(({ length }) => length > 0);
  return (random) => {
    const kin = pick(random, seeds), seed = pick(random, kin), port = random(4) === 0 ? 7777 : seed.port;
    const peers = random(4) === 0 ? new TlsPeers(0, port) : new TcpPeers(0, port), frames = peers.open();
    if (random(8) === 0) frames.length = 0;
    const other = pick(random, random(4) === 0 ? pick(random, seeds) : kin);
    for (const { side, data } of damagedTurns(seed, other, random)) {
      const length = random(8) > 0 ? MSS : Math.ceil(data.length / (1 + random(MOST_SEGMENTS)));
      const type = random(50) > 0 ? APPLICATION_DATA : pick(random, [HANDSHAKE, ALERT]);
      frames.push(...peers instanceof TlsPeers ? peers.send(side, data, length, type) : peers.send(side, data, length));
    }
    return caseOf(random(4) > 0 ? [...frames, ...peers.close()] : frames, random);
  };
}

export function quicTarget(captures: readonly Packet[][]): Target {
  const seeds = captures.flatMap(overQuic);
  return (random) => {
    const quic = new Quic(), offsets = new Map<string, number>();
    const sometimesDamaged = (part: Part) =>
      random(16) > 0 ? part : mutateBytes(bytes(part), random, CLIENT_HELLO).slice(0, MSS);
    const frames = random(8) > 0 ? [] : [
      quic.initial("client", sometimesDamaged(crypto(mutateBytes(CLIENT_HELLO, random, CLIENT_HELLO).slice(0, MSS)))),
    ];
    frames.push(...quic.hellos());
    for (const { side, data, channel = 0, isLast } of damagedTurns(pick(random, seeds), pick(random, seeds), random)) {
      const key = `${side} ${channel}`, offset = offsets.get(key) ?? 0, sent = data.subarray(0, 4 * MSS);
      offsets.set(key, offset + sent.length);
      const extra = random(16) === 0
        ? pick(random, QUIC_FRAMES)
        : ack(0, quic.numbers[side === CLIENT ? "server" : "client"]);
      const content = sometimesDamaged([extra, stream(channel, offset, sent, isLast)]);
      frames.push(
        side === SERVER ? quic.server(content) : random(16) === 0 ? quic.early(content) : quic.client(content),
      );
    }
    return caseOf(frames, random);
  };
}
