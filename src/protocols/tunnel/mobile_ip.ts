/** Minimal encapsulation within IP, for Mobile IP: RFC 2004. */

import { checksum, Datagram, protocol } from "../../dissect/mod.ts";
import { dissectIpPayload } from "../network/ip_protocol.ts";

const SHORT_LENGTH = 8, LONG_LENGTH = 12, SOURCE_PRESENT = 0x80;

export const mobileIp = protocol({
  name: "mobile",
  title: "Minimal encapsulation for Mobile IP",
  fields: { proto: "uint", checksum: "uint", src: "ipv4", dst: "ipv4" },
}, (data, out, field, outer: Datagram) => {
  if (data.length < SHORT_LENGTH || !data.has(0, LONG_LENGTH)) return out.truncated();
  const number = field.proto(data.u8(0)), stored = field.checksum(data.u16(2)), destination = field.dst(data.ipv4(4));
  const source = data.u8(1) & SOURCE_PRESENT ? field.src(data.ipv4(8)) : undefined;
  const header = data.slice(0, source ? LONG_LENGTH : SHORT_LENGTH);
  out.print`mobile: [${source ? "S" : ""}] `;
  if (out.verbosity > 0) {
    if (source) out.print`${source} `;
    out.print`> ${destination} (oproto=${number})`;
  }
  if (checksum(header) !== 0) out.problem` (bad checksum ${stored})`;
  // tcpdump stops here.
  if (out.recording) {
    dissectIpPayload(
      data.from(header.length),
      out,
      number,
      new Datagram(4, source ?? outer.source, destination, outer.ttl),
    );
  }
});
