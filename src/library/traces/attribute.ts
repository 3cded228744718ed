import type { FieldName } from "../packets/field_types.ts";
import type { TracedPacket } from "./traced_packet.ts";

/**
 * Something that an aggregate computes, packet by packet.
 *
 * ```ts
 * import { type Attribute, Trace } from "@wiredump/wiredump";
 *
 * const longestSilence = (): Attribute<number> => ({
 *   value: 0,
 *   update({ timeDelta = 0 }) {
 *     this.value = Math.max(this.value, timeDelta);
 *   },
 * });
 * new Trace().addAttribute("silence", longestSilence);
 * ```
 */
export interface Attribute<Value = unknown> {
  /** What it has come to so far. */
  value: Value;
  /** Takes in the next packet. `traced.trace.get` gives the attributes of lower tiers, which have it already. */
  update(traced: TracedPacket): void;
  /**
   * The only fields that `update` reads of its packets. If every attribute says so, `addAll` dissects no others.
   * Such an attribute must not keep the packets.
   */
  readonly readsFields?: readonly FieldName[];
  /** Attributes within it, for dotted names such as `count.forward`. */
  readonly parts?: Readonly<Record<string, { readonly value: unknown }>>;
}

/** Makes an attribute in its first state. Each stream, and each clone, calls it for a copy of its own. */
export type AttributeFactory<Value = unknown> = () => Attribute<Value>;
