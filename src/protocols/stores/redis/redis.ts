/** Redis on a stream: RESP 2 and 3. A message is the head of a value, and the rest of the value passes behind it. */

import type { Bytes } from "../../../dissect/mod.ts";
import { lineEnd, MAX_TEXT_LENGTH, padding, type Stream, streamProtocol } from "../../../streams/mod.ts";
import { detached } from "../../../text/detach.ts";
import { withoutQuotation } from "../secrets.ts";
import { firstKey, SUBSCRIPTIONS, WITH_SECRETS } from "./commands.ts";
import { DESCRIPTION, type RespFields } from "./fields.ts";
import { capitals, inlineWords, nameOf, probe, readHead } from "./head.ts";
import { typeAt, Value } from "./value.ts";

/** What MONITOR says of each command begins with its time and its client. */
const MONITORED = /^\+\d+\.\d+ \[/, MONITORED_LENGTH = 24;

class Session {
  /** As CLIENT REPLY has set it. */
  replies: "on" | "off" | "skip" = "on";
  /** Whether it is known to be subscribed in RESP 2, where a published message looks like any list. */
  isSubscribed = false;
  /** Known from a HELLO. */
  version: string | undefined;
}

/** A request's detail is how many answers it is yet to have. */
type RedisStream = Stream<Session, number>;

export const redis = streamProtocol<typeof DESCRIPTION.fields, Session, number>({
  ...DESCRIPTION,
  joinsLayers: true,
  ports: [6379, 26379],
  requests: ["redis"],
  probe,
  open: () => new Session(),

  frame(data, { isClient }, seen) {
    const type = typeAt(data, 0);
    if (type === "\r" || type === "\n") return padding(1);
    if (isClient && type !== "*") return /[ -~]/.test(type) && lineEnd(data, seen);
    if (type !== "*" && type !== ">") return new Value().measure(data, seen);
    // The message takes along whatever else of the value has come, which is mostly all of it.
    const { length } = readHead(data, isClient);
    return length && Math.max(length, new Value().read(data));
  },

  message(data, _, field, stream) {
    if (!stream.isClient) return readAnswer(data, field, stream);
    if (typeAt(data, 0) !== "*") {
      const line = field.inline(data.string(0, data.captured).replace(/\r?\n$/, ""));
      const words = inlineWords(line.slice(0, MAX_TEXT_LENGTH)).map(detached);
      return ask(data.isComplete ? words : words.slice(0, -1), words.length, stream);
    }
    const { words, count } = readHead(data, true), whole = words.filter(({ isComplete }) => isComplete);
    ask(whole.map((word) => word.string(0, Math.min(word.length, MAX_TEXT_LENGTH))), count, stream);
    new Value(field).follow(data, stream);
  },

  gap(stream) {
    // What was lost may have chosen another database.
    if (stream.isClient) stream.host = undefined;
  },
});

function ask(words: readonly string[], count: number, stream: RedisStream): void {
  if (count < 1) return;
  const { state } = stream, [operation, first, second] = words.slice(0, 3).map(capitals);
  const mode = operation === "CLIENT" && first === "REPLY" ? second : operation === "RESET" ? "ON" : undefined;
  const isSilent = mode === "OFF" || mode === "SKIP" || (state.replies !== "on" && mode !== "ON");
  if (mode === "OFF" || (state.replies === "off" && mode !== "ON")) state.replies = "off";
  else state.replies = mode === "SKIP" ? "skip" : "on";

  if (operation === "SELECT" || operation === "RESET") stream.host = first;
  if (operation === "HELLO" && /^\d$/.test(first)) state.version = first;
  const description = {
    protocol: "redis",
    version: state.version,
    operation,
    target: words.length > 1 ? firstKey(operation, words) : undefined,
    detail: SUBSCRIPTIONS.has(operation) ? count - 1 : 1,
  };
  if (isSilent || (operation === "REPLCONF" && first === "ACK")) stream.tell(description);
  else stream.ask(description);
}

function readAnswer(data: Bytes, field: RespFields, stream: RedisStream): void {
  const value = new Value(field), type = typeAt(data, 0), isPush = answersNothing(type, data, stream);
  const request = isPush ? undefined : stream.answer();
  if (request === undefined) return value.follow(data, stream);
  const { operation = "" } = request, { state } = stream, isError = type === "-" || type === "!";
  if (operation === "RESET") Object.assign(state, { isSubscribed: false, version: undefined });
  if (isError && operation === "SELECT") stream.host = undefined;
  if (isError && operation === "HELLO") state.version = undefined;
  if (!isError && operation !== "EXEC") request.succeed();
  value.follow(data, stream, () => {
    // The commands of a transaction fail inside the answer to EXEC.
    const error = isError || operation === "EXEC" ? value.error : undefined;
    if (error === undefined) return void request.succeed();
    // The server repeats the arguments of a command that it does not know.
    const isUnknown = error.startsWith("ERR unknown command"), [status] = error.split(" ", 1);
    const words = isUnknown ? error.replace(/, with args[^]*/, "") : error;
    request.fail(status, WITH_SECRETS.has(operation) && !isUnknown ? withoutQuotation(words) : words);
  });
  // Inside a transaction, a subscription too has one answer.
  if (type === "+" || isError || --request.detail! <= 0) request.finish();
}

function answersNothing(type: string, data: Bytes, stream: RedisStream): boolean {
  if (type === "+") return MONITORED.test(data.string(0, Math.min(data.captured, MONITORED_LENGTH)));
  if (type !== "*" && type !== ">") return false;
  const { state } = stream, { words, count } = readHead(data, false), kind = nameOf(words[0]) ?? "";
  const isMessage = /^[PS]?MESSAGE$/.test(kind), isSubscription = SUBSCRIPTIONS.has(kind);
  if (type === "*" && (count < 3 || count > 4 || !(isMessage || isSubscription))) return false;
  const request = stream.waiting(), operation = request?.operation ?? "";
  if (isSubscription && kind === operation) {
    state.isSubscribed = type === "*" && !kind.includes("UN");
    return false;
  }
  // Only these commands are allowed while a client is subscribed, and none is answered by such a list.
  const isAllowed = SUBSCRIPTIONS.has(operation) || /^(PING|RESET|QUIT)$/.test(operation);
  return type === ">" || state.isSubscribed || request === undefined || isAllowed;
}
