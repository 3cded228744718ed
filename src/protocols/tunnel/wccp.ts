/** The redirect header of the web cache communication protocol: draft-param-wccp-v2rev1 section 3.12. */

import { protocol } from "../../dissect/mod.ts";
import { ipv4 } from "../network/ipv4.ts";
import { ipv6 } from "../network/ipv6.ts";

const HEADER_LENGTH = 4;
const DYNAMIC_SERVICE = 0x80, ALTERNATIVE_BUCKET = 0x40, UNAVAILABLE = 0x20;

export const wccpRedirect = protocol({
  name: "wccp",
  title: "Web cache redirection",
  fields: {
    dynamicService: "bool",
    alternativeBucketUsed: "bool",
    unavailable: "bool",
    serviceId: "uint",
    alternativeBucket: "uint",
    primaryBucket: "uint",
  },
}, (data, out, field) => {
  out.text("wccp");
  const flags = data.u8(0), hasHeader = flags >> 4 !== 4;
  // Version 1 has no header: the IPv4 packet comes at once.
  if (hasHeader) {
    data.need(0, HEADER_LENGTH);
    out.print` T:${Number(field.dynamicService((flags & DYNAMIC_SERVICE) !== 0))}`;
    out.print` A:${Number(field.alternativeBucketUsed((flags & ALTERNATIVE_BUCKET) !== 0))}`;
    out.print` U:${Number(field.unavailable((flags & UNAVAILABLE) !== 0))} SId:${field.serviceId(data.u8(1))}`;
    out.print` Alt:${field.alternativeBucket(data.u8(2))} Pri:${field.primaryBucket(data.u8(3))}`;
  }
  const packet = hasHeader ? data.from(HEADER_LENGTH) : data;
  out.text(": ").dissect(packet.u8(0) >> 4 === 6 ? ipv6 : ipv4, packet);
});
