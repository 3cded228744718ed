import type { Packet } from "../../packet/packet.ts";
import type { FieldName, FieldObject, FieldType, GroupName, PacketJson } from "./field_types.ts";
import type { Layer, NullLayer, TcpLayer } from "./layer.ts";

/** A packet with its fields and layers. It is still a {@link Packet}, so it can be saved or filtered as one. */
export interface Dissection extends Packet<ArrayBuffer> {
  /** From the outside in. */
  readonly layers: readonly Layer[];
  /**
   * The field's first value, which is the outermost, or undefined if the packet has none.
   *
   * @throws {UnknownAttributeError} If no protocol has the field.
   */
  get<Name extends FieldName>(field: Name): FieldType<Name> | undefined;
  /** Every value of the field, from the outside in. */
  getAll<Name extends FieldName>(field: Name): FieldType<Name>[];
  /** Whether the packet has the field, or the protocol. */
  has(field: FieldName): boolean;
  /**
   * Each occurrence of a group as an object: `groups("dns.answer")` has one for each answer.
   *
   * @throws {TypeError} If the field is not a group.
   */
  groups(group: GroupName): FieldObject[];
  /** The outermost TCP layer. */
  layer(protocol: "tcp"): TcpLayer | undefined;
  /** The loopback header. */
  layer(protocol: "null"): NullLayer | undefined;
  /** The outermost layer of a protocol. */
  layer(protocol: string): Layer | undefined;
  /** What `wiredump -n -t` prints for this packet on its own. A `Printer` has the other options, and knows earlier packets. */
  toString(): string;
  /** The object that `--json` prints. */
  toJSON(): PacketJson;
}
