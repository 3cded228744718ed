import { clockOf } from "../../fields/time.ts";
import { LinkType } from "../../packet/link_types.ts";
import type { Packet } from "../../packet/packet.ts";
import { Inspector } from "../../analysis/inspector.ts";
import { type ExpiryReason, type StreamLimits, withDefaults } from "../../connections/limits.ts";
import { FragmentTable } from "../../connections/fragment_table.ts";
import { type Fragment, outermostFragment } from "../../connections/fragment.ts";
import { catalogue } from "../catalogue.ts";
import { inspect } from "./inspected_packet.ts";
import { type LinkHeader, noteLinkHeader } from "../../packet/link_header.ts";
import { EtherType } from "../../protocols/link/ether_type.ts";
import { linkPackets } from "./links.ts";

/** The layers below IP that say nothing of how long their payload is. */
const WITHOUT_LENGTH = new Set("eth vlan ieee8021ad sll null raw mpls ppp chdlc fr".split(" "));
/** The link headers that have an EtherType. */
const TYPED_LINKS = new Map<number, { readonly length: number; readonly typeAt: number }>([
  [LinkType.EN10MB, { length: 14, typeAt: 12 }],
  [LinkType.LINUX_SLL, { length: 16, typeAt: 14 }],
  [LinkType.LINUX_SLL2, { length: 20, typeAt: 0 }],
]);

/** A packet that may have been put together from others. */
export interface ReassembledPacket extends Packet<ArrayBuffer> {
  /** The fragments that it was made from, from its first byte to its last. Absent if it came whole. */
  readonly ancestors?: readonly Packet[];
}

/** How a {@link Defragmenter} is bounded. It uses `idleSeconds` and `fragmentBytes`. */
export interface DefragmenterOptions extends StreamLimits {
  /** Called with the fragments of each datagram that never became whole. */
  readonly onIncomplete?: (fragments: readonly Packet[], reason: ExpiryReason) => void;
}

/**
 * Puts IPv4 and IPv6 fragments together. Where they overlap, the bytes that came first win.
 *
 * ```ts
 * import { Defragmenter, dissect, openSavefile } from "@wiredump/wiredump";
 *
 * const defragmenter = new Defragmenter();
 * await using file = await openSavefile("testdata/sample.pcap");
 * for await (const packet of file) {
 *   const whole = defragmenter.add(packet);
 *   if (whole?.ancestors) console.log(dissect(whole).get("udp.length"), whole.ancestors.length);
 * }
 * defragmenter.finish();
 * ```
 */
export class Defragmenter {
  readonly #inspector = new Inspector(catalogue(), { wants: () => false, onFault() {} });
  readonly #table: FragmentTable<Packet>;
  #now = -Infinity;

  /** Makes one that holds nothing yet. */
  constructor({ onIncomplete = () => {}, ...limits }: DefragmenterOptions = {}) {
    this.#table = new FragmentTable(withDefaults(limits), onIncomplete);
  }

  /**
   * Gives back a packet that is no fragment. For a fragment it gives nothing, or the datagram that this one completed,
   * as raw IP and with this one's time. It is linked with its fragments, and can be saved in one file with them.
   */
  add(packet: Packet): ReassembledPacket | undefined {
    this.#now = Math.max(this.#now, clockOf(packet.timestamp));
    this.#table.advance(this.#now);
    const fragment = this.#fragmentOf(packet);
    if (fragment === undefined) return packet as ReassembledPacket;
    const whole = this.#table.add(fragment, packet, this.#now), { timestamp, interfaceName } = packet;
    if (whole === undefined) return undefined;
    const data = whole.data as Uint8Array<ArrayBuffer>, ancestors = whole.origins;
    const datagram = { data, length: data.length, timestamp, interfaceName, linkType: LinkType.RAW, ancestors };
    for (const ancestor of ancestors) linkPackets(ancestor, datagram);
    return noteLinkHeader(datagram, this.#linkHeaderOf(ancestors[0] ?? packet, data[0] >> 4));
  }

  /** Gives up on every datagram that is still incomplete. */
  finish(): void {
    this.#table.finish();
  }

  #fragmentOf(packet: Packet): Fragment | undefined {
    return outermostFragment(inspect(this.#inspector, packet, 0).log.layers);
  }

  /** A header that states a length, as a tunnel's does, would be wrong for the whole. Then only the outermost is kept. */
  #linkHeaderOf(first: Packet, version: number): LinkHeader | undefined {
    const { linkType, data } = first, { layers } = inspect(this.#inspector, first, 0).log;
    const start = outermostFragment(layers)?.header.start ?? Infinity;
    const outer = layers.filter((layer) => layer.data.start < start);
    if (outer.every(({ name }) => WITHOUT_LENGTH.has(name))) return { linkType, data: data.slice(0, start) };
    const layout = TYPED_LINKS.get(linkType);
    if (layout === undefined) return undefined;
    const header = Uint8Array.from(data.subarray(0, layout.length));
    new DataView(header.buffer).setUint16(layout.typeAt, version === 4 ? EtherType.IPV4 : EtherType.IPV6);
    return { linkType, data: header };
  }
}
