/** Other ways in which PPP frames are captured: LINKTYPE_PPP_HDLC and LINKTYPE_PPP_BSDOS. */

import { hex, protocol } from "../../../dissect/mod.ts";
import { ciscoHdlc, isCiscoAddress } from "../cisco_hdlc.ts";
import { describeProtocol, dissectPppPayload, FULL_HEADER_LENGTH as HEADER_LENGTH, ppp } from "./ppp.ts";

const ALL_STATIONS = 0xff;

/** A serial line, on which the first byte tells PPP (RFC 1662) from Cisco's HDLC. */
export const serialPpp = protocol({
  name: "ppp_hdlc",
  title: "PPP in HDLC-like framing",
  label: "ppp_hdlc",
  fields: { address: "uint", control: "uint", protocol: "uint" },
}, (data, out, field): number => {
  const control = field.control(data.u8(1)), address = field.address(data.u8(0));
  if (isCiscoAddress(address)) return out.dissect(ciscoHdlc, data);
  data.need(0, HEADER_LENGTH);
  if (out.options.linkHeaders) out.print`${hex(address, 2)} ${hex(control, 2)} ${data.length} `;
  if (address === ALL_STATIONS) {
    const type = field.protocol(data.u16(2));
    out.print`${describeProtocol(type)}: `;
    dissectPppPayload(out.payload(data.from(HEADER_LENGTH)), out, type);
    return HEADER_LENGTH;
  }
  out.print`unknown addr ${hex(data.u8(2), 2)}; ctrl ${hex(data.u8(3), 2)}`;
  return 2;
});

/** tcpdump accepts this link type everywhere, and decodes it only on BSD/OS itself. */
export const bsdosPpp = protocol({ name: "ppp_bsdos", title: "BSD/OS PPP", fields: {} }, (): number => 0);

export const pppOverEtherType = protocol({ name: "ppp_ether", title: "PPP by EtherType", fields: {} }, (data, out) => {
  if (data.length > 0) out.text(": ").dissect(ppp, data);
});
