import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";

export const FIELDS = fields({
  code: "uint",
  id: "uint",
  length: "uint",
  authenticator: "bytes",
  avp: "group",
  type: ["uint", "avp.type"],
  name: ["string", "avp.name"],
  attributeLength: ["uint", "avp.length"],
  value: ["bytes", "avp.value"],
  tag: ["uint", "avp.tag"],
  text: ["string", "avp.text"],
  number: ["uint", "avp.number"],
  address: ["ip", "avp.address"],
  prefixLength: ["uint", "avp.prefix_length"],
  vendor: ["uint", "avp.vendor_id"],
  vendorType: ["uint", "avp.vendor_type"],
  vendorLength: ["uint", "avp.vendor_len"],
  userName: ["string", "User_Name"],
  calledStation: ["string", "Called_Station_Id"],
  callingStation: ["string", "Calling_Station_Id"],
  nasIdentifier: ["string", "NAS_Identifier"],
  session: ["string", "Acct_Session_Id"],
});
export type RadiusFields = Fields<typeof FIELDS>;

/** Prints and records the value of an attribute, which is never empty. */
export type Format = (value: Bytes, out: Emitter, field: RadiusFields) => void;
