/** Turns the names in a filter into numbers. Each system file is read once, and only when a name needs it. */

import {
  type NameTable,
  readEthers,
  readHosts,
  readNetworks,
  readProtocols,
  readServices,
} from "../system/name_files.ts";
import { quoted } from "../text/diagnostic.ts";
import { didYouMean } from "../text/suggest.ts";
import { Refusal } from "./error.ts";
import { IpProtocol } from "./numbers.ts";
import { IPV4_OCTETS, parseIpv6, parseMac, parseOctets } from "../text/addresses.ts";
import { adviceOnWord } from "./syntax/near_miss.ts";

/**
 * The IPv4 and IPv6 addresses of host names, as text.
 *
 * ```ts
 * const hosts: HostAddresses = new Map([["db", ["192.0.2.7", "2001:db8::7"]]]);
 * ```
 */
export type HostAddresses = ReadonlyMap<string, readonly string[]>;

export interface Service {
  readonly port: number;
  /** Set when the name belongs to one transport only. */
  readonly transport?: "tcp" | "udp";
}

const { ICMP, IGMP, TCP, UDP, ESP, AH, PIM, VRRP, SCTP } = IpProtocol;
/** The protocols that are keywords too, which need no file. */
const BUILT_IN_PROTOCOLS: ReadonlyMap<string, number> = new Map(
  Object.entries({ ICMP, IGMP, TCP, UDP, ESP, AH, PIM, VRRP, SCTP }).map((
    [name, number],
  ) => [name.toLowerCase(), number]),
);

const READERS = {
  hosts: readHosts,
  services: readServices,
  protocols: readProtocols,
  networks: readNetworks,
  ethers: readEthers,
};
type FileName = keyof typeof READERS;
type Tables = { [File in FileName]?: ReturnType<typeof READERS[File]> };

function addressBytes(text: string): number[] {
  const bytes = parseOctets(text) ?? parseIpv6(text.replace(/%.*/, ""));
  if (bytes === undefined || bytes.length < IPV4_OCTETS) throw new Refusal(`${quoted(text)} is not an IP address`);
  return bytes;
}

export class NameLookup {
  readonly #tables: Tables = {};

  constructor(readonly resolved: HostAddresses = new Map(), readonly directory = "/etc") {}

  /** The addresses that are known without asking a resolver. */
  knownAddresses(name: string): readonly string[] {
    return this.resolved.get(name) ?? this.#table("hosts").getAll(name);
  }

  host(name: string): number[][] {
    const addresses = this.knownAddresses(name);
    if (addresses.length > 0) return addresses.map(addressBytes);
    const hosts = this.#table("hosts");
    if (this.resolved.has(name)) {
      throw new Refusal(`unknown host ${quoted(name)}`, {
        suggestion: didYouMean(name, hosts.names()) ?? adviceOnWord(name),
      });
    }
    throw this.#unknown(
      "host",
      name,
      "hosts",
      hosts,
      "to ask the resolver, pass the result of resolveFilterHosts as 'hosts'",
    );
  }

  network(name: string): number {
    return this.#require("network", name, "networks", this.#table("networks"));
  }

  mac(name: string): number[] {
    return parseMac(this.#require("ether host", name, "ethers", this.#table("ethers")))!;
  }

  ipProtocol(name: string): number {
    return BUILT_IN_PROTOCOLS.get(name) ?? this.#require("ip proto", name, "protocols", this.#table("protocols"));
  }

  service(name: string): Service {
    const { tcp, udp } = this.#table("services");
    const udpPort = udp.get(name);
    if (udpPort !== undefined && tcp.get(name) === undefined) return { port: udpPort, transport: "udp" };
    const port = this.#require("port", name, "services", tcp);
    return port === udpPort ? { port } : { port, transport: "tcp" };
  }

  #table<File extends FileName>(file: File): NonNullable<Tables[File]> {
    return this.#tables[file] ??= READERS[file](`${this.directory}/${file}`) as NonNullable<Tables[File]>;
  }

  #require<Value>(what: string, name: string, file: FileName, table: NameTable<Value>): Value {
    const value = table.get(name);
    if (value === undefined) throw this.#unknown(what, name, file, table);
    return value;
  }

  #unknown<Value>(what: string, name: string, file: FileName, table: NameTable<Value>, advice?: string): Refusal {
    const path = `${this.directory}/${file}`;
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") {
      return new Refusal(`cannot look up ${what} ${quoted(name)} without permission to read ${path}`, {
        suggestion: `run with --allow-read=${path}, or write it as a number`,
      });
    }
    const suggestion = didYouMean(name, table.names()) ?? adviceOnWord(name) ?? advice;
    return new Refusal(`unknown ${what} ${quoted(name)}`, { suggestion });
  }
}
