/** VLAN tags: IEEE 802.1Q clause 9. */

import { type Bytes, type Emitter, type Fields, fields, protocol } from "../../dissect/mod.ts";
import { ETHER_TYPE_NAMES, EtherType } from "./ether_type.ts";

/** The tag control information and the type after it. */
export const VLAN_TAG_LENGTH = 4;

const PRIORITY_SHIFT = 13, DROP_ELIGIBLE = 0x1000, ID_MASK = 0x0fff;

export function isVlanType(type: number): boolean {
  return type === EtherType.VLAN || type === EtherType.SERVICE_VLAN || type === EtherType.VLAN_9100 ||
    type === EtherType.VLAN_9200;
}

/** `vlan 5, p 0`, from a tag's control information. */
function vlanTagText(control: number): string {
  return `vlan ${control & ID_MASK}, p ${control >> PRIORITY_SHIFT}${control & DROP_ELIGIBLE ? ", DEI" : ""}`;
}

const FIELDS = fields({ priority: "uint", dei: "bool", id: "uint", etype: ["uint", ETHER_TYPE_NAMES] });

/** One tag. It returns the type that follows, since what comes next is the business of the link that carries it. */
export const vlan = protocol({ name: "vlan", title: "802.1Q virtual LAN", fields: FIELDS }, dissectTag);

/** A provider's outer tag, which Wireshark keeps apart. */
export const serviceVlan = protocol({
  name: "ieee8021ad",
  title: "802.1ad service VLAN",
  label: "vlan",
  fields: FIELDS,
}, dissectTag);

function dissectTag(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): number {
  const control = data.u16(0);
  if (out.recording) out.payload(data.from(VLAN_TAG_LENGTH));
  field.priority(control >> PRIORITY_SHIFT);
  field.dei((control & DROP_ELIGIBLE) !== 0);
  field.id(control & ID_MASK);
  if (out.options.linkHeaders) out.print`${vlanTagText(control)}, `;
  return field.etype(data.u16(2));
}
