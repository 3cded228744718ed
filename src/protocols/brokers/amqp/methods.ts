/** The methods of AMQP 0-9-1 with RabbitMQ's extensions, and the fields of their arguments. */

import { type Cursor, type Fields, fields } from "../../../dissect/mod.ts";

const argument = <const Type extends string>(type: Type, name: string) => [type, `method.arguments.${name}`] as const;
const property = <const Type extends string>(type: Type, name: string) => [type, `method.properties.${name}`] as const;

/** The responses of a log-in have no field, since they hold passwords. */
export const FIELDS = fields({
  type: "uint",
  channel: "uint",
  length: "uint",
  class: ["uint", "method.class"],
  method: ["uint", "method.method"],
  mechanism: argument("string", "mechanism"),
  virtualHost: argument("string", "virtual_host"),
  channelMax: argument("uint", "channel_max"),
  frameMax: argument("uint", "frame_max"),
  heartbeat: argument("uint", "heartbeat"),
  replyCode: argument("uint", "reply_code"),
  replyText: argument("string", "reply_text"),
  exchange: argument("string", "exchange"),
  exchangeType: argument("string", "type"),
  destination: argument("string", "destination"),
  source: argument("string", "source"),
  queue: argument("string", "queue"),
  routingKey: argument("string", "routing_key"),
  consumerTag: argument("string", "consumer_tag"),
  deliveryTag: argument("bigint", "delivery_tag"),
  messageCount: argument("uint", "message_count"),
  consumerCount: argument("uint", "consumer_count"),
  prefetchCount: argument("uint", "prefetch_count"),
  nowait: argument("bool", "nowait"),
  multiple: argument("bool", "multiple"),
  requeue: argument("bool", "requeue"),
  redelivered: argument("bool", "redelivered"),
  mandatory: argument("bool", "mandatory"),
  durable: argument("bool", "durable"),
  noAck: argument("bool", "no_ack"),
  bodySize: ["bigint", "header.body-size"],
  contentType: property("string", "content_type"),
  contentEncoding: property("string", "content_encoding"),
  deliveryMode: property("uint", "delivery_mode"),
  priority: property("uint", "priority"),
  correlationId: property("string", "correlation_id"),
  replyTo: property("string", "reply_to"),
  expiration: property("string", "expiration"),
  messageId: property("string", "message_id"),
});
type AmqpFields = Fields<typeof FIELDS>;

type Name = Exclude<keyof AmqpFields, "type" | "channel" | "length" | "class" | "method">;
export type Arguments = { [Each in Name]?: Parameters<AmqpFields[Each]>[0] };

/** A number is that many bytes to skip, and an object names the bits of one byte. */
type Item = Name | "table" | number | Readonly<Record<number, Name>>;

interface Method {
  readonly name: string;
  readonly layout: readonly Item[];
}

const CLOSE: Item[] = ["replyCode", "replyText"], TUNE: Item[] = ["channelMax", "frameMax", "heartbeat"];
const ROUTE: Item[] = ["exchange", "routingKey"], BINDING: Item[] = [2, "destination", "source", "routingKey"];
const DELIVERY: Item[] = ["deliveryTag", { 0: "redelivered" }, ...ROUTE], NO_WAIT: Item = { 0: "nowait" };

/** By class and method, each with the first of its arguments. */
// deno-fmt-ignore
const CLASSES: Readonly<Record<number, [string, Record<number, [string, ...Item[]]>]>> = {
  10: ["connection", {
    10: ["start"], 11: ["start-ok", "table", "mechanism"], 20: ["secure"], 21: ["secure-ok"], 30: ["tune", ...TUNE],
    31: ["tune-ok", ...TUNE], 40: ["open", "virtualHost"], 41: ["open-ok"], 50: ["close", ...CLOSE], 51: ["close-ok"],
    60: ["blocked"], 61: ["unblocked"], 70: ["update-secret"], 71: ["update-secret-ok"],
  }],
  20: ["channel", { 10: ["open"], 11: ["open-ok"], 20: ["flow"], 21: ["flow-ok"], 40: ["close", ...CLOSE], 41: ["close-ok"] }],
  40: ["exchange", {
    10: ["declare", 2, "exchange", "exchangeType", { 1: "durable", 4: "nowait" }], 11: ["declare-ok"],
    20: ["delete", 2, "exchange", { 1: "nowait" }], 21: ["delete-ok"], 30: ["bind", ...BINDING, NO_WAIT], 31: ["bind-ok"],
    40: ["unbind", ...BINDING, NO_WAIT], 51: ["unbind-ok"],
  }],
  50: ["queue", {
    10: ["declare", 2, "queue", { 1: "durable", 4: "nowait" }], 11: ["declare-ok", "queue", "messageCount", "consumerCount"],
    20: ["bind", 2, "queue", ...ROUTE, NO_WAIT], 21: ["bind-ok"], 30: ["purge", 2, "queue", NO_WAIT],
    31: ["purge-ok", "messageCount"], 40: ["delete", 2, "queue", { 2: "nowait" }], 41: ["delete-ok", "messageCount"],
    50: ["unbind", 2, "queue", ...ROUTE], 51: ["unbind-ok"],
  }],
  60: ["basic", {
    10: ["qos", 4, "prefetchCount"], 11: ["qos-ok"], 20: ["consume", 2, "queue", "consumerTag", { 1: "noAck", 3: "nowait" }],
    21: ["consume-ok", "consumerTag"], 30: ["cancel", "consumerTag", NO_WAIT], 31: ["cancel-ok", "consumerTag"],
    40: ["publish", 2, ...ROUTE, { 0: "mandatory" }], 50: ["return", ...CLOSE, ...ROUTE],
    60: ["deliver", "consumerTag", ...DELIVERY], 70: ["get", 2, "queue", { 0: "noAck" }],
    71: ["get-ok", ...DELIVERY, "messageCount"], 72: ["get-empty"], 80: ["ack", "deliveryTag", { 0: "multiple" }],
    90: ["reject", "deliveryTag", { 0: "requeue" }], 100: ["recover-async"], 110: ["recover"], 111: ["recover-ok"],
    120: ["nack", "deliveryTag", { 0: "multiple", 1: "requeue" }],
  }],
  85: ["confirm", { 10: ["select", NO_WAIT], 11: ["select-ok"] }],
  90: ["tx", { 10: ["select"], 11: ["select-ok"], 20: ["commit"], 21: ["commit-ok"], 30: ["rollback"], 31: ["rollback-ok"] }],
};

/** By the four bytes that begin a method frame's payload. */
export const METHODS: ReadonlyMap<number, Method> = new Map(
  Object.entries(CLASSES).flatMap(([classId, [prefix, methods]]) =>
    Object.entries(methods).map(([id, [name, ...layout]]) =>
      [Number(classId) << 16 | Number(id), { name: `${prefix}.${name}`, layout }] as const
    )
  ),
);

/** The first properties of a content header, in the order of their flags. */
// deno-fmt-ignore
export const PROPERTIES: readonly Item[] = [
  "contentType", "contentEncoding", "table", "deliveryMode", "priority", "correlationId", "replyTo", "expiration",
  "messageId",
];

// deno-fmt-ignore
export const REPLY_CODES: Readonly<Record<number, string>> = {
  311: "CONTENT_TOO_LARGE", 312: "NO_ROUTE", 313: "NO_CONSUMERS", 320: "CONNECTION_FORCED", 402: "INVALID_PATH",
  403: "ACCESS_REFUSED", 404: "NOT_FOUND", 405: "RESOURCE_LOCKED", 406: "PRECONDITION_FAILED", 501: "FRAME_ERROR",
  502: "SYNTAX_ERROR", 503: "COMMAND_INVALID", 504: "CHANNEL_ERROR", 505: "UNEXPECTED_FRAME", 506: "RESOURCE_ERROR",
  530: "NOT_ALLOWED", 540: "NOT_IMPLEMENTED", 541: "INTERNAL_ERROR",
};

/** The types of the numbers. Everything else that has a name is a short string. */
// deno-fmt-ignore
const NUMBERS: Readonly<Partial<Record<Name, "u8" | "u16" | "u32" | "u64">>> = {
  deliveryMode: "u8", priority: "u8", channelMax: "u16", heartbeat: "u16", replyCode: "u16", prefetchCount: "u16",
  frameMax: "u32", messageCount: "u32", consumerCount: "u32", deliveryTag: "u64",
};

export function readArguments(payload: Cursor, layout: readonly Item[], field: AmqpFields): Arguments {
  const found: Record<string, unknown> = {};
  // The layouts give each name the type that its field has.
  const record = (name: Name, value: unknown) => found[name] = (field[name] as (value: unknown) => unknown)(value);
  for (const item of layout) {
    if (typeof item === "number") payload.skip(item);
    else if (item === "table") payload.skip(payload.u32());
    else if (typeof item === "string") {
      const type = NUMBERS[item];
      record(item, type === undefined ? payload.string(payload.u8()) : payload[type]());
    } else {
      const bits = payload.u8();
      for (const bit in item) record(item[bit], (bits >> Number(bit) & 1) === 1);
    }
  }
  return found;
}
