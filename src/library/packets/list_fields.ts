/** The catalogue of fields, as programs can list it. */

import { catalogue } from "../catalogue.ts";

/** A field, as {@link listFields} describes it. */
export interface FieldDescription {
  /** Its full name, such as `ip.src`. */
  readonly name: string;
  /** The type of its values, such as `uint`, `string` or `ipv4`. */
  readonly type: string;
}

/**
 * Every field, or those of one protocol.
 *
 * ```ts
 * import { listFields } from "@wiredump/wiredump";
 *
 * console.log(listFields("udp").map(({ name }) => name));
 * ```
 */
export function listFields(protocol?: string): FieldDescription[] {
  const only = protocol === undefined ? undefined : catalogue().get(protocol).protocol;
  const fields = [...catalogue().fields].filter(([, field]) => only === undefined || field.protocol === only);
  return fields.map(([name, { type }]) => ({ name, type }));
}
