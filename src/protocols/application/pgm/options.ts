/** PGM's options: RFC 3208 section 9, and those of PGMCC. */

import { type Bytes, type Emitter, type Fields, fields, upperHex } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { addressSize, FAMILY_LENGTH, readNla } from "./nla.ts";

const HEADER_LENGTH = 4, WORD = 4, LAST = 0x80, TYPE_MASK = 0x7f;
const Option = { LENGTH: 0, NAK_LIST: 2, REDIRECT: 7, PATH_NLA: 12, CR: 16, CC_DATA: 18, CC_FEEDBACK: 19 } as const;

export const OPTION_FIELDS = fields({
  optionsLength: ["uint", "opts.tlen"],
  option: "group",
  optionType: ["uint", "genopts.type"],
  optionLength: ["uint", "genopts.len"],
  firstFragment: ["uint", "opts.fragment.first_sqn"],
  fragmentOffset: ["uint", "opts.fragment.fragment_offset"],
  totalLength: ["uint", "opts.fragment.total_length"],
  listedNak: ["uint", "opts.nak.sqn"],
  join: ["uint", "opts.join.min_join"],
  backoff: ["uint", "opts.nak_bo_ivl.bo_ivl"],
  backoffSequence: ["uint", "opts.nak_bo_ivl.bo_ivl_sqn"],
  minBackoff: ["uint", "opts.nak_bo_rng.min_bo_ivl"],
  maxBackoff: ["uint", "opts.nak_bo_rng.max_bo_ivl"],
  maxGroupSize: ["uint", "opts.parity_prm.prm_grp"],
  parityGroup: ["uint", "opts.parity_grp"],
  groupSize: ["uint", "opts.curr_tgsize"],
  congestionTime: ["uint", "opts.ccdata.tstamp"],
  optionAddress: ["ip", "opts.nla"],
});
type OptionFields = Fields<typeof OPTION_FIELDS>;
type WordField = { [Key in keyof typeof OPTION_FIELDS]: typeof OPTION_FIELDS[Key][0] extends "uint" ? Key : never }[
  keyof typeof OPTION_FIELDS
];

/** The options that are just so many words: the name in complaints, the title, and each word's label and field. */
const WORD_OPTIONS: Readonly<Record<number, readonly [string, string, ...(readonly [string, WordField])[]]>> = {
  [Option.LENGTH]: ["LENGTH", "OPTS LEN (extra?)"],
  1: ["FRAGMENT", "FRAG", [" seq", "firstFragment"], [" off", "fragmentOffset"], [" len", "totalLength"]],
  3: ["JOIN", "JOIN", ["", "join"]],
  4: ["NAK_BO_IVL", "BACKOFF", [" ivl", "backoff"], [" ivlseq", "backoffSequence"]],
  // tcpdump has these two labels the wrong way round.
  5: ["NAK_BO_RNG", "BACKOFF", [" max", "minBackoff"], [" min", "maxBackoff"]],
  8: ["PARITY_PRM", "PARITY MAXTGS", ["", "maxGroupSize"]],
  9: ["PARITY_GRP", "PARITY GROUP", ["", "parityGroup"]],
  10: ["CURR_TGSIZE", "PARITY ATGS", ["", "groupSize"]],
  11: ["NBR_UNREACH", "NBR_UNREACH"],
  13: ["SYN", "SYN"],
  14: ["FIN", "FIN"],
  15: ["RST", "RST"],
  17: ["CRQST", "CRQST"],
};

/** Returns what follows the options, or nothing after a fault that ends the packet. */
export function printOptions(data: Bytes, out: Emitter, field: OptionFields): Bytes | undefined {
  if (!checkLengthOption(data, out)) return undefined;
  let rest = data.window(HEADER_LENGTH, field.optionsLength(data.u16(2)) - HEADER_LENGTH);
  out.print` OPTS LEN ${data.u16(2)}`;
  for (let isLast = false; rest.length > 0 && !isLast;) {
    if (rest.length < HEADER_LENGTH || rest.length < rest.u8(1)) {
      return void out.invalid("[Total option length leaves no room for final option]");
    }
    const option = rest.window(0, rest.u8(1));
    if (option.length < HEADER_LENGTH) {
      out.invalid(`[Bad option, length ${option.length} < ${HEADER_LENGTH}]`);
      break;
    }
    option.need(0, option.length);
    if (!field.option(() => printOption(option, out, field))) return undefined;
    isLast = (option.u8(0) & LAST) !== 0;
    rest = rest.from(option.length);
  }
  return rest;
}

function checkLengthOption(data: Bytes, out: Emitter): boolean {
  data.need(0, HEADER_LENGTH);
  const type = data.u8(0) & TYPE_MASK, length = data.u8(1), total = data.u16(2);
  if (type !== Option.LENGTH) return refuse(out, `[First option bad, should be PGM_OPT_LENGTH, is ${type}]`);
  if (length !== HEADER_LENGTH) return badLength(out, "OPT_LENGTH", length, `!= ${HEADER_LENGTH}`);
  return total >= HEADER_LENGTH || refuse(out, `[Bad total option length ${total} < ${HEADER_LENGTH}]`);
}

function badLength(out: Emitter, name: string, length: number, rule: string): false {
  return refuse(out, `[Bad ${name} option, length ${length} ${rule}]`);
}

function printOption(option: Bytes, out: Emitter, field: OptionFields): boolean {
  const type = field.optionType(option.u8(0) & TYPE_MASK), length = field.optionLength(option.length);
  if (type in WORD_OPTIONS) {
    const [name, title, ...words] = WORD_OPTIONS[type], wanted = HEADER_LENGTH + WORD * words.length;
    if (length !== wanted) return badLength(out, `OPT_${name}`, length, `!= ${wanted}`);
    out.print` ${title}`;
    if (type === Option.LENGTH) out.print` ${option.u16(2)}`;
    words.forEach(([label, key], index) => out.print`${label} ${field[key](option.u32(HEADER_LENGTH + WORD * index))}`);
  } else if (type === Option.NAK_LIST) {
    out.text(" NAK LIST");
    for (let at = HEADER_LENGTH; at + WORD <= length; at += WORD) out.print` ${field.listedNak(option.u32(at))}`;
    if (length % WORD !== 0) return refuse(out, "[Option length not a multiple of 4]");
  } else if (type === Option.REDIRECT || type === Option.CC_DATA || type === Option.CC_FEEDBACK) {
    return printAddressOption(type, option, out, field);
  } else if (type === Option.PATH_NLA) out.print` PATH_NLA [${length}]`;
  else if (type === Option.CR) out.text(" CR");
  else out.print` OPT_${upperHex(option.u8(0), 2)} [${length}] `;
  return true;
}

function printAddressOption(type: number, option: Bytes, out: Emitter, field: OptionFields): boolean {
  const kind = type === Option.CC_DATA ? "DATA" : "FEEDBACK", isRedirect = type === Option.REDIRECT;
  const name = isRedirect ? "OPT_REDIRECT" : `OPT_PGMCC_${kind}`, { length } = option;
  const nlaAt = HEADER_LENGTH + (isRedirect ? 0 : WORD), fixed = nlaAt + FAMILY_LENGTH;
  if (length < fixed) return badLength(out, type === Option.CC_FEEDBACK ? `PGM_${name}` : name, length, `< ${fixed}`);
  if (length !== fixed + addressSize(option.u16(nlaAt))) {
    return badLength(out, name, length, `!= ${fixed} + address size`);
  }
  const { address, text } = readNla(option.from(nlaAt));
  field.optionAddress(address);
  if (isRedirect) out.print` REDIRECT ${text}`;
  else out.print` PGMCC ${kind} ${field.congestionTime(option.u32(HEADER_LENGTH))} ${text}`;
  return true;
}
