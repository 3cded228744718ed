/** The datagrams between two ports. They mostly belong to one connection, but several may share them or move here. */

import type { Bytes, KeyLog } from "../../../dissect/mod.ts";
import { Connection, type Reading } from "./connection.ts";
import { openFirst, readAlone } from "./initial.ts";
import { KNOWN, MIN_TELLING_LENGTH } from "./known.ts";
import { LONG_HEADER, type LongPacket } from "./packets.ts";

/** Beyond this many between the same ports, the oldest is given up. */
const MAX_CONNECTIONS = 64;
/** A longer datagram is most likely several, which the network card was to cut apart or has joined. */
const MAX_WIRE_LENGTH = 1500;

interface User {
  readonly connection: Connection;
  /** Whether its client is the side that the streams take for the server, because that spoke second. */
  readonly isSwapped: boolean;
}

export class Path {
  readonly #users: User[] = [];
  #count = 0;
  /** Whether a Retry has come for a hello that is not in the capture. */
  #hasStrayRetry = false;
  /** The key log, if packets have come of a connection whose beginning is not in the capture. */
  #lacking: KeyLog | undefined;

  readLong(packet: LongPacket, reading: Reading): void {
    const { stream, out, field } = reading, id = packet.destinationId.toHex(), users = this.#users;
    const isClientOf = ({ isSwapped }: User) => stream.isClient !== isSwapped;
    const read = (user: User | undefined) => user?.connection.readLong(packet, isClientOf(user), reading);
    const known = users.findLast((user) =>
      !user.connection.isRefused && user.connection[isClientOf(user) ? "server" : "client"].ids.has(id)
    );
    if (known !== undefined) return void (read(known) || readAlone(packet, out, field));
    this.#hasStrayRetry ||= packet.type === "retry";
    if (openFirst(packet) === undefined) return void read(users.at(-1));
    if (users.at(-1)?.connection.takeRetried(packet)) return void read(users.at(-1));
    const connection = new Connection(packet, reading, this.#count++);
    if (this.#hasStrayRetry && packet.hasToken) connection.lackFirstRound();
    this.#hasStrayRetry = false;
    read(this.#add({ connection, isSwapped: !stream.isClient }, reading));
  }

  /** Returns the packet's size. */
  readShort(rest: Bytes, reading: Reading): number {
    const { stream, out } = reading, users = this.#users;
    const receiverOf = ({ connection, isSwapped }: User) =>
      connection[stream.isClient !== isSwapped ? "server" : "client"];
    const user = users.findLast((user) => receiverOf(user).idIn(rest)) ?? this.#newcomer(rest, reading) ?? users.at(-1);
    if (user === undefined) {
      this.#lacking = out.options.keyLog;
      return rest.length;
    }
    const mayBeJoined = rest.length > MAX_WIRE_LENGTH && out.options.keyLog?.isInUse;
    const data = mayBeJoined ? firstPacket(rest, receiverOf(user).idLengthIn(rest)) : rest;
    const { connection } = user, isClient = stream.isClient !== user.isSwapped;
    if (connection.readShort(data, isClient, reading) && !users.includes(user)) {
      this.#add(user, reading);
      out.state(KNOWN).addPorts(stream);
    } else if (connection.isSpent && !isClient) {
      users.splice(users.indexOf(user), 1);
      connection.finish();
    }
    return data.length;
  }

  end(): void {
    if (this.#lacking?.isInUse && this.#users.length === 0) this.#lacking.count("handshake not captured");
    this.#lacking = undefined;
    for (const { connection } of this.#users) if (connection.home === this) connection.finish();
  }

  /** A connection that has moved here from other ports, which its ID shows. */
  #newcomer(packet: Bytes, { out, stream }: Reading): User | undefined {
    const connection = out.state(KNOWN).ownerOf(packet);
    if (!(connection instanceof Connection) || connection.home === undefined) return undefined;
    return { connection, isSwapped: stream.isClient !== (connection.server.idIn(packet) !== undefined) };
  }

  #add(user: User, { stream }: Reading): User {
    const oldest = this.#users.push(user) > MAX_CONNECTIONS ? this.#users.shift()!.connection : undefined;
    if (oldest?.home !== this) return user;
    stream.warn("QUIC connections given up because 64 later ones came between the same ports");
    oldest.abandon();
    return user;
  }
}

/** Packets that were sent together have the same connection ID, so the next one begins where that comes again. */
function firstPacket(data: Bytes, idLength: number): Bytes {
  if (idLength < MIN_TELLING_LENGTH || !data.has(1, idLength)) return data;
  const bytes = data.capturedBytes(), id = data.array(1, idLength);
  for (let at = 1; (at = bytes.indexOf(id[0], at + 1)) > 0;) {
    const isNext = !(bytes[at - 1] & LONG_HEADER) && id.every((byte, index) => bytes[at + index] === byte);
    if (isNext && at > 1 + idLength) return data.slice(0, at - 1);
  }
  return data;
}
