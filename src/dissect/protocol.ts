import type { Bytes } from "./bytes.ts";
import type { Emitter } from "./emitter.ts";
import { bindFields, type FieldDeclarations, type Fields, ignoringRecorder, type UntypedFields } from "./fields.ts";

/**
 * What a protocol has inside it. With "nothing", a run that wants none of its fields skips it, so it must return no
 * result. With "quotes", inner layers belong to some other packet, and connections ignore them.
 */
type Contents = "layers" | "quotes" | "nothing";

interface ProtocolDefinition<Declarations extends FieldDeclarations, Context> {
  /** The layer's name and its fields' prefix: Wireshark's, where it has the protocol. */
  readonly name: string;
  /** The protocol's full name, for lists. */
  readonly title: string;
  /** What tcpdump calls it in `[|label]`, if not `name`. */
  readonly label?: string;
  readonly fields: Declarations;
  /** The default is "layers". */
  readonly carries?: Contents;
  /** Whether all of its messages in one packet make one layer. The default is a layer for each. */
  readonly joinsLayers?: boolean;
  /** For a protocol that shares its port or has none: whether this payload is its own. It must not throw. */
  readonly accepts?: (data: Bytes, out: Emitter, context: Context) => boolean;
}

/**
 * A dissector and its description. `Context` is what it needs to know of the layer around it, and `Result` is what
 * it tells that layer in return.
 */
export interface Protocol<Context = void, Result = unknown> {
  readonly name: string;
  readonly title: string;
  readonly label: string;
  readonly fields: FieldDeclarations;
  readonly carries: Contents;
  readonly joinsLayers: boolean;
  readonly accepts: ((data: Bytes, out: Emitter, context: Context) => boolean) | undefined;
  readonly dissector: (data: Bytes, out: Emitter, field: UntypedFields, context: Context) => Result;
  /** Field functions that record nothing, for printing. */
  readonly ignoredFields: UntypedFields;
}

/** Any protocol, whatever it needs to be run. */
export type AnyProtocol = Protocol<never>;

/** Defines a protocol. Run it with `out.dissect`, or bind it in a table. */
export function protocol<const Declarations extends FieldDeclarations, Context = unknown, Result = void>(
  definition: ProtocolDefinition<Declarations, Context>,
  dissector: (data: Bytes, out: Emitter, field: Fields<Declarations>, context: Context) => Result,
): Protocol<Context, Result> {
  const { name, title, label = name, fields, carries = "layers", joinsLayers = false, accepts } = definition;
  const ignoredFields = bindFields(fields, ignoringRecorder);
  // The field functions are always made from these same declarations, so they have the type that `dissector` wants.
  const untyped = dissector as unknown as Protocol<Context, Result>["dissector"];
  return { name, title, label, fields, carries, joinsLayers, accepts, dissector: untyped, ignoredFields };
}
