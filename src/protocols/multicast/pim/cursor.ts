/** PIM's fields, and a cursor over its messages, whose encoded addresses vary in size: RFC 7761 section 4.9.1. */

import {
  bitNames,
  type Bytes,
  Cursor,
  duration,
  type Emitter,
  type Fields,
  fields,
  hex,
  type IpAddress,
  TRUNCATED,
} from "../../../dissect/mod.ts";
import { AddressFamily } from "../../common/address_family.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";

const SOURCE_FLAGS = bitNames([[0x04, "S"], [0x02, "W"], [0x01, "R"]], { none: "", separator: "" });
const RESERVED_SOURCE_FLAGS = 0xf8;

export const FIELDS = fields({
  version: "uint",
  type: "uint",
  cksum: "uint",
  option: "group",
  optiontype: "uint",
  optionlength: "uint",
  holdtime: "uint",
  t: "bool",
  propagationDelay: "uint",
  overrideInterval: "uint",
  drPriority: "uint",
  generationId: "uint",
  stateRefreshVersion: "uint",
  stateRefreshInterval: "uint",
  addressList: "ip",
  registerFlag: "uint",
  groupSet: "group",
  group: "ip",
  source: "ip",
  maskLen: "uint",
  upstreamNeighbor: "ip",
  numgroups: "uint",
  numjoins: "uint",
  numprunes: "uint",
  joinIp: "ip",
  pruneIp: "ip",
  sourceFlags: ["uint", "source_addr.flags"],
  fragmentTag: "uint",
  hashMaskLen: "uint",
  bsrPriority: "uint",
  bsr: "ip",
  rpCount: "uint",
  frpCount: "uint",
  rp: "ip",
  priority: "uint",
  prefixCount: "uint",
  rpt: "bool",
  metricPref: "uint",
  metric: "uint",
  originator: "ip",
  electionType: ["uint", "df_elect.subtype"],
  candidate: ["ip", "df_elect.candidate"],
  backoffInterval: ["uint", "df_elect.interval"],
});
type PimFields = Fields<typeof FIELDS>;
type AddressField = (address: IpAddress) => IpAddress;

export class PimCursor extends Cursor {
  /** In RFC 2117's encoding the header gives the size of addresses, which then have no family. Otherwise it is zero. */
  constructor(
    data: Bytes,
    readonly out: Emitter,
    readonly field: PimFields,
    private readonly addressSize: number,
  ) {
    super(data);
  }

  /** tcpdump calls a PIM message truncated if a value runs past its declared end. */
  override advance(count: number): number {
    if (count > this.remaining) throw TRUNCATED;
    return super.advance(count);
  }

  /** The next `length` bytes. Reads may run on into whatever was captured after them. */
  window(length: number): Bytes {
    return this.data.window(this.advance(length), length);
  }

  /** A cursor of the same encoding for part of the message. */
  within(data: Bytes): PimCursor {
    return new PimCursor(data, this.out, this.field, this.addressSize);
  }

  holdTime(): string {
    return duration(this.field.holdtime(this.u16()));
  }

  printUnicast(label: string, record: AddressField): void {
    this.out.text(label).host(record(this.#address(this.#size())));
  }

  printGroup(label: string): void {
    const flags = this.#printPrefix(label, this.field.group);
    if (flags !== 0) this.out.print`(0x${hex(flags, 2)})`;
  }

  printSource(label: string, record: AddressField): void {
    const flags = this.field.sourceFlags(this.#printPrefix(label, record)), reserved = flags & RESERVED_SOURCE_FLAGS;
    if (flags !== 0) this.out.print`(${SOURCE_FLAGS.list(flags)}${reserved ? `+0x${hex(reserved, 2)}` : ""})`;
  }

  /** Returns its flags. */
  #printPrefix(label: string, record: AddressField): number {
    this.out.text(label);
    const size = this.#size(), head = this.window(2);
    this.out.host(record(this.#address(size)));
    if (this.field.maskLen(head.u8(1)) !== size * 8) this.out.print`/${head.u8(1)}`;
    return head.u8(0);
  }

  #size(): number {
    if (this.addressSize === IPV4_LENGTH || this.addressSize === IPV6_LENGTH) return this.addressSize;
    const head = this.window(2), family = head.u8(0), isNative = this.addressSize === 0 && head.u8(1) === 0;
    if (isNative && family === AddressFamily.IPV4) return IPV4_LENGTH;
    if (isNative && family === AddressFamily.IPV6) return IPV6_LENGTH;
    throw TRUNCATED;
  }

  #address(size: number): IpAddress {
    return size === IPV4_LENGTH ? this.ipv4() : this.ipv6();
  }
}
