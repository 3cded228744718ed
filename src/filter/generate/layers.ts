/** Where things lie in a packet, and what its link layer can be asked. */

import type { Condition, Place, Value } from "../graph/terms.ts";

/** How a link layer says what it carries. */
export type ProtocolScheme =
  /** An EtherType, or a length and then an 802.2 header. */
  | { readonly kind: "ethernet" }
  /** Linux's cooked header: an EtherType, or a small code for 802.2 and raw 802.3. */
  | { readonly kind: "cooked" }
  /** An 802.2 header, with SNAP for EtherTypes. */
  | { readonly kind: "llc" }
  /** A field with numbers of its own. Protocols outside `codes` keep their number, or else never occur. */
  | {
    readonly kind: "field";
    readonly size: 1 | 2 | 4;
    readonly mask?: number;
    readonly codes: Readonly<Record<number, readonly number[]>>;
    readonly others: "same" | "never";
  }
  /** It carries one protocol only. */
  | { readonly kind: "only"; readonly protocol: number }
  /** Any protocol counts as present in a well-formed frame. */
  | { readonly kind: "any" };

type Addressing =
  | { readonly kind: "mac"; readonly source: number; readonly destination: number }
  | { readonly kind: "wlan" | "arcnet" };

/** Primitives that only some link layers have. */
export type Feature = "vlan" | "mpls" | "llc" | "radio" | "wlan type" | "pf" | "atm";

/** The innermost link layer. `vlan`, `geneve` and their like replace it for the rest of the expression. */
export interface Layers {
  /** Its name in messages. */
  readonly name: string;
  readonly scheme?: ProtocolScheme;
  readonly addressing?: Addressing;
  readonly features: readonly Feature[];

  /** The link-layer header, past any radio or capture header. */
  readonly header: Place;
  /** The field that names the protocol. */
  readonly type: Place;
  /** What follows the link-layer header, such as an 802.2 header. */
  readonly payload: Place;
  /** The network-layer header. */
  readonly network: Place;
  /** The network-layer header of OSI protocols, which use no SNAP header. */
  readonly osi: Place;
  /** The SS7 MTP2 header. */
  readonly mtp2?: Place;

  /** Holds for every packet that any filter can accept. */
  readonly wellFormed?: Condition;
  /** Holds when the frame has a protocol field. */
  readonly hasProtocol?: Condition;
  /** Holds when the frame has link-layer addresses. */
  readonly hasAddresses?: Condition;
  readonly inbound?: Condition;
  readonly outbound?: Condition;
  readonly interfaceIndex?: Value;

  /** The MPLS protocol number, where it is not the EtherType. */
  readonly mplsProtocol?: number;
  /** Whether `network` lies past an MPLS label. */
  readonly labelled?: boolean;
  /** Whether the protocol field is Frame Relay's NLPID, which also tells OSI protocols apart. */
  readonly typeIsNlpid?: boolean;
  /** How many bytes of padding come before an OSI header's NLPID. */
  readonly nlpidPadding?: number;
}
