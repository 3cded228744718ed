/** The UPDATE message: RFC 4271 section 4.3. */

import type { Bytes, Emitter } from "../../../dissect/mod.ts";
import { cutShort } from "../../common/faults.ts";
import { IPV4_BITS, ipv4Prefix, prefixSize } from "../../common/prefix.ts";
import { printAttributes } from "./attributes.ts";
import type { BgpFields } from "./fields.ts";
import { hasPathIds, PATH_ID_LENGTH } from "./routes.ts";

export function printUpdate(body: Bytes, out: Emitter, field: BgpFields): boolean | void {
  if (body.length < 2) return cutShort(out);
  const withdrawn = body.window(2, field.withdrawnLength(body.u16(0))), rest = body.from(2 + withdrawn.length);
  if (rest.length < 0) return cutShort(out);
  if (withdrawn.length > 0) {
    out.text("\n\t  Withdrawn routes:");
    if (!printPrefixes(withdrawn, out, field, field.withdrawnPrefix)) return;
  }

  if (rest.length < 2) return cutShort(out);
  const attributes = rest.from(2), length = field.attributesLength(rest.u16(0)), announced = attributes.from(length);
  if (announced.length < 0) return cutShort(out);
  if (length === 0 && attributes.length === 0) return void out.text("\n\t  End-of-Rib Marker (empty NLRI)");
  if (!printAttributes(attributes.window(0, length), out, field)) return;
  if (announced.length === 0) return;
  out.text("\n\t  Updated routes:");
  printPrefixes(announced, out, field, field.nlriPrefix);
}

/** Returns false if the list ends inside a prefix. */
function printPrefixes(data: Bytes, out: Emitter, field: BgpFields, record: BgpFields["nlriPrefix"]): boolean {
  const idLength = hasPathIds(data, IPV4_BITS) ? PATH_ID_LENGTH : 0;
  for (let rest = data; rest.length > 0;) {
    if (rest.length <= idLength) return cutShort(out);
    const bits = rest.u8(idLength), end = idLength + 1 + prefixSize(bits);
    if (bits > IPV4_BITS) {
      out.invalid("\n\t    (illegal prefix length)");
      break;
    }
    if (end > rest.length) return cutShort(out);
    field.route(() => {
      out.print`\n\t    ${record(ipv4Prefix(rest, idLength + 1, bits))}/${field.prefixLength(bits)}`;
      if (idLength > 0) out.print`   Path Id: ${field.nlriPathId(rest.u32(0))}`;
    });
    rest = rest.from(end);
  }
  return true;
}
