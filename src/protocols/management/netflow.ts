/** Cisco's NetFlow export datagrams, versions 1, 5 and 6. */

import {
  bitNames,
  type Bytes,
  decimal,
  type Emitter,
  type Fields,
  fields,
  type Printable,
  protocol,
  spacePadded,
} from "../../dissect/mod.ts";
import { IpProtocol } from "../network/ip_protocol.ts";

interface Layout {
  readonly headerLength: number;
  readonly recordLength: number;
  readonly tcpFlagsOffset: number;
}

const LAYOUTS: Readonly<Record<number, Layout>> = {
  1: { headerLength: 16, recordLength: 48, tcpFlagsOffset: 40 },
  5: { headerLength: 24, recordLength: 48, tcpFlagsOffset: 37 },
  6: { headerLength: 24, recordLength: 52, tcpFlagsOffset: 37 },
};
/** The versions that added sequence numbers and routes, and the sizes of encapsulations. */
const WITH_ROUTES = 5, WITH_ENCAPSULATIONS = 6;

const TCP_FLAGS = bitNames([[0x01, "F"], [0x02, "S"], [0x04, "R"], [0x08, "P"], [0x10, "A"], [0x20, "U"]], {
  none: "",
  separator: "",
});

// deno-fmt-ignore
const FIELDS = fields({
  version: "uint", count: "uint", sysuptime: "uint", unixSecs: "uint", unixNsecs: "uint", sequence: "uint",
  flow: "group", srcaddr: "ipv4", dstaddr: "ipv4", nexthop: "ipv4", inputint: "uint", outputint: "uint",
  packets: "uint", octets: "uint", timestart: "uint", timeend: "uint", srcport: "uint", dstport: "uint",
  tcpflags: "uint", protocol: "uint", tos: "uint", srcas: "uint", dstas: "uint", srcmask: "uint", dstmask: "uint",
  inputEncapsulation: "uint", outputEncapsulation: "uint",
});
type FlowFields = Fields<typeof FIELDS>;

export const netflow = protocol({
  name: "cflow",
  title: "Cisco NetFlow",
  label: "cnfp",
  carries: "nothing",
  fields: FIELDS,
}, (data, out, field) => {
  const version = field.version(data.u16(0)), layout = LAYOUTS[version];
  if (layout === undefined) return out.print`NetFlow v${version.toString(16)}`;
  const { headerLength, recordLength } = layout;
  data.need(0, headerLength);
  out.print`NetFlow v${version}, ${secondsText(field.sysuptime(data.u32(4)))} uptime, `;
  out.print`${decimal(field.unixSecs(data.u32(8)), field.unixNsecs(data.u32(12)), 9)}, `;
  if (version >= WITH_ROUTES) out.print`#${field.sequence(data.u32(16))}, `;
  const count = field.count(data.u16(2));
  out.print`${spacePadded(count, 2)} recs`;
  for (let index = 0; index < count; index++) {
    const record = data.slice(headerLength + index * recordLength, recordLength);
    record.need(0, recordLength);
    field.flow(() => dissectFlow(record, out, field, version));
  }
});

function dissectFlow(record: Bytes, out: Emitter, field: FlowFields, version: number): void {
  const start = field.timestart(record.u32(24)), end = field.timeend(record.u32(28));
  out.print`\n  started ${secondsText(start)}, last ${secondsText(end)}`;
  const hasRoutes = version >= WITH_ROUTES;
  out.text("\n    ").numeric(field.srcaddr(record.ipv4(0)));
  if (hasRoutes) out.print`/${field.srcmask(record.u8(44))}:${field.srcas(record.u16(40))}`;
  out.print`:${field.srcport(record.u16(32))} > `;
  out.numeric(field.dstaddr(record.ipv4(4)));
  if (hasRoutes) out.print`/${field.dstmask(record.u8(45))}:${field.dstas(record.u16(42))}`;
  out.print`:${field.dstport(record.u16(34))} >> `;
  out.numeric(field.nexthop(record.ipv4(8)));
  field.inputint(record.u16(12));
  field.outputint(record.u16(14));

  const carried = field.protocol(record.u8(38));
  const flags = TCP_FLAGS.list(field.tcpflags(record.u8(LAYOUTS[version].tcpFlagsOffset)));
  out.print`\n    ${out.names?.ipProtocol(carried) ?? carried} `;
  if (carried === IpProtocol.TCP && flags !== "") out.print`${flags} `;
  const packets = field.packets(record.u32(16)), octets = field.octets(record.u32(20));
  out.print`tos ${field.tos(record.u8(39))}, ${packets} (${octets} octets) `;
  if (version !== WITH_ENCAPSULATIONS) return;
  out.print`(${field.inputEncapsulation(record.u8(46))}<>${field.outputEncapsulation(record.u8(47))} encaps)`;
}

function secondsText(milliseconds: number): Printable {
  return decimal(Math.floor(milliseconds / 1000), milliseconds % 1000, 3);
}
