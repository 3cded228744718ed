/**
 * The system's tables of names: hosts(5), services(5), protocols(5), networks(5) and ethers(5). Each has a pure
 * parser and a reader. A reader never fails and never prompts: without the file, or leave to read it, it has no entries.
 */

/** Names and values, both ways. As in the C library, the first line that mentions a name or a value wins. */
export class NameTable<Value> {
  readonly #values = new Map<string, Value[]>();
  readonly #names = new Map<Value, string>();
  readonly #ignoreCase: boolean;

  constructor({ ignoreCase = false } = {}) {
    this.#ignoreCase = ignoreCase;
  }

  /** Records a value under its official name, which comes first, and its aliases. */
  add(value: Value, names: readonly string[]): void {
    if (names.length > 0 && !this.#names.has(value)) this.#names.set(value, names[0]);
    for (const name of names) {
      const values = this.#values.get(this.#key(name));
      if (values === undefined) this.#values.set(this.#key(name), [value]);
      else if (!values.includes(value)) values.push(value);
    }
  }

  /** The first value with that name or alias. */
  get(name: string): Value | undefined {
    return this.getAll(name)[0];
  }

  /** Every value with that name or alias, such as all the addresses of a host. */
  getAll(name: string): readonly Value[] {
    return this.#values.get(this.#key(name)) ?? [];
  }

  /** The official name of a value. */
  nameOf(value: Value): string | undefined {
    return this.#names.get(value);
  }

  /** Every name and alias. */
  names(): Iterable<string> {
    return this.#values.keys();
  }

  /** Every value with its official name. */
  entries(): Iterable<[Value, string]> {
    return this.#names.entries();
  }

  #key(name: string): string {
    return this.#ignoreCase ? name.toLowerCase() : name;
  }
}

/** Port numbers, for each transport that has them. */
type ServiceTables = Readonly<Record<"tcp" | "udp" | "sctp", NameTable<number>>>;

const MAX_PORT = 0xffff;

/** The words of each line that has at least two, without comments. */
function rows(text: string): string[][] {
  return text.split("\n").map((line) => line.replace(/#.*/s, "").trim().split(/\s+/)).filter((row) => row.length > 1);
}

/** The octets of a dotted number with one to four parts. */
function octets(text: string): number[] | undefined {
  if (!/^\d{1,3}(\.\d{1,3}){0,3}$/.test(text)) return undefined;
  const parts = text.split(".").map(Number);
  return parts.every((part) => part <= 0xff) ? parts : undefined;
}

function canonicalAddress(text: string): string | undefined {
  if (text.includes(":")) return URL.parse(`http://[${text.replace(/%.*/, "")}]`)?.hostname.slice(1, -1);
  const parts = octets(text);
  return parts?.length === 4 ? parts.join(".") : undefined;
}

/** Values are addresses as text: dotted quads, and IPv6 in lower-case hex with its longest run of zeros as `::`. */
export function parseHosts(text: string): NameTable<string> {
  const table = new NameTable<string>({ ignoreCase: true });
  for (const [written, ...names] of rows(text)) {
    const address = canonicalAddress(written);
    if (address !== undefined) table.add(address, names);
  }
  return table;
}

/** Values are port numbers. */
export function parseServices(text: string): ServiceTables {
  const tables = { tcp: new NameTable<number>(), udp: new NameTable<number>(), sctp: new NameTable<number>() };
  for (const [name, service, ...aliases] of rows(text)) {
    const [, port, transport] = /^(\d+)\/(tcp|udp|sctp)$/.exec(service) ?? [];
    if (Number(port) <= MAX_PORT) tables[transport as keyof ServiceTables].add(Number(port), [name, ...aliases]);
  }
  return tables;
}

/** Values are IP protocol numbers. */
export function parseProtocols(text: string): NameTable<number> {
  const table = new NameTable<number>();
  for (const [name, number, ...aliases] of rows(text)) {
    if (/^\d{1,9}$/.test(number)) table.add(Number(number), [name, ...aliases]);
  }
  return table;
}

/** Values are IPv4 addresses as unsigned numbers. Parts that are left out are trailing zeros: `10.1` is 10.1.0.0. */
export function parseNetworks(text: string): NameTable<number> {
  const table = new NameTable<number>({ ignoreCase: true });
  for (const [name, number, ...aliases] of rows(text)) {
    const address = octets(number)?.reduce((sum, octet, index) => sum + octet * 256 ** (3 - index), 0);
    if (address !== undefined) table.add(address, [name, ...aliases]);
  }
  return table;
}

/** Values are MAC addresses as text, in the form `02:00:5e:00:53:0a`. */
export function parseEthers(text: string): NameTable<string> {
  const table = new NameTable<string>({ ignoreCase: true });
  for (const [address, name] of rows(text)) {
    if (!/^[\da-f]{1,2}(:[\da-f]{1,2}){5}$/i.test(address)) continue;
    table.add(address.toLowerCase().split(":").map((octet) => octet.padStart(2, "0")).join(":"), [name]);
  }
  return table;
}

/** Two octets name a network and three a node. Values are `network` or `network.node`, with the network as one number. */
export function parseAppleTalkNames(text: string): NameTable<string> {
  const table = new NameTable<string>();
  for (const [number, name] of rows(text)) {
    const [high, low, ...node] = octets(number) ?? [];
    if (low !== undefined && node.length < 2) table.add([high << 8 | low, ...node].join("."), [name]);
  }
  return table;
}

function readIfAllowed(path: string): string {
  try {
    // A compiled or sandboxed program must not stop to ask for a file that it can do without.
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return "";
    return Deno.readTextFileSync(path);
  } catch {
    return "";
  }
}

export const readHosts = (path = "/etc/hosts"): NameTable<string> => parseHosts(readIfAllowed(path));
export const readServices = (path = "/etc/services"): ServiceTables => parseServices(readIfAllowed(path));
export const readProtocols = (path = "/etc/protocols"): NameTable<number> => parseProtocols(readIfAllowed(path));
export const readNetworks = (path = "/etc/networks"): NameTable<number> => parseNetworks(readIfAllowed(path));
export const readEthers = (path = "/etc/ethers"): NameTable<string> => parseEthers(readIfAllowed(path));
export const readAppleTalkNames = (path = "/etc/atalk.names"): NameTable<string> =>
  parseAppleTalkNames(readIfAllowed(path));
