/** IP over buses and fabrics: Fibre Channel (RFC 4338), FireWire (RFC 2734) and InfiniBand (RFC 4391). */

import { hex, hexBytes, protocol } from "../../dissect/mod.ts";
import { ETHER_TYPE_NAMES } from "./ether_type.ts";
import { llc } from "./llc.ts";
import { describeEtherType, dissectAfterHeader } from "./payloads.ts";

const FIBRE_CHANNEL_LENGTH = 16, FIREWIRE_LENGTH = 18, INFINIBAND_LENGTH = 44;
const EUI64_LENGTH = 8;

export const ipOverFibreChannel = protocol({
  name: "ipfc",
  title: "IP over Fibre Channel",
  fields: { destination: ["mac", "nh.da"], source: ["mac", "nh.sa"] },
}, (data, out, field): number => {
  data.need(0, FIBRE_CHANNEL_LENGTH);
  // Each world-wide name ends in a MAC address.
  const frame = { destination: field.destination(data.mac(2)), source: field.source(data.mac(10)) };
  if (out.options.linkHeaders) out.print`${frame.source} > ${frame.destination}, length ${data.length}: `;
  return FIBRE_CHANNEL_LENGTH + out.dissect(llc, data.from(FIBRE_CHANNEL_LENGTH), frame).length;
});

export const ipOverFireWire = protocol({
  name: "ap1394",
  title: "Apple IP over IEEE 1394",
  fields: { dst: "bytes", src: "bytes", type: "uint" },
}, (data, out, field): number => {
  const type = field.type(data.u16(2 * EUI64_LENGTH));
  const destination = field.dst(data.array(0, EUI64_LENGTH)),
    source = field.src(data.array(EUI64_LENGTH, EUI64_LENGTH));
  dissectAfterHeader(data.from(FIREWIRE_LENGTH), out, type, () => {
    out.print`${hexBytes(source, ":")} > ${hexBytes(destination, ":")}, `;
    out.print`${describeEtherType(out, type)}, length ${data.length}: `;
  });
  return FIREWIRE_LENGTH;
});

export const ipOverInfiniBand = protocol({
  name: "ipoib",
  title: "IP over InfiniBand",
  fields: { type: "uint" },
}, (data, out, field): number => {
  data.need(0, INFINIBAND_LENGTH);
  const type = field.type(data.u16(40));
  if (out.options.linkHeaders) out.text("IPOIB");
  dissectAfterHeader(data.from(INFINIBAND_LENGTH), out, type, () => {
    out.print`, ethertype ${ETHER_TYPE_NAMES.name(type)}${out.options.quiet ? "" : ` (0x${hex(type, 4)})`}`;
    out.print`, length ${data.length}: `;
  });
  return INFINIBAND_LENGTH;
});
