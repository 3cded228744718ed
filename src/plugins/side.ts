/** What a user's protocol is given of the side that sent a message. */

import { wireString } from "../fields/values.ts";
import type { RequestDescription, RequestId, Stream } from "../streams/protocol.ts";
import type { PluginAnswer, PluginQuestion, PluginStream, StreamPlugin } from "./definition.ts";
import { shown } from "./faults.ts";
import { whole } from "./payload.ts";

/** Makes a connection's state on first use, where an error can mark a packet. */
export class StateBox {
  #value: unknown;

  constructor(private readonly plugin: StreamPlugin) {}

  get value(): unknown {
    return this.#value ??= this.plugin.open!();
  }
}

export interface Sender {
  readonly isClient: boolean;
  readonly state: StateBox | undefined;
}

export class MessageSide implements PluginStream {
  isInvalid = false;
  /** How many bytes follow the message unread. */
  skipped = 0;
  readonly #sender: Sender;
  readonly #stream: Stream<unknown, PluginQuestion> | undefined;

  /** A packet that is read alone has no stream, and so no requests. */
  constructor(sender: Sender, stream?: Stream<unknown, PluginQuestion>) {
    this.#sender = sender;
    this.#stream = stream;
  }

  get state(): unknown {
    return this.#sender.state?.value;
  }

  get isClient(): boolean {
    return this.#sender.isClient;
  }

  ask(question: PluginQuestion): void {
    this.#stream?.ask(described(question), idOf(question));
  }

  tell(question: PluginQuestion): void {
    this.#stream?.tell(described(question));
  }

  answer(answer: PluginAnswer = {}): PluginQuestion | undefined {
    if (typeof answer !== "object") throw new TypeError(`answer takes { status }, not ${shown(answer)}`);
    const status = textOf(answer.status, "status"), error = textOf(answer.error, "error");
    const request = this.#stream?.answer(idOf(answer));
    if (request === undefined) return undefined;
    if (answer.failed ?? error !== undefined) request.fail(status ?? "ERROR", error);
    // A later part that says nothing leaves the status of an earlier one.
    else if (status !== undefined || request.status === undefined) request.succeed(status);
    if (!answer.more) request.finish();
    return request.detail;
  }

  skip(length: number): void {
    if (whole(length, "a length to skip") < 0) throw new RangeError(`cannot skip ${length} bytes`);
    this.skipped += length;
    if (this.#stream?.isDatagram === false) this.#stream.body(this.skipped);
  }

  invalid(): void {
    this.isInvalid = true;
  }
}

function described(question: PluginQuestion): RequestDescription<PluginQuestion> {
  if (typeof question !== "object") throw new TypeError(`a request is { operation, target }, not ${shown(question)}`);
  return {
    operation: textOf(question.operation, "operation"),
    target: textOf(question.target, "target"),
    host: textOf(question.host, "host"),
    version: textOf(question.version, "version"),
    detail: question,
  };
}

/** A status or a target is often a number. */
function textOf(value: unknown, key: string): string | undefined {
  if (value === undefined) return undefined;
  if (["string", "number", "bigint"].includes(typeof value)) return wireString(String(value));
  throw new TypeError(`a request's ${key} must be text, not ${shown(value)}`);
}

function idOf({ id }: PluginAnswer): RequestId | undefined {
  return textOf(id, "id");
}
