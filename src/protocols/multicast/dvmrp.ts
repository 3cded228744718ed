/** The distance vector multicast routing protocol: draft-ietf-idmr-dvmrp-v3, carried in IGMP. */

import {
  bitNames,
  type Bytes,
  duration,
  type Emitter,
  type Fields,
  fields,
  Ipv4Address,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";
import { IPV4_LENGTH } from "../common/prefix.ts";

const PROBE = 1, REPORT = 2, OLD_NEIGHBORS = 4, NEIGHBORS = 6, PRUNE = 7, GRAFT = 8, GRAFT_ACK = 9;
const HEADER_LENGTH = 8, MASK_LENGTH = 3;
const LAST_ROUTE = 0x80;

// deno-fmt-ignore
const CODES = valueNames({
  [PROBE]: "Probe", [REPORT]: "Report", 3: "Ask-neighbors(old)", [OLD_NEIGHBORS]: "Neighbors(old)", 5: "Ask-neighbors2",
  [NEIGHBORS]: "Neighbors2", [PRUNE]: "Prune", [GRAFT]: "Graft", [GRAFT_ACK]: "Graft-ACK",
}, (code) => `[type ${code}]`);
const INTERFACE_FLAGS = bitNames([[0x01, "/tunnel"], [0x02, "/srcrt"], [0x40, "/querier"], [0x20, "/disabled"], [
  0x10,
  "/down",
]], { none: "", separator: "" });

const FIELDS = fields({
  code: ["uint", "v3.code"],
  minVer: "uint",
  majVer: "uint",
  genid: "uint",
  neighbor: "ipv4",
  route: "group",
  netmask: "ipv4",
  saddr: "ipv4",
  maddr: "ipv4",
  metric: "uint",
  lifetime: "uint",
  local: "ipv4",
  threshold: "uint",
  flags: "uint",
});
type DvmrpFields = Fields<typeof FIELDS>;

export const dvmrp = protocol(
  { name: "dvmrp", title: "Distance vector multicast routing protocol", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    if (data.length < HEADER_LENGTH) return out.invalid(` [len ${data.length}]`);
    const code = field.code(data.u8(1)), body = data.from(HEADER_LENGTH);
    out.print` ${CODES.name(code)}`;
    switch (code) {
      case PROBE:
        return out.verbosity > 0 ? printProbe(body, out, field) : undefined;
      case REPORT:
        return out.verbosity > 1 ? printReport(body, out, field) : undefined;
      case OLD_NEIGHBORS:
        return printNeighbors(body, out, field, false);
      case NEIGHBORS:
        out.print` (v ${field.majVer(data.u8(7))}.${field.minVer(data.u8(6))}):`;
        return printNeighbors(body, out, field, true);
      case PRUNE:
      case GRAFT:
      case GRAFT_ACK:
        out.print` src ${field.saddr(body.ipv4(0))} grp ${field.maddr(body.ipv4(4))}`;
        if (code === PRUNE) out.text(" timer ").text(duration(field.lifetime(body.u32(8))));
    }
  },
);

function printProbe(data: Bytes, out: Emitter, field: DvmrpFields): void {
  if (data.length < 4) return out.invalid(` [full length ${data.length} < 4] (invalid)`);
  out.text(out.verbosity > 1 ? "\n\t" : " ").print`genid ${field.genid(data.u32(0))}`;
  if (out.verbosity < 2) return;
  for (let at = 4; at < data.length; at += IPV4_LENGTH) out.print`\n\tneighbor ${field.neighbor(data.ipv4(at))}`;
}

/** Routes are grouped by mask. A mask's first byte is not sent, nor the bytes of a source that it leaves out. */
function printReport(data: Bytes, out: Emitter, field: DvmrpFields): void {
  for (let at = 0; at < data.length;) {
    if (data.length - at < MASK_LENGTH) return out.invalid(` [length ${data.length - at} < ${MASK_LENGTH}] (invalid)`);
    const mask = new Ipv4Address(0xff << 24 | data.u24(at));
    const width = data.array(at, MASK_LENGTH).findLastIndex((byte) => byte !== 0) + 2;
    out.print`\n\tMask ${String(mask)}`;
    at += MASK_LENGTH;
    for (let last = false; !last; at += width + 1) {
      if (data.length - at <= width) return out.invalid("\n\t  [Truncated Report] (invalid)");
      const source = new Ipv4Address(
        data.array(at, width).reduce((bits, byte, index) => bits | byte << 24 - 8 * index, 0),
      );
      const metric = data.u8(at + width);
      last = (metric & LAST_ROUTE) !== 0;
      field.route(() => {
        field.netmask(mask);
        out.print`\n\t  ${String(field.saddr(source))} metric ${field.metric(metric & ~LAST_ROUTE)}`;
      });
    }
  }
}

function printNeighbors(data: Bytes, out: Emitter, field: DvmrpFields, hasFlags: boolean): void {
  const headerLength = hasFlags ? 8 : 7;
  for (let at = 0; at < data.length;) {
    if (data.length - at < headerLength) {
      return out.invalid(` [length ${data.length - at} < ${headerLength}] (invalid)`);
    }
    const local = field.local(data.ipv4(at)), metric = field.metric(data.u8(at + 4));
    const threshold = field.threshold(data.u8(at + 5)), count = data.u8(at + headerLength - 1);
    const flags = hasFlags ? INTERFACE_FLAGS.list(field.flags(data.u8(at + 6))) : "";
    at += headerLength;
    for (let index = 0; index < count; index++, at += IPV4_LENGTH) {
      if (data.length - at < IPV4_LENGTH) {
        return out.invalid(
          hasFlags && at === data.length
            ? " [invalid ncount] (invalid)"
            : ` [length ${data.length - at} < 4] (invalid)`,
        );
      }
      out.print` [${local} ->${hasFlags ? " " : ""}`;
      out.print`${hasFlags ? "" : " "}${field.neighbor(data.ipv4(at))}${
        hasFlags ? "" : ","
      } (${metric}/${threshold}${flags})]`;
    }
  }
}
