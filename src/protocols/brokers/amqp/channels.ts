/**
 * Pairs the methods of AMQP's channels. Replies come in order within a channel. Confirmations name publications by
 * their count, so they are paired only on a channel that has been read since it opened.
 */

import type { Request, RequestDescription, Stream } from "../../../streams/mod.ts";
import { type Arguments, METHODS, REPLY_CODES } from "./methods.ts";

type AmqpStream = Stream<Channels, undefined>;

/** The request that a side's next content frames belong to, and how many bytes of body are to come. */
interface Content {
  readonly request: Request<undefined>;
  readonly id: string;
  readonly role: "unconfirmed" | "confirmed" | "reply";
  left?: number;
}

interface Channel {
  readonly number: number;
  /** Whether nothing has been missed since it opened. */
  isWhole: boolean;
  /** The methods that wait for replies, oldest first. */
  waiting: { readonly request: Request; readonly id: string; readonly isClient: boolean }[];
  /** The tags of the oldest publication that may wait for its confirmation, and of the next. They are 0 without any. */
  oldestTag: number;
  nextTag: number;
  /** The content that is under way from the server, and then from the client. */
  readonly contents: (Content | undefined)[];
}

const VERSION = "0-9-1", FIRST_ERROR = 300, MAX_WAITING = 64, CHANNEL_COST = 512;
const NAMES = new Set([...METHODS.values()].map(({ name }) => name));
const LOG_IN = /^connection\.(?:start|secure)-ok$/, CHALLENGE = /^connection\.(?:secure|tune)$/;
const SILENT = /^connection\.(?:start|tune-ok)$/, HAS_CONTENT = /^basic\.(?:publish|deliver|return)$/;

export class Channels {
  readonly #channels = new Map<number, Channel>();
  #count = 0;

  readMethod(number: number, name: string, given: Arguments, stream: AmqpStream): void {
    const channel = this.#channel(number, stream), { replyCode = 0, deliveryTag } = given;
    const description = { operation: name, target: targetOf(given), version: VERSION };
    if (given.virtualHost !== undefined) stream.host = given.virtualHost;
    if (name === "confirm.select" && channel.isWhole && channel.nextTag === 0) channel.oldestTag = channel.nextTag = 1;
    if (SILENT.test(name)) return;

    if (HAS_CONTENT.test(name)) {
      const isConfirmed = name === "basic.publish" && channel.nextTag > 0;
      const id = isConfirmed ? `${number}/${channel.nextTag++}` : `${this.#count++}`;
      const request = stream.ask(description, id);
      request.isAskedInParts = isConfirmed;
      if (name === "basic.return") fail(request, given);
      this.#expect(channel, { request, id, role: isConfirmed ? "confirmed" : "unconfirmed" }, stream);
    } else if (LOG_IN.test(name)) this.#ask(channel, description, stream);
    else if (/-(?:ok|empty)$/.test(name) || CHALLENGE.test(name)) this.#reply(channel, name, stream);
    else if (replyCode >= FIRST_ERROR) {
      // An error closes the channel or the connection, and is the answer to all that waits there.
      const closed = number === 0 ? [...this.#channels.values()] : [channel];
      const failures = closed.map((each) => this.#close(each, stream, given));
      if (!failures.includes(true)) fail(stream.tell(description), given);
    } else if (deliveryTag !== undefined && !stream.isClient) {
      const tag = Number(deliveryTag), first = given.multiple ? channel.oldestTag : tag;
      for (const request of this.#confirmed(channel, first, given.multiple && tag === 0 ? Infinity : tag, stream)) {
        (name === "basic.ack" ? request.succeed() : request.fail("NACK")).finish();
      }
    } else if (NAMES.has(`${name}-ok`) && !given.nowait) this.#ask(channel, description, stream);
    else stream.tell(description);
  }

  /** Takes a content header with the size of its body, or a body frame with its own size. */
  readContent(number: number, size: number, isHeader: boolean, stream: AmqpStream): void {
    const contents = this.#channels.get(number)?.contents, side = Number(stream.isClient), content = contents?.[side];
    if (content === undefined || isHeader !== (content.left === undefined)) return;
    const { request, role, id } = content, isLast = (content.left = isHeader ? size : content.left! - size) <= 0;
    if (isLast) contents![side] = undefined;
    if (role === "reply") {
      stream.answer(id);
      if (isLast) request.finish();
    } else if (isLast && role === "unconfirmed") stream.release(request);
    else stream.extend(request);
    if (role === "confirmed") request.isAskedInParts = !isLast;
  }

  /** After a gap, no count can be trusted. */
  forget(stream: AmqpStream): void {
    for (const channel of this.#channels.values()) this.#close(channel, stream);
  }

  /** Called when a side has ended, perhaps in the middle of some content. */
  end(stream: AmqpStream): void {
    for (const channel of this.#channels.values()) this.#expect(channel, undefined, stream);
  }

  #channel(number: number, stream: AmqpStream): Channel {
    let channel = this.#channels.get(number);
    if (channel === undefined) {
      this.#channels.set(
        number,
        channel = { number, isWhole: false, waiting: [], oldestTag: 0, nextTag: 0, contents: [] },
      );
      stream.hold(CHANNEL_COST);
    }
    return channel;
  }

  #ask(channel: Channel, description: RequestDescription<undefined>, stream: AmqpStream): void {
    const id = `${this.#count++}`, { isClient } = stream;
    channel.waiting.push({ request: stream.ask(description, id), id, isClient });
    // Where replies may have been missed, the next one could be to either of two requests that are alike.
    const isInDoubt = channel.waiting.slice(0, -1).some(({ request }) =>
      request.operation === description.operation && (!channel.isWhole || request.mayLackPart)
    );
    if (isInDoubt || channel.waiting.length > MAX_WAITING) {
      if (!isInDoubt) stream.warn("AMQP channels whose methods were given up because over 64 waited");
      for (const { request } of channel.waiting.splice(0)) giveUp(request);
      channel.isWhole = false;
    }
  }

  #reply(channel: Channel, name: string, stream: AmqpStream): void {
    const asked = name.replace(/-(?:ok|empty)$/, "");
    const index = channel.waiting.findIndex(({ request: { operation = "" }, isClient }) =>
      isClient !== stream.isClient && (CHALLENGE.test(name) ? LOG_IN.test(operation) : operation === asked)
    );
    const [{ id } = { id: undefined }] = index < 0 ? [] : channel.waiting.splice(index, 1);
    const request = id === undefined ? undefined : stream.answer(id)?.succeed();
    if (request !== undefined && name === "basic.get-ok") {
      this.#expect(channel, { request, id: id!, role: "reply" }, stream);
    } else request?.finish();
    if (name === "channel.open-ok") channel.isWhole = request !== undefined;
    if (name === "channel.close-ok") this.#close(channel, stream);
  }

  /** Gives the publications in a range of tags that still wait, each counted as answered by this message. */
  *#confirmed(channel: Channel, first: number, last: number, stream: AmqpStream): Generator<Request> {
    for (let tag = first; tag <= last && tag < channel.nextTag; tag++) {
      if (tag === channel.oldestTag) channel.oldestTag++;
      const request = stream.answer(`${channel.number}/${tag}`);
      if (request !== undefined) yield request;
    }
  }

  #expect({ contents }: Channel, content: Content | undefined, stream: AmqpStream): void {
    giveUp(contents[Number(stream.isClient)]?.request);
    contents[Number(stream.isClient)] = content;
  }

  /** Ends what waits on a channel, with the error if there is one. Says whether any request took that. */
  #close(channel: Channel, stream: AmqpStream, error?: Arguments): boolean {
    let isTaken = false;
    const end = (id: string, isClient: boolean) => {
      const isOwn = isClient === stream.isClient, request = isOwn ? stream.asked(id) : stream.waiting(id);
      // One whose reply may have been missed is not known to be the error's cause.
      if (request === undefined || error === undefined || isOwn || request.mayLackPart) return giveUp(request);
      fail(stream.answer(id)!, error).finish();
      isTaken = true;
    };
    for (const { id, isClient } of channel.waiting) end(id, isClient);
    for (let tag = channel.oldestTag; tag < channel.nextTag; tag++) end(`${channel.number}/${tag}`, true);
    channel.contents.forEach((content, side) =>
      content && end(content.id, (side === 1) !== (content.role === "reply"))
    );
    this.#channels.delete(channel.number);
    stream.hold(-CHANNEL_COST);
    return isTaken;
  }
}

/** The queue, or else the exchange with the routing key. The default exchange has no name, and routes to queues. */
function targetOf({ queue, exchange, routingKey, destination, virtualHost }: Arguments): string | undefined {
  return queue || destination || [exchange, routingKey].filter(Boolean).join("/") || virtualHost;
}

function fail(request: Request, { replyCode, replyText }: Arguments): Request {
  return request.fail(REPLY_CODES[replyCode!] ?? String(replyCode), replyText);
}

function giveUp(request: Request | undefined): void {
  request?.markPartial().finish();
}
