/** The columns of Wireshark's packet list, as fields. */

import { FRAME } from "./derived.ts";
import type { ComputedDeclaration } from "./field.ts";

/** Wireshark's spelling, where that is not the layer's name in capitals. */
// deno-fmt-ignore
const PROTOCOL_NAMES: ReadonlyMap<string, string> = new Map(Object.entries({
  eth: "Ethernet", ip: "IPv4", ipv6: "IPv6", icmpv6: "ICMPv6", dhcpv6: "DHCPv6", wlan: "802.11", websocket: "WebSocket",
  mysql: "MySQL", syslog: "Syslog", kafka: "Kafka",
}));

/** The innermost IP address outside any quoted packet, or else the link's. */
function addressColumn(network: readonly string[], link: readonly string[]): ComputedDeclaration {
  return {
    type: "string",
    protocol: "_ws",
    sources: [...network, ...link],
    compute(log, sources) {
      const innermost = (start: number, end?: number) => {
        let found;
        for (let entry = log.first; entry !== undefined; entry = entry.next) {
          if (!entry.layer.quoted && sources.slice(start, end).includes(entry.field)) found = entry;
        }
        return found;
      };
      const entry = innermost(0, network.length) ?? innermost(network.length);
      return entry === undefined ? [] : [{ value: String(entry.value), layer: log.frame }];
    },
  };
}

export const INFO_COLUMN = "_ws.col.Info";

export const COLUMNS: Readonly<Record<string, ComputedDeclaration>> = {
  "_ws.col.Source": addressColumn(["ip.src", "ipv6.src"], ["eth.src", "wlan.sa", "sll.src.eth"]),
  "_ws.col.Destination": addressColumn(["ip.dst", "ipv6.dst"], ["eth.dst", "wlan.da"]),
  "_ws.col.Protocol": {
    type: "string",
    protocol: "_ws",
    sources: [FRAME.protocols.name, "mdns", "llmnr"],
    compute(log, [, ...kindsOfDns]) {
      const layer = log.layers.findLast(({ name, quoted }) => !quoted && !name.includes("."));
      if (layer === undefined) return [];
      const { name } = kindsOfDns.find((kind) => log.find(kind)?.layer === layer) ?? layer;
      return [{ value: PROTOCOL_NAMES.get(name) ?? name.toUpperCase(), layer: log.frame }];
    },
  },
  // A line of text depends on the lines before it, so InfoColumn adds it to every packet in turn.
  [INFO_COLUMN]: { type: "string", protocol: "_ws", sources: [], compute: () => [] },
};
