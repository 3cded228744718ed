/** Expressions that select exactly the packets of one row. Where that is in doubt, there is none. */

import type { ConnectionRow } from "../../analysis/flows/row.ts";
import { LinkType } from "../../packet/link_types.ts";
import { IP_PROTOCOL_NAMES } from "../../protocols/network/ip_protocol.ts";
import type { Census, Placement } from "./census.ts";

/** How the run chose its packets. */
export interface Selection {
  /** Its capture filter. Undefined if that is in a file. */
  readonly capture: string | undefined;
  readonly where: string | undefined;
  /** Whether it has `--skip`, `-c` or `--stop-after`. */
  readonly isCut: boolean;
  readonly isLive: boolean;
  /** Whether frame numbers say which packet is meant. */
  readonly isOneFile: boolean;
  /** Whether it has `--separate`. */
  readonly separates: boolean;
}

const BPF_TRANSPORTS = ["tcp", "udp", "sctp"], ICMP = ["icmp", "icmpv6"];
/** Hop-by-hop options, routing, fragment, authentication and destination options. Others may follow these. */
const EXTENSION_HEADERS = [0, 43, 44, 51, 60];
/** The links on which a capture filter finds IP wherever the dissectors do. */
const BPF_LINK = /^(?:eth|sll2?|raw) |^(?=ip)/;
/** What a capture filter can step over, with its word for that. */
const BPF_STEPS: readonly (readonly [layers: RegExp, word: string])[] = [
  [/^(?:vlan|ieee8021ad) /, "vlan"],
  [/^pppoes ppp /, "pppoes"],
  [/^ip(?:v6)? udp vxlan eth /, "vxlan"],
  [/^ip(?:v6)? udp geneve eth /, "geneve"],
];
const IPV6_CHAIN = ["ipv6", "ipv6.hopopts", "ipv6.dstopts", "ipv6.routing", "ipv6.fraghdr"];

export class RowFilters {
  constructor(private readonly census: Census, private readonly selection: Selection) {}

  /** For `--where`, in a run with the same capture filter and the same options for connections. */
  where(row: ConnectionRow, placement: Placement): string | undefined {
    const { capture, where } = this.selection;
    // A capture filter changes the numbers of streams, so addresses mislead less where it is left out.
    const tests = (capture === "" ? this.#byStream(row, placement) : undefined) ?? this.#byAddresses(row, placement) ??
      this.#byStream(row, placement) ?? this.#byFrames(row, placement);
    // A comment in the run's own expression lasts to the end of its line.
    return where?.includes("#")
      ? undefined
      : tests && [...tests, ...where === undefined ? [] : [`(${where})`]].join(" && ");
  }

  /** A capture filter sees one packet at a time, so it cannot tell apart two connections on the same ports. */
  capture(row: ConnectionRow, placement: Placement): string | undefined {
    const { census, selection: { capture, where, isCut } } = this;
    if (capture === undefined || capture.includes("#") || where !== undefined || isCut) return undefined;
    if (census.isShared(row) || census.linkTypes.size > 1) return undefined;
    const steps = isOverIp(row) ? this.#steps(placement.path) : [];
    const tests = isOverIp(row) ? this.#captureOverIp(row, placement) : this.#captureOverLink(row, placement);
    // A step would move the offsets of the run's own filter too.
    if (steps === undefined || tests === undefined || (steps.length > 0 && capture !== "")) return undefined;
    return [...steps, ...tests, ...capture === "" ? [] : [`(${capture})`]].join(" and ");
  }

  #byStream(row: ConnectionRow, placement: Placement): string[] | undefined {
    const { protocol, stream } = row, { isLive, isCut, isOneFile } = this.selection;
    if (stream === null || isLive || (isCut && !isOneFile)) return undefined;
    // Fragments and ICMP errors have the number of a stream that they do not count in, but no side in it.
    const only = placement.isFragmented || this.census.hasFragmentsApart(row)
      ? [`${protocol}.from_client in {0, 1}`]
      : this.#withoutQuotes(row);
    return [`${protocol}.stream == ${stream}`, ...only, ...isCut ? [frameRange(placement)] : []];
  }

  #byAddresses(row: ConnectionRow, placement: Placement): string[] | undefined {
    const { isCut, isOneFile, separates } = this.selection, isShared = this.census.isShared(row);
    const tests = isOverIp(row) ? this.#whereOverIp(row, placement) : this.#whereOverLink(row, placement);
    if (!isShared && !isCut) return tests;
    return tests && isOneFile && !(isShared && separates) ? [...tests, frameRange(placement)] : undefined;
  }

  #byFrames({ packets }: ConnectionRow, placement: Placement): string[] | undefined {
    const { firstFrame, lastFrame } = placement;
    if (!this.selection.isOneFile) return undefined;
    if (packets === lastFrame - firstFrame + 1) return [frameRange(placement)];
    return packets === 2 ? [`frame.number in {${firstFrame}, ${lastFrame}}`] : undefined;
  }

  #whereOverIp(row: ConnectionRow, { path, isFragmented, isIrregular }: Placement): string[] | undefined {
    const { census } = this, { protocol, src, srcport, dst, dstport } = row, ip = src!.version === 6 ? "ipv6" : "ip";
    const isNested = census.hasTunnels || census.quotes.size > 0;
    if (isIrregular || census.hasSourceRoutes) return undefined;
    if (this.#mayBeTunnel(row) || (census.hasTunnels && path === undefined)) return undefined;
    const count = (name: string) => (path ?? ip).split(" ").filter((layer) => layer === name).length;
    const layer = isNested ? `#${count(ip)}` : "",
      end = (field: string, address: unknown) => `${ip}.${field}${layer} == ${address}`;
    if (count(ip) === 0 || (count(ip) > 1 && census.quotes.size > 0 && ICMP.includes(protocol))) return undefined;
    if (srcport !== null) {
      if (isFragmented || census.hasFragmentsApart(row)) return undefined;
      const inner = isNested ? `#${count(protocol) + 1}` : "";
      const way = (from: unknown, fromPort: unknown, to: unknown, toPort: unknown) =>
        `(${end("src", from)} && ${protocol}.srcport${inner} == ${fromPort} && ${
          end("dst", to)
        } && ${protocol}.dstport${inner} == ${toPort})`;
      return [
        `(${way(src, srcport, dst, dstport)} || ${way(dst, dstport, src, srcport)})`,
        ...this.#withoutQuotes(row),
      ];
    }
    const number = protocolNumber(protocol), isTransport = protocol === "tcp" || protocol === "udp";
    // Without ports, a row of a transport has only what is cut short or completes no datagram, and only TCP and UDP show that.
    if (protocol === "sctp" || protocol === "dccp" || EXTENSION_HEADERS.includes(number)) return undefined;
    const carries = ip === "ip"
      ? `ip.proto${layer} == ${number}`
      : `(${IPV6_CHAIN.map((header) => `${header}.nxt == ${number}`).join(" || ")})`;
    return [
      ...String(src) === String(dst) ? [end("src", src), end("dst", dst)] : [end("addr", src), end("addr", dst)],
      protocol === "icmpv6" && !isFragmented && !census.hasTunnels ? protocol : carries,
      ...isTransport ? ["!tcp.from_client", "!udp.from_client"] : [],
      ...this.#withoutQuotes(row),
    ];
  }

  #whereOverLink({ protocol, src, dst }: ConnectionRow, { path }: Placement): string[] | undefined {
    if (!this.#isBareLink(path) || src === null) return undefined;
    if (protocol === "sll" && !this.census.hasTunnels) return [`sll.src.eth == ${src}`, "!ip", "!ipv6"];
    if (protocol !== "eth") return undefined;
    const ends = String(src) === String(dst) ? ["src", "dst"] : ["addr", "addr"];
    return [`eth.${ends[0]} == ${src}`, `eth.${ends[1]} == ${dst}`, "!ip", "!ipv6"];
  }

  #captureOverIp(row: ConnectionRow, { isIndirect, isIrregular, isFragmented }: Placement): string[] | undefined {
    const { protocol, src, srcport, dst, dstport } = row, hasPorts = srcport !== null;
    if (isIndirect || isIrregular || isFragmented || this.census.hasFragmentsApart(row) || this.#mayBeTunnel(row)) {
      return undefined;
    }
    if (hasPorts !== BPF_TRANSPORTS.includes(protocol) || protocol === "dccp") return undefined;
    if (EXTENSION_HEADERS.includes(protocolNumber(protocol))) return undefined;
    const way = (from: unknown, fromPort: unknown, to: unknown, toPort: unknown) =>
      hasPorts
        ? `(src host ${from} and src port ${fromPort} and dst host ${to} and dst port ${toPort})`
        : `(src host ${from} and dst host ${to})`;
    return [
      hasPorts ? protocol : `${src!.version === 6 ? "ip6" : "ip"} proto ${protocolNumber(protocol)}`,
      `(${way(src, srcport, dst, dstport)} or ${way(dst, dstport, src, srcport)})`,
    ];
  }

  #captureOverLink({ protocol, src, dst }: ConnectionRow, { path }: Placement): string[] | undefined {
    const { paths, linkTypes } = this.census;
    // `not ip` would let IP through that lies behind a tag or a label.
    const hidesIp = paths.some((other) => other !== undefined && !/^eth($| ip)/.test(other));
    if (protocol !== "eth" || path !== "eth" || hidesIp || !linkTypes.has(LinkType.EN10MB)) return undefined;
    const ends = String(src) === String(dst) ? ["src", "dst"] : ["host", "host"];
    return [`ether ${ends[0]} ${src}`, `ether ${ends[1]} ${dst}`, "not ip", "not ip6"];
  }

  /** The words that lead a capture filter along a path. */
  #steps(path: string | undefined): string[] | undefined {
    if (path === undefined || !BPF_LINK.test(path)) return undefined;
    const words = [], { linkTypes } = this.census;
    for (let rest = path.replace(BPF_LINK, ""); rest.includes(" ");) {
      const [layers, word] = BPF_STEPS.find(([layers]) => layers.test(rest)) ?? [];
      if (layers === undefined || !linkTypes.has(LinkType.EN10MB) || !path.startsWith("eth ")) return undefined;
      words.push(word!);
      rest = rest.replace(layers, "");
    }
    return words;
  }

  /** Whether the outer headers of a tunnel may have its addresses too. */
  #mayBeTunnel({ protocol, srcport, dstport }: ConnectionRow): boolean {
    const { tunnelPorts, tunnelProtocols } = this.census;
    if (tunnelProtocols.has(protocolNumber(protocol))) return true;
    return protocol === "udp" &&
      (srcport === null ? tunnelPorts.size > 0 : tunnelPorts.has(srcport) || tunnelPorts.has(dstport!));
  }

  /** Whether no link lies inside another without IP between them, and this row has no IP. */
  #isBareLink(path: string | undefined): boolean {
    const isBridged = this.census.paths.some((other) =>
      other !== undefined && / eth$/.test(other) && !/\bip/.test(other)
    );
    return (path === "eth" || path === "") && !isBridged;
  }

  /** Leaves out the ICMP errors that quote a packet like this row's. */
  #withoutQuotes({ protocol, srcport }: ConnectionRow): string[] {
    const isQuoted = (icmp: string) => this.census.quotes.has(srcport === null ? icmp : `${icmp} ${protocol}`);
    return ICMP.includes(protocol) ? [] : ICMP.filter(isQuoted).map((icmp) => `!${icmp}`);
  }
}

function isOverIp({ src }: ConnectionRow): boolean {
  return src !== null && src.version !== 0;
}

function frameRange({ firstFrame, lastFrame }: Placement): string {
  return firstFrame === lastFrame ? `frame.number == ${firstFrame}` : `frame.number in {${firstFrame}..${lastFrame}}`;
}

function protocolNumber(name: string): number {
  for (let number = 0; number < 256; number++) if (IP_PROTOCOL_NAMES.get(number)?.toLowerCase() === name) return number;
  return Number(name.replace("ip-proto-", ""));
}
