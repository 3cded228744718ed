/** ARCnet: RFC 1201 and RFC 1051, as BSD and Linux capture it. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  NO_FRAME,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";
import { dissectEtherType, EtherType } from "./ether_type.ts";
import { BsdFamily } from "./null.ts";
import { dissectFamily } from "./payloads.ts";

const Id = { DIAGNOSE: 0x80, IPV6: 0xc4, IP: 0xd4, ARP: 0xd5, RARP: 0xd6, OLD_IP: 0xf0, OLD_ARP: 0xf1 } as const;
const APPLETALK_ID = 0xdd, IPX_ID = 0xfa;

const ID_NAMES = valueNames({
  [Id.DIAGNOSE]: "diag",
  [Id.IPV6]: "ipv6",
  [Id.IP]: "ip",
  [Id.ARP]: "arp",
  [Id.RARP]: "rarp",
  [APPLETALK_ID]: "atalk",
  [Id.OLD_IP]: "oldip",
  [Id.OLD_ARP]: "oldarp",
  0xf7: "banyan",
  [IPX_ID]: "ipx",
}, (id) => `${hex(id, 2)}`);

const ETHER_TYPES: Readonly<Record<number, number | undefined>> = {
  [Id.IP]: EtherType.IPV4,
  [Id.OLD_IP]: EtherType.IPV4,
  [Id.IPV6]: EtherType.IPV6,
  [Id.ARP]: EtherType.ARP,
  [Id.OLD_ARP]: EtherType.ARP,
  [Id.RARP]: EtherType.REVERSE_ARP,
  [APPLETALK_ID]: EtherType.APPLETALK,
};

const SHORT_LENGTH = 3, LINUX_SHORT_LENGTH = 5;
/** RFC 1201 adds a split flag and a sequence number, and repeats the three in an exception packet. */
const SPLIT_LENGTH = 3, EXCEPTION = 0xff, EXCEPTION_LENGTH = 4;

const FIELDS = fields({ src: "uint", dst: "uint", id: ["uint", "protID"], splitFlag: "uint", sequence: "uint" });

type Field = Fields<typeof FIELDS>;

export const arcnet = protocol({ name: "arcnet", title: "ARCnet", fields: FIELDS }, (data, out, field): number => {
  const id = recordHeader(data, field, SHORT_LENGTH);
  if (!hasSplitHeader(id)) {
    if (out.options.linkHeaders) printHeader(data, out);
    return dissectPayload(data, out, id, SHORT_LENGTH);
  }
  const isException = data.has(0, SHORT_LENGTH + SPLIT_LENGTH) && data.u8(SHORT_LENGTH) === EXCEPTION;
  const at = SHORT_LENGTH + (isException ? EXCEPTION_LENGTH : 0);
  if (!data.has(at, SPLIT_LENGTH)) {
    printHeader(data, out);
    out.text(isException ? " phds extended" : " phds").truncated();
    return 0;
  }
  const flag = field.splitFlag(data.u8(at)), sequence = field.sequence(data.u16(at + 1));
  const isLaterFragment = flag !== 0 && flag % 2 === 0;
  const fragment = isLaterFragment
    ? `(fragment ${flag / 2 + 1}) `
    : flag
    ? `(first of ${(flag + 3) / 2} fragments) `
    : "";
  if (out.options.linkHeaders) printHeader(data, out, `seqid ${hex(sequence, 4)} ${fragment}`);
  return isLaterFragment ? at + SPLIT_LENGTH : dissectPayload(data, out, id, at + SPLIT_LENGTH);
});

/** Linux has two more bytes after the addresses, and has already put fragments together. */
export const linuxArcnet = protocol({
  name: "arcnet",
  title: "ARCnet",
  label: "arcnet_linux",
  fields: FIELDS,
}, (data, out, field): number => {
  const id = recordHeader(data, field, LINUX_SHORT_LENGTH);
  const length = LINUX_SHORT_LENGTH + (hasSplitHeader(id) ? SPLIT_LENGTH : 0);
  data.need(0, length);
  if (out.options.linkHeaders) printHeader(data, out);
  return dissectPayload(data, out, id, length);
});

/** Returns the protocol ID, which ends the header. */
function recordHeader(data: Bytes, field: Field, length: number): number {
  field.src(data.u8(0));
  field.dst(data.u8(1));
  return field.id(data.u8(length - 1));
}

function hasSplitHeader(id: number): boolean {
  return id !== Id.OLD_IP && id !== Id.OLD_ARP && id !== Id.DIAGNOSE;
}

function printHeader(data: Bytes, out: Emitter, split: string = ""): void {
  out.print`${hex(data.u8(0), 2)} ${hex(data.u8(1), 2)} `;
  if (!out.options.quiet) out.print`${ID_NAMES.name(data.u8(2))} ${split}`;
  out.print`${data.length}: `;
}

function dissectPayload(data: Bytes, out: Emitter, id: number, headerLength: number): number {
  const payload = out.payload(data.from(headerLength)), type = ETHER_TYPES[id];
  if (type !== undefined) dissectEtherType(payload, out, type, NO_FRAME);
  else if (id === IPX_ID) dissectFamily(payload, out, BsdFamily.IPX);
  else out.hexAsciiDump(payload);
  return headerLength;
}
