/** Reads the body of a Kafka request or response by its layout. Records pass unbuffered. */

import { type BoundedMap, TRUNCATED } from "../../../dissect/mod.ts";
import type { Reading, WindowCursor } from "../../../streams/mod.ts";
import type { KafkaFields } from "./fields.ts";
import { type Item, type Layout, VALUES } from "./layouts.ts";

const MORE = 0x80, MAX_VARINT_BITS = 35, ID_LENGTH = 16, MAX_TOPIC_LENGTH = 249;

export class Body {
  /** The first topic, and the first group or other thing that it names. */
  topic: string | undefined;
  subject: string | undefined;
  /** The first error, and the words that came with it. */
  error = 0;
  errorMessage: string | undefined;
  requiredAcks: number | undefined;
  #isAtFirstError = false;
  #lastTopic: string | undefined;

  /** `topics` holds the names of topics by their ids. */
  constructor(
    private readonly message: WindowCursor,
    private readonly version: number,
    private readonly isFlexible: boolean,
    private readonly field: KafkaFields,
    private readonly topics: BoundedMap<string, string>,
  ) {}

  *read(layout: Layout): Reading {
    for (const item of layout) {
      if (typeof item === "number") this.message.skip(item);
      else if (typeof item === "string") yield* this.#readValue(item);
      else if (!("items" in item)) yield* this.#readArray(item);
      else if (this.version >= item.first && this.version <= item.last) yield* this.read(item.items);
    }
  }

  *skipTaggedFields(): Reading {
    if (!this.isFlexible) return;
    yield;
    for (let count = this.#varint(); count > 0; count--) {
      yield;
      this.#varint();
      this.message.skip(this.#varint());
    }
  }

  *#readArray(layout: Layout): Reading {
    yield;
    for (let count = this.#length("i32"); count > 0; count--) {
      yield;
      yield* this.read(layout);
      yield* this.skipTaggedFields();
    }
  }

  *#readValue(name: Extract<Item, string>): Reading {
    const { message, field } = this;
    yield;
    switch (name) {
      case "string":
        return void message.skip(Math.max(0, this.#length("i16")));
      case "records":
      case "i32s":
      case "i64s":
        return void message.skip(Math.max(0, this.#length("i32")) * { records: 1, i32s: 4, i64s: 8 }[name]);
      case "coordinatorKeys":
        for (let count = this.#length("i32"); count > 0; count--) yield* this.#readValue("coordinatorKey");
        return;
      case "topicId": {
        const id = this.#id(), known = this.topics.get(id);
        this.topic ??= known ?? id;
        return void (known !== undefined && field.topicName(known));
      }
      case "ownId": {
        const id = this.#id();
        // A topic that does not exist has an id of zeros.
        if (!this.#lastTopic || /^A+$/.test(id)) return;
        if (this.topics.size === this.topics.capacity && !this.topics.has(id)) {
          this.message.warn("names of Kafka topics forgotten, beyond 16,384");
        }
        this.topics.set(id, this.#lastTopic);
        return;
      }
      case "offset":
        return void field.offset(message.i64());
      case "requiredAcks":
        return void (this.requiredAcks = field.requiredAcks(message.i16()));
      case "error": {
        const code = field.error(message.i16());
        this.#isAtFirstError = this.error === 0 && code !== 0;
        return void (this.error ||= code);
      }
    }
    if (!isText(name)) return void field[name](message.i32());
    const length = this.#length("i16"), text = length < 0 ? undefined : field[name](yield* message.text(length));
    if (name === "topicName") {
      this.topic ??= text;
      this.#lastTopic = length <= MAX_TOPIC_LENGTH ? text : undefined;
    } else if (name === "errorMessage" && this.#isAtFirstError) this.errorMessage = text;
    else if (SUBJECTS.includes(name)) this.subject ??= text;
  }

  /** It is negative for null. */
  #length(classic: "i16" | "i32"): number {
    return this.isFlexible ? this.#varint() - 1 : this.message[classic]();
  }

  #varint(): number {
    for (let value = 0, shift = 0; shift < MAX_VARINT_BITS; shift += 7) {
      const byte = this.message.u8();
      value += (byte & ~MORE) * 2 ** shift;
      if (byte < MORE) return value;
    }
    throw TRUNCATED;
  }

  /** As Kafka's own tools print it. */
  #id(): string {
    return this.message.array(ID_LENGTH).toBase64({ alphabet: "base64url", omitPadding: true });
  }
}

type Name = keyof typeof VALUES;
type TextName = { [Each in Name]: typeof VALUES[Each] extends "string" ? Each : never }[Name];

const SUBJECTS: readonly TextName[] = ["consumerGroup", "coordinatorKey", "transactionalId", "saslMechanism"];

function isText(name: Name): name is TextName {
  return VALUES[name] === "string";
}
