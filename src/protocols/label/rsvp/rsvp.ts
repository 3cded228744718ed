/** The resource reservation protocol: RFC 2205, with bundles (RFC 2961) and traffic engineering (RFC 3209). */

import { bitNames, type Bytes, type Emitter, hex, Indent, protocol, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { CLASSES } from "./classes.ts";
import { FIELDS, type Place, type RsvpFields, tooShort } from "./fields.ts";

const VERSION = 1, HEADER_LENGTH = 8, OBJECT_HEADER_LENGTH = 4;
const BUNDLE = 12;
const TOP = new Indent("\n\t"), STEP = "  ";

// deno-fmt-ignore
const MESSAGES = valueNames({
  1: "Path", 2: "Resv", 3: "PathErr", 4: "ResvErr", 5: "PathTear", 6: "ResvTear", 7: "ResvConf", [BUNDLE]: "Bundle",
  13: "Acknowledgement", 14: "Hello (Old)", 15: "Refresh", 20: "Hello",
});
const FLAGS = bitNames([[0x01, "Refresh reduction capable"]]);
/** By the top two bits of the class: RFC 2205 section 3.10. */
const IF_UNKNOWN = valueNames({ 2: "ignore silently", 3: "ignore and forward" }, "reject");

export const rsvp = protocol({
  name: "rsvp",
  title: "Resource reservation protocol",
  carries: "nothing",
  fields: FIELDS,
}, (data, out, field) => {
  if (!isSupported(data, out, field)) return;
  const type = data.u8(1);
  if (out.verbosity === 0) {
    return out.print`RSVPv1 ${MESSAGES.name(type, `unknown (${type})`)} Message, length: ${data.length}`;
  }
  const body = printHeader(data, out, field, TOP);
  if (body === false) return;
  const packet = data.window(0, data.u16(6));
  if (type === BUNDLE) printBundle(body, { out, field, packet, line: TOP.plus(STEP) });
  else if (MESSAGES.has(type)) printObjects(body, { out, field, packet, line: TOP.plus(STEP) });
  else out.hexDump(body, "\n\t    ");
});

function isSupported(data: Bytes, out: Emitter, field: RsvpFields): boolean {
  data.need(0, HEADER_LENGTH);
  const version = field.version(data.u8(0) >> 4);
  return version === VERSION || refuse(out, `ERROR: RSVP version ${version} packet not supported`);
}

/** Returns the body. */
function printHeader(data: Bytes, out: Emitter, field: RsvpFields, line: Indent): Bytes | false {
  const type = field.msg(data.u8(1)), length = field.messageLength(data.u16(6));
  out.print`${line}RSVPv1 ${MESSAGES.name(type, `unknown, type: ${type}`)} Message (${type})`;
  out.print`, Flags: [${FLAGS.list(field.flags(data.u8(0) & 0x0f))}], length: ${length}`;
  out.print`, ttl: ${field.sendingTtl(data.u8(4))}, checksum: 0x${hex(field.messageChecksum(data.u16(2)), 4)}`;
  if (length < HEADER_LENGTH) return refuse(out, `ERROR: common header too short ${length} < ${HEADER_LENGTH}`);
  return data.window(HEADER_LENGTH, length - HEADER_LENGTH);
}

function printBundle(data: Bytes, place: Place): void {
  const { out, field, line } = place;
  for (let rest = data; rest.length > 0; rest = rest.from(rest.u16(6))) {
    const isWhole = field.submessage(() => {
      const body = isSupported(rest, out, field) && printHeader(rest, out, field, line);
      if (body === false) return false;
      if (rest.u16(6) > rest.length) {
        return refuse(out, `ERROR: common header too large ${rest.u16(6)} > ${rest.length}`);
      }
      return printObjects(body, { ...place, line: line.plus(STEP) });
    });
    if (!isWhole) return;
  }
}

function printObjects(data: Bytes, place: Place): boolean {
  for (let rest = data; rest.length >= OBJECT_HEADER_LENGTH; rest = rest.from(rest.u16(0))) {
    if (!place.field.item(() => printObject(rest, place))) return false;
  }
  return true;
}

function printObject(data: Bytes, place: Place): boolean {
  const { out, field, line } = place;
  const type = field.ctype(data.u8(3)), number = field.object(data.u8(2)), length = field.length(data.u16(0));
  if (length % 4 !== 0) return refuse(out, `${line.text}ERROR: object header size ${length} not a multiple of 4`);
  if (length < OBJECT_HEADER_LENGTH) {
    return refuse(out, `${line.text}ERROR: object header too short ${length} < ${OBJECT_HEADER_LENGTH}`);
  }
  const [className, forms] = CLASSES[number] ?? ["Unknown", {}], [name, least, print] = forms[type] ?? ["Unknown", 0];
  out.print`${line}${className} Object (${number}) Flags: [${IF_UNKNOWN.name(number >> 6)} if unknown]`;
  out.print`, Class-Type: ${name} (${type}), length: ${length}`;
  if (length > data.length) return refuse(out, `${line.text}ERROR: object goes past end of objects TLV`);
  data.need(0, length);
  const value = data.window(OBJECT_HEADER_LENGTH, length - OBJECT_HEADER_LENGTH),
    inside = { ...place, line: line.plus(STEP) };
  const outcome = value.length < least ? tooShort(inside) : print === undefined ? "partly" : print(value, inside);
  if (outcome === false) return false;
  if (outcome === "partly" || out.verbosity > 1) out.hexDump(value, "\n\t    ");
  return true;
}
