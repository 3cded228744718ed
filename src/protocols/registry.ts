/** Every protocol, and where it is found. A new one needs a row here and nothing else. */

import { snapKey } from "../dissect/tables.ts";
import { LinkType as Link } from "../packet/link_types.ts";
import { type Row, rowsOf } from "./registry_row.ts";

const everyday = rowsOf("everyday"), content = rowsOf("content"), lan = rowsOf("lan"), rare = rowsOf("rare");

const range = (first: number, count: number): number[] => Array.from({ length: count }, (_, index) => first + index);
const cisco = (...ids: number[]): number[] => ids.map((id) => snapKey(0x00000c, id));
const ieee = (...ids: number[]): number[] => ids.map((id) => snapKey(0x0080c2, id));

/** One system each wrote these link types into files before a portable number was assigned. */
const NETBSD_HDLC = 112, MACOS_PKTAP = 149;
/** KIP gives each of AppleTalk's 128 static sockets a port, in three ranges. PTP has taken two of them. */
const KIP_PORTS = [200, 768, 16512].flatMap((first) => range(first, 128)).filter((port) =>
  port !== 319 && port !== 320
);

export const REGISTRY: readonly Row[] = [
  // Link layers.
  everyday(() => import("./link/ethernet.ts"), { ethernet: { linkType: Link.EN10MB, ipProtocol: 143 } }),
  everyday(() => import("./link/vlan.ts")),
  everyday(() => import("./link/llc.ts")),
  everyday(() => import("./link/snap.ts")),
  everyday(() => import("./link/null.ts"), { nullLoopback: { linkType: [Link.NULL, Link.LOOP] } }),
  everyday(() => import("./link/linux_cooked.ts"), {
    linuxCooked: { linkType: Link.LINUX_SLL },
    linuxCooked2: { linkType: Link.LINUX_SLL2 },
  }),
  everyday(() => import("./link/raw_ip.ts"), { rawIp: { linkType: [Link.RAW, Link.IPV4, Link.IPV6] } }),
  rare(() => import("./link/fddi.ts"), { fddi: { linkType: Link.FDDI } }),
  rare(() => import("./link/token_ring.ts"), { tokenRing: { linkType: Link.IEEE802 } }),
  rare(() => import("./link/arcnet.ts"), {
    arcnet: { linkType: Link.ARCNET },
    linuxArcnet: { linkType: Link.ARCNET_LINUX },
  }),
  rare(() => import("./link/ip_over.ts"), {
    ipOverFibreChannel: { linkType: Link.IP_OVER_FC },
    ipOverFireWire: { linkType: Link.APPLE_IP_OVER_IEEE1394 },
    ipOverInfiniBand: { linkType: Link.IPOIB },
  }),
  rare(() => import("./link/bridged.ts"), {
    bridgedEthernet: { snap: ieee(0x01, 0x07) },
    bridgedTokenRing: { snap: ieee(0x03, 0x09) },
    bridgedFddi: { snap: ieee(0x04, 0x0a) },
  }),
  rare(() => import("./link/switch/arista.ts")),
  rare(() => import("./link/switch/broadcom.ts"), {
    broadcomEthernet: { linkType: Link.DSA_TAG_BRCM },
    prependedBroadcomEthernet: { linkType: Link.DSA_TAG_BRCM_PREPEND },
  }),
  rare(() => import("./link/switch/marvell.ts"), {
    dsaEthernet: { linkType: Link.DSA_TAG_DSA },
    edsaEthernet: { linkType: Link.DSA_TAG_EDSA },
  }),
  rare(() => import("./link/switch/realtek.ts"), { realtek: { etherType: 0x8899 } }),
  rare(() => import("./link/host/firewall_logs.ts"), {
    nflog: { linkType: Link.NFLOG },
    pflog: { linkType: Link.PFLOG },
    symantec: { linkType: Link.SYMANTEC_FIREWALL },
  }),
  rare(() => import("./link/host/pseudo_interfaces.ts"), {
    enc: { linkType: Link.ENC },
    ipnet: { linkType: Link.IPNET },
  }),
  rare(() => import("./link/host/wrappers.ts"), {
    ppi: { linkType: Link.PPI },
    pktap: { linkType: [Link.PKTAP, MACOS_PKTAP] },
    netAnalyzer: { linkType: Link.NETANALYZER },
    transparentNetAnalyzer: { linkType: Link.NETANALYZER_TRANSPARENT },
  }),
  rare(() => import("./link/host/peripherals.ts"), {
    usb: { linkType: Link.USB_LINUX },
    memoryMappedUsb: { linkType: Link.USB_LINUX_MMAPPED },
    bluetooth: { linkType: Link.BLUETOOTH_HCI_H4_WITH_PHDR },
  }),
  rare(() => import("./link/host/vsock.ts"), { vsock: { linkType: Link.VSOCK } }),
  rare(() => import("./wireless/wlan/wlan.ts"), { wlan: { linkType: Link.IEEE802_11 } }),
  rare(() => import("./wireless/radiotap/radiotap.ts"), { radiotap: { linkType: Link.IEEE802_11_RADIO } }),
  rare(() => import("./wireless/radio_headers.ts"), {
    avs: { linkType: Link.IEEE802_11_RADIO_AVS },
    prism: { linkType: Link.PRISM_HEADER },
  }),
  rare(() => import("./wireless/wpan/wpan.ts"), {
    wpan: { linkType: [Link.IEEE802_15_4, Link.IEEE802_15_4_NOFCS] },
    wpanTap: { linkType: Link.IEEE802_15_4_TAP },
  }),

  // Serial lines and wide area networks.
  rare(() => import("./wan/ppp/ppp.ts"), { pppLink: { linkType: [Link.PPP, Link.PPP_PPPD] } }),
  rare(() => import("./wan/ppp/lcp.ts")),
  rare(() => import("./wan/ppp/network_control.ts")),
  rare(() => import("./wan/ppp/authentication.ts")),
  rare(() => import("./wan/ppp/framings.ts"), {
    serialPpp: { linkType: Link.PPP_SERIAL },
    bsdosPpp: { linkType: Link.PPP_BSDOS },
    pppOverEtherType: { etherType: 0x880b },
  }),
  rare(() => import("./wan/ppp/pppoe.ts"), {
    pppoe: { linkType: Link.PPP_ETHER, etherType: [0x8863, 0x8864, 0x3c12, 0x3c13] },
  }),
  rare(() => import("./wan/cisco_hdlc.ts"), { ciscoHdlc: { linkType: [Link.C_HDLC, NETBSD_HDLC] } }),
  rare(() => import("./wan/slip.ts"), { slip: { linkType: Link.SLIP }, bsdosSlip: { linkType: Link.SLIP_BSDOS } }),
  rare(() => import("./wan/frame_relay/frame_relay.ts"), { frameRelay: { linkType: Link.FRELAY } }),
  rare(() => import("./wan/frame_relay/multilink.ts"), { multilinkFrameRelay: { linkType: Link.MFR } }),
  rare(() => import("./wan/frame_relay/q933.ts")),
  rare(() => import("./wan/atm/atm.ts"), {
    atmLlc: { linkType: Link.ATM_RFC1483 },
    classicalIp: { linkType: Link.ATM_CLIP },
    sunAtm: { linkType: Link.SUNATM },
  }),
  rare(() => import("./wan/atm/lane.ts")),
  rare(() => import("./wan/atm/oam.ts")),
  rare(() => import("./wan/juniper/interfaces.ts"), {
    juniperEthernet: { linkType: Link.JUNIPER_ETHER },
    juniperPpp: { linkType: Link.JUNIPER_PPP },
    juniperFrameRelay: { linkType: Link.JUNIPER_FRELAY },
    juniperHdlc: { linkType: Link.JUNIPER_CHDLC },
    juniperPppoe: { linkType: Link.JUNIPER_PPPOE },
    juniperPppoeOverAtm: { linkType: Link.JUNIPER_PPPOE_ATM },
    juniperAtm1: { linkType: Link.JUNIPER_ATM1 },
    juniperAtm2: { linkType: Link.JUNIPER_ATM2 },
  }),
  rare(() => import("./wan/juniper/services.ts"), {
    juniperMultilinkPpp: { linkType: Link.JUNIPER_MLPPP },
    juniperMultilinkFrameRelay: { linkType: Link.JUNIPER_MLFR },
    juniperFrf16: { linkType: Link.JUNIPER_MFR },
    juniperGgsn: { linkType: Link.JUNIPER_GGSN },
    juniperEncryption: { linkType: Link.JUNIPER_ES },
    juniperMonitor: { linkType: Link.JUNIPER_MONITOR },
    juniperServices: { linkType: Link.JUNIPER_SERVICES },
  }),

  // Bridging and discovery.
  rare(() => import("./bridging/aoe.ts"), { aoe: { etherType: 0x88a2 } }),
  rare(() => import("./bridging/calm_fast.ts"), { calmFast: { etherType: 0x1111 } }),
  rare(() => import("./bridging/cdp.ts"), { cdp: { snap: cisco(0x2000) } }),
  rare(() => import("./bridging/cfm/cfm.ts"), { cfm: { etherType: [0x8902, 0xabcd] } }),
  rare(() => import("./bridging/dtp.ts"), { dtp: { snap: cisco(0x2004) } }),
  rare(() => import("./bridging/eap.ts")),
  rare(() => import("./bridging/eapol.ts"), { eapol: { etherType: 0x888e } }),
  rare(() => import("./bridging/geonet.ts"), { geonet: { etherType: [0x8947, 0x0707] } }),
  rare(() => import("./bridging/lldp/lldp.ts"), { lldp: { etherType: 0x88cc } }),
  rare(() => import("./bridging/loopback.ts"), { loopback: { etherType: 0x9000 } }),
  rare(() => import("./bridging/macsec.ts")),
  rare(() => import("./bridging/mpcp.ts"), { mpcp: { etherType: 0x8808 } }),
  rare(() => import("./bridging/msnlb.ts"), { msnlb: { etherType: 0x886f } }),
  rare(() => import("./bridging/slow/slow.ts"), { slow: { etherType: 0x8809 } }),
  rare(() => import("./bridging/slow/lacp.ts")),
  rare(() => import("./bridging/slow/oam.ts")),
  rare(() => import("./bridging/stp.ts"), { stp: { llcSap: 0x42, snap: [...cisco(0x010b, 0x010c), ...ieee(0x000e)] } }),
  rare(() => import("./bridging/tipc.ts"), { tipc: { etherType: 0x88ca } }),
  rare(() => import("./bridging/udld.ts"), { udld: { snap: cisco(0x0111) } }),
  rare(() => import("./bridging/vtp.ts"), { vtp: { snap: cisco(0x2003) } }),

  // Network layers.
  everyday(() => import("./network/arp.ts"), { arp: { etherType: [0x0806, 0x8035] } }),
  everyday(() => import("./network/ipv4.ts"), {
    ipv4: { etherType: 0x0800, llcSap: 0x06, addressFamily: 2, ipProtocol: 4 },
  }),
  everyday(() => import("./network/ipv6.ts"), {
    ipv6: { etherType: 0x86dd, addressFamily: [24, 28, 30], ipProtocol: 41 },
  }),
  everyday(() => import("./network/ipv6_fragment.ts")),
  everyday(() => import("./network/ipv6_options.ts")),
  everyday(() => import("./network/ipv6_routing.ts")),
  rare(() => import("./network/ipx/ipx.ts"), {
    ipxOverEthernet: { etherType: 0x8137 },
    ipxOverLlc: { llcSap: 0xe0 },
    ipx: { llcSap: 0xff, addressFamily: 23 },
  }),
  rare(() => import("./network/decnet/decnet.ts"), { decnet: { etherType: 0x6003 } }),
  rare(() => import("./network/decnet/nsp.ts")),
  rare(() => import("./network/appletalk/aarp.ts"), { aarp: { etherType: 0x80f3 } }),
  rare(() => import("./network/appletalk/atp.ts")),
  rare(() => import("./network/appletalk/nbp.ts")),
  rare(() => import("./routing/osi/osi.ts"), {
    osi: { llcSap: 0xfe, addressFamily: 7 },
    paddedOsi: { etherType: 0xfefe },
  }),
  rare(() => import("./routing/osi/clnp.ts")),
  rare(() => import("./routing/osi/esis.ts")),
  rare(() => import("./routing/isis/isis.ts")),
  rare(() => import("./rpc/netbios/netbeui.ts"), { netbeui: { llcSap: 0xf0 } }),
  rare(() => import("./tunnel/nsh.ts"), { nsh: { etherType: 0x894f } }),

  // On IP.
  everyday(() => import("./network/icmp/icmp.ts"), { icmp: { ipProtocol: 1 } }),
  lan(() => import("./multicast/igmp.ts"), { igmp: { ipProtocol: 2 } }),
  everyday(() => import("./transport/tcp/tcp.ts"), { tcp: { ipProtocol: 6 } }),
  everyday(() => import("./transport/tcp/multipath.ts"), { multipath: { tcpOption: 30 } }),
  rare(() => import("./routing/egp.ts"), { egp: { ipProtocol: 8 } }),
  rare(() => import("./routing/igrp.ts"), { igrp: { ipProtocol: 9 } }),
  everyday(() => import("./transport/udp.ts"), { udp: { ipProtocol: 17 } }),
  rare(() => import("./transport/dccp/dccp.ts"), { dccp: { ipProtocol: 33 } }),
  rare(() => import("./label/rsvp/rsvp.ts"), { rsvp: { ipProtocol: 46 } }),
  rare(() => import("./tunnel/gre.ts"), { gre: { ipProtocol: 47 } }),
  rare(() => import("./tunnel/erspan.ts")),
  rare(() => import("./tunnel/nhrp.ts")),
  rare(() => import("./tunnel/wccp.ts")),
  rare(() => import("./security/esp.ts"), { esp: { ipProtocol: 50 } }),
  rare(() => import("./security/ah.ts"), { ah: { ipProtocol: 51 } }),
  rare(() => import("./tunnel/mobile_ip.ts"), { mobileIp: { ipProtocol: 55 } }),
  lan(() => import("./network/icmpv6/icmpv6.ts"), { icmpv6: { ipProtocol: 58 } }),
  rare(() => import("./tunnel/ipv6_mobility.ts"), { ipv6Mobility: { ipProtocol: [62, 135] } }),
  rare(() => import("./network/network_disk.ts"), { networkDisk: { ipProtocol: 77 } }),
  rare(() => import("./routing/eigrp.ts"), { eigrp: { ipProtocol: 88 } }),
  rare(() => import("./routing/ospf/ospf.ts"), { ospf: { ipProtocol: 89 } }),
  rare(() => import("./multicast/pim/pim.ts"), { pim: { ipProtocol: 103 } }),
  rare(() => import("./multicast/pim/v1.ts")),
  rare(() => import("./multicast/dvmrp.ts")),
  rare(() => import("./tunnel/ipcomp.ts"), { ipcomp: { ipProtocol: 108 } }),
  rare(() => import("./control/vrrp.ts"), { vrrp: { ipProtocol: 112 } }),
  rare(() => import("./control/carp.ts")),
  rare(() => import("./application/pgm/pgm.ts"), { pgm: { ipProtocol: 113 }, epgm: { udpType: ["pgm", "pgm_zmtp1"] } }),
  rare(() => import("./transport/sctp/sctp.ts"), { sctp: { ipProtocol: 132 } }),
  rare(() => import("./transport/sctp/m3ua.ts"), { m3ua: { sctpPayload: 3 } }),
  rare(() => import("./control/forces/forces.ts"), { forces: { sctp: [6704, 6705, 6706], sctpPayload: [21, 22, 23] } }),

  // By content, on any port. They are tried in this order.
  content(() => import("./security/tls/tls.ts"), { tls: { byContent: "tcp", decode: "tls" } }),
  content(() => import("./application/http/http.ts"), { httpMessage: { byContent: "tcp", decode: "http" } }),
  content(() => import("./security/quic/quic.ts"), { quic: { byContent: "udp", udpType: "quic", decode: "quic" } }),

  // On streams, where they are recognised by content too, in this order.
  content(() => import("./application/proxy.ts")),
  content(() => import("./security/tls/stream.ts")),
  content(() => import("./application/http/stream.ts")),
  content(() => import("./application/http2/http2.ts")),
  content(() => import("./security/quic/stream.ts")),
  content(() => import("./application/http3/http3.ts")),
  content(() => import("./application/websocket/websocket.ts")),
  content(() => import("./application/dns/stream.ts")),
  content(() => import("./stores/postgres/postgres.ts")),
  content(() => import("./stores/mysql/mysql.ts")),
  content(() => import("./stores/redis/redis.ts")),
  content(() => import("./stores/memcached.ts")),
  content(() => import("./stores/mongodb/mongodb.ts")),
  content(() => import("./brokers/amqp/amqp.ts")),
  content(() => import("./brokers/kafka/kafka.ts")),
  content(() => import("./management/ldap/ldap.ts")),
  content(() => import("./brokers/mqtt/mqtt.ts")),
  content(() => import("./named/named.ts")),

  // By port. Where both of a packet's ports have a protocol, the earlier row wins, which gives tcpdump's choice.
  rare(() => import("./application/telnet.ts"), { telnet: { tcp: 23 } }),
  everyday(() => import("./application/smtp.ts"), { smtp: { tcp: 25 } }),
  rare(() => import("./management/whois.ts"), { whois: { tcp: 43 } }),
  rare(() => import("./routing/bgp/bgp.ts"), { bgp: { tcp: 179 } }),
  rare(() => import("./tunnel/pptp.ts"), { pptp: { tcp: 1723 } }),
  rare(() => import("./application/resp.ts"), { resp: { tcp: 6379, tcpType: "resp" } }),
  everyday(() => import("./application/ssh.ts"), { ssh: { tcp: 22 } }),
  rare(() => import("./rpc/netbios/session_service.ts"), { nbss: { tcp: 139 }, directSmb: { tcp: 445 } }),
  rare(() => import("./rpc/smb/smb.ts"), { smb: { decode: "smb" } }),
  rare(() => import("./rpc/smb/smb2.ts")),
  rare(() => import("./rpc/smb/browser.ts")),
  rare(() => import("./application/beep.ts"), { beep: { tcp: 10288 } }),
  rare(() => import("./control/openflow/openflow.ts"), { openflow: { tcp: [6633, 6653] } }),
  everyday(() => import("./application/ftp.ts"), { ftp: { tcp: 21 } }),
  everyday(() => import("./application/http/http.ts"), { httpLines: { tcp: [80, 8080] } }),
  rare(() => import("./application/session_control.ts"), { rtsp: { tcp: [554, 8554] } }),
  rare(() => import("./rpc/sunrpc.ts"), { nfsOverUdp: { udp: 2049 }, forcedRpc: { udpType: "rpc" } }),
  rare(() => import("./rpc/nfs/nfs.ts")),
  everyday(() => import("./application/dns/dns.ts"), {
    dns: { tcp: 53, udp: [53, 5353], tcpType: "domain", udpType: "domain" },
  }),
  rare(() => import("./multicast/msdp.ts"), { msdp: { tcp: 639 } }),
  rare(() => import("./routing/rpki_rtr.ts"), { rpkiRtr: { tcp: 323 } }),
  rare(() => import("./management/timed.ts"), { timed: { udp: 525 } }),
  rare(() => import("./rpc/tftp.ts"), { tftp: { udp: 69, udpType: "tftp" } }),
  lan(() => import("./application/dhcp/dhcp.ts"), { dhcp: { udp: [67, 68] } }),
  rare(() => import("./routing/rip.ts"), { rip: { udp: 520 } }),
  rare(() => import("./routing/aodv.ts"), { aodv: { udp: 654, udpType: "aodv" } }),
  rare(() => import("./security/ike/isakmp.ts"), { isakmp: { udp: [500, 7500, 8500] } }),
  rare(() => import("./security/nat_traversal.ts"), { udpEncapsulation: { udp: 4500 } }),
  rare(() => import("./management/snmp/snmp.ts"), { snmp: { udp: [161, 162], udpType: "snmp" } }),
  lan(() => import("./application/ntp.ts"), { ntp: { udp: 123 } }),
  rare(() => import("./management/kerberos.ts"), { kerberos: { udp: [88, 750] } }),
  rare(() => import("./tunnel/l2tp/l2tp.ts"), { l2tp: { udp: 1701 } }),
  rare(() => import("./rpc/netbios/name_service.ts"), { nbns: { udp: 137 } }),
  rare(() => import("./rpc/netbios/datagram_service.ts"), { nbdgm: { udp: 138 } }),
  rare(() => import("./application/rtp.ts"), {
    vat: { udpTo: 3456, udpType: "vat" },
    rtp: { udpType: "rtp" },
    rtcp: { udpType: "rtcp" },
  }),
  rare(() => import("./application/zephyr.ts"), { zephyr: { udp: [2103, 2104] } }),
  rare(() => import("./rpc/afs/rx.ts"), { rx: { udp: range(7000, 10) } }),
  rare(() => import("./rpc/afs/afs.ts")),
  rare(() => import("./routing/ripng.ts"), { ripng: { udp: 521 } }),
  lan(() => import("./application/dhcpv6/dhcpv6.ts"), { dhcpv6: { udp: [546, 547] } }),
  rare(() => import("./routing/ahcp.ts"), { ahcp: { udp: 5359 } }),
  rare(() => import("./routing/babel/babel.ts"), { babel: { udp: [6696, 6697] } }),
  rare(() => import("./routing/hncp/hncp.ts"), { hncp: { udp: 8231 } }),
  rare(() => import("./application/whiteboard.ts"), { whiteboard: { udpTo: 4567, udpType: "wb" } }),
  rare(() => import("./multicast/auto_rp.ts"), { autoRp: { udp: 496 } }),
  rare(() => import("./management/radius/radius.ts"), {
    radius: { udp: [1645, 1646, 1700, 1812, 1813, 3799], udpType: "radius" },
  }),
  rare(() => import("./control/hsrp.ts"), { hsrp: { udpTo: 1985 } }),
  rare(() => import("./management/lwres.ts"), { lwres: { udp: 921 } }),
  rare(() => import("./label/ldp/ldp.ts"), { ldp: { tcp: 646, udp: 646 } }),
  rare(() => import("./rpc/sunrpc.ts"), { nfsOverTcp: { tcp: 2049 } }),
  rare(() => import("./routing/olsr.ts"), { olsr: { udp: 698 } }),
  rare(() => import("./label/lsp_ping/lsp_ping.ts"), { lspPing: { udp: 3503 } }),
  rare(() => import("./routing/bfd.ts"), { bfd: { udpTo: [3784, 4784, 6784] }, bfdEcho: { udpTo: 3785 } }),
  rare(() => import("./routing/bfd.ts"), { bfd: { udp: 7784 } }),
  // The protocol is rare, but most clients choose this port first, so any busy capture would load everything for it.
  everyday(() => import("./tunnel/broadcom_li.ts"), { broadcomLi: { udpFrom: 49152 } }),
  rare(() => import("./label/lmp/lmp.ts"), { lmp: { udp: 701, udpType: "lmp" } }),
  rare(() => import("./bridging/vqp.ts"), { vqp: { udp: 1589 } }),
  rare(() => import("./management/sflow/sflow.ts"), { sflow: { udp: 6343 } }),
  rare(() => import("./tunnel/lwapp.ts"), { lwapp: { udp: [12223, 12222] } }),
  rare(() => import("./application/session_control.ts"), { sip: { udp: 5060 } }),
  rare(() => import("./management/syslog.ts"), { syslog: { udp: 514 } }),
  rare(() => import("./tunnel/otv.ts"), { otv: { udp: 8472 } }),
  rare(() => import("./tunnel/vxlan.ts"), { vxlan: { udp: 4789, udpType: "vxlan" } }),
  rare(() => import("./tunnel/geneve.ts"), { geneve: { udp: 6081 } }),
  rare(() => import("./routing/lisp.ts"), { lisp: { udp: 4342 } }),
  rare(() => import("./tunnel/vxlan.ts"), { vxlanGpe: { udp: 4790 } }),
  rare(() => import("./wireless/wpan/zep.ts"), { zep: { udp: 17754 } }),
  rare(() => import("./tunnel/mpls.ts"), { mpls: { etherType: [0x8847, 0x8848], udp: 6635 } }),
  rare(() => import("./management/ptp.ts"), { ptp: { etherType: 0x88f7, udp: [319, 320], udpType: "ptp" } }),
  rare(() => import("./application/someip.ts"), { someip: { udp: 30490, udpType: "someip" } }),
  rare(() => import("./network/appletalk/ddp.ts"), {
    llap: { linkType: Link.LTALK },
    etherTalk: { etherType: 0x809b },
    ddp: { addressFamily: 16 },
    kip: { udp: KIP_PORTS },
  }),
  rare(() => import("./management/kerberos.ts"), { kerberosOverTcp: { tcp: 88 } }),
  rare(() => import("./rpc/sunrpc.ts"), { portmapOverUdp: { udp: 111 }, portmapOverTcp: { tcp: 111 } }),
  rare(() => import("./rpc/portmap.ts")),
  rare(() => import("./tunnel/gtp.ts"), { gtp: { udp: 2152, decode: "gtp" } }),
  rare(() => import("./tunnel/tzsp.ts"), { tzsp: { udp: 37008, decode: "tzsp" } }),
  rare(() => import("./tunnel/capwap.ts"), { capwapData: { udp: 5247, decode: "capwap" } }),
  everyday(() => import("./application/dns/dns.ts"), { llmnr: { udp: 5355, decode: "llmnr" } }),

  // Only with -T.
  rare(() => import("./application/zmtp.ts"), { zmtp: { tcpType: "zmtp1" } }),
  rare(() => import("./management/netflow.ts"), { netflow: { udpType: "cnfp" } }),
];

/** The names that `--decode` takes. */
export function decodableNames(): string[] {
  return REGISTRY.flatMap(({ places }) => Object.values(places).flatMap((own) => own?.decode ?? []));
}

/** The names that `-T` takes. */
export const PACKET_TYPES: readonly string[] =
  "aodv carp cnfp domain lmp pgm pgm_zmtp1 ptp quic radius resp rpc rtcp rtp snmp someip tftp vat vxlan wb zmtp1"
    .split(" ");
