/** Cuts one side's body into gRPC's messages, each of which has a flag and a length in front. */

import { Bytes, type Emitter, isWanted } from "../../../dissect/mod.ts";
import { type BodySink, GrowingBytes, type Stream } from "../../../streams/mod.ts";
import { decodePrefix } from "../../common/content_coding.ts";
import { protobuf } from "../protobuf.ts";
import { grpc } from "./grpc.ts";

/** A longer message, as sent or decompressed, is counted but not shown. */
const MAX_SHOWN_LENGTH = 256 << 10;
const TOO_LONG = "gRPC messages not shown for being over 256 KiB";
const PREFIX_LENGTH = 5;

export class MessageSink implements BodySink {
  /** How many messages have passed. Undefined once their boundaries are lost. */
  count: number | undefined = 0;
  /** The prefix, and then the message if it is to be shown. */
  readonly #buffer: GrowingBytes;
  /** How many bytes of the current message are yet to come after its prefix. */
  #remaining = 0;
  #isKeeping = false;

  /** `headers` are by their names. */
  constructor(
    private readonly stream: Stream,
    private readonly out: Emitter,
    private readonly headers: ReadonlyMap<string, string>,
  ) {
    this.#buffer = new GrowingBytes(stream);
  }

  write(bytes: Uint8Array): void {
    const buffer = this.#buffer;
    while (bytes.length > 0 && this.count !== undefined) {
      const isPrefix = this.#remaining === 0,
        part = bytes.subarray(0, this.#remaining || PREFIX_LENGTH - buffer.length);
      bytes = bytes.subarray(part.length);
      if (isPrefix || this.#isKeeping) buffer.append(part, buffer.length + (this.#remaining || PREFIX_LENGTH));
      if (!isPrefix) this.#pass(part.length);
      else if (buffer.length === PREFIX_LENGTH) this.#begin(buffer.bytes);
    }
  }

  skip(length: number): void {
    this.#isKeeping = false;
    if (length > this.#remaining) this.count = undefined;
    else if (length > 0) this.#pass(length);
  }

  end(): void {
    this.#buffer.clear();
  }

  #begin(prefix: Bytes): void {
    if (prefix.u8(0) > 1) return this.count = undefined;
    this.#remaining = prefix.u32(1);
    this.#isKeeping = this.#remaining <= MAX_SHOWN_LENGTH && (this.out.records(grpc) || this.out.records(protobuf));
    this.#pass(0);
  }

  #pass(length: number): void {
    if ((this.#remaining -= length) > 0 || this.count === undefined) return;
    const { stream, out, headers } = this, data = this.#buffer.bytes;
    this.count++;
    this.#buffer.clear();
    stream.carry(grpc, data, (field) => {
      const isCompressed = field.compressedFlag(data.u8(0)) === 1, sent = data.from(PREFIX_LENGTH).capturedBytes();
      field.messageLength(data.u32(1));
      if (!(isWanted(field.messageData) || out.records(protobuf))) return;
      if (data.u32(1) > MAX_SHOWN_LENGTH) return stream.warn(TOO_LONG);
      if (!this.#isKeeping) return;
      const coding = headers.get("grpc-encoding") ?? "unknown";
      const message = isCompressed ? decodePrefix(out, sent, coding, MAX_SHOWN_LENGTH + 1) : sent;
      if (message === undefined) return;
      if (message.length > MAX_SHOWN_LENGTH) return stream.warn(TOO_LONG);
      field.messageData(message);
      if (!/\+(?!proto)/.test(headers.get("content-type") ?? "")) out.dissect(protobuf, Bytes.of(message));
    });
  }
}
