/** The heartbeat of Microsoft's network load balancing. */

import { protocol } from "../../dissect/mod.ts";

export const msnlb = protocol({
  name: "msnlb",
  title: "Microsoft network load balancing",
  fields: { uniqueHostId: "uint", clusterIp: "ipv4", hostIp: "ipv4" },
}, (data, out, field) => {
  out.text("MS NLB heartbeat");
  out.print`, host priority: ${field.uniqueHostId(data.u32le(8))}`;
  out.print`, cluster IP: ${field.clusterIp(data.ipv4(12))}`;
  out.print`, host IP: ${field.hostIp(data.ipv4(16))}`;
});
