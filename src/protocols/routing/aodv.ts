/** Ad hoc on-demand distance vector routing: RFC 3561, and the IPv6 forms of draft-perkins-manet-aodv6. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  type IpAddress,
  protocol,
  type Segment,
} from "../../dissect/mod.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../common/prefix.ts";

const REQUEST = 1, REPLY = 2, ERROR = 3, REPLY_ACK = 4;
/** The first draft's types are the same four from here on. */
const FIRST_DRAFT_TYPE = 16;
const HELLO = 1, PREFIX_MASK = 0x1f, NO_DELETE = 0x80;

const FIELDS = fields({
  type: "uint",
  flags: "uint",
  prefixSz: "uint",
  hopcount: "uint",
  rreqId: "uint",
  destIp: "ip",
  destSeqno: "uint",
  origIp: "ip",
  origSeqno: "uint",
  lifetime: "uint",
  destcount: "uint",
  unreachDestIp: "ip",
  extType: "uint",
  extLength: "uint",
  helloInterval: "uint",
});
type AodvFields = Fields<typeof FIELDS>;

interface Form {
  readonly addressLength: number;
  /** The first draft puts sequence numbers before addresses. */
  readonly isDraft: boolean;
}

export const aodv = protocol({
  name: "aodv",
  title: "Ad hoc on-demand distance vector routing",
  fields: FIELDS,
  carries: "nothing",
}, (data, out, field, { datagram }: Segment) => {
  const type = field.type(data.u8(0)), isDraft = type >= FIRST_DRAFT_TYPE;
  const form = { isDraft, addressLength: isDraft || datagram.version === 6 ? IPV6_LENGTH : IPV4_LENGTH };
  out.text(" aodv");
  switch (isDraft ? type - FIRST_DRAFT_TYPE + REQUEST : type) {
    case REQUEST:
      return printRequest(data, out, field, form);
    case REPLY:
      return printReply(data, out, field, form);
    case ERROR:
      return printError(data, out, field, form);
    case REPLY_ACK:
      return out.print` rrep-ack ${data.length}`;
  }
  out.print` type ${type} ${data.length}`;
});

function addressAt(data: Bytes, offset: number, { addressLength }: Form): IpAddress {
  return addressLength === IPV4_LENGTH ? data.ipv4(offset) : data.ipv6(offset);
}

/** tcpdump tests the flags against the type's byte, so that only the first draft's types show one. */
function flagText(data: Bytes, field: AodvFields): string {
  field.flags(data.u8(1));
  return data.u8(0) === FIRST_DRAFT_TYPE ? "[D]" : "";
}

function printRequest(data: Bytes, out: Emitter, field: AodvFields, form: Form): void {
  const size = form.addressLength, end = 16 + 2 * size;
  const [target, targetSequence, origin, originSequence] = form.isDraft
    ? [16, 8, 16 + size, 12]
    : [8, 8 + size, 12 + size, 12 + 2 * size];
  data.need(0, end);
  out.print`${size === IPV6_LENGTH && !form.isDraft ? " v6" : ""} rreq ${data.length} ${flagText(data, field)}`;
  out.print` hops ${field.hopcount(data.u8(3))} id 0x${hex(field.rreqId(data.u32(4)), 8)}`;
  out.print`\n\tdst ${field.destIp(addressAt(data, target, form))} seq ${field.destSeqno(data.u32(targetSequence))}`;
  out.print` src ${field.origIp(addressAt(data, origin, form))} seq ${field.origSeqno(data.u32(originSequence))}`;
  printExtension(data.from(end), out, field);
}

function printReply(data: Bytes, out: Emitter, field: AodvFields, form: Form): void {
  const size = form.addressLength, end = 12 + 2 * size, [target, sequence] = form.isDraft ? [8, 4] : [4, 4 + size];
  data.need(0, end);
  out.print` rrep ${data.length} ${flagText(data, field)} prefix ${field.prefixSz(data.u8(2) & PREFIX_MASK)} hops ${
    field.hopcount(data.u8(3))
  }`;
  out.print`\n\tdst ${field.destIp(addressAt(data, target, form))} dseq ${field.destSeqno(data.u32(sequence))}`;
  out.print` src ${field.origIp(addressAt(data, 8 + size, form))} ${field.lifetime(data.u32(end - 4))} ms`;
  printExtension(data.from(end), out, field);
}

function printError(data: Bytes, out: Emitter, field: AodvFields, form: Form): void {
  const count = field.destcount(data.u8(3)), size = form.addressLength;
  out.print` rerr ${field.flags(data.u8(1)) & NO_DELETE ? "[D]" : ""} [items ${count}] [${data.length}]:`;
  for (let index = 0, at = 4; index < count; index++, at += size + 4) {
    out.print` {${field.unreachDestIp(addressAt(data, at, form))}}(${field.destSeqno(data.u32(at + size))})`;
  }
}

function printExtension(data: Bytes, out: Emitter, field: AodvFields): void {
  if (data.length < 2) return;
  const type = field.extType(data.u8(0)), length = field.extLength(data.u8(1));
  if (type !== HELLO) return out.print`\n\text ${type} ${length}`;
  data.need(2, 4);
  if (length < 4) out.invalid("\n\text HELLO - bad length " + length);
  else out.print`\n\text HELLO ${field.helloInterval(data.u32(2))} ms`;
}
