import type { Bytes } from "../dissect/bytes.ts";
import { TRUNCATED } from "../packet/signals.ts";
import type { Arrival } from "./arrival.ts";
import type { Receiver } from "./byte_stream.ts";
import { Framer, type FramerOwner } from "./framer.ts";
import type { ProtocolRun, StreamPair } from "./pair.ts";
import type { BodySteps, Channel, Frame, Framing, StreamProtocol, Verdict } from "./protocol.ts";
import { ProtocolStream } from "./protocol_stream.ts";
import { recognise, Recogniser } from "./recogniser.ts";

/** Reads one side of a connection: it finds the protocol, and has it frame and dissect each message. */
export class StreamReader implements Receiver<Arrival>, FramerOwner {
  /** Nothing while the protocol, or the start of its next message, is being looked for. */
  run: ProtocolRun | undefined;
  /** Whether every byte since the stream's start, or since the last hand-over, has been read as a message. */
  isUnbroken = true;
  /** The packets that brought the current message's first byte, and the latest bytes. */
  first!: Arrival;
  latest!: Arrival;
  /** The sequence number at which the current message begins. Inside another protocol, it is that of its wrapping. */
  sequence = 0;
  /** How often it has lost messages. */
  losses = 0;
  readonly stream: ProtocolStream = new ProtocolStream(this);
  #framer: Framer | undefined;
  #recogniser: Recogniser | undefined;
  /** The sequence number after the latest bytes, unless a gap of unknown length has followed. */
  #reached: number | undefined;
  /** Whether the protocol has read a message since it was recognised. */
  #isProven = false;
  /** Set when a message has asked for a hand-over. It holds the next protocol's run, if that is known. */
  #next: { readonly run: ProtocolRun | undefined } | undefined;
  /** The packet whose bytes are being read, or are missing because it was cut short. */
  #current: Arrival | undefined;
  #hasEnded = false;

  constructor(readonly pair: StreamPair, readonly side: number) {}

  get framer(): Framer {
    return this.#framer ??= new Framer(this);
  }

  /** The sequence number that TCP's bytes have been read up to, if any have been. */
  get reached(): number | undefined {
    return this.pair.outer === undefined ? this.#reached : this.pair.outer.readers[this.side].reached;
  }

  get channel(): Channel | undefined {
    return undefined;
  }

  /** See {@link Stream.hasReadAhead}. A FIN takes one sequence number. */
  get hasReadAhead(): boolean {
    if (this.pair.isDatagram) return false;
    const other = this.pair.readers[this.side ^ 1], { reached } = other;
    return reached === undefined || other.#isGuessing || (this.latest.acknowledgement - reached | 0) > 1;
  }

  /** Whether it is filling its first message after a gap. A false start would hide the real ones among those bytes. */
  get #isGuessing(): boolean {
    const { outer } = this.pair;
    if (outer !== undefined && outer.readers[this.side].#isGuessing) return true;
    return this.run !== undefined && !this.#isProven && !this.isUnbroken;
  }

  /** Whether the other side has already sent data after reading the latest bytes, as when a capture is out of order. */
  get isOvertaken(): boolean {
    if (this.pair.outer !== undefined) return this.pair.outer.readers[this.side].isOvertaken;
    const { reached } = this, other = this.pair.readers[this.side ^ 1].latest as Arrival | undefined;
    return reached !== undefined && other !== undefined && (other.acknowledgement - reached | 0) >= 0;
  }

  get isBlank(): boolean {
    return this.#recogniser?.isEmpty !== false;
  }

  /** Bytes that were unwrapped may have begun to come in an `earlier` packet than the one that completed them. */
  receive(data: Bytes, sequence: number, arrival: Arrival, earlier: Arrival = arrival): void {
    const end = this.#reached = sequence + data.length | 0;
    this.latest = this.#current = arrival;
    while (data.length > 0 && !this.#hasEnded) {
      let first = earlier;
      if (this.run === undefined) {
        const recogniser = this.#recogniser ??= new Recogniser();
        const found = recogniser.add(data, earlier, (start) => this.#tryAt(start), (rest) => this.#seek(rest));
        if (found === undefined) return;
        ({ data, arrival: first } = found);
      }
      if (this.framer.isIdle) {
        this.first = first;
        this.sequence = end - data.length | 0;
      }
      data = this.framer.push(data);
      // Bytes that a probe took and the framing refused would otherwise be tried for ever.
      if (this.run === undefined && !this.#isProven) return this.lose();
    }
  }

  gap(length: number, cut?: Arrival): void {
    if (this.#hasEnded) return;
    if (cut !== undefined && this.run === undefined) this.#readCutStart();
    this.#current = cut;
    this.#reached = this.#reached === undefined || length === Infinity ? undefined : this.#reached + length | 0;
    this.#recogniser?.clear();
    if (this.run === undefined) this.lose();
    else {
      const { run } = this;
      this.framer.gap(length);
      // The other side may have gone on to another protocol, whose answers the gap then hides.
      if (this.run !== run) this.loseMessages(this.pair.runs.filter((other) => other !== run));
    }
  }

  /** Reads a datagram as one message: of the protocol that its port names, or else of whichever recognises it. */
  receiveDatagram(data: Bytes, arrival: Arrival, named: StreamProtocol | undefined): void {
    if (named !== undefined) this.run = this.pair.runOf(named, this.pair.clientSide);
    else if (!this.#tryAt(data)) return;
    this.first = this.latest = arrival;
    this.message(data);
    this.count(data.length, false);
    if (!data.isComplete) this.count(0, true);
    this.endMessage(true);
  }

  end(isOrderly: boolean): void {
    if (this.#hasEnded) return;
    // Bytes that were too few to tell by may have been an answer.
    if (!this.isBlank) this.loseMessages();
    this.#framer?.end(isOrderly);
    this.#hasEnded = true;
    // The protocol hears of the end even if this side has lost its place, or never spoke.
    this.run ??= this.pair.runs.at(-1);
    this.guard(() => this.run?.protocol.stream.end?.(this.stream));
  }

  handOver(run: ProtocolRun | undefined): void {
    this.#next = { run };
  }

  measure(data: Bytes, seen: number, frame: Frame | undefined): Framing {
    try {
      const length = frame === undefined
        ? this.run!.protocol.stream.frame!(data, this.stream, seen)
        : frame(data, seen);
      return length === undefined ? undefined : length !== false && Math.abs(length) >= 1 && length;
    } catch (error) {
      if (error === TRUNCATED) return undefined;
      this.pair.context.fault(error, this.run!.protocol);
      return false;
    }
  }

  step(steps: BodySteps, part: Bytes): IteratorResult<number | Frame, false | void> {
    const step = this.guard(() => steps.next(part));
    const isSound = step !== undefined && (typeof step.value !== "number" || step.value >= 0);
    return isSound ? step : { done: true, value: false };
  }

  message(data: Bytes): void {
    this.#isProven = true;
    this.pair.messageCount++;
    // A message that could not be read may have been a request or an answer.
    if (!this.stream.dissect(data) && !this.stream.hasRequest) this.loseMessages();
  }

  count(length: number, isMissing: boolean): void {
    this.stream.count(length, isMissing);
  }

  endMessage(isFinished: boolean): void {
    this.stream.endMessage(isFinished);
    const next = this.#next, { run, pair } = this, other = pair.readers[this.side ^ 1];
    if (next === undefined) return;
    this.#switchTo(next.run);
    if (other.run === run && other.framer.isInMessage) return other.handOver(next.run);
    // This comes first, since bytes that the other side has sent ahead may begin the same protocol anew.
    pair.endRun(run!);
    if (other.run === run || other.run === undefined) other.#switchTo(next.run);
  }

  /** Bytes that one protocol refuses say nothing about the requests of those before it. */
  lose(): void {
    this.loseMessages(this.run && [this.run]);
    this.guard(() => this.run?.protocol.stream.gap?.(this.stream));
    this.run = undefined;
    this.isUnbroken = false;
  }

  oversized(): void {
    this.pair.context.warn("messages skipped, wholly or in part, for being over 1 MiB");
  }

  hold(bytes: number): void {
    this.pair.hold(bytes);
  }

  #tryAt(data: Bytes): Verdict {
    const { pair } = this, found = recognise(pair, this.side, data, this.isUnbroken);
    if (found === false && !pair.isDatagram) this.lose();
    if (!found) return found;
    if (!this.isUnbroken) pair.readers[this.side ^ 1].#yieldTo(found.protocol);
    this.run = pair.runOf(found.protocol, found.clientSide);
    this.#isProven = false;
    return true;
  }

  #seek(data: Bytes): number | undefined {
    const { last, runs } = this.pair;
    return last?.stream.seek?.(data, runs.find(({ protocol }) => protocol === last)?.state);
  }

  /** The other side has gone on to this protocol in a gap, which may have held the hand-over for both. */
  #yieldTo({ name }: StreamProtocol): void {
    if (this.run?.protocol.stream.leadsTo?.includes(name) && this.framer.isIdle) this.lose();
  }

  /** Bytes that were too few to tell by may be enough, once it is known that the capture has cut off the rest. */
  #readCutStart(): void {
    const held = this.#recogniser?.takeFirst();
    if (held === undefined || !this.#tryAt(held.data.slice(0, held.data.length + 1))) return;
    this.receive(held.data, this.#reached! - held.data.length | 0, this.latest, held.arrival);
  }

  /** A client may send ahead of the hand-over, and what the framer holds is then the next protocol's. */
  #switchTo(run: ProtocolRun | undefined): void {
    const early = this.#framer?.release();
    this.isUnbroken ||= this.run !== undefined;
    this.#next = undefined;
    this.run = run;
    if (early?.length) this.receive(early, this.sequence, this.latest);
  }

  protected loseMessages(runs: readonly ProtocolRun[] = this.pair.runs): void {
    this.losses++;
    for (const { queues } of runs) {
      queues[this.side].loseRequests(this.#current?.acknowledgement);
      queues[this.side ^ 1].loseAnswers(this.reached);
    }
  }

  /** Runs a protocol's code outside any layer. */
  protected guard<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (error !== TRUNCATED) this.pair.context.fault(error, this.run!.protocol);
    }
  }
}
