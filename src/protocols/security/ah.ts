/** The IPsec authentication header: RFC 4302. */

import { type Datagram, hex, hexBytes, protocol } from "../../dissect/mod.ts";
import { dissectIpPayload } from "../network/ip_protocol.ts";

const FIXED_LENGTH = 12;

export const ah = protocol({
  name: "ah",
  title: "IPsec authentication header",
  fields: { nextHeader: "uint", length: "uint", reserved: "uint", spi: "uint", sequence: "uint", icv: "bytes" },
}, (data, out, field, datagram: Datagram) => {
  const next = field.nextHeader(data.u8(0));
  out.text("AH");
  const words = field.length(data.u8(1)), length = 4 * (words + 2);
  out.text("(");
  if (out.verbosity > 0) out.print`length=${words}(${length}-bytes),`;
  const reserved = field.reserved(data.u16(2));
  if (reserved !== 0) out.problem`reserved=0x${hex(reserved)}[MustBeZero],`;
  out.print`spi=0x${hex(field.spi(data.u32(4)), 8)},`;
  const sequence = field.sequence(data.u32(8));
  if (!out.options.oldIpsec) out.print`seq=0x${hex(sequence)},`;
  const icv = data.window(FIXED_LENGTH, Math.max(0, length - FIXED_LENGTH));
  out.print`icv=0x${hexBytes(field.icv(icv.capturedBytes()))}`;
  data.need(0, length);
  out.text("): ");
  dissectIpPayload(data.from(length), out, next, datagram);
});
