/** The fields of HNCP. */

import { type Fields, fields } from "../../../dissect/mod.ts";

export const FIELDS = fields({
  tlv: "group",
  type: ["uint", "tlv.type"],
  length: ["uint", "tlv.length"],
  nodeId: "bytes",
  endpointId: "uint",
  peerEndpointId: "uint",
  hash: "bytes",
  sequence: "uint",
  age: "uint",
  keepAliveInterval: "uint",
  verdict: "uint",
  fingerprint: "bytes",
  commonName: "string",
  capabilities: "uint",
  userAgent: "string",
  validLifetime: "uint",
  preferredLifetime: "uint",
  prefix: "ip",
  prefixLength: "uint",
  priority: "uint",
  address: "ipv6",
  policyType: "uint",
  policyText: "string",
  zoneFlags: "uint",
  domain: "string",
  nodeName: "string",
  psk: "bytes",
  optionType: ["uint", "dhcp.option"],
  server: ["ip", "dhcp.server"],
});
export type HncpFields = Fields<typeof FIELDS>;
