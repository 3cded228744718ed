/** The AppleTalk address resolution protocol: Inside AppleTalk, chapter 2. */

import { prefixedHex, protocol } from "../../../dissect/mod.ts";
import { EtherType } from "../../link/ether_type.ts";
import { nodeText } from "./addresses.ts";

const LENGTH = 28, ETHERNET = 1, MAC_LENGTH = 6, ADDRESS_LENGTH = 4;
const REQUEST = 1, REPLY = 2, PROBE = 3;

export const aarp = protocol({
  name: "aarp",
  title: "AppleTalk address resolution",
  fields: {
    hardwareType: ["uint", "hard.type"],
    protocolType: ["uint", "proto.type"],
    hardwareSize: ["uint", "hard.size"],
    protocolSize: ["uint", "proto.size"],
    opcode: "uint",
    senderMac: ["mac", "src.hw_mac"],
    sender: ["bytes", "src.proto_id"],
    target: ["bytes", "dst.proto_id"],
  },
}, (data, out, field) => {
  out.text("aarp ");
  data.need(0, LENGTH);
  const hardware = field.hardwareType(data.u16(0)), type = field.protocolType(data.u16(2));
  const hardwareSize = field.hardwareSize(data.u8(4)), size = field.protocolSize(data.u8(5));
  const opcode = field.opcode(data.u16(6));
  const isUsual = hardware === ETHERNET && type === EtherType.APPLETALK && hardwareSize === MAC_LENGTH &&
    size === ADDRESS_LENGTH;
  if (!isUsual || opcode < REQUEST || opcode > PROBE) {
    out.print`len ${data.length} op ${opcode} htype ${hardware} ptype ${prefixedHex(type)}`;
    return out.print` halen ${hardwareSize} palen ${size}`;
  }
  const senderMac = field.senderMac(data.mac(8));
  const [sender, target] = [field.sender(data.array(14, size)), field.target(data.array(24, size))]
    .map((address) => nodeText(out, address[1] << 8 | address[2], address[3]));
  if (opcode === REPLY) out.print`reply ${sender} is-at ${senderMac}`;
  else out.print`${opcode === PROBE ? "probe" : "who-has"} ${target} tell ${sender}`;
});
