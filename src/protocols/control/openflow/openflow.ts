/** OpenFlow's message framing: the Open Networking Foundation's switch specifications 1.0.0 and 1.3.5. */

import { type Bytes, type Emitter, hex, type Protocol, protocol, valueNames } from "../../../dissect/mod.ts";
import { FIELDS, fits, type Kinds, type OpenflowFields } from "./fields.ts";
import { V10_MESSAGES } from "./v10.ts";
import { V13_MESSAGES } from "./v13.ts";

const HEADER_LENGTH = 8;

const unknown = (value: number): string => `unknown (0x${hex(value, 2)})`;
const VERSIONS = valueNames({ 1: "1.0", 2: "1.1", 3: "1.2", 4: "1.3", 5: "1.4", 6: "1.5" }, unknown);
const MESSAGES: Readonly<Record<number, Kinds | undefined>> = { 1: V10_MESSAGES, 4: V13_MESSAGES };

export const openflow: Protocol<unknown> = protocol({
  name: "openflow",
  title: "OpenFlow",
  carries: "quotes",
  fields: FIELDS,
}, (data, out, field) => {
  out.text(": OpenFlow");
  for (let rest = data; rest.length > 0;) rest = rest.from(field.message(() => printMessage(rest, out, field)));
});

/** Returns how many bytes to pass over. */
function printMessage(data: Bytes, out: Emitter, field: OpenflowFields): number {
  const endOfPayload = (): number => (out.text(" (end of TCP payload)"), data.length);
  const version = field.version(data.u8(0));
  out.print`\n\tversion ${VERSIONS.name(version)}`;
  if (data.length < 2) return endOfPayload();
  const type = field.type(data.u8(1)), kind = MESSAGES[version]?.[type];
  out.print`, type ${kind?.name ?? unknown(type)}`;
  if (data.length < 4) return endOfPayload();
  const length = field.length(data.u16(2));
  out.print`, length ${length}${length < HEADER_LENGTH ? " (too short!)" : ""}`;
  if (data.length < HEADER_LENGTH) return endOfPayload();
  out.print`, xid 0x${hex(field.xid(data.u32(4)), 8)}`;
  if (length < HEADER_LENGTH) {
    out.invalid();
    data.need(0, data.length);
    return data.length;
  }
  const body = data.window(HEADER_LENGTH, length - HEADER_LENGTH);
  if (kind !== undefined && !fits(kind, body)) out.invalid();
  else if (out.verbosity > 0) kind?.print?.(body, out, field);
  // After a quoted frame the label is another's, and that layer has said what it lacks.
  if (out.label === openflow.label) data.need(0, length);
  out.label = openflow.label;
  return length;
}
