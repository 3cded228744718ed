/** Cuts the ordered bytes of one side into messages, and lets their bodies pass. */

import { Bytes, NO_BYTES } from "../dissect/bytes.ts";
import { GrowingBytes } from "./growing_bytes.ts";
import type { BodySink, BodySteps, Frame, Framing } from "./protocol.ts";

/** Of a longer message only this much is read, and the rest is skipped. Bodies do not count. */
const MAX_MESSAGE_LENGTH = 1 << 20;

export interface FramerOwner {
  /** Measures the next message, or with `frame` the next part of a body. It does not throw. */
  measure(data: Bytes, seen: number, frame: Frame | undefined): Framing;
  /** Takes the next step through a body. It does not throw. */
  step(steps: BodySteps, part: Bytes): IteratorResult<number | Frame, false | void>;
  /** Takes a message, and may then give the framer its body. */
  message(data: Bytes): void;
  /** Hears of each stretch of a message or its body. */
  count(length: number, isMissing: boolean): void;
  /** Hears that a message and its body have passed, or broken off. */
  endMessage(isFinished: boolean): void;
  /** Hears that the next bytes cannot be taken for the start of a message. */
  lose(): void;
  oversized(): void;
  hold(bytes: number): void;
}

export class Framer {
  readonly #buffer: GrowingBytes;
  /** The length of what is being buffered, or 0 while that is unknown. */
  #length = 0;
  /** How many bytes are yet to pass: first of the message itself if it was cut, and then of its body. */
  #skipping = 0;
  #passing = 0;
  #steps: BodySteps | undefined;
  /** What the body's current step measures. */
  #frame: Frame | undefined;
  #sink: BodySink | undefined;
  #isInMessage = false;

  constructor(private readonly owner: FramerOwner) {
    this.#buffer = new GrowingBytes(owner);
  }

  /** Whether the next byte begins a message. */
  get isIdle(): boolean {
    return !this.#isInMessage && this.#buffer.length === 0;
  }

  /** Whether a message has been taken, and its body has not yet passed. */
  get isInMessage(): boolean {
    return this.#isInMessage;
  }

  body(length: number | BodySteps, sink: BodySink | undefined): void {
    if (typeof length === "number") this.#passing = length;
    else this.#steps = length;
    this.#sink = sink;
  }

  /** Takes some of the bytes, and returns those that are left. These include earlier ones that made no message. */
  push(data: Bytes): Bytes {
    if (this.#skipping + this.#passing > 0) return data.from(this.#pass(data.length, data));
    const buffer = this.#buffer, held = buffer.length, wanted = Math.min(this.#length, MAX_MESSAGE_LENGTH);
    const taken = wanted > 0 ? Math.min(data.length, wanted - held) : data.length;
    const all = held === 0 ? data : buffer.append(data.array(0, taken), wanted || Infinity);
    const length = this.#length || this.owner.measure(all, held, this.#frame);
    const isOversized = (length ?? all.length) as number > MAX_MESSAGE_LENGTH;
    if (length === false || (isOversized && (length === undefined || this.#frame !== undefined))) {
      if (isOversized) this.owner.oversized();
      this.#breakOff();
      return isOversized ? data.from(data.length) : all;
    }
    if (length !== undefined && length < 0) {
      buffer.clear();
      return all.from(-length);
    }
    const size = Math.min(length ?? Infinity, MAX_MESSAGE_LENGTH);
    if (length === undefined || all.length < size) {
      if (held === 0) buffer.append(data.capturedBytes(), size);
      this.#length = length ?? 0;
      return data.from(taken);
    }
    if (isOversized) this.owner.oversized();
    this.#take(new Bytes(all.memory, all.start, size, length));
    return wanted > 0 ? data.from(taken) : all.from(size);
  }

  /** A gap that ends within a message of known length, or within its body, costs nothing more than those bytes. */
  gap(length: number): void {
    const isMeasured = this.#length > 0;
    if (this.#takeCutMessage() && !isMeasured) return this.#breakOff();
    while (length > 0 && length < Infinity && this.#skipping + this.#passing > 0) length -= this.#pass(length);
    if (length > 0) this.#breakOff();
  }

  /** `isOrderly` says that the sender closed the stream, which completes a body that lasts until then. */
  end(isOrderly: boolean): void {
    const isCut = this.#takeCutMessage();
    this.#endMessage(isOrderly && !isCut && this.#passing === Infinity);
  }

  /** Gives up the bytes of a message that is not whole yet, for another protocol to read. */
  release(): Bytes {
    const { bytes } = this.#buffer;
    this.#endMessage(false);
    return bytes;
  }

  /** Even the beginning of a message may say what was asked. False if there is none. */
  #takeCutMessage(): boolean {
    const { memory, captured } = this.#buffer.bytes;
    if (captured === 0 || this.#isInMessage) return false;
    const isMeasured = this.#length > 0;
    this.#take(new Bytes(memory, 0, captured, this.#length || captured + 1));
    if (!isMeasured) this.#endMessage(false);
    return true;
  }

  #take(data: Bytes): void {
    this.#buffer.clear();
    this.#length = 0;
    if (!this.#isInMessage) {
      this.#isInMessage = true;
      this.owner.message(data);
    }
    this.owner.count(data.captured, false);
    this.#skipping = data.length - data.captured;
    this.#goOn(data);
  }

  /** Lets up to `available` bytes pass, which without `data` are missing. Returns how many. */
  #pass(available: number, data?: Bytes): number {
    const length = Math.min(available, this.#skipping || this.#passing);
    if (this.#skipping > 0) this.#skipping -= length;
    else {
      this.#passing -= length;
      if (data === undefined) this.#sink?.skip(length);
      else this.#sink?.write(data.array(0, length));
    }
    this.owner.count(length, data === undefined);
    this.#goOn(NO_BYTES);
    return length;
  }

  /** Takes the body's steps until one needs bytes. */
  #goOn(part: Bytes): void {
    this.#frame = undefined;
    while (this.#skipping + this.#passing === 0) {
      const step = this.#steps && this.owner.step(this.#steps, part);
      if (step?.value === false) return this.#breakOff();
      if (step === undefined || step.done) return this.#endMessage(true);
      if (typeof step.value === "function") return void (this.#frame = step.value);
      this.#passing = step.value;
    }
  }

  #breakOff(): void {
    this.#endMessage(false);
    this.owner.lose();
  }

  #endMessage(isFinished: boolean): void {
    const sink = this.#sink, wasInMessage = this.#isInMessage;
    this.#buffer.clear();
    this.#length = this.#skipping = this.#passing = 0;
    this.#steps = this.#frame = this.#sink = undefined;
    this.#isInMessage = false;
    sink?.end(isFinished);
    if (wasInMessage) this.owner.endMessage(isFinished);
  }
}
