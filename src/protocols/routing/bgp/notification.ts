/** The NOTIFICATION message: RFC 4271 section 4.5, RFC 4486, RFC 6608 and RFC 9003. */

import { type Bytes, type Emitter, type ValueNames, valueNames } from "../../../dissect/mod.ts";
import { familyText } from "./families.ts";
import type { BgpFields } from "./fields.ts";

const STATE_MACHINE = 5, CEASE = 6, CAPABILITY = 7;
const TOO_MANY_PREFIXES = 1, SHUTDOWN = 2, RESET = 4, LIMIT_LENGTH = 7;

const ERRORS: Readonly<Record<number, readonly [name: string, subcodes?: ValueNames] | undefined>> = {
  1: [
    "Message Header Error",
    valueNames({ 1: "Connection Not Synchronized", 2: "Bad Message Length", 3: "Bad Message Type" }),
  ],
  2: [
    "OPEN Message Error",
    valueNames({
      1: "Unsupported Version Number",
      2: "Bad Peer AS",
      3: "Bad BGP Identifier",
      4: "Unsupported Optional Parameter",
      5: "Authentication Failure",
      6: "Unacceptable Hold Time",
      7: "Capability Message Error",
    }),
  ],
  3: [
    "UPDATE Message Error",
    valueNames({
      1: "Malformed Attribute List",
      2: "Unrecognized Well-known Attribute",
      3: "Missing Well-known Attribute",
      4: "Attribute Flags Error",
      5: "Attribute Length Error",
      6: "Invalid ORIGIN Attribute",
      7: "AS Routing Loop",
      8: "Invalid NEXT_HOP Attribute",
      9: "Optional Attribute Error",
      10: "Invalid Network Field",
      11: "Malformed AS_PATH",
    }),
  ],
  4: ["Hold Timer Expired"],
  [STATE_MACHINE]: [
    "Finite State Machine Error",
    valueNames({
      0: "Unspecified Error",
      1: "In OpenSent State",
      2: "In OpenConfirm State",
      3: "In Established State",
    }),
  ],
  [CEASE]: [
    "Cease",
    valueNames({
      [TOO_MANY_PREFIXES]: "Maximum Number of Prefixes Reached",
      [SHUTDOWN]: "Administrative Shutdown",
      3: "Peer Unconfigured",
      [RESET]: "Administrative Reset",
      5: "Connection Rejected",
      6: "Other Configuration Change",
      7: "Connection Collision Resolution",
    }),
  ],
  [CAPABILITY]: [
    "Capability Message Error",
    valueNames({
      1: "Invalid Action Value",
      2: "Invalid Capability Length",
      3: "Malformed Capability Value",
      4: "Unsupported Capability Code",
    }),
  ],
};

export function printNotification(body: Bytes, out: Emitter, field: BgpFields): void {
  body.need(0, 2);
  if (body.length < 2) return;
  const code = field.majorError(body.u8(0)), subcode = field.minorError(body.u8(1)), detail = body.from(2);
  const [name, subcodes] = ERRORS[code] ?? ["Unknown Error"],
    comma = code === STATE_MACHINE || code === CAPABILITY ? "" : ",";
  out.print`, ${name} (${code})`;
  if (subcodes !== undefined) out.print`${comma} subcode ${subcodes.name(subcode)} (${subcode})`;
  if (code !== CEASE) return;
  if (subcode === TOO_MANY_PREFIXES && detail.length >= LIMIT_LENGTH) {
    out.print`, ${familyText(field.limitAfi(detail.u16(0)), field.limitSafi(detail.u8(2)))}`;
    out.print`, Max Prefixes: ${field.prefixLimit(detail.u32(3))}`;
  } else if ((subcode === SHUTDOWN || subcode === RESET) && detail.length > 0) printCommunication(detail, out, field);
}

function printCommunication(detail: Bytes, out: Emitter, field: BgpFields): void {
  const length = detail.u8(0), fits = length < detail.length, rest = fits ? detail.from(1 + length) : detail;
  if (!fits) out.invalid(", invalid Shutdown Communication length");
  else if (length === 0) out.text(", empty Shutdown Communication");
  else out.print`, Shutdown Communication (length: ${length}): "${field.communication(detail.string(1, length))}"`;
  if (rest.length === 0) return;
  out.print`, Data: (length: ${rest.length})`;
  out.hexDump(rest, "\n\t\t");
}
