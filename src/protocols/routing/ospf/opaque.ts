/** Opaque advertisements (RFC 5250): graceful restart (RFC 3623) and router information (RFC 7770). */

import { bitNames, type Bytes, type Emitter, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { alignedTo } from "../../common/tlv.ts";
import type { OspfFields } from "./fields.ts";
import { readTlv, stopSilently } from "./packet.ts";
import { printTrafficEngineering } from "./traffic_engineering.ts";

const TRAFFIC_ENGINEERING = 1, GRACE = 3, ROUTER_INFORMATION = 4;
const PERIOD = 1, REASON = 2, ADDRESS = 3, CAPABILITIES = 1;

export const OPAQUE_TYPES = valueNames({
  [TRAFFIC_ENGINEERING]: "Traffic Engineering",
  [GRACE]: "Graceful restart",
  [ROUTER_INFORMATION]: "Router Information",
}, "unknown");
const GRACE_TLVS = valueNames({
  [PERIOD]: "Grace Period",
  [REASON]: "Graceful restart Reason",
  [ADDRESS]: "IPv4 interface address",
}, "unknown");
const REASONS = valueNames({
  0: "Unknown",
  1: "Software Restart",
  2: "Software Reload/Upgrade",
  3: "Control Processor Switch",
});
const CAPABILITY_FLAGS = bitNames([
  [0x00000001, "Reserved"],
  [0x00000002, "Reserved"],
  [0x00000004, "Reserved"],
  [0x00000008, "Reserved"],
  [0x00000010, "graceful restart capable"],
  [0x00000020, "graceful restart helper"],
  [0x00000040, "Stub router support"],
  [0x00000080, "Traffic engineering"],
  [0x00000100, "p2p over LAN"],
  [0x00000200, "path computation server"],
], { none: "Unknown" });

/** Returns false after a fault. */
export function printOpaque(body: Bytes, out: Emitter, field: OspfFields, type: number): boolean | void {
  if (type === TRAFFIC_ENGINEERING) return printTrafficEngineering(body, out, field);
  if (type === GRACE) return printGrace(body, out, field);
  if (type === ROUTER_INFORMATION) return printRouterInformation(body, out, field);
  if (out.verbosity <= 1) out.hexDump(body, "\n\t    ");
}

export function printGrace(body: Bytes, out: Emitter, field: OspfFields): boolean | void {
  for (let rest = body; rest.length > 0; rest = rest.from(4 + alignedTo(4, rest.u16(2)))) {
    if (!rest.has(0, 4)) return stopSilently(out);
    if (rest.length < 4) return refuse(out, `\n\t    Remaining LS length ${rest.length} < 4`);
    const { type, value } = readTlv(rest, field);
    out.print`\n\t    ${GRACE_TLVS.name(type)} TLV (${type}), length ${value.length}, value: `;
    if (4 + value.length > rest.length) return refuse(out, `\n\t    Bogus length ${value.length} > ${rest.length - 4}`);
    if (type === 0 || value.length === 0) return refuse(out, "");
    if (!value.isComplete) return stopSilently(out);
    const expected = type === REASON ? 1 : 4;
    if (GRACE_TLVS.has(type) && value.length !== expected) {
      return refuse(out, `\n\t    Bogus length ${value.length} != ${expected}`);
    }
    if (type === PERIOD) out.print`${field.gracePeriod(value.u32(0))}s`;
    else if (type === REASON) out.print`${REASONS.name(value.u8(0))} (${field.graceReason(value.u8(0))})`;
    else if (type === ADDRESS) out.host(field.graceAddress(value.ipv4(0)));
    else if (out.verbosity <= 1) out.hexDump(value, "\n\t      ");
  }
}

function printRouterInformation(body: Bytes, out: Emitter, field: OspfFields): boolean | void {
  for (let rest = body; rest.length > 0;) {
    rest.need(0, 4);
    if (rest.length < 4) return refuse(out, `\n\t    Remaining LS length ${rest.length} < 4`);
    const { type, value } = readTlv(rest, field);
    out.print`\n\t    ${
      type === CAPABILITIES ? "Router Capabilities" : "unknown"
    } TLV (${type}), length: ${value.length}, value: `;
    if (4 + value.length > rest.length) {
      return refuse(out, `\n\t    Bogus length ${value.length} > remaining LS length ${rest.length - 4}`);
    }
    value.need(0, value.length);
    if (type === CAPABILITIES) {
      if (value.length !== 4) return refuse(out, `\n\t    Bogus length ${value.length} != 4`);
      out.print`Capabilities: ${CAPABILITY_FLAGS.list(field.capabilities(value.u32(0)))}`;
    } else if (out.verbosity <= 1) out.hexDump(value, "\n\t      ");
    // tcpdump does not skip the padding. Fields do.
    rest = rest.from(4 + alignedTo(out.recording ? 4 : 1, value.length));
  }
}
