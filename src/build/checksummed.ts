/** The Internet checksum for protocols that have no function of their own here. */

import { fillChecksum, UDP } from "./checksums.ts";
import { checkNotNested, type Header, header, pseudoHeaderOf } from "./header.ts";
import { Settings } from "./settings.ts";
import { join } from "./wire.ts";

/** Where a checksum goes, and what it covers. */
export interface ChecksumSettings {
  /** The offset of its field in the bytes that follow. */
  readonly at: number;
  /** Whether it also covers the addresses, protocol and length of the IP header before it. */
  readonly pseudoHeader?: boolean;
}

/**
 * Adds no bytes, but writes the Internet checksum into those that follow. It is for protocols without a function here.
 *
 * ```ts
 * import { build } from "@wiredump/wiredump";
 *
 * const igmpQuery = Uint8Array.fromHex("1164000000000000");
 * build.packet(build.ipv4({ dst: "224.0.0.1", proto: 2 }), build.checksummed({ at: 2 }), igmpQuery);
 * ```
 */
export function checksummed(settings: ChecksumSettings): Header {
  checkNotNested("checksummed", arguments);
  const name = "checksummed", given = new Settings(name, settings, ["at", "pseudoHeader"]);
  const at = given.get("at").uint(16), hasPseudoHeader = given.get("pseudoHeader", false).bit();
  return header({
    name,
    carries: [],
    encode(payload, neighbours) {
      const whole = join([payload]), { length } = whole, outer = neighbours.outer?.pseudoHeader;
      if (at % 2 !== 0 || at + 2 > length) given.get("at").refuse(`an even offset within the ${length} bytes after it`);
      if (hasPseudoHeader && !outer) {
        throw new TypeError(`${name}: pseudoHeader needs ipv4() or ipv6() directly before`);
      }
      fillChecksum(whole, at, hasPseudoHeader && pseudoHeaderOf(name, neighbours, length), outer?.protocol === UDP);
      return whole;
    },
  });
}
