/** The network time protocol: RFC 5905, with the control messages of RFC 9327. */

import {
  type Bytes,
  decimal,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  prefixedHex,
  type Printable,
  protocol,
} from "../../dissect/mod.ts";
import { ntpSecondsText, ntpTimeText, ntpUnixTime } from "../common/ntp_time.ts";

const HEADER_LENGTH = 48, CONTROL_HEADER_LENGTH = 12;
const KEY_ID_LENGTH = 4, MD5_LENGTH = 16, SHA1_LENGTH = 20;
const CONTROL = 6, PRIVATE = 7;
const UNSPECIFIED = 0, PRIMARY = 1, LAST_SECONDARY = 15, INFO_QUERY = 62, INFO_REPLY = 63;
const RESPONSE = 0x80, ERROR = 0x40, MORE = 0x20, OPCODE_MASK = 0x1f;
const ORIGIN = 24, RECEIVE = 32, TRANSMIT = 40;
const MAX_POLL_EXPONENT = 31, SHORT_UNIT = 1 << 16;

const MODE_NAMES = [
  "unspecified",
  "symmetric active",
  "symmetric passive",
  "Client",
  "Server",
  "Broadcast",
  "Control Message",
  "Reserved",
];
const LEAP_NAMES = ["", "+1s", "-1s", "clock unsynchronized"];

const FIELDS = fields({
  leap: ["uint", "flags.li"],
  version: ["uint", "flags.vn"],
  mode: ["uint", "flags.mode"],
  stratum: "uint",
  ppoll: "int",
  precision: "int",
  rootdelay: "float",
  rootdispersion: "float",
  refid: "bytes",
  reftime: "float",
  org: "float",
  rec: "float",
  xmt: "float",
  keyid: "uint",
  mac: "bytes",
  response: ["bool", "ctrl.flags2.r"],
  error: ["bool", "ctrl.flags2.error"],
  more: ["bool", "ctrl.flags2.more"],
  opcode: ["uint", "ctrl.flags2.opcode"],
  sequence: ["uint", "ctrl.sequence"],
  status: ["uint", "ctrl.status"],
  association: ["uint", "ctrl.associd"],
  offset: ["uint", "ctrl.offset"],
  count: ["uint", "ctrl.count"],
  controlData: ["bytes", "ctrl.data"],
});
type NtpFields = Fields<typeof FIELDS>;

export const ntp = protocol(
  { name: "ntp", title: "Network time protocol", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    const first = data.u8(0), mode = field.mode(first & 0x7);
    out.print`NTPv${field.version(first >> 3 & 0x7)}, ${MODE_NAMES[mode]}, length ${data.length}`;
    if (out.verbosity === 0) return;
    const leap = field.leap(first >> 6);
    out.print`\n\tLeap indicator: ${LEAP_NAMES[leap]} (${leap << 6})`;
    if (mode === CONTROL) dissectControl(data, out, field);
    else if (mode !== PRIVATE) dissectTime(data, out, field);
  },
);

function dissectTime(data: Bytes, out: Emitter, field: NtpFields): void {
  if (data.length < HEADER_LENGTH) return out.invalid();
  const stratum = field.stratum(data.u8(1));
  out.print`, Stratum ${stratum} (${stratumName(stratum)})`;
  const poll = field.ppoll(data.i8(2));
  out.print`, poll ${poll}`;
  if (Math.abs(poll) <= MAX_POLL_EXPONENT) out.print` (${poll < 0 ? "1/" : ""}${2 ** Math.abs(poll)}s)`;
  out.print`, precision ${field.precision(data.i8(3))}`;
  out.print`\n\tRoot Delay: ${shortTimeText(field.rootdelay(data.u32(4) / SHORT_UNIT))}`;
  out.print`, Root dispersion: ${shortTimeText(field.rootdispersion(data.u32(8) / SHORT_UNIT))}`;
  field.refid(data.array(12, 4));
  out.text(", Reference-ID: ");
  if (stratum === INFO_QUERY || stratum === INFO_REPLY) {
    return out.print`${data.ipv4(12)} INFO_${stratum === INFO_QUERY ? "QUERY" : "REPLY"}`;
  }
  out.print`${
    stratum === UNSPECIFIED ? "(unspec)" : stratum === PRIMARY ? data.string(12, 4) : `0x${hex(data.u32(12), 8)}`
  }`;
  const timestamp = (offset: number, record: (time: number) => number): Printable => {
    record(ntpUnixTime(data, offset));
    return ntpTimeText(data, offset);
  };
  out.print`\n\t  Reference Timestamp:  ${timestamp(16, field.reftime)}`;
  out.print`\n\t  Originator Timestamp: ${timestamp(ORIGIN, field.org)}`;
  out.print`\n\t  Receive Timestamp:    ${timestamp(RECEIVE, field.rec)}`;
  out.print`\n\t  Transmit Timestamp:   ${timestamp(TRANSMIT, field.xmt)}`;
  if (out.printing) {
    out.print`\n\t    Originator - Receive Timestamp:  `;
    printSinceOrigin(data, out, RECEIVE);
    out.print`\n\t    Originator - Transmit Timestamp: `;
    printSinceOrigin(data, out, TRANSMIT);
  }
  dissectTrailer(data.from(HEADER_LENGTH), out, field);
}

function dissectTrailer(trailer: Bytes, out: Emitter, field: NtpFields): void {
  const digestLength = trailer.length - KEY_ID_LENGTH;
  if (digestLength === 0 || digestLength === MD5_LENGTH || digestLength === SHA1_LENGTH) {
    out.print`\n\tKey id: ${field.keyid(trailer.u32(0))}`;
    if (digestLength > 0) {
      out.print`\n\tAuthentication: ${hexBytes(field.mac(trailer.array(KEY_ID_LENGTH, digestLength)))}`;
    }
  } else if (trailer.length > 0) {
    out.print`\n\t(${trailer.length} more bytes after the header)`;
    trailer.need(0, trailer.length);
  }
}

function dissectControl(data: Bytes, out: Emitter, field: NtpFields): void {
  if (data.length < CONTROL_HEADER_LENGTH) return out.invalid();
  const flags = data.u8(1);
  out.print`, ${field.response((flags & RESPONSE) !== 0) ? "Response" : "Request"}`;
  out.print`, ${field.error((flags & ERROR) !== 0) ? "Error" : "OK"}, ${
    field.more((flags & MORE) !== 0) ? "More" : "Last"
  }`;
  out.print`, OpCode=${field.opcode(flags & OPCODE_MASK)}\n`;
  out.print`\tSequence=${field.sequence(data.u16(2))}`;
  out.print`, Status=${prefixedHex(field.status(data.u16(4)))}`;
  out.print`, Assoc.=${field.association(data.u16(6))}`;
  out.print`, Offset=${field.offset(data.u16(8))}`;
  const count = field.count(data.u16(10));
  out.print`, Count=${count}`;
  if (CONTROL_HEADER_LENGTH + count > data.length) return out.invalid();
  if (count === 0) return;
  field.controlData(data.array(CONTROL_HEADER_LENGTH, count));
  out.text("\n\tTO-BE-DONE: data not interpreted");
}

function stratumName(stratum: number): string {
  if (stratum === UNSPECIFIED) return "unspecified";
  return stratum === PRIMARY ? "primary reference" : stratum <= LAST_SECONDARY ? "secondary reference" : "reserved";
}

/** Rounded down to microseconds. */
function shortTimeText(seconds: number): Printable {
  const whole = Math.floor(seconds);
  return decimal(whole, Math.floor((seconds - whole) * 1e6), 6);
}

/** How much later the timestamp at `offset` is than the originator's, or the timestamp itself if there is none. */
function printSinceOrigin(data: Bytes, out: Emitter, offset: number): void {
  if ((data.i32(ORIGIN) | data.i32(ORIGIN + 4)) === 0) return out.print`${ntpTimeText(data, offset)}`;
  const seconds = data.u32(offset) - data.u32(ORIGIN), fraction = data.u32(offset + 4) - data.u32(ORIGIN + 4);
  const sign = (seconds || fraction) > 0 ? 1 : -1, borrow = sign * fraction < 0 ? 1 : 0;
  const size = ntpSecondsText(Math.abs(seconds) - borrow, sign * fraction >>> 0);
  out.print`${sign > 0 ? "+" : "-"}${size}`;
}
