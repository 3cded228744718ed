/**
 * How a protocol on a stream is written. It says how to recognise its bytes, how long a message is, and what a message
 * means. Buffering, gaps, limits and the pairing of requests are the framework's.
 */

import type { Address } from "../dissect/addresses.ts";
import type { Bytes } from "../dissect/bytes.ts";
import type { Emitter } from "../dissect/emitter.ts";
import type { FieldDeclarations, Fields } from "../dissect/fields.ts";
import { type AnyProtocol, type Protocol, protocol } from "../dissect/protocol.ts";

/** Yes, no, or undefined for "not yet". Reading past the bytes that have come means "not yet" too. */
export type Verdict = boolean | undefined;

/** What a probe knows of the bytes that it is shown, which begin where some segment does. */
export interface Probing {
  /** Whether to take them for the client's. Where that is not certain, a probe is asked both ways. */
  readonly isClient: boolean;
  /** Whether they are known to be the first of their stream, or the first after a hand-over. */
  readonly isStart: boolean;
  /** Whether the port or earlier messages speak for this protocol. If not, random bytes must not pass. */
  readonly isExpected: boolean;
  /** Whether earlier messages do, or `--decode-as`. */
  readonly isKnown: boolean;
  readonly isDatagram: boolean;
}

/**
 * The length of the message that the bytes begin, which may be more than have come; false if they begin none; or
 * undefined if more are needed to tell. Reading past the bytes that have come asks for more too.
 */
export type Framing = number | false | undefined;

/** The first `seen` bytes were shown before, so a search for a delimiter can go on from there. */
export type Frame = (data: Bytes, seen: number) => Framing;

/**
 * The steps through a body of several parts. Yielding a number lets that many bytes pass to the sink. Yielding a
 * {@link Frame} gives back the bytes that it measures, such as a line. Returning false says that the body is malformed.
 */
export type BodySteps = Generator<number | Frame, false | void, Bytes>;

/** Takes the bytes of a body as they pass. */
export interface BodySink {
  /** The bytes are lent. */
  write(bytes: Uint8Array): void;
  /** The capture lacks this many bytes here. */
  skip(length: number): void;
  /** `isFinished` says whether the body reached its end, with gaps or without. */
  end(isFinished: boolean): void;
}

/** A file for `--export`. Text is one character a byte, here and in requests. */
export interface FileDescription {
  readonly kind: "request" | "response" | "certificate";
  /** What the wire calls it, if the request's target does not say. */
  readonly name?: string;
  readonly contentType?: string;
  /** As in HTTP's Content-Encoding. */
  readonly encoding?: string;
}

/** What a protocol says of a request. docs/requests.md gives the meanings. */
export interface RequestDescription<Detail> {
  operation: string | undefined;
  target?: string;
  /** The default is {@link Stream.host}. */
  host?: string;
  version?: string;
  /** The default is the protocol's name. */
  protocol?: string;
  /** Whatever the protocol needs again when the answer comes. */
  detail?: Detail;
  /** For a request with an id, whether its answer takes several messages, the first of which may be lost unnoticed. */
  isAnsweredInParts?: boolean;
  /** Whether its sender has more to send before the answer can end, as in a log-in. That may be lost unnoticed. */
  isAskedInParts?: boolean;
}

/** A request that is under way. Its description may be changed until it is finished. */
export interface Request<Detail = unknown> extends RequestDescription<Detail> {
  readonly status: string | undefined;
  /** The `frame.number` of the packet that completed its first message. */
  readonly frame: number;
  /** Whether the capture lacks a part of it, or bytes that may have been a part of its answer. */
  readonly mayLackPart: boolean;
  succeed(status?: string): this;
  /** `error` is the server's own words. There is no status where it was broken off before its answer. */
  fail(status: string | undefined, error?: string): this;
  /** Says that the capture lacks a part of it, where only the protocol can tell. */
  markPartial(): this;
  /** Says that no more is to come. It is reported when the current message's body has passed. */
  finish(): void;
  /** Finishes it without a record, for one that was asked only to keep answers in order. */
  dismiss(): void;
}

/** Pairs a request with its answer, in a protocol whose answers need not come in order. */
export type RequestId = number | string;

/** One of the many streams of a {@link Multiplex}, as one of its sides sees it. */
export interface Channel {
  readonly id: number;
  /** How this side of it ended. It is "cut" by the connection's end, and "abandoned" at a limit. */
  readonly ending: "finished" | "reset" | "cut" | "abandoned" | undefined;
  /** The error code of a reset. */
  readonly code: number;
  /** Whether the other side has asked this one to stop sending. */
  readonly isStopped: boolean;
  /** Whether no side has more to send. */
  readonly isOver: boolean;
}

/**
 * The channels that a protocol on datagrams carries, as QUIC does. Each is put in order and framed by itself, and all
 * share one state of the protocol inside, and its requests. Each datagram's calls lie between `begin` and `settle`.
 */
export interface Multiplex {
  /** Says who sent the current datagram. If it is of another connection than the last, the channels move there. */
  begin(stream: Stream, isClient: boolean): void;
  isOpen(id: number): boolean;
  /** `sender` is the only side that sends on it, if both do not. */
  open(id: number, sender?: "client" | "server"): void;
  /** Takes bytes of an open channel, which may be early or repeated. */
  add(id: number, offset: number, data: Bytes, isLast: boolean): void;
  /** The sender gives up its side of a channel, having sent `length` bytes. */
  reset(id: number, code: number, length: number): void;
  /** The sender asks the other side to do so. */
  stop(id: number): void;
  /** Says whether the capture lacks packets of a side that will not be sent again, so that waiting is in vain. */
  setLossy(isClient: boolean, isLossy: boolean): void;
  /** Reads what the datagram has unblocked. */
  settle(): void;
  /** Ends all channels, which the connection's end does too. */
  end(): void;
  /** Ends them without records, since the server has not read them. */
  retract(): void;
}

/** One side of a connection, as its protocol sees it. */
export interface Stream<State = unknown, Detail = unknown> {
  /** What `open` made, which both sides share. */
  readonly state: State;
  readonly isClient: boolean;
  readonly isDatagram: boolean;
  /** Present in a {@link Multiplex}. */
  readonly channel: Channel | undefined;
  /** Whether another protocol has unwrapped its bytes. */
  readonly isDecrypted: boolean;
  /** Whether this message's sender had read bytes of the other side that have not been read here, and may be lost. */
  readonly hasReadAhead: boolean;
  /** The connection's `tcp.stream` or `udp.stream`. */
  readonly number: number;
  readonly source: Address;
  readonly sourcePort: number;
  readonly destinationPort: number;
  /** Whether the run wants request records. Guard with it any work that only they need. */
  readonly isReporting: boolean;
  /** Whether {@link Stream.openFile} may give anything. */
  readonly isExporting: boolean;
  /** The server name or database, for this connection's later requests and for those of a protocol inside it. */
  host: string | undefined;

  // Each of the next six counts the current message, with its body, toward a request.

  /** Begins a request that expects an answer. Without an id, answers come in the order of the requests. */
  ask(description: RequestDescription<Detail>, id?: RequestId): Request<Detail>;
  /** Begins a request in the other side's name, which this side will answer, as for a push. */
  promise(description: RequestDescription<Detail>, id: RequestId): Request<Detail>;
  /** Records a message that expects no answer. */
  tell(description: RequestDescription<Detail>): Request<Detail>;
  /** Says that this message is more of a request that this side has begun. */
  extend(request: Request<Detail>): void;
  /** Says that this message is the last of a request that this side has begun, and that no answer is expected after all. */
  release(request: Request<Detail>): void;
  /**
   * Says that this message is the answer, or a part of it, to the other side's request of that id or else its oldest.
   * Gives nothing where the capture leaves that request unknown or in doubt.
   */
  answer(id?: RequestId): Request<Detail> | undefined;

  /** The request that {@link Stream.answer} would give, for a message that comes ahead of the answer. */
  waiting(id?: RequestId): Request<Detail> | undefined;
  /** This side's own request of that id, if it still waits. */
  asked(id: RequestId): Request<Detail> | undefined;
  /** Nanoseconds from the packet that completed the request's first message to the one that completed this one. */
  since(request: Request<Detail>): bigint;

  /** Says that a body follows this message. It passes unbuffered. A length of `Infinity` lasts until the stream ends. */
  body(length: number | BodySteps, sink?: BodySink): void;
  /** A sink for a file that belongs to the current message's request, if the run exports files. */
  openFile(description: FileDescription): BodySink | undefined;
  /** Runs `record` in a layer of this protocol on the current packet, for fields that come after their message. */
  layer(record: () => void): void;
  /** Adds a layer of a protocol that this one carries. Its fields go with `request`, or else the current message's. */
  carry<Context>(inner: Protocol<Context>, data: Bytes, context: Context, request?: Request<Detail>): void;
  /** Counts bytes that the protocol's state holds, or frees if negative, toward the limit on all streams' memory. */
  hold(bytes: number): void;
  /** Counts something that a limit has cost, for a warning at the run's end. The words say what, and name the limit. */
  warn(loss: string): void;

  /** Gives both sides to whichever protocol is recognised next, once this message has passed. */
  handOver(): void;
  /** Gives them to this protocol, and returns its new state for setting up. */
  handOver<Next>(next: StreamProtocol<Next>): Next;
  /** Also gives it a waiting request, which it will answer under that id. */
  handOver<Next>(next: StreamProtocol<Next>, request: Request<Detail>, id: RequestId): Next;
  /**
   * Passes bytes that this protocol has unwrapped, such as plain text, to whichever protocol is inside. Passing none says
   * that some may come, so that the connection is read on even if nothing of this protocol is wanted.
   */
  deliver(data: Bytes): void;
  /** Says that such bytes are missing. The length is `Infinity` if it is unknown. */
  deliverGap(length: number): void;
  /** Says that this side has ended those bytes in good order. */
  deliverEnd(): void;
  /** Takes back all that was delivered, which the server has not read. Its requests make no records. */
  retract(): void;
  /** Begins channels that this protocol will read. */
  multiplex(inner: StreamProtocol): Multiplex;
}

interface StreamProtocolDefinition<Declarations extends FieldDeclarations, State, Detail> {
  /** The layer's name and its fields' prefix: Wireshark's, where it has the protocol. */
  readonly name: string;
  readonly title: string;
  readonly fields: Declarations;
  /** Whether all of its messages in one packet make one layer. The default is a layer for each. */
  readonly joinsLayers?: boolean;
  /** The servers' usual ports. They only say what to try first. */
  readonly ports?: readonly number[];
  /** The `protocol` of the request records that it makes, if it makes any. */
  readonly requests?: readonly string[];
  /** The protocols that it may lead to. A connection is read only if its protocol, or one of these, is wanted. */
  readonly leadsTo?: readonly string[];
  /** Whether a connection that begins with these bytes may soon carry any protocol at all, and so must be read anyway. */
  mayCarryAny?(start: Bytes, out: Emitter): boolean;
  /** Whether it also runs on UDP, where each datagram is one message. */
  readonly datagrams?: boolean;
  /** Whether these bytes begin a message. It also finds the first one after a gap, or in the middle of a connection. */
  probe(data: Bytes, at: Probing): Verdict;
  /**
   * After a gap, a message is looked for only where a segment begins. With this, it is also looked for at the offset
   * given, which is the next after 0 that is worth a probe. There is no state until a message has been recognised.
   */
  seek?(data: Bytes, state: State | undefined): number | undefined;
  /** Makes the state of one connection. Whatever it keeps must be bounded. */
  open?(): State;
  /** Measures the next message on TCP. It may be asked again about the same bytes, so it must change no state. */
  frame?(data: Bytes, stream: Stream<State, Detail>, seen: number): Framing;
  /**
   * An ordinary dissector, of one message. The bytes are lent. They are whole unless the capture lacks a part or the
   * message is over the limit on size; then `data.isComplete` is false.
   */
  message(data: Bytes, out: Emitter, field: Fields<Declarations>, stream: Stream<State, Detail>): void;
  /** On a channel, whether a whole message must wait for another channel. At a loss or a limit it is read all the same. */
  isBlocked?(data: Bytes, stream: Stream<State, Detail>): boolean;
  /** Hears that this side has lost an unknown number of messages. No more of a channel is read after that. */
  gap?(stream: Stream<State, Detail>): void;
  /** Hears that this side has ended. */
  end?(stream: Stream<State, Detail>): void;
}

/** The context of a stream protocol's layer is its stream, or else what {@link Stream.layer} was given. */
export interface StreamProtocol<State = unknown> extends Protocol<Stream | (() => void)> {
  readonly stream: Omit<
    StreamProtocolDefinition<FieldDeclarations, State, unknown>,
    "name" | "title" | "fields" | "joinsLayers" | "message"
  >;
}

/** Defines a protocol on a stream. A row in the registry for its module is all that it needs to be tried. */
export function streamProtocol<const Declarations extends FieldDeclarations, State = undefined, Detail = undefined>(
  definition: StreamProtocolDefinition<Declarations, State, Detail>,
): StreamProtocol<State> {
  const { name, title, fields, joinsLayers, message } = definition;
  const layer = protocol(
    { name, title, fields, joinsLayers },
    // The framework makes each stream's state and details with this same definition.
    (data, out, field, context: Stream | (() => void)) =>
      typeof context === "function" ? context() : message(data, out, field, context as Stream<State, Detail>),
  );
  // Each gets every key in one order, so that the engine sees one shape on the path of every message.
  const { ports, requests, leadsTo, datagrams, mayCarryAny, probe, seek, open, frame, isBlocked, gap, end } =
    definition;
  const stream = { ports, requests, leadsTo, datagrams, mayCarryAny, probe, seek, open, frame, isBlocked, gap, end };
  return { ...layer, stream: stream as StreamProtocol<State>["stream"] };
}

export function isStreamProtocol(candidate: AnyProtocol): candidate is StreamProtocol {
  return "stream" in candidate;
}
