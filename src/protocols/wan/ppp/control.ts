/** The packet and option formats that all of PPP's control protocols share: RFC 1661 sections 5 and 6, RFC 1570. */

import { Bytes, type Emitter, type Fields, fields, hex, type ValueNames, valueNames } from "../../../dissect/mod.ts";
import { OUI_NAMES } from "../../../names/oui.ts";
import { PPP_PROTOCOL_NAMES } from "./protocols.ts";

const HEADER_LENGTH = 4, OPTION_HEADER_LENGTH = 2, MAGIC_LENGTH = 4;
/** tcpdump counts and dumps the protocol number before a control packet as part of it. */
const PROTOCOL_LENGTH = 2;

const Code = {
  VENDOR: 0,
  CONFIGURE_REQUEST: 1,
  CONFIGURE_REJECT: 4,
  CODE_REJECT: 7,
  PROTOCOL_REJECT: 8,
  IDENTIFICATION: 12,
  TIME_REMAINING: 13,
} as const;

const CODE_NAMES = valueNames({
  0: "Vendor-Extension",
  1: "Conf-Request",
  2: "Conf-Ack",
  3: "Conf-Nack",
  4: "Conf-Reject",
  5: "Term-Request",
  6: "Term-Ack",
  7: "Code-Reject",
  8: "Prot-Reject",
  9: "Echo-Request",
  10: "Echo-Reply",
  11: "Disc-Req",
  12: "Ident",
  13: "Time-Rem",
  14: "Reset-Req",
  15: "Reset-Ack",
}, "Unknown Opcode");

export const CONTROL_FIELDS = fields({
  code: "uint",
  identifier: "uint",
  length: "uint",
  magicNumber: "uint",
  oui: ["uint", OUI_NAMES],
  rejProto: ["uint", PPP_PROTOCOL_NAMES],
  message: "string",
  secsRemaining: "uint",
  opt: "group",
  optionType: ["uint", "opt.type"],
  optionLength: ["uint", "opt.length"],
});

type ControlFields = Fields<typeof CONTROL_FIELDS>;

export interface OptionFormat<Field> {
  /** The option's length, or the least that it may be. */
  readonly length: readonly [relation: "=" | ">=", bytes: number];
  /** Prints the value, given a view from the option's type on. False means that the option is invalid. */
  readonly print?: (option: Bytes, out: Emitter, field: Field) => boolean | void;
}

interface ControlDialect<Field> {
  readonly protocol: number;
  readonly options?: {
    /** A type without a name is printed as unknown, unless `terseUnknown` is set. */
    readonly names: ValueNames;
    readonly terseUnknown?: boolean;
    readonly formats: Readonly<Record<number, OptionFormat<Field> | undefined>>;
  };
}

/** Makes the dissector of one control protocol. */
export function controlDissector<Field extends ControlFields>(
  dialect: ControlDialect<Field>,
): (data: Bytes, out: Emitter, field: Field) => void {
  return (data, out, field) => {
    const name = PPP_PROTOCOL_NAMES.name(dialect.protocol);
    out.print`${name}, `;
    if (data.length < HEADER_LENGTH || !data.has(0, 2)) return markCut(out, name);
    const code = field.code(data.u8(0)), id = field.identifier(data.u8(1));
    out.print`${CODE_NAMES.name(code)} (0x${hex(code, 2)}), id ${id}, length ${data.length + PROTOCOL_LENGTH}`;
    if (out.verbosity === 0) return;

    const length = field.length(data.u16(2));
    out.print`\n\tencoded length ${length} `;
    if (length < HEADER_LENGTH) return out.invalid(`(< ${HEADER_LENGTH}))`);
    if (length > data.length) return out.invalid(`(> packet length ${data.length}))`);
    out.print`(=Option(s) length ${length - HEADER_LENGTH})`;
    if (length === HEADER_LENGTH) return;
    if (out.verbosity > 1) dumpWithProtocol(data, out, dialect.protocol, HEADER_LENGTH, "\n\t");

    const body = data.window(HEADER_LENGTH, length - HEADER_LENGTH);
    if (code >= Code.CONFIGURE_REQUEST && code <= Code.CONFIGURE_REJECT) printOptions(body, out, field, dialect);
    else if (code <= Code.TIME_REMAINING) printMessage(body, out, field, code, name);
    else if (out.verbosity === 1) dumpWithProtocol(data, out, dialect.protocol, length, "\n\t  ");
  };
}

/** PPP's marks for a cut packet have no space before them. */
export function markCut(out: Emitter, name: string): void {
  out.flag("truncated").problem`[|${name}]`;
}

function dumpWithProtocol(data: Bytes, out: Emitter, protocol: number, length: number, indent: string): void {
  out.hexDump(Bytes.of(Uint8Array.of(protocol >> 8, protocol, ...data.slice(0, length).capturedBytes())), indent);
}

function printMessage(body: Bytes, out: Emitter, field: ControlFields, code: number, name: string): void {
  if (code === Code.PROTOCOL_REJECT) return printRejection(body, out, field);
  if (code !== Code.VENDOR && code <= Code.CODE_REJECT) return;
  const needed = code === Code.VENDOR ? MAGIC_LENGTH + 3 : code === Code.TIME_REMAINING ? 8 : MAGIC_LENGTH;
  if (body.length < needed) return;
  out.print`\n\t  Magic-Num 0x${hex(field.magicNumber(body.u32(0)), 8)}`;
  const rest = body.from(MAGIC_LENGTH);
  if (code === Code.VENDOR) {
    const oui = field.oui(rest.u24(0));
    out.print` Vendor: ${OUI_NAMES.name(oui)} (${oui})`;
  } else if (code === Code.TIME_REMAINING) out.print`, Seconds-Remaining ${field.secsRemaining(rest.u32(0))}s`;
  else if (rest.length === 0) return;
  else if (code === Code.IDENTIFICATION) {
    // tcpdump reads four bytes beyond the message, and so calls most such packets cut.
    const wanted = rest.length + MAGIC_LENGTH;
    field.message(rest.string(0, Math.min(rest.length, rest.captured)));
    out.print`\n\t  Message\n\t    ${rest.string(0, Math.min(wanted, rest.captured))}`;
    if (!rest.has(0, out.recording ? rest.length : wanted)) markCut(out, name);
  } else {
    out.text("\n\t  -----trailing data-----");
    if (rest.isComplete) out.hexDump(rest, "\n\t  ");
    else markCut(out, name);
  }
}

function printRejection(body: Bytes, out: Emitter, field: ControlFields): void {
  if (body.length < PROTOCOL_LENGTH) return;
  const rejected = field.rejProto(body.u16(0));
  out.print`\n\t  Rejected ${PPP_PROTOCOL_NAMES.name(rejected)} Protocol (0x${hex(rejected, 4)})`;
  if (body.length === PROTOCOL_LENGTH) return;
  out.text("\n\t  Rejected Packet");
  // tcpdump counts the header as part of the rejected packet, and so dumps what follows that too, such as padding.
  out.hexDump(body.slice(PROTOCOL_LENGTH, body.length - PROTOCOL_LENGTH + HEADER_LENGTH), "\n\t    ");
}

function printOptions<Field extends ControlFields>(
  body: Bytes,
  out: Emitter,
  field: Field,
  { protocol, options }: ControlDialect<Field>,
): void {
  if (options === undefined) return;
  for (let rest = body; rest.length > 0;) {
    if (!rest.has(0, OPTION_HEADER_LENGTH)) return markCut(out, PPP_PROTOCOL_NAMES.name(protocol).toLowerCase());
    const length = rest.u8(1);
    if (length > body.length + HEADER_LENGTH) return;
    if (!field.opt(() => printOption(rest.window(0, length), out, field, options))) return;
    if (length > rest.length) return out.invalid(` [remaining options length ${rest.length} < ${length}] (invalid)`);
    rest = rest.from(length);
  }
}

/** Returns whether further options can be read. */
function printOption<Field extends ControlFields>(
  option: Bytes,
  out: Emitter,
  field: Field,
  { names, terseUnknown, formats }: NonNullable<ControlDialect<Field>["options"]>,
): boolean {
  const type = field.optionType(option.u8(0)), length = field.optionLength(option.length);
  if (terseUnknown && !names.has(type)) {
    out.print`\n\tunknown LCP option 0x${hex(type, 2)}`;
    return length >= OPTION_HEADER_LENGTH;
  }
  out.print`\n\t  ${names.name(type)} Option (0x${hex(type, 2)}), length ${length}`;
  if (!hasLength(option, out, [">=", OPTION_HEADER_LENGTH])) return false;
  const format = formats[type];
  const valid = format === undefined ||
    (hasLength(option, out, format.length) && format.print?.(option, out, field) !== false);
  if (valid && (format === undefined || out.verbosity > 1)) out.hexDump(option.from(OPTION_HEADER_LENGTH), "\n\t    ");
  return valid;
}

/** Checks an option's length, and says so if it is wrong. */
export function hasLength(option: Bytes, out: Emitter, [relation, bytes]: OptionFormat<never>["length"]): boolean {
  const fits = relation === "=" ? option.length === bytes : option.length >= bytes;
  if (!fits) out.invalid(` (length bogus, should be ${relation} ${bytes})`);
  return fits;
}
