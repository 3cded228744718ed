/** What each protocol keyword means when it stands alone, as in `tcp`. */

import { Refusal } from "../error.ts";
import { anyOf, type Condition } from "../graph/terms.ts";
import { IpProtocol } from "../numbers.ts";
import type { Protocol } from "../syntax/vocabulary.ts";
import { ipProtocol, type IpVersion } from "./ip.ts";
import type { Layers } from "./layers.ts";
import { carries, LINK_PROTOCOLS } from "./link_protocol.ts";
import { ISIS_PDU_GROUPS, isisPdu, NLPIDS, osiProtocol } from "./osi.ts";

const over = (number: number, ...versions: IpVersion[]) => ({ number, versions });

const IP_PROTOCOLS = {
  tcp: over(IpProtocol.TCP, 4, 6),
  udp: over(IpProtocol.UDP, 4, 6),
  sctp: over(IpProtocol.SCTP, 4, 6),
  pim: over(IpProtocol.PIM, 4, 6),
  ah: over(IpProtocol.AH, 4, 6),
  esp: over(IpProtocol.ESP, 4, 6),
  icmp: over(IpProtocol.ICMP, 4),
  igmp: over(IpProtocol.IGMP, 4),
  igrp: over(IpProtocol.IGRP, 4),
  vrrp: over(IpProtocol.VRRP, 4),
  carp: over(IpProtocol.VRRP, 4),
  icmp6: over(IpProtocol.ICMP6, 6),
};

function isKeyOf<Table extends object>(table: Table, key: string): key is keyof Table & string {
  return Object.hasOwn(table, key);
}

export function isProtocol(layers: Layers, protocol: Protocol): Condition {
  if (isKeyOf(LINK_PROTOCOLS, protocol)) return carries(layers, LINK_PROTOCOLS[protocol]);
  if (isKeyOf(NLPIDS, protocol)) return osiProtocol(layers, NLPIDS[protocol]);
  if (isKeyOf(ISIS_PDU_GROUPS, protocol)) return isisPdu(layers, ISIS_PDU_GROUPS[protocol]);
  if (isKeyOf(IP_PROTOCOLS, protocol)) {
    const { number, versions } = IP_PROTOCOLS[protocol];
    return anyOf(versions, (version) => ipProtocol(layers, version, number));
  }
  throw new Refusal(`the ${protocol} layer is not a test by itself`, {
    expected: protocol === "link"
      ? "more, such as 'ether host ADDRESS' or 'ether[0] = 1'"
      : "bytes, such as 'radio[0] = 0'",
  });
}
