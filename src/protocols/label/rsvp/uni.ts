/** RSVP's generalized UNI object: RFC 3476 section 3.1. */

import { type Bytes, valueNames } from "../../../dissect/mod.ts";
import { ADDRESS_FAMILY_NAMES, AddressFamily } from "../../common/address_family.ts";
import { refuse } from "../../common/faults.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import { type Forms, type Outcome, type Place, tooShort } from "./fields.ts";

const SOURCE = 1, DESTINATION = 2, DIVERSITY = 3, EGRESS_LABEL = 4, SERVICE_LEVEL = 5;
const HEADER_LENGTH = 4;

const SUBOBJECTS = valueNames({
  [SOURCE]: "Source TNA address",
  [DESTINATION]: "Destination TNA address",
  [DIVERSITY]: "Diversity",
  [EGRESS_LABEL]: "Egress label",
  [SERVICE_LEVEL]: "Service level",
});

export const GENERALIZED_UNI: Forms = { 1: ["1", 4, printSubobjects] };

function printSubobjects(value: Bytes, place: Place): Outcome {
  const { out, field, line } = place;
  let outcome: Outcome = undefined;
  for (let rest = value; rest.length > 0 && outcome !== false; rest = rest.from(rest.u16(0))) {
    const length = rest.u16(0), type = field.type(rest.u8(2)), family = rest.u8(3);
    out.print`${line}Subobject Type: ${SUBOBJECTS.name(type)} (${type})`;
    out.print`, AF: ${ADDRESS_FAMILY_NAMES.name(family)} (${family}), length: ${length}`;
    if (length < HEADER_LENGTH || length > rest.length) return refuse(out);
    outcome = printSubobject(type, family, rest.window(HEADER_LENGTH, length - HEADER_LENGTH), place) ?? outcome;
  }
  return outcome;
}

function printSubobject(type: number, family: number, value: Bytes, place: Place): Outcome {
  const { out, field, line } = place;
  switch (type) {
    case SOURCE:
    case DESTINATION: {
      if (family !== AddressFamily.IPV4 && family !== AddressFamily.IPV6) {
        return value.length > 0 ? "partly" : undefined;
      }
      const size = family === AddressFamily.IPV4 ? IPV4_LENGTH : IPV6_LENGTH;
      if (value.length < size) return tooShort(place, "sub-object");
      return out.print`${line}  UNI ${ADDRESS_FAMILY_NAMES.name(family)} TNA address: ${
        field.tnaAddress(addressOfSize(value, 0, size))
      }`;
    }
    case EGRESS_LABEL:
      if (value.length < 12) return tooShort(place, "sub-object");
      out.print`${line}  U-bit: ${value.u8(0) >> 7}, Label type: ${field.labelType(value.u8(3))}`;
      return out.print`, Logical port id: ${field.logicalPort(value.u32(4))}, Label: ${field.label(value.u32(8))}`;
    case SERVICE_LEVEL:
      if (value.length < 4) return tooShort(place, "sub-object");
      return out.print`${line}  Service level: ${field.serviceLevel(value.u8(0))}`;
    default:
      return type === DIVERSITY && value.length === 0 ? undefined : "partly";
  }
}
