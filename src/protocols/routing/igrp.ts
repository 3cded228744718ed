/** Cisco's interior gateway routing protocol. */

import { type Bytes, type Emitter, type Fields, fields, hex, protocol, valueNames } from "../../dissect/mod.ts";

const HEADER_LENGTH = 12, ROUTE_LENGTH = 14, UNREACHABLE = 0xffffff;
/** Bandwidth is sent as this many kilobits a second divided by the link's. */
const REFERENCE_BANDWIDTH = 10_000_000;

const COMMANDS = valueNames({ 1: "update", 2: "request" }, (command) => `op-#${command}`);

const FIELDS = fields({
  version: "uint",
  command: "uint",
  update: "uint",
  as: "uint",
  interiorRoutes: "uint",
  systemRoutes: "uint",
  exteriorRoutes: "uint",
  checksum: "uint",
  route: "group",
  network: "string",
  delay: "uint",
  bandwidth: "uint",
  mtu: "uint",
  reliability: "uint",
  load: "uint",
  hopCount: "uint",
});

export const igrp = protocol({
  name: "igrp",
  title: "Interior gateway routing protocol",
  fields: FIELDS,
  carries: "nothing",
}, (data, out, field) => {
  out.text("igrp:");
  const interior = field.interiorRoutes(data.u16(4)),
    system = field.systemRoutes(data.u16(6)),
    exterior = field.exteriorRoutes(data.u16(8));
  out.print` ${COMMANDS.name(field.command(data.u8(0) & 0x0f))} V${field.version(data.u8(0) >> 4)} edit=${
    field.update(data.u8(1))
  }`;
  out.print` AS=${field.as(data.u16(2))} (${interior}/${system}/${exterior})`;
  const checksum = field.checksum(data.u16(10)), count = interior + system + exterior;
  if (out.verbosity > 0) out.print` checksum=0x${hex(checksum, 4)}`;
  let route = data.from(HEADER_LENGTH);
  for (let index = 0; index < count; index++, route = route.from(ROUTE_LENGTH)) {
    if (route.length < ROUTE_LENGTH) return out.invalid();
    const octets = route.array(0, 3).join(".");
    field.route(() => {
      out.print` ${index < interior + system ? "" : "X"}${
        field.network(index < interior ? `*.${octets}` : `${octets}.0`)
      }`;
      printMetrics(route, out, field);
    });
  }
  if (route.length > 0) {
    out.invalid(route.length < ROUTE_LENGTH ? undefined : ` [extra bytes ${route.length}] (invalid)`);
  }
});

function printMetrics(route: Bytes, out: Emitter, field: Fields<typeof FIELDS>): void {
  route.need(0, ROUTE_LENGTH);
  const delay = field.delay(route.u24(3)), slowness = field.bandwidth(route.u24(6));
  out.print` d=${10 * delay} b=${slowness && Math.floor(REFERENCE_BANDWIDTH / slowness)}`;
  out.print` r=${field.reliability(route.u8(11))} l=${field.load(route.u8(12))} M=${
    Math.min(slowness + delay, UNREACHABLE)
  }`;
  out.print` mtu=${field.mtu(route.u16(9))} in ${field.hopCount(route.u8(13))} hops`;
}
