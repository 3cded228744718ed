/** Juniper's link types for physical interfaces. */

import { type Emitter, hex, NO_FRAME } from "../../../dissect/mod.ts";
import { dissectEtherType } from "../../link/ether_type.ts";
import { ethernet } from "../../link/ethernet.ts";
import { llc } from "../../link/llc.ts";
import { dissectOsi } from "../../link/payloads.ts";
import { oam } from "../atm/oam.ts";
import { ciscoHdlc } from "../cisco_hdlc.ts";
import { frameRelay } from "../frame_relay/frame_relay.ts";
import { ppp } from "../ppp/ppp.ts";
import { PppProtocol } from "../ppp/protocols.ts";
import { type Card, dissectIfIp, fixedCookie, juniperLink, type JuniperPacket } from "./header.ts";

const SNAP_LLC = 0xaaaa03, OSI_LLC = 0xfefe03, UNNUMBERED_INFORMATION = 0x03;
const ATM1_OAM = 0x80, ATM2_OAM_MASK = 0x70, ATM2_GAP_COUNT_MASK = 0x3f;

/** The PPP protocols that are recognised with nothing before them. */
// deno-fmt-ignore
const BARE_PPP: readonly number[] = [
  PppProtocol.IPV4, PppProtocol.IPV6, PppProtocol.OSI, PppProtocol.MULTILINK, PppProtocol.MPLS_UNICAST,
  PppProtocol.MPLS_MULTICAST, PppProtocol.IPCP, PppProtocol.IPV6CP, PppProtocol.OSICP, PppProtocol.MPLSCP,
  PppProtocol.LCP, PppProtocol.PAP, PppProtocol.CHAP,
];

export const juniperEthernet = juniperLink("ether", undefined, ({ payload }, out) => out.dissect(ethernet, payload));
export const juniperPpp = juniperLink("ppp", undefined, ({ payload }, out) => out.dissect(ppp, payload));
export const juniperFrameRelay = juniperLink(
  "frelay",
  undefined,
  ({ payload }, out) => out.dissect(frameRelay, payload),
);
export const juniperHdlc = juniperLink("chdlc", undefined, ({ payload }, out) => out.dissect(ciscoHdlc, payload));
export const juniperPppoe = juniperLink(
  "pppoe",
  fixedCookie("PPPoE", 0),
  ({ payload }, out) => out.dissect(ethernet, payload),
);

export const juniperPppoeOverAtm = juniperLink("pppoe_atm", fixedCookie("PPPoE ATM", 0), ({ next, payload }, out) => {
  if (!dissectEtherType(payload.from(2), out, next, NO_FRAME)) out.print`unknown ethertype 0x${hex(next, 4)}`;
});

export const juniperAtm1 = juniperLink("atm1", fixedCookie("ATM1", 4), (packet, out) => {
  const { cookie, payload } = packet;
  if (dissectOamOrLlc(packet, out, cookie.u8(0) === ATM1_OAM)) return;
  if (payload.u8(0) === UNNUMBERED_INFORMATION) dissectOsi(payload.from(1), out);
  else dissectIfIp(payload, out);
});

const ATM2_CARD: Card = {
  ...fixedCookie("ATM2", 8),
  next: (cookie, data, out) => {
    if (cookie.u8(7) & ATM2_OAM_MASK && out.options.linkHeaders) out.print`control-word 0x${hex(data.u32(8), 8)} `;
    return undefined;
  },
};

export const juniperAtm2 = juniperLink("atm2", ATM2_CARD, (packet, out) => {
  const { cookie, inbound, next, payload } = packet;
  if (dissectOamOrLlc(packet, out, (cookie.u8(7) & ATM2_OAM_MASK) !== 0)) return;
  if (!inbound && cookie.u8(3) & ATM2_GAP_COUNT_MASK) out.dissect(ethernet, payload);
  else if (payload.u8(0) === UNNUMBERED_INFORMATION) dissectOsi(payload.from(1), out);
  else if (BARE_PPP.includes(next)) out.dissect(ppp, payload);
  else dissectIfIp(payload, out);
});

function dissectOamOrLlc({ payload }: JuniperPacket, out: Emitter, isOam: boolean): boolean {
  if (isOam) out.dissect(oam, payload, { hasHec: false });
  else if (payload.u24(0) === SNAP_LLC || payload.u24(0) === OSI_LLC) out.dissect(llc, payload, NO_FRAME);
  else return false;
  return true;
}
