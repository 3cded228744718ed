/** Juniper's link types for service cards: multilink bundles, encryption, monitoring and GPRS gateways. */

import { Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { dissectMpls, dissectOsi } from "../../link/payloads.ts";
import { ipv4 } from "../../network/ipv4.ts";
import { ipv6 } from "../../network/ipv6.ts";
import { multilinkFrameRelay } from "../frame_relay/multilink.ts";
import { ADDRESS_AND_CONTROL, ppp } from "../ppp/ppp.ts";
import { dissectIfIp, fixedCookie, type JuniperField, juniperLink, type JuniperPacket } from "./header.ts";

/** A bundle's cookie says by its first byte which kind of card made it. */
const ADAPTIVE_SERVICES = 0x47, LINK_SERVICES = 0x54, FRAGMENT_BITS = 0xc0;
const Carried = { IPV4: 0x00, IPV6: 0x10, MPLS: 0x20, OSI: 0x30 } as const;
const CARRIED_MASK = 0x70, FROM_ROUTING_ENGINE = 0x0c;

const UNNUMBERED_INFORMATION = 0x03, OSI_SAPS = 0xfefe;
/** An unnumbered information frame with the NLPID of Q.933, IPv4 or IPv6. */
const NLPID_FRAMES: readonly number[] = [0x0308, 0x03cc, 0x038e];

function bundleCookieLength(data: Bytes): number {
  return data.u8(0) === ADAPTIVE_SERVICES ? 8 : data.u8(0) === LINK_SERVICES ? 4 : 2;
}

function bundleId({ cookie }: JuniperPacket, field: JuniperField): number {
  if (cookie.u8(0) === ADAPTIVE_SERVICES) return field.bundleId(cookie.u16(6) >> 3 & 0xfff);
  return field.bundleId(cookie.u8(cookie.u8(0) === LINK_SERVICES ? 1 : 0));
}

/** An adaptive services cookie names the payload itself. */
function carriedByCookie(cookie: Bytes): number | undefined {
  return cookie.length > 0 && cookie.u8(0) === ADAPTIVE_SERVICES ? cookie.u8(5) & CARRIED_MASK : undefined;
}

/** False if the cookie names nothing that is known. */
function dissectCarried({ next: carried, payload }: JuniperPacket, out: Emitter): boolean {
  if (carried === Carried.IPV4) out.dissect(ipv4, payload);
  else if (carried === Carried.IPV6) out.dissect(ipv6, payload);
  else if (carried === Carried.MPLS) dissectMpls(payload, out);
  else if (carried === Carried.OSI) dissectOsi(payload, out);
  else return false;
  return true;
}

export const juniperMultilinkPpp = juniperLink("mlppp", {
  name: "MLPPP",
  next: carriedByCookie,
  layout: (data) => [bundleCookieLength(data), 0],
}, (packet, out, field) => {
  const { cookie, payload } = packet, bundle = bundleId(packet, field);
  if (out.options.linkHeaders && cookie.u16(0) !== ADDRESS_AND_CONTROL) out.print`Bundle-ID ${bundle}: `;
  const keepsPppHeader = carriedByCookie(cookie) === Carried.IPV4 &&
    cookie.u8(4) === FROM_ROUTING_ENGINE;
  if (keepsPppHeader || !dissectCarried(packet, out)) out.dissect(ppp, payload);
});

export const juniperMultilinkFrameRelay = juniperLink("mlfr", {
  name: "MLFR",
  next: carriedByCookie,
  layout: (data) => [bundleCookieLength(data), data.u8(0) === ADAPTIVE_SERVICES ? 0 : 2],
}, (packet, out, field) => {
  const { next, payload } = packet;
  printBundle(packet, out, field);
  if (next === UNNUMBERED_INFORMATION || next === UNNUMBERED_INFORMATION << 8) dissectOsi(payload, out);
  else dissectNlpidFrame(packet, out);
});

export const juniperFrf16 = juniperLink("mfr", {
  name: "MFR",
  next: carriedByCookie,
  layout: (data) => {
    if ((data.u8(0) & FRAGMENT_BITS) === FRAGMENT_BITS) return [0, 0];
    return data.u8(0) === ADAPTIVE_SERVICES
      ? [8, 0]
      : [bundleCookieLength(data) + 2, data.u8(0) === LINK_SERVICES ? 2 : 0];
  },
}, (packet, out, field) => {
  if (packet.cookie.length === 0) return out.dissect(multilinkFrameRelay, packet.payload);
  if (carriedByCookie(packet.cookie) !== undefined && dissectCarried(packet, out)) return;
  printBundle(packet, out, field);
  if (packet.next === OSI_SAPS) dissectOsi(packet.payload.from(1), out);
  else dissectNlpidFrame(packet, out);
});

function printBundle(packet: JuniperPacket, out: Emitter, field: JuniperField): void {
  const bundle = bundleId(packet, field);
  if (out.options.linkHeaders) out.print`Bundle-ID ${bundle}, `;
}

function dissectNlpidFrame({ cookie, next, payload }: JuniperPacket, out: Emitter): void {
  if (!NLPID_FRAMES.includes(next)) return out.print`unknown protocol 0x${hex(next, 4)}, length ${payload.length}`;
  dissectOsi(new Bytes(cookie.memory, payload.start - 1, payload.captured + 1, payload.length + 1), out);
}

const GGSN_IPV4 = 2, GGSN_IPV6 = 6;
const GGSN_PROTOCOLS = valueNames({ 1: "Null", [GGSN_IPV4]: "IPv4", [GGSN_IPV6]: "IPv6" });

export const juniperGgsn = juniperLink("ggsn", fixedCookie("GGSN", 8), ({ cookie, payload }, out, field) => {
  const carried = field.proto(cookie.u8(2)), vlan = field.vlan(cookie.u16(4));
  if (out.options.linkHeaders) out.print`proto ${GGSN_PROTOCOLS.name(carried)} (${carried}), vlan ${vlan}: `;
  if (carried === GGSN_IPV4) out.dissect(ipv4, payload);
  else if (carried === GGSN_IPV6) out.dissect(ipv6, payload);
  else if (!out.options.linkHeaders) out.print`unknown GGSN proto (${carried})`;
});

const LAST_ENCRYPTED_TYPE = 2, TUNNEL_HEADER_LENGTH = 16;
const ASSOCIATION_TYPES = valueNames({
  1: "ESP ENCR-AUTH",
  2: "ESP ENCR-AH AUTH",
  3: "ESP AUTH",
  4: "AH AUTH",
  5: "ESP ENCR",
});

export const juniperEncryption = juniperLink("es", fixedCookie("ES", 0), ({ payload }, out, field) => {
  payload.need(0, TUNNEL_HEADER_LENGTH);
  const type = field.saType(payload.u8(3)), hasTunnel = type > LAST_ENCRYPTED_TYPE;
  if (!ASSOCIATION_TYPES.has(type)) return out.invalid(`ES Invalid type ${type}, length ${payload.length}`);
  const packet = hasTunnel ? payload.from(TUNNEL_HEADER_LENGTH) : payload;
  if (out.options.linkHeaders || out.recording) {
    out.print`ES SA, index ${field.saIndex(payload.u16(0))}, ttl ${payload.u8(2)} type ${ASSOCIATION_TYPES.name(type)}`;
    out.print` (${type}), `;
    if (hasTunnel) {
      out.print`spi ${field.spi(payload.u32(4))}, Tunnel ${field.tunnelSource(payload.ipv4(8))}`;
      out.print` > ${field.tunnelDestination(payload.ipv4(12))}, `;
    }
    out.print`length ${packet.length}\n`;
  }
  out.dissect(ipv4, packet);
});

export const juniperMonitor = juniperLink("monitor", fixedCookie("MONITOR", 8), ({ payload }, out, field) => {
  const service = field.serviceId(payload.u32(4)), input = field.inputInterface(payload.u16(2));
  if (out.options.linkHeaders) out.print`service-id ${service}, iif ${input}, pkt-type ${payload.u8(0)}: `;
  dissectIfIp(payload, out);
});

export const juniperServices = juniperLink("services", fixedCookie("AS", 8), ({ payload }, out, field) => {
  const input = field.inputInterface(payload.u24(5)), service = field.serviceId(payload.u8(0));
  const set = field.serviceSetId(payload.u16(2));
  if (out.options.linkHeaders) {
    out.print`service-id ${service} flags 0x${hex(payload.u8(1), 2)} service-set-id 0x${hex(set, 4)} iif ${input}: `;
  }
  dissectIfIp(payload, out);
});
