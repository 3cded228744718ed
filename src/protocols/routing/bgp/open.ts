/** The OPEN message and its capabilities: RFC 4271 section 4.2 and RFC 5492. */

import { type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { cutShort, refuse } from "../../common/faults.ts";
import { asNumberText } from "../../common/route_distinguisher.ts";
import { familyText } from "./families.ts";
import type { BgpFields, Printer } from "./fields.ts";

const FIXED_LENGTH = 10, CAPABILITIES = 2, FAMILY_LENGTH = 4;
const RESTARTING = 0x8000, RESTART_TIME_MASK = 0x0fff, FORWARDING_PRESERVED = 0x80;

const OPTIONS = valueNames({ 1: "Authentication Information", [CAPABILITIES]: "Capabilities Advertisement" });
const DIRECTIONS = valueNames({ 1: "Receive", 2: "Send", 3: "Both" }, (value) => `Bogus (0x${hex(value, 2)})`);
const NO_VALUE: Printer = () => {};

const KINDS: Readonly<Record<number, readonly [name: string, print?: Printer, minimumLength?: number] | undefined>> = {
  1: [
    "Multiprotocol Extensions",
    (value, out, field) => out.print`\n\t\t${familyText(field.mpAfi(value.u16(0)), field.mpSafi(value.u8(3)))}`,
    FAMILY_LENGTH,
  ],
  2: ["Route Refresh", NO_VALUE],
  3: ["Cooperative Route Filtering"],
  4: ["Multiple Routes to a Destination"],
  5: ["Extended Next Hop Encoding"],
  8: ["Multiple Labels", printLabelCounts],
  64: ["Graceful Restart", printGracefulRestart, 2],
  65: [
    "32-Bit AS Number",
    (value, out, field) => out.print`\n\t\t 4 Byte AS ${asNumberText(out, field.fourByteAs(value.u32(0)))}`,
    4,
  ],
  67: ["Dynamic Capability"],
  68: ["Multisession BGP"],
  69: ["Multiple Paths", printAddPath],
  70: ["Enhanced Route Refresh"],
  71: ["Long-lived Graceful Restart", NO_VALUE],
  128: ["Route Refresh (Cisco)", NO_VALUE],
};

export function printOpen(body: Bytes, out: Emitter, field: BgpFields): boolean | void {
  if (body.length < FIXED_LENGTH) return cutShort(out);
  out.print`\n\t  Version ${field.version(body.u8(0))}, my AS ${field.myAs(body.u16(1))}`;
  out.print`, Holdtime ${field.holdTime(body.u16(3))}s, ID ${field.identifier(body.ipv4(5))}`;
  const options = body.window(FIXED_LENGTH, field.optionsLength(body.u8(9))), room = body.length - FIXED_LENGTH;
  out.print`\n\t  Optional parameters, length: ${options.length}`;
  for (let at = 0; at < options.length; at += 2 + options.u8(at + 1)) {
    if (at + 2 > room) return cutShort(out);
    const type = field.optionType(options.u8(at)),
      value = options.window(at + 2, field.optionLength(options.u8(at + 1)));
    if (at + 2 + value.length > options.length) {
      return refuse(out, `\n\t     Option ${type}, length: ${value.length}, goes past the end of the options`);
    }
    out.print`\n\t    Option ${OPTIONS.name(type)} (${type}), length: ${value.length}`;
    if (type === CAPABILITIES) printCapabilities(value, out, field);
    else out.print`\n\t      no decoder for option ${type}`;
  }
}

function printCapabilities(data: Bytes, out: Emitter, field: BgpFields): void {
  for (let rest = data; rest.length > 0; rest = rest.from(2 + rest.u8(1))) {
    if (!rest.has(0, 2)) return out.truncated();
    if (!field.cap(() => printCapability(rest, out, field))) return;
  }
}

function printCapability(data: Bytes, out: Emitter, field: BgpFields): boolean {
  const type = field.capType(data.u8(0)), value = data.window(2, field.capLength(data.u8(1)));
  const [name, print, minimumLength = 0] = KINDS[type] ?? ["Unknown"];
  out.print`\n\t      ${name} (${type}), length: ${value.length}`;
  if (!value.isComplete) return cutShort(out);
  if (value.length < minimumLength) return refuse(out, ` (too short, < ${minimumLength})`);
  if (print === undefined) out.print`\n\t\tno decoder for Capability ${type}`;
  else print(value, out, field);
  if (print === undefined || out.verbosity > 1) out.hexDump(value, "\n\t\t");
  return true;
}

/** RFC 8277 section 2.1. */
function printLabelCounts(value: Bytes, out: Emitter, field: BgpFields): void {
  for (let rest = value; rest.length >= FAMILY_LENGTH; rest = rest.from(FAMILY_LENGTH)) {
    out.print`\n\t\t${familyText(field.labelsAfi(rest.u16(0)), field.labelsSafi(rest.u8(2)))}, Count: ${
      field.labelCount(rest.u8(3))
    }`;
  }
}

/** RFC 4724. */
function printGracefulRestart(value: Bytes, out: Emitter, field: BgpFields): void {
  const timers = value.u16(0);
  out.print`\n\t\tRestart Flags: [${field.restarting((timers & RESTARTING) !== 0) ? "R" : "none"}]`;
  out.print`, Restart Time ${field.restartTime(timers & RESTART_TIME_MASK)}s`;
  for (let rest = value.from(2); rest.length >= FAMILY_LENGTH; rest = rest.from(FAMILY_LENGTH)) {
    out.print`\n\t\t  ${familyText(field.restartAfi(rest.u16(0)), field.restartSafi(rest.u8(2)))}`;
    out.print`, Forwarding state preserved: ${
      field.forwardingPreserved((rest.u8(3) & FORWARDING_PRESERVED) !== 0) ? "yes" : "no"
    }`;
  }
}

/** RFC 7911. */
function printAddPath(value: Bytes, out: Emitter, field: BgpFields): void {
  if (value.length === 0) out.invalid(" (bogus)");
  for (let rest = value; rest.length > 0; rest = rest.from(FAMILY_LENGTH)) {
    if (rest.length < FAMILY_LENGTH) return out.invalid();
    out.print`\n\t\t${familyText(field.addPathAfi(rest.u16(0)), field.addPathSafi(rest.u8(2)))}`;
    out.print`, Send/Receive: ${DIRECTIONS.name(field.sendReceive(rest.u8(3)))}`;
  }
}
