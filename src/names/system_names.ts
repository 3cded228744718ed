/** Names for hosts, ports, protocols and Ethernet addresses, from the system's files and its resolver. */

import { type IpAddress, Ipv4Address, type MacAddress } from "../dissect/addresses.ts";
import type { Names, PendingName, Transport } from "../dissect/names.ts";
import { BoundedMap } from "../dissect/state.ts";
import { OUI_NAMES } from "./oui.ts";
import { LookupQueue, type ReverseLookup, systemReverseLookup } from "./reverse_lookup.ts";
import { readEthers, readHosts, readProtocols, readServices } from "../system/name_files.ts";

export interface NameOptions {
  /** `-N`: only the first label of a host's name. */
  readonly stripDomain: boolean;
  /** `-f`: names only for the IPv4 addresses of `network`. Without a network, as in tcpdump, all are local. */
  readonly localOnly: boolean;
  readonly network?: { readonly address: number; readonly mask: number };
  /** Whether text waits for names. Live, it does not: an address is a number until its name has arrived. */
  readonly wait: boolean;
  /** In place of the system's resolver. */
  readonly lookup?: ReverseLookup;
}

const MAX_CACHED_HOSTS = 1 << 16;
const BROADCAST = "ff:ff:ff:ff:ff:ff";

interface HostEntry {
  name: string | undefined;
  isPending: boolean;
}

export class SystemNames implements Names {
  readonly #hostsFile = readHosts();
  readonly #services = readServices();
  readonly #protocols = readProtocols();
  readonly #ethers = readEthers();
  readonly #hosts = new BoundedMap<number | string, HostEntry>(MAX_CACHED_HOSTS);
  readonly #queue: LookupQueue | undefined;

  constructor(private readonly options: NameOptions) {
    const lookup = options.lookup ?? systemReverseLookup();
    this.#queue = lookup && new LookupQueue(lookup);
  }

  host(address: IpAddress): string | PendingName | undefined {
    const key = address instanceof Ipv4Address ? address.bits : address.toString();
    const entry = this.#hosts.get(key) ?? this.#beginLookup(address, key);
    return entry?.isPending && this.options.wait ? entry : entry?.name;
  }

  mac(address: MacAddress): string {
    const text = address.toString();
    return this.#ethers.nameOf(text) ??
      (text === BROADCAST ? "Broadcast" : `${text} (oui ${OUI_NAMES.name(address.oui)})`);
  }

  port(transport: Transport, port: number): string | undefined {
    return this.#services[transport].nameOf(port);
  }

  ipProtocol(number: number): string | undefined {
    return this.#protocols.nameOf(number);
  }

  /** Resolves when the look-ups under way are done, or have taken too long. */
  async settled(): Promise<void> {
    await this.#queue?.settled();
  }

  close(): void {
    this.#queue?.close();
  }

  /** Nothing when too many look-ups are waiting: the address gets another chance when it is next seen. */
  #beginLookup(address: IpAddress, key: number | string): HostEntry | undefined {
    const entry: HostEntry = { name: undefined, isPending: false };
    const settle = (name: string | undefined): void => {
      entry.name = this.options.stripDomain ? name?.split(".")[0] : name;
      entry.isPending = false;
    };
    if (!this.#isForeign(address)) {
      const text = address.toString(), known = this.#hostsFile.nameOf(text);
      if (known !== undefined || this.#queue === undefined) settle(known);
      else if (this.#queue.add(text, settle)) entry.isPending = true;
      else return undefined;
    }
    this.#hosts.set(key, entry);
    return entry;
  }

  #isForeign(address: IpAddress): boolean {
    const { localOnly, network } = this.options;
    if (!localOnly || network === undefined || !(address instanceof Ipv4Address)) return false;
    return ((address.bits ^ network.address) & network.mask) !== 0;
  }
}
