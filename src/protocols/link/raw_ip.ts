/** IP with no link header: LINKTYPE_RAW, LINKTYPE_IPV4 and LINKTYPE_IPV6. */

import { type Bytes, type Emitter, protocol } from "../../dissect/mod.ts";
import { ipv4 } from "../network/ipv4.ts";
import { ipv6 } from "../network/ipv6.ts";

export const rawIp = protocol({ name: "raw", title: "Raw IP", fields: {} }, (data, out): number => {
  if (out.options.linkHeaders) out.text("ip: ");
  dissectEitherIp(data, out);
  return 0;
});

/** IPv4 or IPv6, where only the packet's own version number says which. */
function dissectEitherIp(data: Bytes, out: Emitter): void {
  out.label = "ipn";
  if (data.length < 1) return out.invalid(`truncated-ip ${data.length}`);
  const version = data.u8(0) >> 4;
  if (version === 4) out.dissect(ipv4, data);
  else if (version === 6) out.dissect(ipv6, data);
  else out.invalid(`unknown ip ${version}`);
}
