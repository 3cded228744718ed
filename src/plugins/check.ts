/** Whether a user's definition has the shape of a protocol. Nothing has checked the types of a plugin. */

import { didYouMean } from "../text/suggest.ts";
import type { PacketPlugin, StreamPlugin } from "./definition.ts";
import { shown } from "./faults.ts";
import { FIELD_TYPES } from "./fields.ts";

const NAME = /^[a-z][a-z\d_]{0,31}$/, FIELD_NAME = /^[a-z]\w*(\.\w+)*$/i;
const SHARED_KEYS = ["name", "title", "fields", "tcp", "udp", "probe"];
const PACKET_KEYS = [...SHARED_KEYS, "etherType", "ipProtocol", "dissect"];
const STREAM_KEYS = [...SHARED_KEYS, "open", "frame", "message"];
/** Below 0x600, the place of an EtherType holds a length. */
const PLACES = { tcp: [1, 0xffff], udp: [1, 0xffff], etherType: [0x600, 0xffff], ipProtocol: [0, 0xff] } as const;

type Unchecked = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is Unchecked =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** @throws {TypeError} Naming the first thing that is wrong. */
export function checkPlugin(definition: unknown): asserts definition is PacketPlugin | StreamPlugin {
  if (!isObject(definition)) {
    throw new TypeError(`a protocol must be an object with a name and fields, not ${shown(definition)}`);
  }
  const { name } = definition;
  if (typeof name !== "string" || !NAME.test(name)) {
    throw new TypeError(
      `a protocol's name must be a small letter and up to 31 more, digits or underscores, not ${shown(name)}`,
    );
  }
  const problem = problemsOf(definition).next().value;
  if (problem !== undefined) throw new TypeError(`the protocol '${name}': ${problem}`);
}

function* problemsOf(definition: Unchecked): Generator<string, undefined> {
  const { title, fields, frame, tcp } = definition, isStream = "message" in definition;
  if (isStream === ("dissect" in definition)) yield "it needs either dissect, for packets, or message, for a stream";
  const keys = isStream ? STREAM_KEYS : PACKET_KEYS;
  for (const key of Object.keys(definition).filter((key) => !keys.includes(key))) {
    yield `unknown key ${shown(key)}; ${didYouMean(key, keys) ?? `choose from ${keys.join(", ")}`}`;
  }
  if (title !== undefined && (typeof title !== "string" || /\p{C}/u.test(title))) yield "title must be a line of text";
  for (const key of ["probe", "open", "frame", "dissect", "message"]) {
    const value = definition[key], isOptional = key !== (isStream ? "message" : "dissect");
    if ((value === undefined && isOptional) || (key === "frame" && typeof value === "string" && value !== "")) continue;
    if (typeof value !== "function") yield `${key} must be a function, not ${shown(value)}`;
    else if (Symbol.toStringTag in value) yield `${key} must be a plain function, neither async nor a generator`;
  }
  yield* placeProblems(definition, keys);
  if (isStream && tcp !== undefined && frame === undefined) yield "on TCP it needs frame, to say where a message ends";
  if (!isStream && tcp === "any") yield `tcp can be "any" only in a protocol with frame and message`;
  if (isObject(fields)) yield* fieldProblems(fields);
  else yield `fields must be an object such as { id: "uint" }, not ${shown(fields)}`;
}

function* placeProblems(definition: Unchecked, keys: readonly string[]): Generator<string> {
  const places = Object.entries(PLACES).filter(([key]) => keys.includes(key));
  if (places.every(([key]) => [definition[key] ?? []].flat().length === 0)) {
    yield `it must say where it is found, with ${places.map(([key]) => key).join(" or ")}`;
  }
  for (const [key, [least, most]] of places) {
    const isAny = definition[key] === "any" && (key === "tcp" || key === "udp");
    if (isAny && definition.probe === undefined) yield `to be found on any port it needs probe`;
    for (const value of isAny ? [] : [definition[key] ?? []].flat()) {
      if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) continue;
      yield `${key} must be a number from ${least} to ${most} or a list of them, not ${shown(value)}`;
    }
  }
}

function* fieldProblems(fields: Unchecked): Generator<string> {
  for (const [name, declared] of Object.entries(fields)) {
    if (!FIELD_NAME.test(name)) yield `a field's name has letters, digits, underscores and dots, unlike ${shown(name)}`;
    const [type, names] = [declared].flat();
    if (typeof type !== "string" || !FIELD_TYPES.includes(type)) {
      yield `the field ${name} cannot be of the type ${shown(type)}; choose from ${FIELD_TYPES.join(", ")}`;
    }
    const isNamed = (type === "uint" || type === "int") && isObject(names) &&
      Object.entries(names).every(([value, text]) => /^-?\d+$/.test(value) && typeof text === "string");
    if (Array.isArray(declared) && !isNamed) {
      yield `the field ${name} must name its values as ["uint", { 1: "one" }] does`;
    }
  }
}
