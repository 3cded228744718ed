/** The shim before packets that Broadcom switches mirror for lawful intercept. */

import { protocol, valueNames } from "../../dissect/mod.ts";
import { ethernet } from "../link/ethernet.ts";
import { ipv4 } from "../network/ipv4.ts";
import { ipv6 } from "../network/ipv6.ts";

const SHIM_LENGTH = 4, ID_MASK = 0x3fffff;
const Type = { UNDECIDED: 4, IPV4: 5, IPV6: 6, ETHERNET: 7 } as const;

const DIRECTIONS = valueNames({ 1: "unused", 2: "egress", 3: "ingress" }, "unknown");
const TYPES = valueNames({
  [Type.UNDECIDED]: "undecided",
  [Type.IPV4]: "ipv4",
  [Type.IPV6]: "ipv6",
  [Type.ETHERNET]: "ethernet",
}, "unknown");
const SUBTYPES = valueNames({ 1: "single VLAN tag", 2: "double VLAN tag", 3: "untagged" }, "unknown");

export const broadcomLi = protocol({
  name: "bcm_li",
  title: "Broadcom lawful intercept shim",
  fields: { direction: "uint", type: "uint", subtype: "uint", id: "uint" },
}, (data, out, field) => {
  if (data.length < SHIM_LENGTH) return out.invalid(` (length ${data.length} < ${SHIM_LENGTH}) (invalid)`);
  const shim = data.u32(0), type = field.type(shim >> 25 & 0xf), packet = out.payload(data.from(SHIM_LENGTH));
  if (out.verbosity > 0) out.text("\n    ");
  out.print`BCM-LI-SHIM: direction ${DIRECTIONS.name(field.direction(shim >>> 29))}, pkt-type ${TYPES.name(type)}`;
  out.print`, pkt-subtype ${SUBTYPES.name(field.subtype(shim >> 22 & 0x7))}, li-id ${field.id(shim & ID_MASK)}`;
  if (out.verbosity === 0) return packet.need(0, packet.length);
  out.text("\n    ");
  if (!TYPES.has(type)) return out.invalid();
  const version = type === Type.UNDECIDED ? packet.u8(0) >> 4 : undefined;
  if (type === Type.ETHERNET) out.dissect(ethernet, packet);
  else if (type === Type.IPV4 || version === 4) out.dissect(ipv4, packet);
  else if (type === Type.IPV6 || version === 6) out.dissect(ipv6, packet);
  else out.text("unknown payload");
});
