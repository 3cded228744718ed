/** The names of the fields as types, by the type of their values. */

import type { Field } from "../../src/fields/field.ts";
import { catalogue } from "../../src/library/catalogue.ts";

const LINE_WIDTH = 120;
const KINDS: Readonly<Record<string, readonly Field["type"][]>> = {
  NumberField: ["uint", "int", "float", "time"],
  BigintField: ["bigint"],
  BooleanField: ["bool"],
  StringField: ["string", "ipv4", "ipv6", "ip", "mac"],
  BytesField: ["bytes"],
  GroupField: ["group"],
  ProtocolField: ["protocol"],
};

/** Each prefix is written once, and begins a line, so that a new field changes little. */
function union(names: readonly string[]): string {
  const byPrefix = Map.groupBy(names.toSorted(), (name) => /^[^.]*\./.exec(name)?.[0] ?? "");
  return [...byPrefix].map(([prefix, names]) => {
    const rests = names.map((name) => JSON.stringify(name.slice(prefix.length))).join("|");
    const whole = prefix === "" ? rests : names.length === 1 ? `"${names[0]}"` : `\`${prefix}\${${rests}}\``;
    return `  | ${whole.match(new RegExp(`.{1,${LINE_WIDTH - 5}}(\\||$)`, "g"))!.join("\n    ")}`;
  }).join("\n");
}

export function fieldNames(): string {
  const types = Object.entries(KINDS).map(([kind, types]) => {
    const names = [...catalogue().fields].filter(([, { type }]) => types.includes(type)).map(([name]) => name);
    return `/** The fields of type ${types.join(", ")}. */\nexport type ${kind} =\n${union(names)};\n`;
  });
  return ["// deno-fmt-ignore-file\n// Made by `deno task packaging` from the catalogue of fields.\n", ...types].join(
    "\n",
  );
}
