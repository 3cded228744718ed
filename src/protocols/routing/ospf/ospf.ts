/** Open shortest path first: version 2 over IPv4, and version 3 over IPv6. */

import { type Datagram, protocol } from "../../../dissect/mod.ts";
import { FIELDS } from "./fields.ts";
import { printVersion2 } from "./version2.ts";
import { printVersion3 } from "./version3.ts";

export const ospf = protocol(
  { name: "ospf", title: "Open shortest path first", fields: FIELDS, carries: "nothing" },
  (data, out, field, datagram: Datagram) => (datagram.version === 4 ? printVersion2 : printVersion3)(data, out, field),
);
