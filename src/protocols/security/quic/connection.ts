/** One QUIC connection: it opens the packets of both ends, and acts on their frames. */

import { Bytes, type Emitter } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import type { HandshakeMessage } from "../tls/handshake.ts";
import { tlsHandshake } from "../tls/tls.ts";
import { Application } from "./application.ts";
import { CryptoStream } from "./crypto_stream.ts";
import { Endpoint, type Sealed } from "./endpoint.ts";
import type { QuicFields } from "./fields.ts";
import { type FrameListener, type Level, readFrames } from "./frames.ts";
import { Handshake, VERSION_NEGOTIATION_ERROR } from "./handshake.ts";
import { KNOWN } from "./known.ts";
import type { LongPacket } from "./packets.ts";
import type { OpenedPacket } from "./protection.ts";
import type { Version } from "./versions.ts";

/**
 * Up to this many packets of early data wait for the rest of the hello, which has the random that their key is found
 * by.
 */
const MAX_EARLY_PACKETS = 16;
/** About what a connection takes besides its streams. */
const CONNECTION_COST = 6000;

/** The datagram that is being read. */
export interface Reading {
  readonly out: Emitter;
  readonly field: QuicFields;
  readonly stream: Stream;
}

export class Connection {
  readonly client: Endpoint;
  readonly server: Endpoint;
  /** The state of the ports that it used last. It ends with them, and then has none. */
  home: unknown;
  readonly #handshake: Handshake;
  #application: Application | undefined;
  /** The stream of its first datagram, which its memory is counted toward. */
  readonly #owner: Stream;
  readonly #out: Emitter;
  readonly #early: Sealed[] = [];
  /** Puts a hello together that is sent again, so that it has its fields again. */
  #repeated: CryptoStream | undefined;
  #version: Version;
  #isAnswered = false;
  #hasRetried = false;
  #hasEarlyData = false;
  #isClosed = false;

  /** `first` is a client's first packet, and `number` tells it from other connections between the same ports. */
  constructor(first: LongPacket, { out, stream }: Reading, number: number) {
    this.#handshake = new Handshake(stream, number);
    this.client = new Endpoint(true, this.#handshake, stream);
    this.server = new Endpoint(false, this.#handshake, stream);
    this.home = stream.state;
    this.#owner = stream;
    this.#out = out;
    this.#version = first.version!;
    this.client.addId(first.sourceId);
    this.#begin(first.destinationId);
    stream.hold(CONNECTION_COST);
  }

  /** Whether the server has turned its version down, so that the client must begin another connection. */
  get isRefused(): boolean {
    return this.#isClosed && !this.#isAnswered;
  }

  /** Whether nothing more can be read of it, since its handshake is over and the run has no keys. */
  get isSpent(): boolean {
    return this.#handshake.isOver && !this.#out.options.keyLog?.isInUse;
  }

  /** Whether this first packet of a client follows a Retry that the capture lacks. If so, the handshake begins anew. */
  takeRetried({ hasToken, sourceId, destinationId }: LongPacket): boolean {
    if (!hasToken || this.#isAnswered || this.#isClosed || !this.client.ids.has(sourceId.toHex())) return false;
    this.#begin(destinationId);
    this.lackFirstRound();
    return true;
  }

  /** Hears that the capture lacks a Retry or the hello that it answered, and so a part of the handshake. */
  lackFirstRound(): void {
    this.#handshake.markPartial();
  }

  /** False if the packet could not be decrypted. */
  readLong(packet: LongPacket, isClient: boolean, reading: Reading): boolean {
    const { type, version, data, numberAt, sourceId } = packet;
    if (type !== "0-rtt") this.#handshake.count(reading.stream, isClient);
    if (type === "retry" || type === "version negotiation") return !isClient && this.#turnAway(packet);
    if (version === undefined) return false;
    if (type === "handshake") this.#takeHandshakeHeader(packet, isClient);
    if (type === "0-rtt" && this.#handshake.random === undefined) return this.#keepEarly(packet);
    if (!this.#read({ level: type, version, data, numberAt }, isClient, reading)) return false;
    if (type === "initial" && !isClient) {
      this.#isAnswered = true;
      this.#version = version;
      this.#addId(this.server, sourceId);
    }
    while (this.#early.length > 0 && isClient && this.#handshake.random !== undefined) {
      this.#owner.hold(-this.#early[0].data.length);
      this.#read(this.#early.shift()!, true, reading);
    }
    return true;
  }

  readShort(data: Bytes, isClient: boolean, reading: Reading): boolean {
    const numberAt = 1 + this.#end(!isClient).idLengthIn(data);
    const isOpened = this.#read({ level: "1-rtt", version: this.#version, data, numberAt }, isClient, reading);
    if (isClient) this.#handshake.finishClient();
    return isOpened;
  }

  /** Counts what became of it, and forgets its IDs. */
  finish(): void {
    const { client, server } = this, { keyLog } = this.#out.options;
    const outcome = client.failure ?? server.failure ??
      (client.hasOpened || server.hasOpened ? "decrypted" : undefined);
    if (outcome !== undefined) keyLog?.count(outcome);
    // A client that has finished its handshake was answered, so a capture without the server's packets may lack more.
    const answers = server.space("1-rtt"), isUnread = answers.seen.largest < 0 && this.#handshake.isOver;
    if (isUnread || answers.mayBeLossy || server.failure !== undefined) {
      this.#application?.channels.setLossy(false, true);
    }
    for (const end of [client, server]) for (const id of end.ids.keys()) this.#out.state(KNOWN).disown(id, this);
    this.#owner.hold(-CONNECTION_COST);
    this.home = undefined;
    this.#isClosed = true;
  }

  /** Stops following it, though it may go on. */
  abandon(): void {
    this.finish();
    this.#application?.channels.setLossy(false, true);
    this.#close();
  }

  #end(isClient: boolean): Endpoint {
    return isClient ? this.client : this.server;
  }

  #begin(initialId: Uint8Array): void {
    this.server.addId(initialId);
    for (const end of [this.client, this.server]) end.begin(new Uint8Array(initialId));
  }

  #addId(end: Endpoint, id: Uint8Array): void {
    end.addId(id);
    if (this.#out.options.keyLog?.isInUse) this.#out.state(KNOWN).addId(id, this);
  }

  /** A client heeds these packets only before any other: RFC 9000 sections 6.2 and 17.2.5.2. */
  #turnAway({ type, sourceId }: LongPacket): boolean {
    if (this.#isAnswered || this.#hasRetried) return false;
    if (type === "retry") {
      this.#hasRetried = true;
      this.#begin(sourceId);
    } else {
      this.#handshake.fail(VERSION_NEGOTIATION_ERROR, "the server does not have this version");
      this.#retractEarlyData();
      this.#isClosed = true;
    }
    return true;
  }

  /** It has what short headers need, even if the server's Initial packets are lost. */
  #takeHandshakeHeader({ version, sourceId, destinationId }: LongPacket, isClient: boolean): void {
    if (this.client.hasOpened && this.server.hasOpened) return;
    this.#version = version!;
    this.#addId(this.#end(isClient), sourceId);
    this.#addId(this.#end(!isClient), destinationId);
  }

  #keepEarly({ version, data, numberAt }: LongPacket): false {
    if (!this.#out.options.keyLog?.isInUse || !data.isComplete) return false;
    if (this.#early.length === MAX_EARLY_PACKETS) {
      this.#owner.warn("QUIC packets of early data lost, beyond 16 ahead of their hello");
    } else {
      const copy = Bytes.of(new Uint8Array(data.capturedBytes()));
      this.#early.push({ level: "0-rtt", version: version!, data: copy, numberAt });
      this.#owner.hold(copy.length);
    }
    return false;
  }

  #read(packet: Sealed, isClient: boolean, reading: Reading): boolean {
    const { level } = packet, opened = this.#end(isClient).open(packet, reading.out.options.keyLog);
    if (opened === undefined) return false;
    reading.field.packetNumber(opened.number);
    if (level === "1-rtt") reading.field.keyPhase(opened.keys.phase);
    this.home &&= reading.stream.state;
    this.#readFrames(opened, level, isClient, reading);
    this.#readMessages(level, isClient, reading);
    return true;
  }

  #readFrames({ number, frames }: OpenedPacket, level: Level, isClient: boolean, reading: Reading): void {
    const own = this.#end(isClient).space(level), peer = this.#end(!isClient).space(level);
    const application = this.#applicationFor(level, isClient, reading.stream), channels = application?.channels;
    let isClosing = false;
    const listener: FrameListener = {
      crypto: (offset, data) => {
        const isRepeated = level === "initial" && offset + data.length <= own.crypto.position;
        (isRepeated && isClient ? this.#repeated ??= new CryptoStream(this.#owner) : own.crypto).add(offset, data);
      },
      acknowledge: (first, last) => {
        peer.acknowledge(first, last);
        channels?.setLossy(!isClient, peer.isLossy);
      },
      stream: (id, offset, data, isLast) => application?.mention(id).add(id, offset, data, isLast),
      reset: (id, code, length) => application?.mention(id).reset(id, code, length),
      stop: (id) => application?.mention(id).stop(id),
      newId: (id) => this.#addId(this.#end(isClient), id),
      handshakeDone: () => this.#handshake.succeed(),
      close: (code, reason) => {
        this.#handshake.fail(code, reason || `closed by the ${isClient ? "client" : "server"}`);
        isClosing = level === "1-rtt";
      },
    };
    if (readFrames(frames, level, reading.field, listener)) own.seen.add(number);
    channels?.setLossy(isClient, own.isLossy);
    channels?.settle();
    // If packets are missing, this one may have overtaken them.
    if (isClosing && !own.mayBeLossy && !peer.mayBeLossy) this.#close();
  }

  #readMessages(level: Level, isClient: boolean, { out, stream }: Reading): void {
    const handshake = this.#handshake;
    const onMessage = (message: HandshakeMessage) => handshake.takeMessage(message, stream, isClient);
    for (const message of this.#end(isClient).space(level).crypto.takeMessages()) {
      out.dissect(tlsHandshake, message, { onMessage });
    }
    for (const message of this.#repeated?.takeMessages() ?? []) {
      this.#repeated = undefined;
      out.dissect(tlsHandshake, message, undefined);
    }
    if (this.#hasEarlyData && handshake.refusesEarlyData) this.#retractEarlyData();
  }

  /** The server never reads it, and the client begins its streams anew. */
  #retractEarlyData(): void {
    this.#application?.channels.retract();
    this.#application = undefined;
    this.#hasEarlyData = false;
  }

  #applicationFor(level: Level, isClient: boolean, stream: Stream): Application | undefined {
    // Without the server's word on early data, only its acknowledgement shows that the streams have not begun anew.
    const isInDoubt = level === "1-rtt" && isClient && this.#hasEarlyData && !this.#handshake.isAgreed;
    if (isInDoubt && this.client.space(level).acknowledged < 0) this.#retractEarlyData();
    const isAccepted = level === "1-rtt" || (level === "0-rtt" && !this.#handshake.refusesEarlyData);
    if (!isAccepted || this.#isClosed) return undefined;
    this.#hasEarlyData ||= level === "0-rtt";
    this.#application ??= Application.of(this.#handshake.protocols, stream);
    this.#application?.channels.begin(stream, isClient);
    return this.#application;
  }

  #close(): void {
    this.#application?.channels.end();
    this.#application = undefined;
    this.#isClosed = true;
  }
}
