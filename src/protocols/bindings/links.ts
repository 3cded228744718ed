/** Where the less common link layers and the legacy networks are found. */

import { snapKey, type Tables } from "../../dissect/mod.ts";
import { Oui } from "../../names/oui.ts";
import { LinkType } from "../../packet/link_types.ts";
import { arcnet, linuxArcnet } from "../link/arcnet.ts";
import { BRIDGED_LANS } from "../link/bridged.ts";
import { EtherType } from "../link/ether_type.ts";
import { fddi } from "../link/fddi.ts";
import { nflog, pflog, symantec } from "../link/host/firewall_logs.ts";
import { bluetooth, memoryMappedUsb, usb } from "../link/host/peripherals.ts";
import { enc, ipnet } from "../link/host/pseudo_interfaces.ts";
import { vsock } from "../link/host/vsock.ts";
import { netAnalyzer, pktap, ppi, transparentNetAnalyzer } from "../link/host/wrappers.ts";
import { ipOverFibreChannel, ipOverFireWire, ipOverInfiniBand } from "../link/ip_over.ts";
import { Sap } from "../link/llc.ts";
import { BsdFamily } from "../link/null.ts";
import { arista } from "../link/switch/arista.ts";
import { broadcomEthernet, broadcomTag, prependedBroadcomEthernet } from "../link/switch/broadcom.ts";
import { dsa, dsaEthernet, edsa, edsaEthernet } from "../link/switch/marvell.ts";
import { realtek } from "../link/switch/realtek.ts";
import { tokenRing } from "../link/token_ring.ts";
import { aarp } from "../network/appletalk/aarp.ts";
import { atp } from "../network/appletalk/atp.ts";
import { ddp, etherTalk, kip, llap, localDdp } from "../network/appletalk/ddp.ts";
import { nbp } from "../network/appletalk/nbp.ts";
import { decnet } from "../network/decnet/decnet.ts";
import { nsp } from "../network/decnet/nsp.ts";
import { ipx, ipxOverEthernet, ipxOverLlc, ipxRip, ipxSap } from "../network/ipx/ipx.ts";
import { atmLlc, classicalIp, q2931, sunAtm } from "../wan/atm/atm.ts";
import { lane } from "../wan/atm/lane.ts";
import { oam } from "../wan/atm/oam.ts";
import { ciscoHdlc, slarp } from "../wan/cisco_hdlc.ts";
import { endToEndFragment, frameRelay } from "../wan/frame_relay/frame_relay.ts";
import { multilinkFrameRelay } from "../wan/frame_relay/multilink.ts";
import { q933 } from "../wan/frame_relay/q933.ts";
import {
  juniperAtm1,
  juniperAtm2,
  juniperEthernet,
  juniperFrameRelay,
  juniperHdlc,
  juniperPpp,
  juniperPppoe,
  juniperPppoeOverAtm,
} from "../wan/juniper/interfaces.ts";
import {
  juniperEncryption,
  juniperFrf16,
  juniperGgsn,
  juniperMonitor,
  juniperMultilinkFrameRelay,
  juniperMultilinkPpp,
  juniperServices,
} from "../wan/juniper/services.ts";
import { bsdosPpp, pppOverEtherType, serialPpp } from "../wan/ppp/framings.ts";
import { ppp, PPP_PAYLOADS, pppLink } from "../wan/ppp/ppp.ts";
import { pppoe } from "../wan/ppp/pppoe.ts";
import { bsdosSlip, slip } from "../wan/slip.ts";
import { avs, prism } from "../wireless/radio_headers.ts";
import { radiotap } from "../wireless/radiotap/radiotap.ts";
import { wlan } from "../wireless/wlan/wlan.ts";
import { wpan, wpanTap } from "../wireless/wpan/wpan.ts";
import { zep } from "../wireless/wpan/zep.ts";
import { KIP_PORTS } from "./port_precedence.ts";

/** Numbers that one system wrote into files before a portable one was assigned. */
const NETBSD_HDLC = 112, MACOS_PKTAP = 149;

export function bindLinks(tables: Tables): void {
  bindLans(tables);
  bindWireless(tables);
  bindSerialLines(tables);
  bindJuniper(tables);
  bindHostInterfaces(tables);
  bindLegacyNetworks(tables);
}

function bindLans(tables: Tables): void {
  const { linkType, etherType } = tables;
  linkType.bind(fddi, LinkType.FDDI);
  linkType.bind(tokenRing, LinkType.IEEE802);
  linkType.bind(arcnet, LinkType.ARCNET);
  linkType.bind(linuxArcnet, LinkType.ARCNET_LINUX);
  linkType.bind(ipOverFibreChannel, LinkType.IP_OVER_FC);
  linkType.bind(ipOverFireWire, LinkType.APPLE_IP_OVER_IEEE1394);
  linkType.bind(ipOverInfiniBand, LinkType.IPOIB);
  linkType.bind(broadcomEthernet, LinkType.DSA_TAG_BRCM);
  linkType.bind(prependedBroadcomEthernet, LinkType.DSA_TAG_BRCM_PREPEND);
  linkType.bind(dsaEthernet, LinkType.DSA_TAG_DSA);
  linkType.bind(edsaEthernet, LinkType.DSA_TAG_EDSA);
  etherType.bind(realtek, 0x8899);
  for (const [lan, ids] of BRIDGED_LANS) tables.snap.bind(lan, ...ids.map((id) => snapKey(Oui.IEEE_802_1, id)));
  tables.nested(broadcomTag, dsa, edsa, arista);
}

function bindWireless({ linkType, udpPort }: Tables): void {
  linkType.bind(wlan, LinkType.IEEE802_11);
  linkType.bind(radiotap, LinkType.IEEE802_11_RADIO);
  linkType.bind(avs, LinkType.IEEE802_11_RADIO_AVS);
  linkType.bind(prism, LinkType.PRISM_HEADER);
  linkType.bind(wpan, LinkType.IEEE802_15_4, LinkType.IEEE802_15_4_NOFCS);
  linkType.bind(wpanTap, LinkType.IEEE802_15_4_TAP);
  udpPort.bind(zep, 17754);
}

function bindSerialLines(tables: Tables): void {
  const { linkType, etherType } = tables;
  linkType.bind(pppLink, LinkType.PPP, LinkType.PPP_PPPD);
  linkType.bind(serialPpp, LinkType.PPP_SERIAL);
  linkType.bind(bsdosPpp, LinkType.PPP_BSDOS);
  linkType.bind(pppoe, LinkType.PPP_ETHER);
  etherType.bind(pppoe, 0x8863, 0x8864, 0x3c12, 0x3c13);
  etherType.bind(pppOverEtherType, 0x880b);
  linkType.bind(ciscoHdlc, LinkType.C_HDLC, NETBSD_HDLC);
  linkType.bind(slip, LinkType.SLIP);
  linkType.bind(bsdosSlip, LinkType.SLIP_BSDOS);
  linkType.bind(frameRelay, LinkType.FRELAY);
  linkType.bind(multilinkFrameRelay, LinkType.MFR);
  linkType.bind(atmLlc, LinkType.ATM_RFC1483);
  linkType.bind(classicalIp, LinkType.ATM_CLIP);
  linkType.bind(sunAtm, LinkType.SUNATM);
  tables.nested(ppp, ...Object.values(PPP_PAYLOADS), slarp, q933, endToEndFragment, lane, oam, q2931);
}

function bindJuniper({ linkType }: Tables): void {
  linkType.bind(juniperEthernet, LinkType.JUNIPER_ETHER);
  linkType.bind(juniperPpp, LinkType.JUNIPER_PPP);
  linkType.bind(juniperFrameRelay, LinkType.JUNIPER_FRELAY);
  linkType.bind(juniperHdlc, LinkType.JUNIPER_CHDLC);
  linkType.bind(juniperPppoe, LinkType.JUNIPER_PPPOE);
  linkType.bind(juniperPppoeOverAtm, LinkType.JUNIPER_PPPOE_ATM);
  linkType.bind(juniperAtm1, LinkType.JUNIPER_ATM1);
  linkType.bind(juniperAtm2, LinkType.JUNIPER_ATM2);
  linkType.bind(juniperMultilinkPpp, LinkType.JUNIPER_MLPPP);
  linkType.bind(juniperMultilinkFrameRelay, LinkType.JUNIPER_MLFR);
  linkType.bind(juniperFrf16, LinkType.JUNIPER_MFR);
  linkType.bind(juniperGgsn, LinkType.JUNIPER_GGSN);
  linkType.bind(juniperEncryption, LinkType.JUNIPER_ES);
  linkType.bind(juniperMonitor, LinkType.JUNIPER_MONITOR);
  linkType.bind(juniperServices, LinkType.JUNIPER_SERVICES);
}

function bindHostInterfaces({ linkType }: Tables): void {
  linkType.bind(nflog, LinkType.NFLOG);
  linkType.bind(pflog, LinkType.PFLOG);
  linkType.bind(symantec, LinkType.SYMANTEC_FIREWALL);
  linkType.bind(enc, LinkType.ENC);
  linkType.bind(ipnet, LinkType.IPNET);
  linkType.bind(ppi, LinkType.PPI);
  linkType.bind(pktap, LinkType.PKTAP, MACOS_PKTAP);
  linkType.bind(netAnalyzer, LinkType.NETANALYZER);
  linkType.bind(transparentNetAnalyzer, LinkType.NETANALYZER_TRANSPARENT);
  linkType.bind(usb, LinkType.USB_LINUX);
  linkType.bind(memoryMappedUsb, LinkType.USB_LINUX_MMAPPED);
  linkType.bind(bluetooth, LinkType.BLUETOOTH_HCI_H4_WITH_PHDR);
  linkType.bind(vsock, LinkType.VSOCK);
}

function bindLegacyNetworks(tables: Tables): void {
  const { linkType, etherType, llcSap, addressFamily, udpPort } = tables;
  etherType.bind(ipxOverEthernet, 0x8137);
  llcSap.bind(ipxOverLlc, Sap.IPX);
  llcSap.bind(ipx, Sap.GLOBAL);
  addressFamily.bind(ipx, BsdFamily.IPX);
  etherType.bind(decnet, 0x6003);
  linkType.bind(llap, LinkType.LTALK);
  etherType.bind(etherTalk, EtherType.APPLETALK);
  etherType.bind(aarp, 0x80f3);
  addressFamily.bind(ddp, BsdFamily.APPLETALK);
  udpPort.bind(kip, ...KIP_PORTS);
  tables.nested(ipxRip, ipxSap, nsp, localDdp, nbp, atp);
}
