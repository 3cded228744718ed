/** `port` and `portrange`. */

import { quoted } from "../../text/diagnostic.ts";
import { Refusal } from "../error.ts";
import type { Condition } from "../graph/terms.ts";
import type { NameLookup, Service } from "../names.ts";
import { IpProtocol } from "../numbers.ts";
import type { Qualified } from "../syntax/tree.ts";
import { atMost } from "./checks.ts";
import { portRange } from "./ip.ts";
import type { Layers } from "./layers.ts";

const MAX_PORT = 0xffff;
const TRANSPORTS = { tcp: IpProtocol.TCP, udp: IpProtocol.UDP, sctp: IpProtocol.SCTP };

function serviceOf(text: string, names: NameLookup): Service {
  return /^\d+$/.test(text) ? { port: Number(text) } : names.service(text);
}

function endsOf({ id, type }: Qualified, names: NameLookup): Service[] {
  if (id.kind === "number") return [{ port: id.value }];
  if (id.kind !== "name") throw new Refusal(`an address cannot be a ${type}`, { expected: "a port number or name" });
  if (type === "port") {
    if (!/^\d+-\d+$/.test(id.name)) return [serviceOf(id.name, names)];
    throw new Refusal(`unknown port ${quoted(id.name)}`, {
      suggestion: `did you mean ${quoted(`portrange ${id.name}`)}?`,
    });
  }
  const ends = id.name.split("-");
  if (ends.length !== 2) throw new Refusal(`invalid port range ${quoted(id.name)}`, { expected: "FIRST-LAST" });
  return ends.map((end) => serviceOf(end, names));
}

export function ports(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  const { protocol, direction, type } = primitive;
  if (protocol !== undefined && protocol !== "tcp" && protocol !== "udp" && protocol !== "sctp") {
    throw new Refusal(`'${protocol}' cannot qualify '${type}'`, { expected: "'tcp', 'udp', 'sctp' or no protocol" });
  }
  const ends = endsOf(primitive, names);
  const implied = ends.every(({ transport }) => transport === ends[0].transport) ? ends[0].transport : undefined;
  if (protocol && implied && protocol !== implied) throw new Refusal(`that ${type} is ${implied}, not ${protocol}`);
  const transport = protocol ?? implied;
  const numbers = ends.map(({ port }) => atMost(MAX_PORT, "port", port));
  return portRange(layers, direction, {
    transports: transport ? [TRANSPORTS[transport]] : Object.values(TRANSPORTS),
    first: Math.min(...numbers),
    last: Math.max(...numbers),
  });
}
