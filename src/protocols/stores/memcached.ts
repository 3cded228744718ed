/** memcached's text protocol, with its meta commands. A message is a line, and a value passes behind it. */

import { type Bytes, type Fields, fields, isWanted, TRUNCATED } from "../../dissect/mod.ts";
import { lineEnd, type Probing, type Stream, streamProtocol, type Verdict } from "../../streams/mod.ts";
import { detached } from "../../text/detach.ts";

const FIELDS = fields({
  command: "string",
  subcommand: "string",
  key: "string",
  flags: "uint",
  expiration: "uint",
  valueLength: ["uint", "value.length"],
  noreply: "string",
  response: "string",
  version: "string",
  name: "string",
  nameValue: "string",
});
type MemcacheFields = Fields<typeof FIELDS>;

/** The state says whether a quiet meta command has been sent since the last `mn`. */
type MemcacheStream = Stream<{ isQuiet: boolean }, undefined>;

const STORAGE = /^(?:set|add|replace|append|prepend|cas)$/, RETRIEVAL = /^(?:gets?|gats?)$/;
const META = /^m[gsdae]$/i, KEYED = /^(?:delete|incr|decr|touch|m[gsdae])$/;
const KEYLESS = /^(?:stats|version|flush_all|verbosity|mn|slabs|lru|lru_crawler|cache_memlimit|shutdown|watch)$/;
const ERROR = /^(?:CLIENT_|SERVER_)?ERROR$/, META_ANSWER = /^(?:VA|HD|EN|NS|EX|NF|ME|MN)$/;
/** Lines of an answer that goes on until END. */
const ITEM = /^(?:VALUE|STAT|ITEM|PREFIX|key=.*)$/;
/** A status is the server's word, or else what that word means here, by itself or in answer to a command. */
// deno-fmt-ignore
const STATUSES: ReadonlyMap<string, string> = new Map(Object.entries({
  "MG HD": "HIT", "MG VA": "HIT", "MS HD": "STORED", "MD HD": "DELETED", ME: "HIT", EN: "MISS", NS: "NOT_STORED",
  EX: "EXISTS", NF: "NOT_FOUND", HD: "OK", VA: "OK", MN: "OK", END: "OK", VERSION: "OK",
}));

const PROBED_LENGTH = 320, LINE_END_LENGTH = 2;
const COMMAND_LINE =
  /^(?:(?:set|add|replace|append|prepend|cas) \S+ \d+ -?\d+ \d+|(?:g[ea]ts?|delete|incr|decr|touch|m[gsdae]) [!-~\x80-\xff]|(?:stats|version|flush_all|mn)[ \r])/;
const ANSWER_LINE = /^(?:VALUE \S+ \d+ \d+|(?:NOT_)?STORED\r|DELETED\r|STAT pid \d)/;
const EXPECTED_ANSWER_LINE =
  /^(?:END|OK|EXISTS|NOT_FOUND|TOUCHED|STAT|VERSION|\w*ERROR|VA|HD|EN|NS|EX|NF|ME|MN|\d+)[ \r]/;

export const memcached = streamProtocol<typeof FIELDS, { isQuiet: boolean }>({
  name: "memcache",
  title: "memcached's text protocol",
  fields: FIELDS,
  ports: [11211],
  requests: ["memcached"],
  probe,
  open: () => ({ isQuiet: false }),
  frame: (data, _, seen) => lineEnd(data, seen),
  message(data, _, field, stream) {
    const words = data.string(0, data.captured).match(/[^ \r\n]+/g) ?? [];
    // The last word of a line that the capture has cut short may be a part of one.
    if (!data.isComplete) words.pop();
    if (!data.isComplete && words.length === 0) throw TRUNCATED;
    // A waiting request must not keep a long line alive.
    (stream.isClient ? readCommand : readAnswer)(
      data.length > PROBED_LENGTH ? words.map(detached) : words,
      field,
      stream,
    );
  },
});

function probe(data: Bytes, { isClient, isExpected }: Probing): Verdict {
  const first = String.fromCharCode(data.u8(0));
  if (!(isClient ? "acdfgimprstv" : isExpected ? "CDEHMNOSTV0123456789" : "DNSV").includes(first)) return false;
  const start = data.slice(0, Math.min(data.captured, PROBED_LENGTH)), end = lineEnd(start);
  const line = start.string(0, end ?? start.length);
  if (!/^[ -~\x80-\xff]*\r?\n?$/.test(line) || line.includes(" HTTP/1.")) return false;
  if (end === undefined && line.length < PROBED_LENGTH) return /^\w{1,16}(?:$|[ \r])/.test(line) && undefined;
  if (!isExpected && end !== undefined && !line.endsWith("\r\n")) return false;
  return isClient ? COMMAND_LINE.test(line) : ANSWER_LINE.test(line) || (isExpected && EXPECTED_ANSWER_LINE.test(line));
}

function readCommand([command = "", ...words]: string[], field: MemcacheFields, stream: MemcacheStream): void {
  const { state } = stream, isMeta = META.test(command);
  let keys: string[] | undefined;
  if (RETRIEVAL.test(command)) keys = words.slice(Number(command.startsWith("gat")));
  else if (STORAGE.test(command) || KEYED.test(command)) keys = words.slice(0, 1);
  else if (KEYLESS.test(command) || command === "quit") keys = [];
  // A line that is no command may be a value, which may be a password.
  if (keys !== undefined) field.command(command);
  if (command === "quit") return;
  if (keys?.length === 0 && words.length > 0) field.subcommand(words[0]);
  if (isWanted(field.key)) keys?.forEach((key) => field.key(key));
  if (STORAGE.test(command)) {
    record(words[1], field.flags);
    record(words[2], field.expiration);
    passValue(words[3], field, stream);
  } else if (command === "ms") passValue(words[1], field, stream);

  // A quiet command is answered only in some cases, so no meta answer can be paired until `mn` has marked the place.
  state.isQuiet = command !== "mn" && (state.isQuiet || (isMeta && words.includes("q", 1)));
  const hasNoReply = !RETRIEVAL.test(command) && words.at(-1) === "noreply" &&
    words.length > (keys?.length ?? Infinity);
  if (hasNoReply) field.noreply("noreply");
  const description = { protocol: "memcached", operation: keys && command.toUpperCase(), target: keys?.[0] };
  if (hasNoReply || (isMeta && state.isQuiet)) stream.tell(description);
  else stream.ask(description);
}

function readAnswer([word = "", ...words]: string[], field: MemcacheFields, stream: MemcacheStream): void {
  field.response(word);
  if (word === "VALUE") {
    field.key(words[0] ?? "");
    record(words[1], field.flags);
    passValue(words[2], field, stream);
  } else if (word === "VA") passValue(words[0], field, stream);
  else if (word === "VERSION") field.version(words.join(" "));
  else if (word === "STAT" && words.length > 1) {
    field.name(words[0]);
    field.nameValue(words.slice(1).join(" "));
  }

  // Whatever comes for a quiet command answers nothing that waits.
  const operation = stream.waiting()?.operation ?? "";
  if (operation === "MN" ? word !== "MN" && word !== "ERROR" : META_ANSWER.test(word) && !META.test(operation)) return;
  const request = stream.answer();
  if (request === undefined) return;
  if (ERROR.test(word)) request.fail(word, words.join(" ") || undefined);
  else if (RETRIEVAL.test(operation.toLowerCase())) {
    request.succeed(word === "VALUE" ? "HIT" : request.status ?? "MISS");
  } else if (ITEM.test(word) || /^\d+$/.test(word)) request.succeed();
  else request.succeed(STATUSES.get(`${operation} ${word}`) ?? STATUSES.get(word) ?? word);
  if (!ITEM.test(word)) request.finish();
}

function record(word: string | undefined, field: (value: number) => number): number | undefined {
  return word !== undefined && /^\d{1,10}$/.test(word) ? field(Number(word)) : undefined;
}

function passValue(word: string | undefined, field: MemcacheFields, stream: MemcacheStream): void {
  const length = record(word, field.valueLength);
  if (length !== undefined) stream.body(length + LINE_END_LENGTH);
}
