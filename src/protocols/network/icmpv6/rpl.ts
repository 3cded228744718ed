/** The routing protocol for low-power and lossy networks: RFC 6550 section 6. */

import { type Bytes, type Emitter, type Fields, fields, hex, TRUNCATED, valueNames } from "../../../dissect/mod.ts";
import { IPV6_LENGTH } from "../../common/prefix.ts";

const SECURE = 0x80;
const INFORMATION = 1, ADVERTISEMENT = 2, ACKNOWLEDGEMENT = 3;
const INFORMATION_LENGTH = 24, BASE_LENGTH = 4;
const GROUNDED = 0x80, WANTS_ACK = 0x80, ADVERTISEMENT_HAS_ID = 0x40, ACKNOWLEDGEMENT_HAS_ID = 0x80;
const PAD1 = 0;

const MESSAGE_NAMES = valueNames({
  0: "DODAG Information Solicitation",
  [INFORMATION]: "DODAG Information Object",
  [ADVERTISEMENT]: "Destination Advertisement Object",
  [ACKNOWLEDGEMENT]: "Destination Advertisement Object Ack",
}, (code) => `RPL message, unknown code ${code}`);
const MODE_NAMES = valueNames(
  { 0: "nonstoring", 1: "storing", 2: "nonstoring-multicast", 3: "storing-multicast" },
  (mode) => `mop${mode}`,
);
// deno-fmt-ignore
const OPTION_NAMES = valueNames({
  1: "padN", 2: "metrics", 3: "routinginfo", 4: "config", 5: "rpltarget", 6: "transitinfo", 8: "destprefix",
  9: "rpltargetdesc",
}, (type) => `subopt:${type}`);

export const RPL_FIELDS = fields({
  dagId: ["ipv6", "rpl.dagid"],
  instance: ["uint", "rpl.instance"],
  rplSequence: ["uint", "rpl.sequence"],
  rank: ["uint", "rpl.dio.rank"],
  grounded: ["bool", "rpl.dio.flag.g"],
  mode: ["uint", "rpl.dio.flag.mop"],
  dagPreference: ["uint", "rpl.dio.flag.preference"],
  advertisementFlags: ["uint", "rpl.dao.flag"],
  status: ["uint", "rpl.daoack.status"],
  rplOption: ["group", "rpl.opt"],
  rplOptionType: ["uint", "rpl.opt.type"],
  rplOptionData: ["bytes", "rpl.opt.data"],
});
type RplFields = Fields<typeof RPL_FIELDS>;

export function dissectRpl(body: Bytes, out: Emitter, field: RplFields, code: number): void {
  if (code & SECURE) return void out.text(", (SEC) [worktodo]");
  out.print`, (CLR)${MESSAGE_NAMES.name(code)}`;
  if (out.verbosity === 0 || code < INFORMATION || code > ACKNOWLEDGEMENT) return;
  const length = code === INFORMATION
    ? dissectInformation(body, out, field)
    : dissectAdvertisement(body, out, field, code);
  if (out.verbosity > 1) dissectOptions(body.from(length), out, field);
}

function dissectInformation(body: Bytes, out: Emitter, field: RplFields): number {
  const flags = body.u8(4);
  out.print` [dagid:${field.dagId(body.ipv6(8))},seq:${field.rplSequence(body.u8(5))},instance:${
    field.instance(body.u8(0))
  }`;
  out.print`,rank:${field.rank(body.u16(2))},${field.grounded((flags & GROUNDED) !== 0) ? "grounded," : ""}`;
  out.print`mop:${MODE_NAMES.name(field.mode(flags >> 3 & 0x7))},prf:${field.dagPreference(flags & 0x7)}]`;
  return INFORMATION_LENGTH;
}

/** An advertisement or its acknowledgement. */
function dissectAdvertisement(body: Bytes, out: Emitter, field: RplFields, code: number): number {
  body.need(0, BASE_LENGTH);
  const flags = body.u8(1), hasId = flags & (code === ADVERTISEMENT ? ADVERTISEMENT_HAS_ID : ACKNOWLEDGEMENT_HAS_ID);
  out.print` [dagid:${hasId ? field.dagId(body.ipv6(BASE_LENGTH)) : "<elided>"}`;
  out.print`,seq:${field.rplSequence(body.u8(code === ADVERTISEMENT ? 3 : 2))},instance:${field.instance(body.u8(0))}`;
  if (code === ACKNOWLEDGEMENT) out.print`,status:${field.status(body.u8(3))}]`;
  else {out.print`${flags & WANTS_ACK ? ",acK" : ""}${hasId ? ",Dagid" : ""},${
      hex(field.advertisementFlags(flags), 2)
    }]`;}
  return BASE_LENGTH + (hasId ? IPV6_LENGTH : 0);
}

function dissectOptions(options: Bytes, out: Emitter, field: RplFields): void {
  for (let at = 0; at < options.length;) {
    at += field.rplOption(() => {
      const type = field.rplOptionType(options.u8(at));
      if (type === PAD1) {
        out.text(" opt:pad1");
        return 1;
      }
      const length = 2 + options.u8(at + 1);
      out.print` opt:${OPTION_NAMES.name(type)} len:${length} `;
      if (at + length > options.length) throw TRUNCATED;
      field.rplOptionData(options.array(at + 2, length - 2));
      if (out.verbosity > 2) out.hexDump(options.slice(at + 2, length - 2), " ");
      return length;
    });
  }
}
