/** Sun's network disk protocol, of which there is no specification and tcpdump shows only the length. */

import { protocol } from "../../dissect/mod.ts";

export const networkDisk = protocol(
  { name: "nd", title: "Sun network disk", carries: "nothing", fields: { length: "uint" } },
  (data, out, field) => out.print` nd ${field.length(data.length)}`,
);
