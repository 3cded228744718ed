/** ICMP and ICMPv6. */

import { fillChecksum, ICMP, ICMPV6 } from "./checksums.ts";
import { checkNotNested, type Header, header, pseudoHeaderOf } from "./header.ts";
import { Settings } from "./settings.ts";
import { join, u16, u32 } from "./wire.ts";

/** The fields of the first eight bytes. The last four are `id` and `seq`, or `mtu`, or `rest`, and otherwise zero. */
export interface IcmpFields {
  /** The default is an echo request. The names stand for the right number in either version. */
  readonly type?: "echo" | "echo-reply" | "unreachable" | "time-exceeded" | "parameter-problem" | number;
  /** The default is 0. */
  readonly code?: number;
  /** An echo's identifier. */
  readonly id?: number;
  /** An echo's sequence number. */
  readonly seq?: number;
  /** The MTU of the next hop, in a message that says that a packet was too big. */
  readonly mtu?: number;
  /** The four bytes as one number. */
  readonly rest?: number;
  /** Replaces the computed value. */
  readonly checksum?: number;
}

const NAMES = ["echo", "echo-reply", "unreachable", "time-exceeded", "parameter-problem"];
const named = (...numbers: number[]) => new Map(NAMES.map((name, index) => [name, numbers[index]]));
const VERSIONS = {
  icmp: { protocol: ICMP, types: named(8, 0, 3, 11, 12), quoted: "ipv4", mtuBits: 16 },
  icmpv6: { protocol: ICMPV6, types: named(128, 129, 1, 3, 4), quoted: "ipv6", mtuBits: 32 },
};

function message(name: keyof typeof VERSIONS, fields: IcmpFields): Header {
  const given = new Settings(name, fields, ["type", "code", "id", "seq", "mtu", "rest", "checksum"]);
  const { protocol, types, quoted, mtuBits } = VERSIONS[name], checksum = given.optional("checksum")?.uint(16);
  if ([given.has("id") || given.has("seq"), given.has("mtu"), given.has("rest")].filter(Boolean).length > 1) {
    throw new TypeError(`${name}: id and seq, mtu and rest are the same four bytes; give only one of the three`);
  }
  const rest = given.optional("rest")?.uint(32) ?? given.optional("mtu")?.uint(mtuBits) ??
    given.get("id", 0).uint(16) << 16 | given.get("seq", 0).uint(16);
  const kind = [given.get("type", "echo").named(8, types), given.get("code", 0).uint(8)];
  return header({
    name,
    carries: [quoted],
    protocol,
    encode(payload, neighbours) {
      const whole = join([kind, u16(checksum ?? 0), u32(rest), payload]);
      if (checksum !== undefined) return whole;
      fillChecksum(whole, 2, protocol === ICMP ? 0 : pseudoHeaderOf(name, neighbours, whole.length, protocol));
      return whole;
    },
  });
}

/** An ICMP message: RFC 792. An error is followed by the packet that it quotes, from `ipv4()` on. */
export function icmp(fields: IcmpFields = {}): Header {
  checkNotNested("icmp", arguments);
  return message("icmp", fields);
}

/** An ICMPv6 message: RFC 4443. An error is followed by the packet that it quotes, from `ipv6()` on. */
export function icmpv6(fields: IcmpFields = {}): Header {
  checkNotNested("icmpv6", arguments);
  return message("icmpv6", fields);
}
