/** The mobility header of IPv6: RFC 6275 section 6. */

import {
  bitNames,
  type Bytes,
  type Datagram,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  TRUNCATED,
  valueNames,
} from "../../dissect/mod.ts";

const LENGTH_UNIT = 8, LIFETIME_UNIT = 4, KEY_MANAGEMENT = 0x80;
const Type = { REFRESH: 0, HOME_INIT: 1, CARE_OF_INIT: 2, HOME: 3, CARE_OF: 4, UPDATE: 5, ACK: 6, ERROR: 7 } as const;
const Option = { PAD_ONE: 0, PAD: 1, REFRESH: 2, ALTERNATE_ADDRESS: 3, NONCES: 4, AUTHORIZATION: 5 } as const;

const TYPES = valueNames(["BRR", "HoTI", "CoTI", "HoT", "CoT", "BU", "BA", "BE"], (type) => `type-#${type}`);
/** Where the options begin in each type of message. */
const FIXED_LENGTHS = [8, 16, 16, 24, 24, 12, 12, 24];
const UPDATE_FLAGS = bitNames([[0x80, "A"], [0x40, "H"], [0x20, "L"], [0x10, "K"]], { none: "", separator: "" });
const OPTION_MINIMUMS: Readonly<Record<number, readonly [name: string, size: number]>> = {
  [Option.REFRESH]: ["refresh", 4],
  [Option.ALTERNATE_ADDRESS]: ["altcoa", 18],
  [Option.NONCES]: ["ni", 6],
  [Option.AUTHORIZATION]: ["auth", 12],
};

const FIELDS = fields({
  proto: "uint",
  hlen: "uint",
  mhtype: "uint",
  cookie: "bigint",
  token: "bigint",
  nonceIndex: "uint",
  sequence: "uint",
  flags: "uint",
  lifetime: "uint",
  status: "uint",
  homeAddress: ["ipv6", "be.haddr"],
  option: ["uint", "mobility_opt"],
  refreshInterval: ["uint", "bra.interval"],
  alternateAddress: ["ipv6", "acoa.acoa"],
  homeNonce: ["uint", "ni.hni"],
  careOfNonce: ["uint", "ni.cni"],
});
type MobilityFields = Fields<typeof FIELDS>;

export const ipv6Mobility = protocol({
  name: "mip6",
  title: "IPv6 mobility",
  label: "mobility",
  fields: FIELDS,
  accepts: (_data, _out, datagram: Datagram) => datagram.version === 6,
}, (data, out, field) => {
  field.proto(data.u8(0));
  const units = field.hlen(data.u8(1)), type = field.mhtype(data.u8(2));
  const options = data.window(0, (units + 1) * LENGTH_UNIT).from(FIXED_LENGTHS[type] ?? 0);
  if (options.length < 0) {
    return out.invalid(`(header length ${(units + 1) * LENGTH_UNIT} is too small for type ${type}) [|mobility]`);
  }
  out.print`mobility: ${TYPES.name(type)}`;
  if (!TYPES.has(type)) return out.print` len=${units}`;
  printMessage(data, out, field, type);
  if (out.verbosity > 0) printOptions(options, out, field);
});

function printMessage(data: Bytes, out: Emitter, field: MobilityFields, type: number): void {
  const side = type === Type.HOME_INIT || type === Type.HOME ? "Home" : "Care-of";
  const halves = (value: bigint): string => `${hex(value >> 32n, 8)}:${hex(BigInt.asUintN(32, value), 8)}`;
  switch (type) {
    case Type.HOME_INIT:
    case Type.CARE_OF_INIT:
      if (out.verbosity > 0) out.print` ${side} Init Cookie=${halves(field.cookie(data.u64(8)))}`;
      return;
    case Type.HOME:
    case Type.CARE_OF:
      out.print` nonce id=0x${hex(field.nonceIndex(data.u16(6)))}`;
      if (out.verbosity === 0) return;
      out.print` ${side} Init Cookie=${halves(field.cookie(data.u64(8)))}`;
      return out.print` ${side} Keygen Token=${halves(field.token(data.u64(16)))}`;
    case Type.UPDATE: {
      out.print` seq#=${field.sequence(data.u16(6))}`;
      const flags = UPDATE_FLAGS.list(field.flags(data.u8(8)));
      if (flags) out.print` ${flags}`;
      return out.print` lifetime=${field.lifetime(data.u16(10)) * LIFETIME_UNIT}`;
    }
    case Type.ACK:
      out.print` status=${field.status(data.u8(6))}`;
      if (field.flags(data.u8(7)) & KEY_MANAGEMENT) out.text(" K");
      out.print` seq#=${field.sequence(data.u16(8))}`;
      return out.print` lifetime=${field.lifetime(data.u16(10)) * LIFETIME_UNIT}`;
    case Type.ERROR:
      out.print` status=${field.status(data.u8(6))}`;
      return out.print` homeaddr ${field.homeAddress(data.ipv6(8))}`;
  }
}

function printOptions(options: Bytes, out: Emitter, field: MobilityFields): void {
  for (let rest = options; rest.length > 0;) {
    const type = field.option(rest.u8(0));
    if (type !== Option.PAD_ONE && rest.length < 2) throw TRUNCATED;
    const size = type === Option.PAD_ONE ? 1 : rest.u8(1) + 2, [name, minimum = 0] = OPTION_MINIMUMS[type] ?? [];
    if (size > rest.length) throw TRUNCATED;
    // tcpdump wants a byte after each option, so it calls the last one truncated.
    rest.need(0, out.printing ? size + 1 : size);
    if (rest.length < minimum) {
      out.print`(${name}: trunc)`;
      throw TRUNCATED;
    }
    printOption(rest, out, field, type);
    rest = rest.from(size);
  }
}

function printOption(option: Bytes, out: Emitter, field: MobilityFields, type: number): void {
  switch (type) {
    case Option.PAD_ONE:
      return out.print`(pad1)`;
    case Option.PAD:
      return out.print`(padn)`;
    case Option.REFRESH:
      return out.print`(refresh: ${field.refreshInterval(option.u16(2)) * LIFETIME_UNIT})`;
    case Option.ALTERNATE_ADDRESS:
      return out.print`(alt-CoA: ${field.alternateAddress(option.ipv6(2))})`;
    case Option.NONCES:
      out.print`(ni: ho=0x${hex(field.homeNonce(option.u16(2)), 4)} `;
      return out.print`co=0x${hex(field.careOfNonce(option.u16(4)), 4)})`;
    case Option.AUTHORIZATION:
      return out.print`(auth)`;
    default:
      return out.print`(type-0x${hex(type, 2)}: len=${option.u8(1)})`;
  }
}
