/** The header that the BSD packet filter, pf(4), puts on the packets that it logs. */

import { Refusal } from "../error.ts";
import { type Condition, equals, load, START } from "../graph/terms.ts";
import type { PfField } from "../syntax/vocabulary.ts";
import { bytesEqual, enumerated, named, requireFeature } from "./checks.ts";
import type { Layers } from "./layers.ts";

const OFFSETS: Readonly<Record<PfField, number>> = { action: 2, reason: 3, ifname: 4, rset: 20, rnr: 36, srnr: 40 };
const MAX_NAME_LENGTH = 15;

const CODES = {
  action: enumerated("pass|accept block|drop scrub noscrub nat nonat binat nobinat rdr nordr synproxy-drop"),
  reason: enumerated(
    "match bad-offset fragment short normalize memory bad-timestamp congestion ip-option proto-cksum " +
      "state-mismatch state-insert state-limit src-limit synproxy",
  ),
};

export function pfField(layers: Layers, field: PfField, value: number | string): Condition {
  requireFeature(layers, "pf", field);
  const offset = OFFSETS[field];
  if (field === "action" || field === "reason") {
    const code = typeof value === "number" ? value : named(CODES[field], `pf ${field}`, value.toLowerCase());
    return equals(load(1, START, offset), code);
  }
  if (typeof value === "number") return equals(load(4, START, offset), value);
  const name = [...new TextEncoder().encode(value)];
  if (name.length > MAX_NAME_LENGTH) throw new Refusal(`pf names have at most ${MAX_NAME_LENGTH} characters`);
  return bytesEqual({ offset }, name);
}
