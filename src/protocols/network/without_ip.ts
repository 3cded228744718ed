/** Protocols that are bound on top of IP, but that older networks carry too. */

import { type Bytes, Datagram, type Emitter, Ipv4Address } from "../../dissect/mod.ts";

const EIGRP_PROTOCOL = 88, SNMP_PORT = 161;

function absentDatagram(): Datagram {
  const datagram = new Datagram(4, new Ipv4Address(0), new Ipv4Address(0), 0);
  datagram.addressesPrinted = true;
  return datagram;
}

export function dissectEigrp(data: Bytes, out: Emitter): void {
  const eigrp = out.tables.ipProtocol.get(EIGRP_PROTOCOL);
  if (eigrp !== undefined) out.dissect(eigrp, data, absentDatagram());
}

export function dissectSnmp(data: Bytes, out: Emitter): void {
  const segment = { datagram: absentDatagram(), isTcp: false, sourcePort: SNMP_PORT, destinationPort: SNMP_PORT };
  const snmp = out.tables.udpPort.find(data, out, segment);
  if (snmp !== undefined) out.dissect(snmp, data, segment);
}
