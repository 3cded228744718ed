/** Where the protocols of bridging and discovery are found. */

import { snapKey, type Tables } from "../../dissect/mod.ts";
import { Oui } from "../../names/oui.ts";
import { aoe } from "../bridging/aoe.ts";
import { calmFast } from "../bridging/calm_fast.ts";
import { cdp } from "../bridging/cdp.ts";
import { cfm } from "../bridging/cfm/cfm.ts";
import { dtp } from "../bridging/dtp.ts";
import { eap } from "../bridging/eap.ts";
import { eapol } from "../bridging/eapol.ts";
import { geonet } from "../bridging/geonet.ts";
import { lldp } from "../bridging/lldp/lldp.ts";
import { loopback } from "../bridging/loopback.ts";
import { macsec } from "../bridging/macsec.ts";
import { mpcp } from "../bridging/mpcp.ts";
import { msnlb } from "../bridging/msnlb.ts";
import { lacp, marker } from "../bridging/slow/lacp.ts";
import { linkOam } from "../bridging/slow/oam.ts";
import { slow } from "../bridging/slow/slow.ts";
import { stp } from "../bridging/stp.ts";
import { tipc } from "../bridging/tipc.ts";
import { udld } from "../bridging/udld.ts";
import { vqp } from "../bridging/vqp.ts";
import { vtp } from "../bridging/vtp.ts";
import { Sap } from "../link/llc.ts";

export function bindBridging(tables: Tables): void {
  const { etherType, snap } = tables, cisco = (id: number): number => snapKey(Oui.CISCO, id);
  etherType.bind(calmFast, 0x1111);
  etherType.bind(mpcp, 0x8808);
  etherType.bind(slow, 0x8809);
  etherType.bind(msnlb, 0x886f);
  etherType.bind(eapol, 0x888e);
  etherType.bind(aoe, 0x88a2);
  etherType.bind(tipc, 0x88ca);
  etherType.bind(lldp, 0x88cc);
  etherType.bind(cfm, 0x8902, 0xabcd);
  etherType.bind(geonet, 0x8947, 0x0707);
  etherType.bind(loopback, 0x9000);
  tables.nested(eap, lacp, marker, linkOam, macsec);

  tables.llcSap.bind(stp, Sap.STP);
  snap.bind(stp, cisco(0x010b), cisco(0x010c), snapKey(Oui.IEEE_802_1, 0x000e));
  snap.bind(udld, cisco(0x0111));
  snap.bind(cdp, cisco(0x2000));
  snap.bind(vtp, cisco(0x2003));
  snap.bind(dtp, cisco(0x2004));
  tables.udpPort.bind(vqp, 1589);
}
