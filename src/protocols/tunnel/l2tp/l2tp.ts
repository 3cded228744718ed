/** The layer two tunnelling protocol, version 2: RFC 2661. */

import { bitNames, fields, protocol } from "../../../dissect/mod.ts";
import { ppp } from "../../wan/ppp/ppp.ts";
import { ATTRIBUTE_FIELDS, dissectAttributes } from "./attributes.ts";

const VERSION_MASK = 0x000f, L2F_VERSION = 1, L2TP_VERSION = 2;
const CONTROL = 0x8000, HAS_LENGTH = 0x4000, HAS_SEQUENCE = 0x0800, HAS_OFFSET = 0x0200, PRIORITY = 0x0100;

const FLAGS = bitNames(
  [[CONTROL, "T"], [HAS_LENGTH, "L"], [HAS_SEQUENCE, "S"], [HAS_OFFSET, "O"], [PRIORITY, "P"]],
  { none: "", separator: "" },
);

const FIELDS = fields({
  version: "uint",
  flags: "uint",
  length: "uint",
  tunnel: "uint",
  session: "uint",
  ns: "uint",
  nr: "uint",
  offset: "uint",
  ...ATTRIBUTE_FIELDS,
});

export const l2tp = protocol({
  name: "l2tp",
  title: "Layer two tunnelling protocol",
  fields: FIELDS,
}, (data, out, field) => {
  const flags = field.flags(data.u16(0)), version = field.version(flags & VERSION_MASK);
  if (version === L2F_VERSION) return void out.text(" l2f:");
  if (version !== L2TP_VERSION) return out.invalid(" Unknown Version, neither L2F(1) nor L2TP(2)");
  out.print` l2tp:[${FLAGS.list(flags)}]`;
  let at = 0;
  const next = (): number => data.u16(at += 2);
  const length = flags & HAS_LENGTH ? field.length(next()) : undefined;
  out.print`(${field.tunnel(next())}/`;
  out.print`${field.session(next())})`;
  if (flags & HAS_SEQUENCE) {
    out.print`Ns=${field.ns(next())},`;
    out.print`Nr=${field.nr(next())}`;
  }
  const padding = flags & HAS_OFFSET ? field.offset(next()) : 0, headerLength = at + 2 + padding;
  data.need(0, headerLength);
  if (length !== undefined && length > data.length) return out.invalid(` Length ${length} larger than packet`);
  if (length !== undefined && length < headerLength) return out.invalid(` Length ${length} smaller than header length`);

  const body = data.window(headerLength, (length ?? data.length) - headerLength);
  if (!(flags & CONTROL)) {
    out.text(" {").dissect(ppp, body);
    out.text("}");
  } else if (length === undefined) out.invalid(" No length");
  else if (body.length === 0) out.text(" ZLB");
  else dissectAttributes(body, out, field);
});
