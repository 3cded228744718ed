/** Virtual extensible LAN: RFC 7348, and its generic protocol extension: draft-ietf-nvo3-vxlan-gpe. */

import { bitNames, hex, protocol } from "../../dissect/mod.ts";
import { ethernet } from "../link/ethernet.ts";
import { dissectNextProtocol, NextProtocol } from "./carried.ts";

const HEADER_LENGTH = 8;
const FLAGS = bitNames([[0x08, "I"]], { none: "invalid", separator: "" });
const GPE_FLAGS = bitNames([[0x08, "I"], [0x04, "P"], [0x02, "B"], [0x01, "O"]], { separator: "" });

export const vxlan = protocol({
  name: "vxlan",
  title: "Virtual extensible LAN",
  fields: { flags: "uint", vni: "uint" },
}, (data, out, field) => {
  out.text("VXLAN");
  if (data.length < HEADER_LENGTH) return out.invalid();
  const flags = field.flags(data.u8(0));
  out.print`, flags [${FLAGS.list(flags)}] (0x${hex(flags, 2)}), `;
  out.print`vni ${field.vni(data.u24(4))}\n`;
  data.need(0, HEADER_LENGTH);
  out.dissect(ethernet, data.from(HEADER_LENGTH));
});

export const vxlanGpe = protocol({
  name: "vxlan_gpe",
  title: "VXLAN generic protocol extension",
  fields: { flags: "uint", nextProto: "uint", vni: "uint" },
}, (data, out, field) => {
  out.text("VXLAN-GPE, ");
  if (data.length < HEADER_LENGTH) return out.invalid(` (len ${data.length} < ${HEADER_LENGTH}) (invalid)`);
  out.print`flags [${GPE_FLAGS.list(field.flags(data.u8(0)))}], `;
  const next = field.nextProto(data.u8(3)), vni = field.vni(data.u24(4));
  data.need(0, HEADER_LENGTH);
  out.print`vni ${vni}`;
  if (!dissectNextProtocol(data.from(HEADER_LENGTH), out, next, NextProtocol.NSH)) out.invalid();
});
